// A file's rows in SQL, and a row's position, time and weight from the columns that hold them.

import {
  type Columns,
  type DateParts,
  type Position,
  type TimeColumns,
  usedColumns,
} from '../../input/columns/columns.js';
import { HAS_CLOCK } from '../../input/columns/values/time.js';
import { verdictOf } from './filters.js';
import type { QueryBuilder } from './query.js';
import { dateInParts, timeOf } from './times.js';
import { amountOf, badTextOf, decoded, type Field, isMissingWord, numberOf, pointOf, type Value } from './values.js';

/** The rows of files of any format, ready to have their values read. The conditions are SQL. */
export interface Rows {
  /** Has the column `value`, the row as it is written, for messages. */
  query: QueryBuilder;
  /** The URI of the row's file. */
  file: string;
  /** May add columns to the query. */
  field(column: number): Field;
  /** Such as a blank line or a repeated header, which is not counted. */
  isNoRow: string;
  isMalformed: string;
  /** It has fewer fields than it should: if it is its file's last line, it may be cut off. */
  isShort: string;
  /** It has a quote that does not close, or that closes improperly on a later line. */
  hasOpenQuote: string;
  /** Given where most rows can be read by a few built-ins. */
  ordinary?(columns: Columns): OrdinaryValues;
}

/** In a row that needs care, at least one of the values is null. */
export interface OrdinaryValues {
  /** The query that they are taken from. It has the rows' own columns too. */
  from: string;
  x: string;
  y: string;
  t: string;
  w: string;
}

interface RowValues {
  x: Value;
  y: Value;
  time?: Value;
  weight?: Value;
  /** Where it is there, x and y are 0. */
  zoneId?: Value;
  /** Null where the row ends before a field that would decide it. */
  meetsFilters: string;
  /** The value that a filter cannot read, or null. */
  undecided: string;
}

/** By column. Only those that are used are there. */
type Fields = Record<number, Field>;

export function readValues(rows: Rows, columns: Columns): RowValues {
  const { query } = rows;
  const { names, position, time, weight, filters = [] } = columns;
  const fields: Fields = {};
  for (const column of usedColumns(columns)) fields[column] = rows.field(column);

  const verdicts = filters.map((filter) => verdictOf(query, filter, fields[filter.column]));
  const meetsFilters = query.addColumn(verdicts.map(({ meets }) => meets).join(' AND ') || 'true');
  const undecided = `coalesce(${[...verdicts.map((verdict) => verdict.undecided), 'string(NULL)'].join(', ')})`;
  const values: RowValues = { ...readPosition(query, fields, position, names), meetsFilters, undecided };
  if (time) values.time = readTime(query, fields, time);
  if (weight) {
    const field = fields[weight.column];
    values.weight = { sql: amountOf(query, field, weight.decimalComma), badText: badTextOf([field], query.bind) };
  }
  return values;
}

function readPosition(
  query: QueryBuilder,
  fields: Fields,
  position: Position,
  names: Columns['names'],
): Pick<RowValues, 'x' | 'y' | 'zoneId'> {
  if (position.kind === 'two columns') {
    return {
      x: readNumber(query, fields[position.lon], position.decimalComma),
      y: readNumber(query, fields[position.lat], position.decimalComma),
    };
  }
  const field = fields[position.column];
  if (position.kind === 'zone id') {
    const zero = { sql: '0D', badText: 'NULL' };
    return { x: zero, y: zero, zoneId: readZoneId(query, field, names?.[position.column]) };
  }
  const { x, y, isEmpty } = pointOf(query, field, position.latitudeFirst);
  const badText = badTextOf([field], query.bind, isEmpty);
  return { x: { sql: x, badText }, y: { sql: y, badText } };
}

/** The id as it is written. The column's own name is no id, but part of a repeated header. */
function readZoneId(query: QueryBuilder, field: Field, columnName = ''): Value {
  const { bind } = query;
  const text = query.addColumn(decoded(field.text, bind));
  const isNoId = `${isMissingWord(text, bind)} OR ${text} = ${bind(columnName)}`;
  return { sql: query.addColumn(`IF(${isNoId}, NULL, ${text})`), badText: badTextOf([field], bind) };
}

function readTime(query: QueryBuilder, fields: Fields, time: TimeColumns): Value {
  const { column, clock, style } = time;
  const dateField = fields[column];
  const timeFields = clock ? [dateField, fields[clock.column]] : [dateField];
  if (style.kind === 'parts') return readDateInParts(query, fields, time, style);
  // A pattern spans both columns, so it needs both.
  const dateIsEnough = clock?.optional && style.kind !== 'pattern';
  const sql = timeOf(query, time, timeFields);
  const isBare = time.needsClock
    ? `(${sql} IS NOT NULL AND NOT ${dateField.text} RLIKE ${query.bind(HAS_CLOCK.source)})`
    : 'false';
  const badText = badTextOf(dateIsEnough ? [dateField] : timeFields, query.bind, isBare);
  return { sql: `IF(${isBare}, NULL, ${sql})`, badText };
}

function readDateInParts(query: QueryBuilder, fields: Fields, time: TimeColumns, parts: DateParts): Value {
  const date = dateInParts(query, fields, time.column, parts);
  if (!time.clock) return date;
  const clockField = fields[time.clock.column];
  const dateField = { ...fields[time.column], seconds: date.sql };
  return {
    sql: timeOf(query, time, [dateField, clockField]),
    badText: `IF(${date.sql} IS NULL, ${date.badText}, ${badTextOf([clockField], query.bind)})`,
  };
}

function readNumber(query: QueryBuilder, field: Field, decimalComma: boolean): Value {
  return { sql: numberOf(query, field, decimalComma), badText: badTextOf([field], query.bind) };
}
