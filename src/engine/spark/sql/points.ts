// From rows to points, with each row's fate decided as input/audit.ts decides it.

import { type Columns, usedColumns } from '../../../input/columns/columns.js';
import { MISSING_WORDS } from '../../../input/columns/values/number.js';
import { needsDegrees, type RowRules } from '../../../input/rows/rules.js';
import type { QueryBuilder } from './query-builder.js';
import type { Rows } from './records.js';
import type { Field } from './values/field.js';
import { numberOf } from './values/number.js';
import { pointOf } from './values/point.js';
import { timeOf } from './values/time.js';

/**
 * A query with `x`, `y`, `t` and `w`; `fault`, which is null for a row that is kept; `culprit`, the text at fault;
 * and `file`, `short` and `open`, by which a file that needs more care is found.
 */
export function pointsOf(pipeline: QueryBuilder, rows: Rows, columns: Columns, rules: RowRules): string {
  const { bind } = pipeline;
  const { position, time, weight } = columns;
  const fields = new Map(usedColumns(columns).map((column) => [column, rows.field(column)]));
  const field = (column: number) => fields.get(column) as Field;
  const hasNoValue = ({ text }: Field) => `lower(${text}) IN (${MISSING_WORDS.map(bind).join(', ')})`;

  /** Each value, with the fields that it is read from and what else makes it missing. */
  const values: { value: string; from: Field[]; isEmpty?: string }[] = [];
  const read = (value: string, from: Field[], isEmpty?: string) => {
    values.push({ value, from, isEmpty });
    return value;
  };
  const number = (column: number) => read(numberOf(pipeline, field(column), position.decimalComma), [field(column)]);

  let x: string;
  let y: string;
  if (position.kind === 'two columns') [x, y] = [number(position.lon), number(position.lat)];
  else {
    const point = pointOf(pipeline, field(position.column), position.latitudeFirst);
    [x, y] = [point.x, point.y].map((value) => read(value, [field(position.column)], point.isEmpty));
  }
  const timeFields = [time?.column, time?.clock?.column].filter((column) => column !== undefined).map(field);
  const neededTimeFields = time?.clock?.optional && time.style.kind !== 'pattern' ? timeFields.slice(0, 1) : timeFields;
  const t = time ? read(timeOf(pipeline, time, timeFields), neededTimeFields) : '0';
  const w = weight === undefined ? '1' : number(weight);

  const culprits = values.map(({ value, from, isEmpty = 'false' }) => {
    const text = from.length === 1 ? from[0].text : `concat(${from[0].text}, ' ', ${from[1].text})`;
    const isMissing = `${text} IS NOT NULL AND (${[...from.map(hasNoValue), isEmpty].join(' OR ')})`;
    return `WHEN ${value} IS NULL AND NOT coalesce(${isMissing}, false) THEN coalesce(${text}, value)`;
  });
  const isComplete = pipeline.addColumn(values.map(({ value }) => `${value} IS NOT NULL`).join(' AND '));
  const culprit = pipeline.addColumn(`CASE WHEN ${rows.isMalformed} THEN value ${culprits.join(' ')}
    WHEN ${needsDegrees(rules)} AND ${isComplete} AND (abs(${x}) > 360 OR abs(${y}) > 90) THEN concat(${x}, ',', ${y}) END`);
  const fault = pipeline.addColumn(`CASE WHEN NOT ${isComplete} AND ${rows.isNoRow} THEN 'no row'
    WHEN ${culprit} IS NOT NULL THEN 'unreadable'
    WHEN NOT ${isComplete} OR (${rules.position === 'real places'} AND ${x} = 0 AND ${y} = 0) THEN 'missing' END`);
  return `SELECT file, ${x} AS x, ${y} AS y, double(${t}) AS t, double(${w}) AS w, ${fault} AS fault,
      left(${culprit}, 100) AS culprit, ${rows.isShort} AND ${fault} IS DISTINCT FROM 'no row' AS short, ${rows.hasOpenQuote} AS open
    FROM (${pipeline.sql})`;
}
