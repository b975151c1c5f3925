// From rows to points, each row being kept or left out as input/rows/validator.ts decides it.

import { UNDATED } from '../../../analysis/calendar.js';
import type { Columns } from '../../../input/columns/columns.js';
import type { RowRules } from '../../../input/rows/rules.js';
import { needsDegrees } from '../../../input/rows/rules.js';
import { isInWeekTimes } from './filters.js';
import { readValues } from './row-values.js';
import type { Rows } from './rows.js';

const MAX_BAD_TEXT_LENGTH = 100;

/** Why a row is left out. One whose weight is `not whole cases` ends the run. */
export type Fault = 'no row' | 'filtered' | 'unreadable' | 'missing' | 'not whole cases';

/**
 * A query with a row for each of `rows`, and these columns:
 * - `x`, `y`, `zoneId`, the time `t` and the weight `w`;
 * - `fault`, which is null for a row that is kept, and the `badText` that is to blame;
 * - `isShort` and `hasOpenQuote`, by which a file that has to be read again is found;
 * - `file`, only where there is something to say about the row.
 */
export function pointsQuery(rows: Rows, columns: Columns, rules: RowRules): string {
  const { query, isMalformed } = rows;
  const { x, y, zoneId, time, weight, meetsFilters } = readValues(rows, columns);
  const neededTime = rules.keepsUndated ? undefined : time;
  const values = [x, y, zoneId, neededTime, weight].filter((value) => value !== undefined);
  const t = time?.sql ?? '0';
  const w = weight?.sql ?? '1';

  const isComplete = values.map((value) => `${value.sql} IS NOT NULL`).join(' AND ');
  const isOffGlobe = `${needsDegrees(rules)} AND (abs(${x.sql}) > 360 OR abs(${y.sql}) > 90)`;
  const isPlaceholder = `${rules.position === 'real places'} AND ${x.sql} = 0 AND ${y.sql} = 0`;
  const isNotWhole = `${rules.wholeCases} AND (${w} < 0 OR ${w} % 1 != 0)`;
  const isAtOtherTime = rules.weekTimes ? `NOT (${isInWeekTimes(t, rules.weekTimes)})` : 'false';

  const unreadableValues = values.map((value) => `IF(${value.sql} IS NULL, ${value.badText}, NULL)`);
  const badText = query.addColumn(`
    CASE
      WHEN ${isMalformed} OR ${meetsFilters} IS NULL THEN value
      WHEN ${isNotWhole} THEN string(${w})
      WHEN NOT (${isComplete}) THEN coalesce(${unreadableValues.join(', ')})
      WHEN ${isOffGlobe} THEN concat(${x.sql}, ',', ${y.sql})
    END`);

  const fault = query.addColumn(`
    CASE
      WHEN NOT (${isComplete}) AND ${rows.isNoRow} THEN 'no row'
      WHEN ${isMalformed} OR ${meetsFilters} IS NULL THEN 'unreadable'
      WHEN NOT ${meetsFilters} THEN 'filtered'
      WHEN ${isNotWhole} THEN 'not whole cases'
      WHEN ${isAtOtherTime} THEN 'filtered'
      WHEN ${badText} IS NOT NULL THEN 'unreadable'
      WHEN NOT (${isComplete}) OR ${isPlaceholder} THEN 'missing'
    END`);
  const isShort = query.addColumn(`${rows.isShort} AND coalesce(${fault}, '') NOT IN ('no row', 'unreadable')`);
  const hasOpenQuote = query.addColumn(rows.hasOpenQuote);

  return `
    SELECT
      ${x.sql} AS x,
      ${y.sql} AS y,
      string(${zoneId?.sql ?? 'NULL'}) AS zoneId,
      double(coalesce(${t}, ${UNDATED})) AS t,
      double(${w}) AS w,
      ${fault} AS fault,
      IF(${fault} IN ('unreadable', 'not whole cases'), left(${badText}, ${MAX_BAD_TEXT_LENGTH}), NULL) AS badText,
      ${isShort} AS isShort,
      ${hasOpenQuote} AS hasOpenQuote,
      IF(${fault} != 'filtered' OR ${isShort} OR ${hasOpenQuote}, file, NULL) AS file
    FROM (${query.sql})`;
}
