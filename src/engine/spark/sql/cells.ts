// Points into cells, as analysis/cube/binning.ts puts them.

import { DAY } from '../../../analysis/calendar.js';
import type { Axes, Coverage } from '../../../analysis/cube/binning.js';
import type { Period } from '../../../analysis/cube/period.js';
import type { Grid } from '../../../analysis/places/grid.js';
import type { Bind } from './parameters.js';

/** The date of a point's time. */
const DATE = `date_from_unix_date(int(floor(t / ${DAY})))`;

/** A minimum or a maximum over no points is null. */
export interface CoverageRow {
  kept: number;
  outsideArea: number;
  outsidePeriod: number;
  west: number | null;
  south: number | null;
  east: number | null;
  north: number | null;
  earliest: number | null;
  latest: number | null;
  /** The first day of each, with spaces between. */
  months: string;
}

/** A row for each cell that has points: its column, its row, its step and the sum of the weights. */
export function cellSumsQuery(points: string, axes: Axes, bind: Bind): string {
  return `
    SELECT int(cx), int(cy), int(step), sum(w)
    FROM (${binnedPoints(points, axes, bind)})
    WHERE kept
    GROUP BY cx, cy, step`;
}

/** Gives one `CoverageRow`. */
export function coverageQuery(points: string, axes: Axes, bind: Bind): string {
  const ofThoseOutside = 'FILTER (WHERE NOT inArea AND (x != 0 OR y != 0))';
  const months = axes.time === 'day of month' ? `collect_set(IF(kept, trunc(${DATE}, 'MM'), NULL))` : 'array()';
  return `
    SELECT
      double(count_if(kept)) AS kept,
      double(count_if(NOT inArea)) AS outsideArea,
      double(count_if(inArea AND NOT kept)) AS outsidePeriod,
      min(x) ${ofThoseOutside} AS west,
      min(y) ${ofThoseOutside} AS south,
      max(x) ${ofThoseOutside} AS east,
      max(y) ${ofThoseOutside} AS north,
      min(IF(kept, t, NULL)) AS earliest,
      max(IF(kept, t, NULL)) AS latest,
      array_join(cast(${months} AS ARRAY<STRING>), ' ') AS months
    FROM (${binnedPoints(points, axes, bind)})`;
}

export function coverageOf(row: CoverageRow): Coverage {
  const months = row.months.match(/\d{4}-\d\d/g) ?? [];
  return {
    kept: row.kept,
    outsideArea: row.outsideArea,
    outsidePeriod: row.outsidePeriod,
    outsideExtent: [row.west ?? Infinity, row.south ?? Infinity, row.east ?? -Infinity, row.north ?? -Infinity],
    earliest: row.earliest ?? Infinity,
    latest: row.latest ?? -Infinity,
    months: months.sort(),
    unknownIds: new Map(),
  };
}

/** Adds a point's cell as `cx`, `cy` and `step`, whether it is `inArea`, and whether it is `kept`. */
function binnedPoints(points: string, { space, time }: Axes, bind: Bind): string {
  if (space.kind !== 'grid') throw new Error('zones are refused before they reach Spark');
  const withCells = `
    SELECT *,
      floor(x / ${bind(space.sizeX)} + ${bind(space.nudge)}) AS cx,
      floor(y / ${bind(space.sizeY)} + ${bind(space.nudge)}) AS cy
    FROM (${points})`;
  const inArea = isInArea(space, bind);
  return `
    SELECT *,
      ${inArea} AS inArea,
      ${inArea} AND ${isInPeriod(time, bind)} AS kept,
      ${stepOf(time, bind)} AS step
    FROM (${withCells})`;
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
  if (time === 'day of month') return `day(${DATE})`;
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
