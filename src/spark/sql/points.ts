// From rows to points, each row being kept or left out as input/rows/validator.ts decides it.

import { UNDATED } from '../../base/calendar.js';
import type { Columns } from '../../input/columns/columns.js';
import { needsDegrees, type RowRules } from '../../input/rows/rules.js';
import { isInWeekTimes } from './filters.js';
import type { QueryBuilder } from './query.js';
import { type OrdinaryValues, type Rows, readValues } from './rows.js';

const MAX_BAD_TEXT_LENGTH = 100;

/** Why a row is left out. One whose weight is `not whole cases` ends the run. */
export type Fault = 'no row' | 'filtered' | 'undecided' | 'unreadable' | 'missing' | 'not whole cases';

/** By the name of a column of `pointsQuery`, in their order. */
type PointSql = Record<string, string>;

/**
 * A query with a row for each of `rows`, and these columns:
 * - `x`, `y`, `zoneId`, the time `t` and the weight `w`;
 * - `fault`, which is null for a row that is kept, and the `badText` that is to blame;
 * - `isShort` and `hasOpenQuote`, by which a file that has to be read again is found;
 * - `file`, only where there is something to say about the row.
 */
export function pointsQuery(rows: Rows, columns: Columns, rules: RowRules): string {
  const careful = readWithCare(rows, columns, rules);
  const { query } = rows;
  if (rows.ordinary) return ordinaryRowsFirst(query, rows.ordinary(columns), careful, rules);
  const selected = Object.entries(careful).map(([name, sql]) => `${sql} AS ${name}`);
  return `SELECT ${selected.join(', ')} FROM (${query.sql})`;
}

/** An ordinary row whose values are sound is taken as it is. Only the others pay for the careful expressions. */
function ordinaryRowsFirst(query: QueryBuilder, ordinary: OrdinaryValues, careful: PointSql, rules: RowRules): string {
  const values = `
    SELECT *,
      ${ordinary.x} AS plainX,
      ${ordinary.y} AS plainY,
      ${ordinary.t} AS plainT,
      ${ordinary.w} AS plainW
    FROM (${ordinary.from})`;
  const doubts = [
    'plainX IS NULL OR plainY IS NULL OR plainT IS NULL OR plainW IS NULL',
    isOffGlobe('plainX', 'plainY', rules),
    isPlaceholder('plainX', 'plainY', rules),
    isNotWholeCases('plainW', rules),
  ];
  // The careful expression cannot be compiled with the rest, so its input is copied. Most rows leave their text behind.
  const withDoubts = `
    SELECT * EXCEPT (value), IF(${doubts.join(' OR ')}, value, NULL) AS value
    FROM (${values})`;
  const fields = Object.entries(careful).map(([name, sql]) => `'${name}', ${sql}`);
  const carefulRow = query.standalone(`named_struct(${fields.join(', ')})`);

  return `
    SELECT
      IF(careful IS NULL, plainX, careful.x) AS x,
      IF(careful IS NULL, plainY, careful.y) AS y,
      careful.zoneId,
      IF(careful IS NULL, plainT, careful.t) AS t,
      IF(careful IS NULL, plainW, careful.w) AS w,
      IF(careful IS NULL AND ${isAtOtherTime('plainT', rules)}, 'filtered', careful.fault) AS fault,
      careful.badText,
      coalesce(careful.isShort, false) AS isShort,
      coalesce(careful.hasOpenQuote, false) AS hasOpenQuote,
      careful.file
    FROM (SELECT *, IF(value IS NULL, NULL, ${carefulRow}) AS careful FROM (${withDoubts}))`;
}

function readWithCare(rows: Rows, columns: Columns, rules: RowRules): PointSql {
  const { query, isMalformed } = rows;
  const { x, y, zoneId, time, weight, meetsFilters, undecided } = readValues(rows, columns);
  const neededTime = rules.keepsUndated ? undefined : time;
  const values = [x, y, zoneId, neededTime, weight].filter((value) => value !== undefined);
  const t = time?.sql ?? '0';
  const w = weight?.sql ?? '1';

  const isComplete = values.map((value) => `${value.sql} IS NOT NULL`).join(' AND ');
  const isNotWhole = isNotWholeCases(w, rules);

  const unreadableValues = values.map((value) => `IF(${value.sql} IS NULL, ${value.badText}, NULL)`);
  const badText = query.addColumn(`
    CASE
      WHEN ${isMalformed} OR ${meetsFilters} IS NULL THEN value
      WHEN ${undecided} IS NOT NULL THEN ${undecided}
      WHEN ${isNotWhole} THEN string(${w})
      WHEN NOT (${isComplete}) THEN coalesce(${unreadableValues.join(', ')})
      WHEN ${isOffGlobe(x.sql, y.sql, rules)} THEN concat(${x.sql}, ',', ${y.sql})
    END`);

  const fault = query.addColumn(`
    CASE
      WHEN NOT (${isComplete}) AND ${rows.isNoRow} THEN 'no row'
      WHEN ${isMalformed} OR ${meetsFilters} IS NULL THEN 'unreadable'
      WHEN NOT ${meetsFilters} THEN 'filtered'
      WHEN ${undecided} IS NOT NULL THEN 'undecided'
      WHEN ${isNotWhole} THEN 'not whole cases'
      WHEN ${isAtOtherTime(t, rules)} THEN 'filtered'
      WHEN ${badText} IS NOT NULL THEN 'unreadable'
      WHEN NOT (${isComplete}) OR ${isPlaceholder(x.sql, y.sql, rules)} THEN 'missing'
    END`);
  const isShort = query.addColumn(`${rows.isShort} AND coalesce(${fault}, '') NOT IN ('no row', 'unreadable')`);
  const hasOpenQuote = query.addColumn(rows.hasOpenQuote);

  return {
    x: x.sql,
    y: y.sql,
    zoneId: `string(${zoneId?.sql ?? 'NULL'})`,
    t: `double(coalesce(${t}, ${UNDATED}))`,
    w: `double(${w})`,
    fault,
    badText: `IF(${fault} IN ('unreadable', 'undecided', 'not whole cases'), left(${badText}, ${MAX_BAD_TEXT_LENGTH}), NULL)`,
    isShort,
    hasOpenQuote,
    file: `IF(${fault} != 'filtered' OR ${isShort} OR ${hasOpenQuote}, ${rows.file}, NULL)`,
  };
}

function isOffGlobe(x: string, y: string, rules: RowRules): string {
  return needsDegrees(rules) ? `(abs(${x}) > 360 OR abs(${y}) > 90)` : 'false';
}

function isPlaceholder(x: string, y: string, { position }: RowRules): string {
  return position === 'real places' ? `(${x} = 0 AND ${y} = 0)` : 'false';
}

function isNotWholeCases(weight: string, { wholeCases }: RowRules): string {
  return wholeCases ? `(${weight} < 0 OR ${weight} % 1 != 0)` : 'false';
}

function isAtOtherTime(time: string, { weekTimes }: RowRules): string {
  return weekTimes ? `NOT (${isInWeekTimes(time, weekTimes)})` : 'false';
}
