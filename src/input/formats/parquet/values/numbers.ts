// Plain values of the numeric types as doubles.

import type { Leaf } from '../schema.js';
import { decimalDecoder } from './decimal.js';
import { checked, type Decoder, finiteOrNaN, inPlace, WORD } from './decoder.js';

/** Nothing, for a leaf whose values are no numbers. */
export function numberDecoder(leaf: Leaf): Decoder | undefined {
  return leaf.annotation === 'DECIMAL' ? decimalDecoder(leaf) : storedNumberDecoder(leaf);
}

/** Of the numbers as they are stored, without any scale. */
export function storedNumberDecoder({ physical, isUnsigned }: Leaf): Decoder | undefined {
  if (physical === 'DOUBLE') return decodeDoubles;
  if (physical === 'FLOAT') return decodeFloats;
  if (physical === 'INT32') return isUnsigned ? decodeUint32 : decodeInt32;
  if (physical === 'INT64') return isUnsigned ? decodeUint64 : decodeInt64;
  return undefined;
}

const decodeDoubles = inPlace((loops, address, count) => loops.clearInfinities(address, count));

const decodeFloats = checked(({ view, start, count }, into) => {
  for (let i = 0; i < count; i++) into[i] = finiteOrNaN(view.getFloat32(start + 4 * i, true));
});

const decodeInt32: Decoder = ({ view, start, count }, into) => {
  for (let i = 0; i < count; i++) into[i] = view.getInt32(start + 4 * i, true);
  return true;
};

const decodeUint32: Decoder = ({ view, start, count }, into) => {
  for (let i = 0; i < count; i++) into[i] = view.getUint32(start + 4 * i, true);
  return true;
};

const decodeInt64: Decoder = ({ view, start, count }, into) => {
  for (let i = 0, at = start; i < count; i++, at += 8) {
    into[i] = view.getInt32(at + 4, true) * WORD + view.getUint32(at, true);
  }
  return true;
};

const decodeUint64: Decoder = ({ view, start, count }, into) => {
  for (let i = 0, at = start; i < count; i++, at += 8) {
    into[i] = view.getUint32(at + 4, true) * WORD + view.getUint32(at, true);
  }
  return true;
};
