// Most files write every time with the same width. One example then tells the scanner where each digit stands.

import { type DateOrder, parseTime } from '../../columns/values/time.js';

const FIXED_WIDTH =
  /^(?:(\d{4}\D\d\d\D\d\d)|\d\d\D\d\d\D\d{4})(?:[ T](\d\d:\d\d)(:\d\d)?(?:\.\d+)?( [AP]M)?(?:Z| UTC|[+-]\d\d(?::?\d\d)?)?)?$/;
const WIDEST = 32;
/** An index that makes a swizzle give 0. */
const ABSENT = 0x80;
const VECTOR_BYTES = 16;

// The template has three tables of two vectors each. These are their offsets.
/** The least that each byte of a time may be. */
const LEAST = 0;
/** By how much it may exceed that. */
const RANGES = WIDEST;
/** Where each digit of `yyyyMMddHHmmss` stands, and in the last lane the A or P. */
const POSITIONS = 2 * WIDEST;
const HALF_LANE = 15;

/** Where the two digits of the century, the year, the month and the day start. */
const DATE_STARTS = { yearFirst: [0, 2, 5, 8], dayFirst: [6, 8, 3, 0], monthFirst: [6, 8, 0, 3] };
const HOUR_START = 11;
const MINUTE_START = 14;
const SECOND_START = 17;

export interface TimeTemplate {
  /** For TIME_TEMPLATE in the scanner's memory. */
  vectors: Uint8Array;
  length: number;
  lastHour: number;
  lastDay: number;
}

/** Fits no time, so all take the general way. */
export const NO_TEMPLATE: TimeTemplate = { vectors: new Uint8Array(0), length: -1, lastHour: 0, lastDay: 0 };

export function templateOf(example: string, order: DateOrder): TimeTemplate | undefined {
  const match = example.length <= WIDEST ? FIXED_WIDTH.exec(example) : null;
  if (!match || Number.isNaN(parseTime(example, order))) return undefined;
  const [, yearFirst, clock, seconds, half] = match;
  if (!yearFirst && order === 'none') return undefined;

  const starts = [...dateStarts(yearFirst !== undefined, order)];
  if (clock) starts.push(HOUR_START, MINUTE_START);
  if (seconds) starts.push(SECOND_START);
  const digitPositions = starts.flatMap((start) => [start, start + 1]);
  const halfAt = half ? example.indexOf(half) + 1 : undefined;

  const vectors = new Uint8Array(3 * WIDEST);
  // Any byte may follow the time.
  vectors.fill(0xff, RANGES, POSITIONS);
  for (const [at, character] of [...example].entries()) {
    const [least, most] = at === halfAt ? ['A', 'P'] : rangeOf(character);
    vectors[LEAST + at] = least.charCodeAt(0);
    vectors[RANGES + at] = most.charCodeAt(0) - least.charCodeAt(0);
  }
  vectors.fill(ABSENT, POSITIONS);
  for (const [lane, position] of digitPositions.entries()) setPosition(vectors, lane, position);
  if (halfAt !== undefined) setPosition(vectors, HALF_LANE, halfAt);

  return {
    vectors,
    length: example.length,
    lastHour: half ? 12 : 23,
    lastDay: !yearFirst && order === 'unsettled' ? 12 : 31,
  };
}

function dateStarts(isYearFirst: boolean, order: DateOrder): number[] {
  if (isYearFirst) return DATE_STARTS.yearFirst;
  return order === 'day first' ? DATE_STARTS.dayFirst : DATE_STARTS.monthFirst;
}

/** What other times may have where the example has this character. */
function rangeOf(character: string): [least: string, most: string] {
  return /\d/.test(character) ? ['0', '9'] : [character, character];
}

/** A swizzle picks from one vector only, so the first and the second 16 bytes of a time each have their own. */
function setPosition(vectors: Uint8Array, lane: number, position: number): void {
  const vectorStart = position < VECTOR_BYTES ? POSITIONS : POSITIONS + VECTOR_BYTES;
  vectors[vectorStart + lane] = position % VECTOR_BYTES;
}
