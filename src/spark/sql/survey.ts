// The counts of a survey, as analysis/survey/survey.ts takes them.

import { normalised } from '../../analysis/geometry/geometry.js';
import { BINS_PER_DEGREE, MOST_BINS, type SurveyScope } from '../../analysis/survey/survey.js';
import { HOUR } from '../../base/calendar.js';
import type { Bind } from './query.js';

/** From the finest bins to those that are 16 degrees wide, of which the globe has few. */
const SHIFTS = Array.from({ length: 25 }, (_, shift) => shift);
/** Spark's estimate of a distinct count is good to 5%. This many times a limit is surely beyond it. */
const SURELY_BEYOND = 1.5;

/** The points in scope, with the column `bx` and the row `by` of the finest bin. */
function surveyedPoints(points: string, { bounds, period }: SurveyScope, bind: Bind): string {
  const conditions = ['true'];
  if (bounds) {
    const [west, south, east, north] = normalised(bounds).map(bind);
    conditions.push(`x BETWEEN ${west} AND ${east}`, `y BETWEEN ${south} AND ${north}`);
  }
  if (period) conditions.push(`t >= ${bind(period.from)}`, `t < ${bind(period.to)}`);
  return `
    SELECT t, int(floor(x * ${bind(BINS_PER_DEGREE)})) AS bx, int(floor(y * ${bind(BINS_PER_DEGREE)})) AS by
    FROM (${points})
    WHERE ${conditions.join(' AND ')}`;
}

/** One row: about how many bins would hold a point, at each shift. */
export function binEstimatesQuery(points: string, scope: SurveyScope, bind: Bind): string {
  const binAt = (shift: number) => `xxhash64(shiftright(bx, ${shift}), shiftright(by, ${shift}))`;
  const estimates = SHIFTS.map((shift) => `double(approx_count_distinct(${binAt(shift)})) AS shift${shift}`);
  return `SELECT ${estimates.join(', ')} FROM (${surveyedPoints(points, scope, bind)})`;
}

/** The widest bins that are surely no wider than the survey's own will be. Fetching finer ones would be a waste. */
export function shiftToFetch(estimates: number[]): number {
  return estimates.findLastIndex((bins) => bins > SURELY_BEYOND * MOST_BINS) + 1;
}

/** A row for each bin that holds points: its column, its row and its count. */
export function binCountsQuery(points: string, scope: SurveyScope, shift: number, bind: Bind): string {
  return `
    SELECT shiftright(bx, ${shift}) AS column, shiftright(by, ${shift}) AS line, double(count(*))
    FROM (${surveyedPoints(points, scope, bind)})
    GROUP BY 1, 2`;
}

/** A row for each hour that holds points: the hour, 0 and its count. */
export function hourCountsQuery(points: string, scope: SurveyScope, bind: Bind): string {
  return `
    SELECT int(floor(t / ${HOUR})) AS hour, 0 AS nothing, double(count(*))
    FROM (${surveyedPoints(points, scope, bind)})
    GROUP BY 1`;
}
