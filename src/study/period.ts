// From the user's options to time steps.

import { DAY } from '../analysis/calendar.js';
import type { Period } from '../analysis/cube/period.js';
import { stepFinder } from '../analysis/cube/period.js';
import type { StudyOptions } from '../options/study.js';

/** One step that outlasts the calendar, by which --from and --to select rows where time is otherwise ignored. */
const ENDLESS_STEP = { unit: 'seconds', length: 1e12, origin: -1e11 } as const;

export function periodOf({ timeStep, from, to }: StudyOptions): Period {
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

export function needsTimeOfDay({ timeStep, from = 0, to = 0 }: StudyOptions): boolean {
  const step = timeStep !== 'none' && timeStep.unit === 'seconds' ? timeStep.length : 0;
  return [step, from, to].some((seconds) => seconds % DAY !== 0);
}
