// Whether data fills the steps of a period: a step that it fills only in part, or not at all, looks colder than it was.

import type { Period, TimeStep } from '../analysis/cube/period.js';
import { secondsIn, stepFinder, stepStart } from '../analysis/cube/period.js';
import type { StepCounts } from '../analysis/survey/timeline.js';
import { typicalCount } from '../analysis/survey/timeline.js';
import { statedSteps } from './period.js';

/** A step is partly covered if more than this share of it lies outside the data. */
const UNCOVERED_SHARE = 0.2;
/** Where a typical step has this many points, an empty one is no accident. */
const BUSY_COUNT = 20;

/** When the data starts and ends, and how many points lie between. */
export interface DataSpan {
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
