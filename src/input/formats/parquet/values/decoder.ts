import type { PlainValues } from '../pages/plain.js';

/** Gives a number for each of the values, or NaN for one that the careful reader has to look at. */
export type Decoder = (values: PlainValues, into: Float64Array) => void;

/** Longer integers are put together from words of 32 bits, which spares them a bigint. */
export const WORD = 2 ** 32;

export function finiteOrNaN(value: number): number {
  // An infinity times 0 is NaN.
  return value + value * 0;
}
