// How many points there are when.

import { DAY, HOUR, UNDATED } from '../../base/calendar.js';
import {
  daysStep,
  hoursStep,
  monthsStep,
  type Period,
  secondsIn,
  stepFinder,
  type TimeStep,
  weeksStep,
} from '../cube/period.js';
import { indexBeyond, sumOf } from '../statistics/summaries.js';
import type { Survey } from './survey.js';

/** Times ascend, and each has at least one point. */
export interface Timeline {
  times: number[];
  counts: number[];
}

/** The steps of a period that hold a point, ascending. */
export interface StepCounts {
  steps: number[];
  counts: number[];
}

/** Times are rounded if this share of the points is. */
const ROUNDED_SHARE = 0.95;
const FEWEST_DAYS_DIVIDED = 3;

export function timelineOf({ hours }: Survey): Timeline {
  const order = [...hours.x.keys()].sort((a, b) => hours.x[a] - hours.x[b]);
  const dated = order.filter((index) => hours.x[index] * HOUR !== UNDATED);
  return { times: dated.map((index) => hours.x[index] * HOUR), counts: dated.map((index) => hours.counts[index]) };
}

export function within({ times, counts }: Timeline, { from = -Infinity, to = Infinity }: Partial<Period>): Timeline {
  // A time stands for the hour that starts at it.
  const isInside = (index: number) => times[index] + HOUR > from && times[index] < to;
  return { times: times.filter((_, index) => isInside(index)), counts: counts.filter((_, index) => isInside(index)) };
}

/** From the start of the first hour that holds a point to the last second of the last. */
export function spanOfTimes({ times }: Timeline): [number, number] | undefined {
  return times.length > 0 ? [times[0], times[times.length - 1] + HOUR - 1] : undefined;
}

export function countPerStep({ times, counts }: Timeline, step: TimeStep): StepCounts {
  const stepOf = stepFinder(step);
  const perStep: StepCounts = { steps: [], counts: [] };
  for (const [index, time] of times.entries()) {
    if (stepOf(time) !== perStep.steps.at(-1)) {
      perStep.steps.push(stepOf(time));
      perStep.counts.push(0);
    }
    perStep.counts[perStep.counts.length - 1] += counts[index];
  }
  return perStep;
}

/** How many steps lie from the first that holds a point to the last. */
function stepsSpanned({ times }: Timeline, step: TimeStep): number {
  const stepOf = stepFinder(step);
  return stepOf(times[times.length - 1]) - stepOf(times[0]) + 1;
}

/** The count of the step in which the median point lies. Empty stretches, however long, do not lower it. */
export function typicalCount(counts: number[]): number {
  const ascending = Float64Array.from(counts).sort();
  return ascending[indexBeyond(ascending, sumOf(ascending) / 2)];
}

/** The longest step to which the times were rounded. An hour, if to none. */
export function resolutionOf(timeline: Timeline): TimeStep {
  const hourOf = (time: number) => Math.floor(time / HOUR);
  const dayOf = (time: number) => Math.floor(time / DAY);
  const dateOf = (time: number) => new Date(time * 1000);
  const shareOne = (phaseOf: (time: number) => number, cycle: number, spread = 1) =>
    sharePhase(timeline, phaseOf, cycle, spread);

  // A local midnight that was written in UTC falls on two hours, as the clocks change.
  const areDates = shareOne(hourOf, 24, 2) && stepsSpanned(timeline, daysStep(1)) > 1;
  if (!areDates) {
    const hours = [12, 6, 3, 2].find(
      (cycle) => shareOne(hourOf, cycle) && stepsSpanned(timeline, hoursStep(cycle)) > 2,
    );
    return hoursStep(hours ?? 1);
  }
  const spans = (step: TimeStep) => stepsSpanned(timeline, step) > 1;
  const isFirstOrLast = (time: number) => dateOf(time).getUTCDate() === 1 || dateOf(time + DAY).getUTCDate() === 1;
  const dayOfMonth = (time: number) => (isFirstOrLast(time) ? 1 : dateOf(time).getUTCDate());
  if (shareOne(dayOfMonth, 32) && lengthOf(timeline) >= 28 * DAY) {
    const monthOf = (time: number) => dateOf(time).getUTCMonth();
    const months = [12, 6, 3].find((cycle) => shareOne(monthOf, cycle) && spans(monthsStep(cycle)));
    return monthsStep(months ?? 1);
  }
  return shareOne(dayOf, 7) && spans(weeksStep(1)) ? weeksStep(1) : daysStep(1);
}

/** Where a timeline is best divided: at the start of a day, or of whatever longer unit its dates are rounded to. */
export function calendarUnitOf(timeline: Timeline): TimeStep {
  const resolution = resolutionOf(timeline);
  const finest = lengthOf(timeline) >= FEWEST_DAYS_DIVIDED * DAY ? daysStep(1) : hoursStep(1);
  return secondsIn(resolution) > secondsIn(finest) ? resolution : finest;
}

function lengthOf({ times }: Timeline): number {
  return times[times.length - 1] - times[0];
}

/** Whether nearly all points lie at `spread` adjacent phases of a cycle. */
function sharePhase(
  { times, counts }: Timeline,
  phaseOf: (time: number) => number,
  cycle: number,
  spread: number,
): boolean {
  const perPhase = new Array<number>(cycle).fill(0);
  for (const [index, time] of times.entries()) perPhase[((phaseOf(time) % cycle) + cycle) % cycle] += counts[index];
  const twice = [...perPhase, ...perPhase];
  const fullest = Math.max(...perPhase.map((_, phase) => sumOf(twice.slice(phase, phase + spread))));
  return fullest >= ROUNDED_SHARE * sumOf(counts);
}
