// From the user's options to time steps, and back.

import { DAY, HOUR, isoMinutes, WEEK } from '../analysis/calendar.js';
import type { Period, TimeStep } from '../analysis/cube/period.js';
import { daysStep, stepFinder, weeksStep } from '../analysis/cube/period.js';
import type { Timeline } from '../analysis/survey/timeline.js';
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

/** `--days` and `--hours` leave some of any shorter steps empty. */
export function filterCycleOf({ days, hours }: FilterOptions): TimeStep | undefined {
  if (days && days.length < 7) return weeksStep(1);
  return hours && daysStep(1);
}
