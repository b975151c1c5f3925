// A study's period: from the user's options to time steps and back, and how fully the data covers them.

import {
  daysStep,
  type Period,
  secondsIn,
  stepFinder,
  stepStart,
  type TimeStep,
  weeksStep,
} from '../analysis/cube/period.js';
import { type StepCounts, type Timeline, typicalCount } from '../analysis/survey/timeline.js';
import { DAY, HOUR, isoMinutes, WEEK } from '../base/calendar.js';
import type { FilterOptions } from '../input/columns/columns.js';

/** One step that outlasts the calendar, by which --from and --to select rows where time is otherwise ignored. */
const ENDLESS_STEP: TimeStep = { unit: 'seconds', length: 1e12, origin: -1e11 };

/** --from and --to. */
export interface Limits {
  from?: number;
  to?: number;
}

/** The options that settle a study's steps, once nothing is left to `auto`. */
export interface Timing extends Limits {
  timeStep: TimeStep | 'none';
}

export function periodOf(timeStep: TimeStep | 'none', { from, to }: Limits): Period {
  const limits = { from: from ?? -Infinity, to: to ?? Infinity };
  if (timeStep === 'none') return { ...ENDLESS_STEP, ...limits };
  return { ...timeStep, origin: from ?? timeStep.origin, ...limits };
}

/** The steps that --from and --to make the first and the last. */
export function statedSteps(period: Period | undefined): { first?: number; last?: number } {
  if (!period) return {};
  return {
    first: Number.isFinite(period.from) ? 0 : undefined,
    last: Number.isFinite(period.to) ? stepFinder(period)(period.to - 1) : undefined,
  };
}

/** How many steps a cube of these times would have. */
export function stepCountOf({ times }: Timeline, period: Period): number {
  const stepOf = stepFinder(period);
  const { first = stepOf(times[0]), last = stepOf(times[times.length - 1]) } = statedSteps(period);
  return last - first + 1;
}

/** As --time-step takes it. */
export function stepText(step: TimeStep | 'none'): string {
  if (step === 'none') return step;
  const { unit, length, origin } = step;
  if (unit === 'months') return `${length}mo`;
  // Seven days are not a week, unless they start on a Monday.
  if (length % WEEK === 0 && origin !== 0) return `${length / WEEK}w`;
  return length % DAY === 0 ? `${length / DAY}d` : `${length / HOUR}h`;
}

/** As --from and --to take it. */
export function dateText(time: number): string {
  return isoMinutes(time).replace('T00:00', '');
}

/** With the last day, where both ends are midnights. */
export function timesInWords({ from, to }: Required<Limits>): string {
  if (from % DAY !== 0 || to % DAY !== 0) return `${isoMinutes(from)} to ${isoMinutes(to)}`;
  return to - from === DAY ? dateText(from) : `${dateText(from)} to ${dateText(to - DAY)}`;
}

/** `--days` and `--hours` leave some of any shorter steps empty. */
export function filterCycleOf({ days, hours }: FilterOptions): TimeStep | undefined {
  if (days && days.length < 7) return weeksStep(1);
  return hours && daysStep(1);
}

// Whether data fills the steps of a period: a step that it fills only in part, or not at all, looks colder than it was.

/** A step is partly covered if more than this share of it lies outside the data. */
const UNCOVERED_SHARE = 0.2;
/** Where a typical step has this many points, an empty one is no accident. */
const BUSY_COUNT = 20;

/** When the data starts and ends, and how many points lie between. */
interface DataSpan {
  start: number;
  /** A date covers its whole day, and a month its whole month. */
  end: number;
  points: number;
}

/** Steps from `first` to `last`, those included. */
export interface StepRange {
  first: number;
  last: number;
}

export function dataSpanOf(earliest: number, latest: number, resolution: TimeStep, points: number): DataSpan {
  const stepOf = stepFinder(resolution);
  return { start: stepStart(resolution, stepOf(earliest)), end: stepStart(resolution, stepOf(latest) + 1), points };
}

/** The steps that the data covers, all or nearly all of each. */
export function wholeSteps(period: Period, { start, end, points }: DataSpan): StepRange {
  const stepOf = stepFinder(period);
  // Sparse points leave gaps by chance.
  const tolerance = Math.max(UNCOVERED_SHARE * secondsIn(period), (3 * (end - start)) / points);
  const stated = statedSteps(period);

  let first = stated.first ?? stepOf(start);
  if (start - stepStart(period, first) > tolerance) first = stepOf(start - tolerance) + 1;
  let last = stated.last ?? stepOf(end - 1);
  if (stepStart(period, last + 1) - end > tolerance) last = stepOf(end + tolerance) - 1;
  if (stepStart(period, last + 1) > period.to) last--;
  return { first, last };
}

/** The runs of empty steps between others, unless the data is so thin that chance would explain them. */
export function gapsIn({ steps, counts }: StepCounts): StepRange[] {
  if (typicalCount(counts) < BUSY_COUNT) return [];
  const between = steps.slice(1).map((step, index) => ({ first: steps[index] + 1, last: step - 1 }));
  return between.filter(({ first, last }) => first <= last);
}

export function lengthOfRange({ first, last }: StepRange): number {
  return last - first + 1;
}
