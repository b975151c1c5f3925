// Points into cells, as analysis/cube/binning.ts puts them.

import { DAY } from '../../../analysis/calendar.js';
import type { Axes } from '../../../analysis/cube/binning.js';
import type { Period } from '../../../analysis/cube/period.js';
import type { Bind } from './statement.js';

const DATE = `date_from_unix_date(int(floor(t / ${DAY})))`;

/** Adds `cx`, `cy`, `step`, and whether a point is `boxed` and also `kept`. */
function binned(points: string, { space, time: steps }: Axes, bind: Bind): string {
  const { sizeX, sizeY, nudge, box } = space;
  const boxed = box
    ? `cx BETWEEN ${bind(box.minX)} AND ${bind(box.maxX)} AND cy BETWEEN ${bind(box.minY)} AND ${bind(box.maxY)}`
    : 'true';
  const inPeriod = typeof steps === 'object' ? `t >= ${bind(steps.from)} AND t < ${bind(steps.to)}` : 'true';
  const step = steps === 'none' ? '0' : steps === 'day of month' ? `day(${DATE})` : stepOf(steps, bind);
  return `SELECT *, ${boxed} AS boxed, ${boxed} AND ${inPeriod} AS kept, ${step} AS step FROM (
    SELECT *, floor(x / ${bind(sizeX)} + ${bind(nudge)}) AS cx, floor(y / ${bind(sizeY)} + ${bind(nudge)}) AS cy FROM (${points}))`;
}

function stepOf({ unit, length, origin }: Period, bind: Bind): string {
  if (unit === 'seconds') return `floor((t - ${bind(origin)}) / ${bind(length)})`;
  const originDay = Math.floor(origin / DAY);
  const originDate = `date_from_unix_date(int(${bind(originDay)}))`;
  const months = `((year(${DATE}) - year(${originDate})) * 12 + month(${DATE}) - month(${originDate}))`;
  const monthStart = `unix_date(add_months(${originDate}, ${months})) * ${bind(DAY)} + ${bind(origin - originDay * DAY)}`;
  return `floor((${months} - int(t < ${monthStart})) / ${bind(length)})`;
}

export function cellSums(points: string, axes: Axes, bind: Bind): string {
  return `SELECT int(cx), int(cy), int(step), sum(w) FROM (${binned(points, axes, bind)}) WHERE kept GROUP BY cx, cy, step`;
}

/** One row, with the fields of `CellAccount`. */
export function cellAccount(points: string, axes: Axes, bind: Bind): string {
  const outside = 'FILTER (WHERE NOT boxed AND (x != 0 OR y != 0))';
  const months = axes.time === 'day of month' ? `collect_set(IF(kept, trunc(${DATE}, 'MM'), NULL))` : 'array()';
  return `SELECT double(count_if(kept)) AS kept, double(count_if(NOT boxed)) AS outsideArea,
      double(count_if(boxed AND NOT kept)) AS outsidePeriod,
      min(x) ${outside} AS west, min(y) ${outside} AS south, max(x) ${outside} AS east, max(y) ${outside} AS north,
      min(IF(kept, t, NULL)) AS earliest, max(IF(kept, t, NULL)) AS latest, array_join(cast(${months} AS ARRAY<STRING>), ' ') AS months
    FROM (${binned(points, axes, bind)})`;
}

export interface CellAccount
  extends Record<'kept' | 'outsideArea' | 'outsidePeriod', number>,
    Record<'west' | 'south' | 'east' | 'north' | 'earliest' | 'latest', number | null> {
  /** The first day of each, with spaces between. */
  months: string;
}
