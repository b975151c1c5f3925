// From records to fields, by the rules of input/formats/text/records.ts.

import type { Session } from '../../connect/session.js';
import type { Bind } from '../../sql/parameters.js';
import { QueryBuilder } from '../../sql/query-builder.js';
import type { Rows } from '../../sql/rows.js';
import type { RowsWriter } from '../format.js';
import type { TextLayout } from './layout.js';
import { recordPatterns } from './patterns.js';
import { linesView, recordsQuery } from './records.js';

const BLANKS = ' \t\r\n\u00a0\ufeff';
const IN_QUOTES = '(?s)^"(.*)"$';

export async function openTextRows(session: Session, paths: string[], layout: TextLayout): Promise<RowsWriter> {
  const lines = await linesView(session, paths);
  return (bind) => textRows(lines, layout, bind);
}

function textRows(lines: string, layout: TextLayout, bind: Bind): Rows {
  const { dialect, isMultiline, cutOffLine } = layout;
  const patterns = recordPatterns(dialect.delimiter);
  const query = new QueryBuilder(recordsQuery(lines, layout, bind), bind);

  const hasQuote = query.addColumn(`contains(value, '"')`);
  const quotedFields = splitWithQuotes(dialect.delimiter, patterns.nextField, bind);
  const plainFields = `split(value, ${bind(patterns.delimiter)})`;
  const fields = query.addColumn(`IF(${hasQuote}, ${quotedFields}, ${plainFields})`);
  const endsInQuotes = query.addColumn(`${hasQuote} AND value RLIKE ${bind(patterns.endsInQuotes)}`);

  const malformations = [endsInQuotes, hasExtraValues(fields, dialect.width, bind)];
  if (cutOffLine) malformations.push(`cast(value AS BINARY) = ${bind(cutOffLine)}`);
  const isBlank = `value RLIKE ${bind(patterns.blank)}`;
  const isHeader = dialect.header === undefined ? 'false' : `${trimmed('value', bind)} = ${bind(dialect.header)}`;

  return {
    query,
    field(column) {
      const text = trimmed(`${fields}[${column}]`, bind);
      return { text: query.addColumn(text) };
    },
    isNoRow: `(${isBlank} OR ${isHeader})`,
    isMalformed: `(${malformations.join(' OR ')})`,
    isShort: `size(${fields}) < ${dialect.width}`,
    hasOpenQuote: isMultiline ? `${hasQuote} AND value RLIKE ${bind(patterns.runawayQuote)}` : endsInQuotes,
  };
}

function splitWithQuotes(delimiter: string, nextFieldPattern: string, bind: Bind): string {
  const terminated = `concat(value, ${bind(delimiter)})`;
  const rawFields = `regexp_extract_all(${terminated}, ${bind(nextFieldPattern)}, 1)`;
  const unquoted = `regexp_replace(${trimmed('rawField', bind)}, ${bind(IN_QUOTES)}, '$1')`;
  return `transform(${rawFields}, rawField -> replace(${unquoted}, '""', '"'))`;
}

/** Fields beyond the table's width do no harm while they are blank. */
function hasExtraValues(fields: string, width: number, bind: Bind): string {
  const extraText = `array_join(slice(${fields}, ${width + 1}, size(${fields})), '')`;
  return `size(${fields}) > ${width} AND ${trimmed(extraText, bind)} != ''`;
}

function trimmed(text: string, bind: Bind): string {
  return `btrim(${text}, ${bind(BLANKS)})`;
}
