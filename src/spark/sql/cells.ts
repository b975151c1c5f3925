// Points into cells, as analysis/cube/binning.ts puts them.

import type { Axes } from '../../analysis/cube/binning.js';
import type { Grid } from '../../analysis/cube/grid.js';
import type { Period } from '../../analysis/cube/period.js';
import { DAY } from '../../base/calendar.js';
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

function isInArea({ box }: Grid, bind: Bind): string {
  if (!box) return 'true';
  return `
    cx BETWEEN ${bind(box.minX)} AND ${bind(box.maxX)}
    AND cy BETWEEN ${bind(box.minY)} AND ${bind(box.maxY)}`;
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
