// Where a feed of rows falls silent, and where it really ends. The daily alarm looks at the last step, so one mistyped
// date or a feed that has stopped would silence it.

import { type Period, stepFinder, stepStart } from '../analysis/cube/period.js';
import { sumOf } from '../analysis/statistics/summaries.js';
import {
  calendarUnitOf,
  countPerStep,
  type StepCounts,
  type Timeline,
  typicalCount,
} from '../analysis/survey/timeline.js';
import { DAY } from '../base/calendar.js';
import { failure } from '../base/errors.js';
import { counted } from '../base/phrases.js';
import type { Times } from '../engine/counters/findings.js';
import type { Context } from './context.js';
import { dateText } from './period.js';

/** A silence is unusual if it is over twice as long as all but this share of the others, and longer than a step. */
const USUAL_SHARE = 0.95;
const MOST_STRAY_SHARE = 0.01;
/** A step holds few rows if it has no more than this many, or than this share of a typical one. */
const FEW = { rows: 3, share: 0.6 };

/** A silence is no accident if this many rows were to be expected in it. */
const TELLING_ROWS = 30;

/** The unusual silences, in which rows are probably missing. */
export function holesIn(timeline: Timeline): Times[] {
  const unit = calendarUnitOf(timeline);
  const perStep = countPerStep(timeline, unit);
  const { steps, counts } = perStep;
  const rowsPerStep = sumOf(counts) / (steps[steps.length - 1] - steps[0] + 1);
  const longestUsual = Math.max(longestUsualSilence(perStep), TELLING_ROWS / rowsPerStep);
  return steps.slice(1).flatMap((next, at) => {
    const isHole = next - steps[at] - 1 > longestUsual;
    return isHole ? { from: stepStart(unit, steps[at] + 1), to: stepStart(unit, next) } : [];
  });
}

/** Where to cut off a few rows that follow an unusual silence. Nothing, if there are none. */
export function endOfFeed(context: Context, timeline: Timeline): number | undefined {
  if (timeline.times.length === 0) return undefined;
  const unit = calendarUnitOf(timeline);
  const perStep = countPerStep(timeline, unit);
  const last = lastLiveIndex(perStep);
  const strays = sumOf(perStep.counts.slice(last + 1));
  if (strays === 0) return undefined;
  const dateOf = (index: number) => dateText(stepStart(unit, perStep.steps[index]));
  context.warn(
    `the data is taken to end on ${dateOf(last)}, which leaves out ${counted(strays, 'row')} dated ${dateOf(last + 1)} or later, after a long silence\n  Check those dates. To set the end yourself, add --to.`,
  );
  return stepStart(unit, perStep.steps[last] + 1);
}

/** Silence from a feed that has stopped is no good news. */
export function checkFeed(context: Context, path: string, perStep: StepCounts, period: Period): void {
  const { to } = period;
  if (to === Infinity) {
    context.note('without --to, a feed that has stopped goes unnoticed; add --to today');
    return;
  }
  const lastStep = perStep.steps[lastLiveIndex(perStep)];
  const silence = stepFinder(period)(to - 1) - lastStep;
  const silentSince = stepStart(period, lastStep + 1);
  if (silence <= longestUsualSilence(perStep) || to - silentSince <= DAY) return;
  throw failure(
    `${path} has next to no rows from ${dateText(silentSince)} on, well before --to ${dateText(to)}, so it cannot show what is going on now`,
    'Check that the feed is still updated. If it always lags, give an earlier --to, such as -7d.',
  );
}

/** That of the last step that is no stray. A few rows without a silence before them are today's first, or late reports. */
function lastLiveIndex(perStep: StepCounts): number {
  const { steps, counts } = perStep;
  const usualSilence = longestUsualSilence(perStep);
  const few = Math.max(FEW.rows, FEW.share * typicalCount(counts));
  let budget = Math.max(1, MOST_STRAY_SHARE * sumOf(counts));
  let last = steps.length - 1;
  for (let index = last; index > 1 && counts[index] <= Math.min(few, budget); index--) {
    budget -= counts[index];
    if (steps[index] - steps[index - 1] - 1 > usualSilence) last = index - 1;
  }
  return last;
}

/** In steps. An office closes at weekends, and a rare disease skips whole weeks. */
function longestUsualSilence({ steps }: StepCounts): number {
  const silences = steps.slice(1).map((step, index) => step - steps[index] - 1);
  const usual = silences.sort((a, b) => a - b)[Math.floor(USUAL_SHARE * (silences.length - 1))] ?? 0;
  return Math.max(1, 2 * usual);
}
