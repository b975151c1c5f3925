import type { PointColumns } from '../../analysis/geometry/points.js';
import { failure } from '../../base/errors.js';
import type { Columns, InputOptions, Needs } from '../columns/columns.js';
import { type WeekTimes, weekTimesOf } from './week-filter.js';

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
  /** The hours and days that are kept. A row then needs its time, even if the task does not. */
  weekTimes?: WeekTimes;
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
    weekTimes,
  };
}
