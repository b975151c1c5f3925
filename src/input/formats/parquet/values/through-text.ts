// Reads values of any type through a function of their text, which is not asked again about a value that it has seen.

import { endOf, type PlainValues, startOf } from '../pages/plain.js';
import type { Leaf } from '../schema.js';
import { checked, type Decoder } from './decoder.js';
import { storedNumberDecoder } from './numbers.js';
import { textReader } from './text.js';

/** It has to give the same number whenever it is given the same text. */
export type ParseText = (text: string) => number;

const MOST_REMEMBERED = 1 << 16;
const LONGEST_REMEMBERED_BYTES = 64;
/** Whole numbers below this, as most ids and codes are, are looked up in an array. */
const SMALL_NUMBERS = 1 << 12;

export function throughText(leaf: Leaf, parse: ParseText): Decoder {
  const textOf = textReader(leaf);
  const remembered = new Map<number | string, number>();

  /** A value without a key is not remembered. */
  const answer = (values: PlainValues, index: number, key: number | string | undefined): number => {
    if (key === undefined) return parse(textOf(values, index));
    let number = remembered.get(key);
    if (number === undefined) {
      if (remembered.size === MOST_REMEMBERED) remembered.clear();
      number = parse(textOf(values, index));
      remembered.set(key, number);
    }
    return number;
  };

  const decodeKeys = storedNumberDecoder(leaf);
  if (!decodeKeys) {
    return checked((values, into) => {
      for (let i = 0; i < values.count; i++) into[i] = answer(values, i, keyOfBytes(values, i));
    });
  }

  const ofSmallNumber = new Float64Array(SMALL_NUMBERS).fill(Number.NaN);
  return checked((values, into) => {
    decodeKeys(values, into);
    for (let i = 0; i < values.count; i++) {
      const key = into[i];
      const slot = key & (SMALL_NUMBERS - 1);
      if (slot === key) {
        if (Number.isNaN(ofSmallNumber[slot])) ofSmallNumber[slot] = answer(values, i, key);
        into[i] = ofSmallNumber[slot];
      } else {
        // Several large integers round to one double.
        into[i] = answer(values, i, Math.abs(key) <= Number.MAX_SAFE_INTEGER ? key : keyOfBytes(values, i));
      }
    }
  });
}

function keyOfBytes(values: PlainValues, index: number): string | undefined {
  const start = startOf(values, index);
  const end = endOf(values, index);
  return end - start > LONGEST_REMEMBERED_BYTES ? undefined : values.bytes.toString('latin1', start, end);
}
