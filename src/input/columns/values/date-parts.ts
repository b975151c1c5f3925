// The values of a time whose year, month, day, hour, minute and second each have a column.

import { MONTH, MONTHS } from './time.js';

/** What surveys and police records write for a part that is not known. */
export const UNKNOWN_CODE = /^(88|98|99|9999|-1|-9|-99)(\.0+)?$/;
/** It may have gained a `.0` in a data frame, or carry its Chinese, Japanese or Korean unit. */
export const WHOLE_NUMBER = /^(\d{1,4})(?:[.,]0+| ?[年月日時时分秒년월일시분초])?$/;
const ENGLISH_MONTH = new RegExp(`^${MONTH}$`, 'i');
export const OTHER_LANGUAGES = ['de', 'es', 'fr', 'it', 'nl', 'pt'];

export const PART_RANGES = {
  year: [1000, 2999],
  month: [1, 12],
  day: [1, 31],
  hour: [0, 23],
  minute: [0, 59],
  second: [0, 59],
} as const;
export type PartName = keyof typeof PART_RANGES;

let otherMonthNames: Map<string, number> | undefined;

export function isUnknownCode(text: string): boolean {
  return UNKNOWN_CODE.test(text);
}

/** NaN for anything but a whole number from `least` to `most`. */
function parsePart(text: string, least: number, most: number): number {
  const value = Number(WHOLE_NUMBER.exec(text)?.[1]);
  return value >= least && value <= most ? value : Number.NaN;
}

export function parseYear(text: string): number {
  return parsePart(text, ...PART_RANGES.year);
}

export function parseDay(text: string): number {
  return parsePart(text, ...PART_RANGES.day);
}

export function parseHour(text: string): number {
  return parsePart(text, ...PART_RANGES.hour);
}

export function parseMinute(text: string): number {
  return parsePart(text, ...PART_RANGES.minute);
}

/** From 1, of a number or a name. */
export function parseMonth(text: string): number {
  if (!/^[\p{L}\p{M}]{3}/u.test(text)) return parsePart(text, ...PART_RANGES.month);
  const name = text.toLowerCase();
  if (ENGLISH_MONTH.test(name)) return MONTHS.indexOf(name.slice(0, 3)) + 1;
  otherMonthNames ??= monthNamesIn(OTHER_LANGUAGES);
  return otherMonthNames.get(name.normalize().replace('.', '')) ?? Number.NaN;
}

export function monthNamesIn(languages: string[]): Map<string, number> {
  const numbers = new Map<string, number>();
  for (const language of languages) {
    for (const length of ['long', 'short'] as const) {
      const names = new Intl.DateTimeFormat(language, { month: length, timeZone: 'UTC' });
      for (let month = 1; month <= 12; month++) {
        const name = names.format(Date.UTC(2000, month - 1));
        numbers.set(name.toLowerCase().replace('.', ''), month);
      }
    }
  }
  return numbers;
}
