import { type Moments, moments } from '../statistics/summaries.js';
import type { Series } from './cell-sums.js';
import type { Places } from './places.js';

export const MOST_CELLS = 2 ** 31;
const DIGITS_KEPT = 13;

/** Every place of a study area at every step. Only the occupied cells are stored. */
export interface Cube extends Moments {
  places: Places;
  sums: Series;
  /** The number that `sums` has for the cube's step 0. */
  firstStep: number;
  stepCount: number;
  cellCount: number;
}

export function buildCube(places: Places, sums: Series, firstStep: number, stepCount: number): Cube {
  roundFractions(sums.values);
  const cellCount = places.count * stepCount;
  return { places, sums, firstStep, stepCount, cellCount, ...moments(sums.values, cellCount) };
}

/** The last digits of a sum of fractions depend on the order of the additions, and would break ties at random. */
function roundFractions(values: Float64Array): void {
  for (let i = 0; i < values.length; i++) {
    if (Number.isInteger(values[i])) continue;
    const wholeDigits = Math.ceil(Math.log10(Math.abs(values[i])));
    const scale = 10 ** (DIGITS_KEPT - wholeDigits);
    if (scale >= 1 && scale < Infinity) values[i] = Math.round(values[i] * scale) / scale;
  }
}
