// Most files write every time with the same width. One example then tells the scanner where each digit stands.

import type { DateOrder } from '../../../columns/columns.js';
import { parseTime } from '../../../columns/values/time.js';

const FIXED_WIDTH =
  /^(?:(\d{4}\D\d\d\D\d\d)|\d\d\D\d\d\D\d{4})(?:[ T](\d\d:\d\d)(:\d\d)?(?:\.\d+)?( [AP]M)?(?:Z| UTC|[+-]\d\d(?::?\d\d)?)?)?$/;
const WIDEST = 32;
/** An index that makes a swizzle give 0. */
const ABSENT = 0x80;

export interface TimeTemplate {
  /** For the kernel's TIME_TEMPLATE. */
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

  const vectors = new Uint8Array(3 * WIDEST).fill(0xff, WIDEST).fill(ABSENT, 2 * WIDEST);
  const halfAt = half ? example.indexOf(half) + 1 : -1;
  for (const [at, character] of [...example].entries()) {
    const [least, most] = at === halfAt ? 'AP' : /\d/.test(character) ? '09' : character + character;
    vectors[at] = least.charCodeAt(0);
    vectors[WIDEST + at] = most.charCodeAt(0) - least.charCodeAt(0);
  }

  // Where century, year, month, day, hour, minute and second start.
  const date = yearFirst ? [0, 2, 5, 8] : order === 'day first' ? [6, 8, 3, 0] : [6, 8, 0, 3];
  const sources = [...date, ...(clock ? [11, 14] : []), ...(seconds ? [17] : [])].flatMap((start) => [
    start,
    start + 1,
  ]);
  if (half) sources[15] = halfAt;
  sources.forEach((source, digit) => {
    vectors[2 * WIDEST + (source & 16) + digit] = source & 15;
  });
  return {
    vectors,
    length: example.length,
    lastHour: half ? 12 : 23,
    lastDay: !yearFirst && order === 'unsettled' ? 12 : 31,
  };
}
