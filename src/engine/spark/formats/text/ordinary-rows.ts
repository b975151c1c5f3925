// The rows that need no care: no quote, just the table's fields, and each value in its usual spelling.

import type { Columns } from '../../../../input/columns/columns.js';
import type { Dialect } from '../../../../input/formats/text/layout.js';
import type { Bind } from '../../sql/parameters.js';
import type { OrdinaryRows } from '../../sql/rows.js';

// Java and JavaScript read these alike.
const DECIMAL = String.raw`-?\d{1,15}(?:\.\d+)?`;
const PAIR = String.raw`\(${DECIMAL}, ?${DECIMAL}\)`;
const ISO_TIME = String.raw`[1-9]\d{3}-\d\d-\d\d(?:[ T][0-2]\d:\d\d:[0-5]\d(?:\.\d+)?)?`;
/** No spelling above has one of these, but for the comma of a pair. */
const DELIMITERS = ',;|\t';
/** The other rows are read several times more slowly than in a file that has no ordinary ones. */
const LEAST_ORDINARY_SHARE = 0.8;

/** A pattern that the ordinary rows match, if most of `firstLines` are such. */
export function ordinaryPattern(
  { delimiter, width }: Dialect,
  columns: Columns,
  firstLines: Uint8Array[],
): string | undefined {
  const spellings = DELIMITERS.includes(delimiter) ? usualSpellings(columns, delimiter) : undefined;
  if (!spellings) return undefined;
  const fields = Array.from({ length: width }, (_, column) => spellings.get(column) ?? `[^"${delimiter}]*`);
  const pattern = `^${fields.join(`[${delimiter}]`)}$`;

  const regex = new RegExp(pattern);
  const ordinary = firstLines.filter((line) => regex.test(Buffer.from(line).toString()));
  return ordinary.length >= LEAST_ORDINARY_SHARE * firstLines.length ? pattern : undefined;
}

/** By column. Nothing, if every row needs care. */
function usualSpellings(
  { position, time, weight, filters = [] }: Columns,
  delimiter: string,
): Map<number, string> | undefined {
  if (filters.length > 0 || position.decimalComma || position.kind === 'zone id') return undefined;
  if (time && (time.clock || time.style.kind !== 'text')) return undefined;
  if (position.kind === 'one column' && delimiter === ',') return undefined;

  const spellings = new Map<number, string>();
  if (position.kind === 'one column') spellings.set(position.column, PAIR);
  else spellings.set(position.lon, DECIMAL).set(position.lat, DECIMAL);
  if (weight !== undefined) spellings.set(weight, DECIMAL);
  if (time) spellings.set(time.column, ISO_TIME);
  return spellings;
}

export function ordinaryRows(
  pattern: string,
  delimiter: string,
  { position, time, weight }: Columns,
  bind: Bind,
): OrdinaryRows {
  const field = (column: number) => fieldOfPlainRow(column, bind(delimiter));
  const [x, y] =
    position.kind === 'two columns'
      ? [field(position.lon), field(position.lat)]
      : halvesOfPair(field(position.column), position.kind === 'one column' && position.latitudeFirst);
  return {
    condition: `value RLIKE ${bind(pattern)}`,
    x: `double(${x})`,
    y: `double(${y})`,
    t: time ? `double(unix_seconds(timestamp(${field(time.column)})))` : '0D',
    w: weight === undefined ? '1D' : `double(${field(weight)})`,
  };
}

/** Of a row that has no quote and is not short. */
export function fieldOfPlainRow(column: number, delimiter: string): string {
  return `substring_index(substring_index(value, ${delimiter}, ${column + 1}), ${delimiter}, -1)`;
}

function halvesOfPair(pair: string, latitudeFirst: boolean): string[] {
  const first = `substring_index(substring_index(${pair}, ',', 1), '(', -1)`;
  const second = `substring_index(substring_index(${pair}, ',', -1), ')', 1)`;
  return latitudeFirst ? [second, first] : [first, second];
}
