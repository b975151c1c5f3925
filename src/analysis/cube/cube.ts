import { type CellBox, placesIn } from '../places/grid.js';
import type { CellSums } from './cell-sums.js';

export const MOST_CELLS = 2 ** 31;
const DIGITS_KEPT = 13;

/** Every place of a study area at every step. Only the occupied cells are stored. */
export interface Cube {
  sums: CellSums;
  /** Without one, the study area is the places that ever hold a point. */
  box?: CellBox;
  firstStep: number;
  stepCount: number;
  placeCount: number;
  cellCount: number;
  mean: number;
  /** In the population form; 0 if all cells are equal. */
  deviation: number;
}

export function buildCube(sums: CellSums, box: CellBox | undefined, firstStep: number, stepCount: number): Cube {
  roundFractions(sums.values);
  const placeCount = box ? placesIn(box) : sums.x.length;
  const cellCount = placeCount * stepCount;
  return { sums, box, firstStep, stepCount, placeCount, cellCount, ...moments(sums.values, cellCount) };
}

/** The last digits of a sum of fractions depend on the order of the additions, and would break ties at random. */
function roundFractions(values: Float64Array): void {
  for (let i = 0; i < values.length; i++) {
    if (Number.isInteger(values[i])) continue;
    const scale = 10 ** (DIGITS_KEPT - Math.ceil(Math.log10(Math.abs(values[i]))));
    if (scale >= 1 && scale < Infinity) values[i] = Math.round(values[i] * scale) / scale;
  }
}

/** Of `count` values, all of them 0 but those given. */
export function moments(values: ArrayLike<number>, count: number): { mean: number; deviation: number } {
  const usual = values.length < count ? 0 : values[0];
  let [sum, squares, allEqual] = [0, 0, true];
  for (let i = 0; i < values.length; i++) {
    sum += values[i];
    squares += values[i] * values[i];
    allEqual &&= values[i] === usual;
  }
  const mean = sum / count;
  if (allEqual) return { mean, deviation: 0 };
  // The published keys use this form, which loses digits only where the mean dwarfs the spread.
  const variance = squares / count - mean * mean;
  if (variance > (mean * mean) / 100) return { mean, deviation: Math.sqrt(variance) };

  let spread = (count - values.length) * mean * mean;
  for (let i = 0; i < values.length; i++) spread += (values[i] - mean) ** 2;
  return { mean, deviation: Math.sqrt(spread / count) };
}
