import type { Cube } from './cube/cube.js';
import { type ScoredPlace, type Scoring, scorePlaces } from './gi-star.js';
import { type History, historyOf } from './statistics/patterns.js';
import { blockAt, type Significance } from './statistics/significance.js';
import { mannKendall } from './statistics/trend.js';

export interface PlaceHistory extends History {
  place: number;
}

/**
 * The series whose trend is tested. Successive scores share a step, and so seem to trend three times as often as they
 * should; the sums of single steps do not.
 */
export type TrendSeries = 'stepSums' | 'z';

/** The history of every place, in order. */
export function* placeHistories(
  cube: Cube,
  scoring: Scoring,
  significance: Significance,
  trendSeries: TrendSeries,
): Generator<PlaceHistory> {
  const heat = new Int8Array(cube.stepCount);
  // Empty country repeats one series from place to place, and its history need not be found again.
  const lastSums = new Float64Array(cube.stepCount);
  let lastWeights: Float64Array | undefined;
  let history: History | undefined;
  for (const scored of scorePlaces(cube, scoring, 'ascending')) {
    if (!history || scored.weights !== lastWeights || !isSameSeries(scored.stepSums, lastSums)) {
      markHeat(scored, significance, heat);
      history = historyOf(heat, mannKendall(scored[trendSeries]));
      lastSums.set(scored.stepSums);
      lastWeights = scored.weights;
    }
    yield { place: scored.place, ...history };
  }
}

function markHeat(scored: ScoredPlace, significance: Significance, heat: Int8Array): void {
  heat.fill(0);
  for (const { first, end, lowest, highest } of scored.spans) {
    if (Math.max(highest, -lowest) < significance.leastZ) continue;
    for (let step = first; step < end; step++) heat[step] = Math.sign(significance.confidenceOf(blockAt(scored, step)));
  }
}

function isSameSeries(one: Float64Array, other: Float64Array): boolean {
  for (let step = 0; step < one.length; step++) if (one[step] !== other[step]) return false;
  return true;
}
