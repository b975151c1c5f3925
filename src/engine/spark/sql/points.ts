// From rows to points, each row being kept or left out as input/rows/validator.ts decides it.

import { UNDATED } from '../../../analysis/calendar.js';
import type { Columns } from '../../../input/columns/columns.js';
import { MISSING_WORDS } from '../../../input/columns/values/number.js';
import type { RowRules } from '../../../input/rows/rules.js';
import { needsDegrees } from '../../../input/rows/rules.js';
import type { Bind } from './parameters.js';
import type { Value } from './row-values.js';
import { readValues } from './row-values.js';
import type { Rows } from './rows.js';

const MAX_BAD_TEXT_LENGTH = 100;

/**
 * A query with a row for each of `rows`, and these columns:
 * - `file`, `x`, `y`, the time `t` and the weight `w`;
 * - `fault`: 'no row', 'unreadable', 'missing', or null for a row that is kept;
 * - `badText`: what makes a row unreadable;
 * - `isShort` and `hasOpenQuote`, by which a file that has to be read again is found.
 */
export function pointsQuery(rows: Rows, columns: Columns, rules: RowRules): string {
  const { query } = rows;
  const { x, y, time, weight } = readValues(rows, columns);
  const neededTime = rules.keepsUndated ? undefined : time;
  const values = [x, y, neededTime, weight].filter((value) => value !== undefined);

  const presenceChecks = values.map((value) => `${value.sql} IS NOT NULL`);
  const isComplete = query.addColumn(presenceChecks.join(' AND '));

  const unreadableCases = values.map((value) => whenUnreadable(value, query.bind));
  const isOffGlobe = `(abs(${x.sql}) > 360 OR abs(${y.sql}) > 90)`;
  const badText = query.addColumn(`
    CASE
      WHEN ${rows.isMalformed} THEN value
      ${unreadableCases.join('\n')}
      WHEN ${needsDegrees(rules)} AND ${isComplete} AND ${isOffGlobe} THEN concat(${x.sql}, ',', ${y.sql})
    END`);

  const isPlaceholderPosition = `(${rules.position === 'real places'} AND ${x.sql} = 0 AND ${y.sql} = 0)`;
  const fault = query.addColumn(`
    CASE
      WHEN NOT ${isComplete} AND ${rows.isNoRow} THEN 'no row'
      WHEN ${badText} IS NOT NULL THEN 'unreadable'
      WHEN NOT ${isComplete} OR ${isPlaceholderPosition} THEN 'missing'
    END`);

  return `
    SELECT
      file,
      ${x.sql} AS x,
      ${y.sql} AS y,
      double(coalesce(${time?.sql ?? 0}, ${UNDATED})) AS t,
      double(${weight?.sql ?? 1}) AS w,
      ${fault} AS fault,
      left(${badText}, ${MAX_BAD_TEXT_LENGTH}) AS badText,
      ${rows.isShort} AND ${fault} IS DISTINCT FROM 'no row' AS isShort,
      ${rows.hasOpenQuote} AS hasOpenQuote
    FROM (${query.sql})`;
}

/** A WHEN clause for a value that is null without being missing. It gives the value's text, or else the whole row. */
function whenUnreadable({ sql, fields, isEmpty = 'false' }: Value, bind: Bind): string {
  const [first, second] = fields;
  const text = second ? `concat(${first.text}, ' ', ${second.text})` : first.text;
  const missingWords = MISSING_WORDS.map(bind).join(', ');
  const isMissingWord = fields.map((field) => `lower(${field.text}) IN (${missingWords})`);
  const isMissing = `${text} IS NOT NULL AND (${isMissingWord.join(' OR ')} OR ${isEmpty})`;
  return `WHEN ${sql} IS NULL AND NOT coalesce(${isMissing}, false) THEN coalesce(${text}, value)`;
}
