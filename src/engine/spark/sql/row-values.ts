// Reads a row's position, time and weight from the columns that hold them.

import type { Columns, Position, TimeColumns } from '../../../input/columns/columns.js';
import { usedColumns } from '../../../input/columns/columns.js';
import { failure } from '../../../messages/errors.js';
import type { QueryBuilder } from './query-builder.js';
import type { Rows } from './rows.js';
import type { Field } from './values/field.js';
import { numberOf } from './values/number.js';
import { pointOf } from './values/point.js';
import { timeOf } from './values/time.js';

export interface Value {
  /** Null where the value is missing or unreadable. */
  sql: string;
  /** The one or two fields that it cannot do without. */
  fields: Field[];
  /** What makes it missing, besides a field that says so. */
  isEmpty?: string;
}

interface RowValues {
  x: Value;
  y: Value;
  time?: Value;
  weight?: Value;
}

/** By column. Only those that are used are there. */
type Fields = Record<number, Field>;

export function readValues(rows: Rows, columns: Columns): RowValues {
  const { query } = rows;
  const { position, time, weight } = columns;
  const fields: Fields = {};
  for (const column of usedColumns(columns)) fields[column] = rows.field(column);

  const values: RowValues = readPosition(query, fields, position);
  if (time) values.time = readTime(query, fields, time);
  if (weight !== undefined) values.weight = readNumber(query, fields[weight], position.decimalComma);
  return values;
}

function readPosition(query: QueryBuilder, fields: Fields, position: Position): { x: Value; y: Value } {
  if (position.kind === 'two columns') {
    return {
      x: readNumber(query, fields[position.lon], position.decimalComma),
      y: readNumber(query, fields[position.lat], position.decimalComma),
    };
  }
  if (position.kind === 'zone id') throw failure('Spark cannot read zone ids', 'Run without --master and --remote.');
  const field = fields[position.column];
  const { x, y, isEmpty } = pointOf(query, field, position.latitudeFirst);
  return {
    x: { sql: x, fields: [field], isEmpty },
    y: { sql: y, fields: [field], isEmpty },
  };
}

function readTime(query: QueryBuilder, fields: Fields, time: TimeColumns): Value {
  const { column, clock, style } = time;
  const dateField = fields[column];
  const timeFields = clock ? [dateField, fields[clock.column]] : [dateField];
  // A pattern spans both columns, so it needs both.
  const dateIsEnough = clock?.optional && style.kind !== 'pattern';
  return { sql: timeOf(query, time, timeFields), fields: dateIsEnough ? [dateField] : timeFields };
}

function readNumber(query: QueryBuilder, field: Field, decimalComma: boolean): Value {
  return { sql: numberOf(query, field, decimalComma), fields: [field] };
}
