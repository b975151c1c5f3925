import type { PlainValues } from '../pages/plain.js';
import { firstBytes, type Workspace, workspace } from '../workspace.js';

/** Gives a number for each value, or NaN for one that is left to the careful reader. Returns whether none is NaN. */
export type Decoder = (values: PlainValues, into: Float64Array) => boolean;

/** Longer integers are put together from words of 32 bits, which spares them a bigint. */
export const WORD = 2 ** 32;

export function finiteOrNaN(value: number): number {
  // An infinity times 0 is NaN.
  return value + value * 0;
}

/** A decoder out of a function that only gives the numbers. */
export function checked(decode: (values: PlainValues, into: Float64Array) => void): Decoder {
  return (values, into) => {
    decode(values, into);
    for (let i = 0; i < values.count; i++) if (Number.isNaN(into[i])) return false;
    return true;
  };
}

/** A decoder out of a WebAssembly loop that turns values of 8 bytes into doubles where they lie. */
export function inPlace(convert: (loops: Workspace['loops'], address: number, count: number) => number): Decoder {
  return ({ bytes, start, count }, into) => {
    const { loops, output } = workspace(0, 8 * count);
    bytes.copy(output, 0, start, start + output.length);
    const isComplete = convert(loops, output.byteOffset, count) === 1;
    firstBytes(into, count).set(output);
    return isComplete;
  };
}
