// `--hours` and `--days`, as the minutes of the week that they keep.

import type { PointColumns } from '../../analysis/geometry/points.js';
import type { FilterOptions, Hours, Needs } from '../columns/columns.js';

const MINUTES_PER_DAY = 24 * 60;
const MINUTES_PER_WEEK = 7 * MINUTES_PER_DAY;
/** 1970 began on a Thursday, and days are counted from Monday. */
const FIRST_WEEKDAY = 3;

export type WeekTimes = Pick<FilterOptions, 'hours' | 'days'>;

export function weekTimesOf({ hours, days }: FilterOptions): WeekTimes | undefined {
  return hours || days ? { hours, days } : undefined;
}

/** What a task and its filters together ask of the rows. */
export function needsWithFilters(needs: Needs, options: FilterOptions): Needs {
  if (!weekTimesOf(options)) return needs;
  return { ...needs, time: 'yes', timeOfDay: needs.timeOfDay || options.hours !== undefined };
}

export class WeekFilter {
  /** 1 for each minute that is kept, from the start of a Thursday. */
  readonly #kept = new Uint8Array(MINUTES_PER_WEEK);

  constructor({ hours, days }: WeekTimes) {
    for (let minute = 0; minute < MINUTES_PER_WEEK; minute++) {
      const weekday = (Math.floor(minute / MINUTES_PER_DAY) + FIRST_WEEKDAY) % 7;
      const isKeptDay = !days || days.includes(weekday);
      const isKeptHour = !hours || isWithin(hours, minute % MINUTES_PER_DAY);
      this.#kept[minute] = Number(isKeptDay && isKeptHour);
    }
  }

  /** A time that could not be read is not the filter's to drop. */
  drops(time: number): boolean {
    return !Number.isNaN(time) && this.#kept[minuteOfWeek(time)] === 0;
  }

  /** Copies the points that are kept, and returns how many. `into` may be `from`. */
  copyKept(from: PointColumns, count: number, into: PointColumns): number {
    const { x, y, time, weight } = from;
    const kept = this.#kept;
    let copied = 0;
    for (let row = 0; row < count; row++) {
      // Writing every row, and stepping on only past those that are kept, spares a branch that cannot be predicted.
      const when = time[row];
      into.x[copied] = x[row];
      into.y[copied] = y[row];
      into.time[copied] = when;
      into.weight[copied] = weight[row];
      copied += kept[minuteOfWeek(when)];
    }
    return copied;
  }
}

function minuteOfWeek(time: number): number {
  const minutes = Math.floor(time / 60);
  return minutes - Math.floor(minutes / MINUTES_PER_WEEK) * MINUTES_PER_WEEK;
}

function isWithin({ from, to }: Hours, minute: number): boolean {
  return from < to ? minute >= from && minute < to : minute >= from || minute < to;
}
