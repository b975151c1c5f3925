// From records to fields, by the rules of input/formats/text/records.ts.

import type { Columns, Position } from '../../input/columns/columns.js';
import { LATEST } from '../../input/columns/values/time.js';
import type { Dialect } from '../../input/formats/text/records.js';
import type { Session } from '../connect/session.js';
import { type Bind, QueryBuilder } from '../sql/query.js';
import type { OrdinaryValues, Rows } from '../sql/rows.js';
import { decoded, finiteOrNull } from '../sql/values.js';
import type { RowsWriter } from './format.js';
import { linesView, recordPatterns, recordsQuery, type TextLayout } from './text-records.js';

const BLANKS = ' \t\r\n\u00a0\ufeff';
const IN_QUOTES = '(?s)^"(.*)"$';

export async function openTextRows(session: Session, paths: string[], layout: TextLayout): Promise<RowsWriter> {
  const lines = await linesView(session, paths);
  return (bind) => textRows(lines, layout, bind);
}

/** A plain row has no quote, and just the table's fields. It is never split: only the fields in use are cut out. */
function textRows(lines: string, layout: TextLayout, bind: Bind): Rows {
  const { dialect, isMultiline, cutOffLine, isMostlyOrdinary } = layout;
  const patterns = recordPatterns(dialect.delimiter);
  const delimiter = bind(dialect.delimiter);
  const query = new QueryBuilder(recordsQuery(lines, layout, bind), bind);

  const delimiterCount = `octet_length(value) - octet_length(replace(value, ${delimiter}))`;
  const isPlain = `NOT contains(value, '"') AND ${delimiterCount} = ${dialect.width - 1}`;
  const otherRecord = query.addColumn(`IF(${isPlain}, NULL, ${decoded('value', bind)})`);
  const terminated = `concat(${otherRecord}, ${delimiter})`;
  const fields = query.addColumn(`regexp_extract_all(${terminated}, ${bind(patterns.nextField)}, 1)`);
  const matches = (pattern: string) => `coalesce(${otherRecord} RLIKE ${bind(pattern)}, false)`;
  const endsInQuotes = query.addColumn(matches(patterns.endsInQuotes));

  const malformations = [endsInQuotes, hasExtraValues(fields, dialect.width, bind)];
  if (cutOffLine) malformations.push(`cast(value AS BINARY) = ${bind(cutOffLine)}`);
  const isMalformed = query.addColumn(malformations.join(' OR '));
  const isBlank = `value RLIKE ${bind(patterns.blank)}`;
  const isHeader = dialect.header === undefined ? 'false' : `${trimmed('value', bind)} = ${bind(dialect.header)}`;

  return {
    query,
    // Most rows never call the function. And as Spark takes it for nondeterministic, no executor spends seconds
    // searching the careful expression for common parts.
    file: isMultiline ? 'file' : 'input_file_name()',
    field(column) {
      const cutOut = `substring_index(substring_index(value, ${delimiter}, ${column + 1}), ${delimiter}, -1)`;
      const text = `IF(${fields} IS NULL, ${cutOut}, ${unquoted(`${fields}[${column}]`, bind)})`;
      return { text: query.addColumn(trimmed(text, bind)) };
    },
    isNoRow: `(${isBlank} OR ${isHeader})`,
    isMalformed,
    isShort: `(${fields} IS NOT NULL AND size(${fields}) < ${dialect.width})`,
    hasOpenQuote: isMultiline ? matches(patterns.runawayQuote) : endsInQuotes,
    ordinary: isMostlyOrdinary ? (columns) => ordinaryValues(query.source, dialect, columns, bind) : undefined,
  };
}

function unquoted(field: string, bind: Bind): string {
  return `replace(regexp_replace(${trimmed(field, bind)}, ${bind(IN_QUOTES)}, '$1'), '""', '"')`;
}

/** Fields beyond the table's width do no harm while they are blank. */
function hasExtraValues(fields: string, width: number, bind: Bind): string {
  const extraText = `array_join(slice(${fields}, ${width + 1}, size(${fields})), '')`;
  return `${fields} IS NOT NULL AND size(${fields}) > ${width} AND btrim(${extraText}, ${bind(`${BLANKS}"`)}) != ''`;
}

function trimmed(text: string, bind: Bind): string {
  return `btrim(${text}, ${bind(BLANKS)})`;
}

// The rows that need no care: no quote, just the table's fields, and each value in its usual spelling.

const DECIMAL = String.raw`-?\d+(?:\.\d+)?`;
const PAIR = String.raw`\(${DECIMAL}, ?${DECIMAL}\)`;
/** Java and JavaScript read it alike. */
const ISO_TIME = String.raw`[1-9]\d{3}-\d\d-\d\d(?:[ T][0-2]\d:\d\d:[0-5]\d(?:\.\d+)?)?`;
const DATE_TIME_BYTES = 19;
/** No spelling above has one of these, but for the comma of a pair. */
const DELIMITERS = ',;|\t';
/** The other rows are read several times more slowly than in a file that has no ordinary ones. */
const LEAST_ORDINARY_SHARE = 0.8;

