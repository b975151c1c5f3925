// A batch holds numbers, so a row's zone id travels in it as a code. Each thread has codes of its own.

import { failure } from '../../../base/errors.js';
import { grouped } from '../../../base/phrases.js';
import { isMissing } from './number.js';

/** Far more than any set of zones has. A column with more is one of row numbers, or the like. */
export const MOST_IDS = 2_000_000;
const WHOLE_NUMBER = /^\+?0*([1-9]\d*|0)(?:[.,]0*)?$/;

const ids: string[] = [];
const codes = new Map<string, number>();

/** `007`, `7` and `7.0` are one id. Digits stay text, so that a long id is not rounded. */
export function canonicalId(text: string): string {
  const trimmed = text.trim();
  return WHOLE_NUMBER.exec(trimmed)?.[1] ?? trimmed;
}

/** As the number of a row may be. */
export function isSmallNumber(id: string): boolean {
  return /^\d{1,3}$/.test(id);
}

/** Small, counted from 0, and the same for the same id. NaN for a missing value. */
export function codeOfZoneId(text: string): number {
  if (isMissing(text)) return Number.NaN;
  const id = canonicalId(text);
  let code = codes.get(id);
  if (code === undefined) {
    if (ids.length === MOST_IDS) {
      throw failure(
        `the rows have over ${grouped(MOST_IDS)} different zone ids`,
        'Name another column with --zone-id.',
      );
    }
    code = ids.length;
    ids.push(id);
    codes.set(id, code);
  }
  return code;
}

export function zoneIdOfCode(code: number): string {
  return ids[code];
}

export function zoneCodeCount(): number {
  return ids.length;
}
