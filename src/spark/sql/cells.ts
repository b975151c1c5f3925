// Groups points by cell and step, or by the bins of a survey.

import type { Axes } from '../../analysis/cube/binning.js';
import type { Grid } from '../../analysis/cube/grid.js';
import type { Period } from '../../analysis/cube/period.js';
import { normalised } from '../../analysis/geometry/geometry.js';
import { BINS_PER_DEGREE, MOST_BINS, type SurveyScope } from '../../analysis/survey/survey.js';
import { DAY, HOUR } from '../../base/calendar.js';
import type { Bind, Grouping } from './query.js';

/** The date of a point's time. */
const DATE = `date_from_unix_date(int(floor(t / ${DAY})))`;

export type CellColumn = 'step' | 'weight' | 'earliest' | 'latest' | 'west' | 'south' | 'east' | 'north';

/** Only what is needed is measured. The extent is that of the points that may be outside the study area, 0,0 aside. */
export function cellMeasures(time: Axes['time'], mayBeOutside: string): Grouping<CellColumn>['measures'] {
  const hasPeriod = typeof time === 'object';
  const filter = `FILTER (WHERE ${mayBeOutside} AND (x != 0 OR y != 0))`;
  const orInfinity = (sql: string, sign = '') => `coalesce(${sql}, double('${sign}Infinity'))`;
  return {
    weight: 'sum(w)',
    earliest: orInfinity(hasPeriod ? 'min(t)' : 'NULL'),
    latest: orInfinity(hasPeriod ? 'max(t)' : 'NULL', '-'),
    west: orInfinity(`min(x) ${filter}`),
    south: orInfinity(`min(y) ${filter}`),
    east: orInfinity(`max(x) ${filter}`, '-'),
    north: orInfinity(`max(y) ${filter}`, '-'),
  };
}

/** The points outside the study area are one group, whose `gridColumn` is NaN. */
export function byGridCell(
  grid: Grid,
  time: Axes['time'],
  bind: Bind,
): Grouping<CellColumn | 'gridColumn' | 'gridRow'> {
  const inArea = isInArea(grid, bind);
  return {
    from: (points) => `
      SELECT *,
        floor(x / ${bind(grid.sizeX)} + ${bind(grid.nudge)}) AS cx,
        floor(y / ${bind(grid.sizeY)} + ${bind(grid.nudge)}) AS cy
      FROM (${points})`,
    keys: {
      gridColumn: `IF(${inArea}, cx, NULL)`,
      gridRow: `IF(${inArea}, cy, NULL)`,
      step: `IF(${inArea}, ${stepInPeriod(time, bind)}, NULL)`,
    },
    measures: cellMeasures(time, 'isnan(gridColumn)'),
  };
}

/** Null outside the period. For days of the month it is the day since 1970, as each month has to be seen. */
export function stepInPeriod(time: Axes['time'], bind: Bind): string {
  return `IF(${isInPeriod(time, bind)}, ${stepOf(time, bind)}, NULL)`;
}

function isInArea({ box, clip }: Grid, bind: Bind): string {
  if (!box) return 'true';
  return `
    cx BETWEEN ${bind(box.minX)} AND ${bind(box.maxX)}
    AND cy BETWEEN ${bind(box.minY)} AND ${bind(box.maxY)}
    AND ${isInScope({ bounds: clip }, bind)}`;
}

function isInPeriod(time: Axes['time'], bind: Bind): string {
  if (time === 'none' || time === 'day of month') return 'true';
  return `t >= ${bind(time.from)} AND t < ${bind(time.to)}`;
}

function stepOf(time: Axes['time'], bind: Bind): string {
  if (time === 'none') return '0';
  if (time === 'day of month') return `floor(t / ${DAY})`;
  if (time.unit === 'months') return monthlyStepOf(time, bind);
  return `floor((t - ${bind(time.origin)}) / ${bind(time.length)})`;
}

function monthlyStepOf({ length, origin }: Period, bind: Bind): string {
  const originDay = Math.floor(origin / DAY);
  const originTimeOfDay = origin - originDay * DAY;
  const originDate = `date_from_unix_date(int(${bind(originDay)}))`;
  const calendarMonths = `((year(${DATE}) - year(${originDate})) * 12 + month(${DATE}) - month(${originDate}))`;

  // A month is complete only once the origin's day and time come round.
  const completionDay = `unix_date(add_months(${originDate}, ${calendarMonths}))`;
  const completionTime = `${completionDay} * ${bind(DAY)} + ${bind(originTimeOfDay)}`;
  const wholeMonths = `(${calendarMonths} - int(t < ${completionTime}))`;
  return `floor(${wholeMonths} / ${bind(length)})`;
}

// The counts of a survey, as analysis/survey/survey.ts takes them.

/** From the finest bins to those that are 16 degrees wide, of which the globe has few. */
const SHIFTS = Array.from({ length: 25 }, (_, shift) => shift);
/** Spark's estimate of a distinct count is good to 5%. This many times a limit is surely beyond it. */
const SURELY_BEYOND = 1.5;

export function isInScope({ bounds, period }: Omit<SurveyScope, 'zones'>, bind: Bind): string {
  const conditions = ['true'];
  if (bounds) {
    const [west, south, east, north] = normalised(bounds).map(bind);
    conditions.push(`x BETWEEN ${west} AND ${east}`, `y BETWEEN ${south} AND ${north}`);
  }
  if (period) conditions.push(`t >= ${bind(period.from)}`, `t < ${bind(period.to)}`);
  return conditions.join(' AND ');
}

/** The points in scope, with the column `bx` and the row `by` of the finest bin. */
function surveyedPoints(points: string, scope: SurveyScope, bind: Bind): string {
  return `
    SELECT t, int(floor(x * ${bind(BINS_PER_DEGREE)})) AS bx, int(floor(y * ${bind(BINS_PER_DEGREE)})) AS by
    FROM (${points})
    WHERE ${isInScope(scope, bind)}`;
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
