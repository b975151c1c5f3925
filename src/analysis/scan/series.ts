// A circle's cases at every step, and those that the scan expects of it.

import type { Cube } from '../cube/cube.js';
import { sumsByStep } from '../cube/hot-areas.js';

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
