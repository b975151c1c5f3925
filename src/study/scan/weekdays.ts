// What a scan expects of a circle at each step, and of each day of the week.

import type { Cube } from '../../analysis/cube/cube.js';
import { stepStart } from '../../analysis/cube/period.js';
import { sumsByStep } from '../../analysis/hot-areas.js';
import { sumOf } from '../../analysis/statistics/summaries.js';
import { DAY } from '../../base/calendar.js';
import type { Study } from '../study.js';
import type { ScoredCircle } from './circles.js';

/** Takes a step of the cube. */
export type StratumOf = (step: number) => number;

/** A circle is expected to have, at each step, the share that it has of the step's whole stratum. */
export function circleSeriesFinder({ places, sums, firstStep, stepCount }: Cube, stratumOf: StratumOf = () => 0) {
  const stepTotals = new Float64Array(stepCount);
  for (const [at, step] of sums.steps.entries()) stepTotals[step - firstStep] += sums.values[at];
  const byStratum = (cases: Float64Array) => {
    const totals: number[] = [];
    for (const [step, count] of cases.entries()) totals[stratumOf(step)] = (totals[stratumOf(step)] ?? 0) + count;
    return totals;
  };
  const stratumTotals = byStratum(stepTotals);

  return (members: number[]): { cases: Float64Array; expected: Float64Array } => {
    const cases = new Float64Array(stepCount);
    for (const [step, count] of sumsByStep(places, sums, members)) cases[step - firstStep] = count;
    const circleTotals = byStratum(cases);
    const shareAt = (step: number) => circleTotals[stratumOf(step)] / stratumTotals[stratumOf(step)] || 0;
    return { cases, expected: stepTotals.map((total, step) => total * shareAt(step)) };
  };
}

// A district that is busy every Saturday has an outbreak every Saturday, unless days are compared with their like.

/** An outbreak raises its own weekdays' average, by a third of its excess over three weeks. */
const FEWEST_DAYS = 21;
const MOSTLY = 0.6;

/** Nothing, unless each step lies within one day. */
export function weekdayOfStep({ period, cube }: Study): StratumOf | undefined {
  if (period?.unit !== 'seconds' || DAY % period.length !== 0) return undefined;
  return (step) => new Date(stepStart(period, cube.firstStep + step) * 1000).getUTCDay();
}

type Excess = Pick<ScoredCircle, 'cases' | 'expected'> & { places: number[]; first: number; last: number };

/** Those whose excess is mostly what their days of the week always have there. */
export function usualForWeekday<Outbreak extends Excess>(study: Study, outbreaks: Outbreak[]): Outbreak[] {
  const { cube, period } = study;
  const weekdayOf = weekdayOfStep(study);
  if (!period || !weekdayOf || cube.stepCount * period.length < FEWEST_DAYS * DAY) return [];
  const seriesOf = circleSeriesFinder(cube, weekdayOf);
  return outbreaks.filter(({ places, first, last, cases, expected }) => {
    const usual = sumOf(seriesOf(places).expected.subarray(first, last + 1));
    return usual - expected >= MOSTLY * (cases - expected);
  });
}