export function areMostlyOrdinary(lines: Uint8Array[], { delimiter, width }: Dialect, columns: Columns): boolean {
  const spellings = DELIMITERS.includes(delimiter) ? usualSpellings(columns, delimiter) : undefined;
  if (!spellings) return false;
  const fields = Array.from({ length: width }, (_, column) => spellings.get(column) ?? `[^"${delimiter}]*`);
  const ordinaryRow = new RegExp(`^${fields.join(`[${delimiter}]`)}$`);
  const ordinary = lines.filter((line) => ordinaryRow.test(Buffer.from(line).toString()));
  return ordinary.length >= LEAST_ORDINARY_SHARE * lines.length;
}

/** By column. Nothing, if every row needs care. */
function usualSpellings(
  { position, time, weight, filters = [] }: Columns,
  delimiter: string,
): Map<number, string> | undefined {
  if (filters.length > 0 || position.decimalComma || weight?.decimalComma || position.kind === 'zone id')
    return undefined;
  if (time && (time.clock || time.needsClock || time.style.kind !== 'text')) return undefined;
  if (position.kind === 'one column' && delimiter === ',') return undefined;

  const spellings = new Map<number, string>();
  if (position.kind === 'one column') spellings.set(position.column, PAIR);
  else spellings.set(position.lon, DECIMAL).set(position.lat, DECIMAL);
  if (weight) spellings.set(weight.column, DECIMAL);
  if (time) spellings.set(time.column, ISO_TIME);
  return spellings;
}

/** Spark runs a regular expression at a fraction of the speed of a split, so the usual row meets none. */
function ordinaryValues(
  records: string,
  { delimiter, width }: Dialect,
  { position, time, weight }: Columns,
  bind: Bind,
): OrdinaryValues {
  const query = new QueryBuilder(records, bind);
  // Java splits at one escaped character without compiling a pattern.
  const split = query.addColumn(`split(value, ${bind(`\\${delimiter}`)})`);
  const fields = query.addColumn(`IF(size(${split}) = ${width} AND NOT contains(value, '"'), ${split}, NULL)`);

  const [x, y] = coordinateTexts(query, fields, position).map((text) => decimalOf(query, text));
  const t = time ? isoTimeOf(query, `${fields}[${time.column}]`) : '0D';
  const w = weight === undefined ? '1D' : decimalOf(query, `${fields}[${weight.column}]`);
  return { from: query.sql, x, y, t, w };
}

function coordinateTexts(query: QueryBuilder, fields: string, position: Position): string[] {
  if (position.kind === 'two columns') return [`${fields}[${position.lon}]`, `${fields}[${position.lat}]`];

  const pair = `${fields}[${position.column}]`;
  // Bytes are quicker to count than characters.
  const inside = `string(substr(binary(${pair}), 2, octet_length(${pair}) - 2))`;
  const parts = query.addColumn(`IF(startswith(${pair}, '(') AND endswith(${pair}, ')'), split(${inside}, ','), NULL)`);
  const [first, second] = [0, 1].map((index) => `IF(size(${parts}) = 2, ${parts}[${index}], NULL)`);
  return position.kind === 'one column' && position.latitudeFirst ? [second, first] : [first, second];
}

/**
 * Java takes more than decimals for doubles: `1d`, `0x1p3`, `NaN`, and a number among control characters. None of
 * them can be given an exponent, unless it only starts with a control character, and those sort before `+`.
 */
function decimalOf(query: QueryBuilder, field: string): string {
  const text = query.addColumn(`ltrim(${field})`);
  const number = query.addColumn(`IF(${text} >= '+', double(concat(${text}, 'e0')), NULL)`);
  return finiteOrNull(number, query.bind);
}

/**
 * Spark takes more than ISO for timestamps: zones, single digits, and a time alone. But what can be given a fraction
 * ends with its seconds, and if that is as long as `yyyy-MM-dd HH:mm:ss`, it is just so, or has a longer year.
 */
function isoTimeOf(query: QueryBuilder, text: string): string {
  // `:` sorts just after `9`.
  const startsAsYear = `${text} >= '1' AND ${text} < ':'`;
  const timestamp = `
    CASE
      WHEN octet_length(${text}) = ${DATE_TIME_BYTES} AND ${startsAsYear} THEN timestamp(concat(${text}, '.0'))
      WHEN ${text} RLIKE ${query.bind(`^${ISO_TIME}$`)} THEN timestamp(${text})
    END`;
  const seconds = query.addColumn(`double(unix_seconds(${timestamp}))`);
  return `IF(${seconds} <= ${LATEST}, ${seconds}, NULL)`;
}
