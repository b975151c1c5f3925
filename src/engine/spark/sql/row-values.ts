// Reads a row's position, time and weight from the columns that hold them.

import type { Columns, DateParts, Position, TimeColumns } from '../../../input/columns/columns.js';
import { usedColumns } from '../../../input/columns/columns.js';
import { meetsFilter } from './filters.js';
import type { QueryBuilder } from './query-builder.js';
import type { Rows } from './rows.js';
import { dateInParts } from './values/date-parts.js';
import type { Field, Value } from './values/field.js';
import { badTextOf } from './values/field.js';
import { numberOf } from './values/number.js';
import { pointOf } from './values/point.js';
import { decoded, isMissingWord } from './values/text.js';
import { timeOf } from './values/time.js';

interface RowValues {
  x: Value;
  y: Value;
  time?: Value;
  weight?: Value;
  /** Where it is there, x and y are 0. */
  zoneId?: Value;
  /** Null where the row ends before a field that would decide it. */
  meetsFilters: string;
}

/** By column. Only those that are used are there. */
type Fields = Record<number, Field>;

export function readValues(rows: Rows, columns: Columns): RowValues {
  const { query } = rows;
  const { names, position, time, weight, filters = [] } = columns;
  const fields: Fields = {};
  for (const column of usedColumns(columns)) fields[column] = rows.field(column);

  const conditions = filters.map((filter) => meetsFilter(query, filter, fields[filter.column]));
  const meetsFilters = query.addColumn(conditions.join(' AND ') || 'true');
  const values: RowValues = { ...readPosition(query, fields, position, names), meetsFilters };
  if (time) values.time = readTime(query, fields, time);
  if (weight !== undefined) values.weight = readNumber(query, fields[weight], position.decimalComma);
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
  const badText = badTextOf(dateIsEnough ? [dateField] : timeFields, query.bind);
  return { sql: timeOf(query, time, timeFields), badText };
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
