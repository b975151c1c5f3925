// What a task needs of a row, and which hours and days it keeps.

import type { PointColumns } from '../../analysis/geometry/points.js';
import type { PolygonIndex } from '../../analysis/indexes/polygons.js';
import { weekdayOf } from '../../base/calendar.js';
import { failure } from '../../base/errors.js';
import type { Columns, FilterOptions, Hours, InputOptions, Needs } from '../columns/columns.js';

/** What one task needs of a row. */
export interface RowRules {
  time: boolean;
  /** Whether a row without a readable time is kept, as UNDATED. */
  keepsUndated: boolean;
  weight: boolean;
  wholeCases: boolean;
  position: Needs['position'];
  /** Whether the rows give zone ids instead of positions. */
  zoneIds: boolean;
  strict: boolean;
  /** Whether a map will be drawn, which has to know where each address lies. */
  mapped: boolean;
  /** The hours and days that are kept. A row then needs its time, even if the task does not. */
  weekTimes?: WeekTimes;
  /** The polygons that a point has to lie in. */
  area?: PolygonIndex;
}

export function needsDegrees({ position }: RowRules): boolean {
  return position === 'degrees' || position === 'real places';
}

export function neededColumns({ time, weekTimes, weight }: RowRules): (keyof PointColumns)[] {
  const columns: (keyof PointColumns)[] = ['x', 'y'];
  if (time || weekTimes) columns.push('time');
  if (weight) columns.push('weight');
  return columns;
}

export function rowRules(files: { name: string; columns: Columns }[], needs: Needs, options: InputOptions): RowRules {
  const withTime = files.find(({ columns }) => columns.time);
  const withoutTime = files.find(({ columns }) => !columns.time);
  if (withTime && withoutTime) {
    throw failure(
      `${withTime.name} has a time column, but ${withoutTime.name} has none`,
      'Name it with --time, or use --time-step none.',
    );
  }
  const withIds = files.find(({ columns }) => columns.position.kind === 'zone id');
  const withPositions = files.find(({ columns }) => columns.position.kind !== 'zone id');
  if (withIds && withPositions) {
    throw failure(`${withIds.name} has zone ids, but ${withPositions.name} has positions`, 'Give files of one kind.');
  }
  const weekTimes = weekTimesOf(options);
  return {
    time: withTime !== undefined && needs.time !== 'no',
    keepsUndated: withTime !== undefined && needs.time === 'if readable' && !weekTimes,
    weight: options.weight !== undefined,
    wholeCases: options.weight !== undefined && needs.wholeCases === true,
    position: withIds ? 'any' : needs.position,
    zoneIds: withIds !== undefined,
    strict: options.strict ?? false,
    mapped: Boolean(options.map),
    weekTimes,
    area: needs.area,
  };
}

// `--hours` and `--days`, as the minutes of the week that they keep.

const MINUTES_PER_DAY = 24 * 60;
const MINUTES_PER_WEEK = 7 * MINUTES_PER_DAY;

export type WeekTimes = Pick<FilterOptions, 'hours' | 'days'>;

function weekTimesOf({ hours, days }: FilterOptions): WeekTimes | undefined {
  return hours || days ? { hours, days } : undefined;
}

/** What a task and its filters together ask of the rows. */
export function needsWithFilters(needs: Needs, options: FilterOptions): Needs {
  if (!weekTimesOf(options)) return needs;
  const timeOfDay = needs.timeOfDay || options.hours !== undefined;
  return { ...needs, time: 'yes', timeOfDay, weekday: needs.weekday || options.days !== undefined };
}

export class WeekFilter {
  /** 1 for each minute that is kept, from the start of a Thursday. */
  readonly #kept = new Uint8Array(MINUTES_PER_WEEK);

  constructor({ hours, days }: WeekTimes) {
    for (let minute = 0; minute < MINUTES_PER_WEEK; minute++) {
      const isKeptDay = !days || days.includes(weekdayOf(60 * minute));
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
