import type { History } from '../statistics/patterns.js';
import { historyOf } from '../statistics/patterns.js';
import type { Cube } from './cube.js';
import type { Scoring } from './scorer.js';
import { scorePlaces } from './scorer.js';

export interface PlaceHistory extends History {
  place: number;
}

/** The history of every place, in order. A step is hot from a z of `threshold` up. */
export function* placeHistories(cube: Cube, scoring: Scoring, threshold: number): Generator<PlaceHistory> {
  // Empty country repeats one series from place to place, and its trend need not be found again.
  const lastSeries = new Float64Array(cube.stepCount);
  let history: History | undefined;
  for (const { place, z } of scorePlaces(cube, scoring, 'ascending')) {
    if (!history || !isSameSeries(z, lastSeries)) {
      history = historyOf(z, threshold);
      lastSeries.set(z);
    }
    yield { place, ...history };
  }
}

function isSameSeries(one: Float64Array, other: Float64Array): boolean {
  for (let step = 0; step < one.length; step++) if (one[step] !== other[step]) return false;
  return true;
}
