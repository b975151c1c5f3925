// Times are whole seconds since 1970 on the clock as written. Only `--time-zone` moves them to another.

import { addMonths, DAY, midnight, WEEK } from '../../../base/calendar.js';
import { today, ZoneClock } from '../../../base/time-zone.js';
import { inWesternSpelling } from './east-asian-time.js';
import { parseNumber } from './number.js';

/**
 * What `3/4/2015` means. `unsettled` lasts only while a file is searched for a date that tells. Under `none`, in a
 * file whose dates were spelled otherwise, such a date is unreadable.
 */
export type DateOrder = 'month first' | 'day first' | 'unsettled' | 'none';

/** What a bare number such as `17`, `1745` or `0.74` means. */
export type ClockDigits = 'H' | 'HHmm' | 'HHmmss' | 'share of a day';

export type TimePart = 'year' | 'month' | 'day' | 'first' | 'second' | 'hour' | 'minute' | 'seconds' | 'half';

/** A way to write a time. Spark runs the pattern too, so it keeps to what Java and JavaScript read alike. */
export interface Spelling {
  pattern: string;
  /**
   * What each group of the pattern holds. `first` and `second` are a day and a month in either order, and `half` is
   * the A or P of AM and PM.
   */
  parts: TimePart[];
}

export const MONTH_NAMES =
  'january february march april may june july august september october november december'.split(' ');
export const MONTHS = MONTH_NAMES.map((name) => name.slice(0, 3));
export const EARLIEST = midnight(1, 1, 1);
export const LATEST = midnight(9999, 12, 31) + DAY - 1;
/** A spreadsheet's number for 1 January 1970. */
const DAY_NUMBER_OF_1970 = 25_569;
/** Spreadsheets take 1900 for a leap year, so only the numbers from its 1 March on are true. */
const FIRST_TRUE_DAY_NUMBER = 61;

export const MONTH = `(${MONTH_NAMES.join('|')}|sept|${MONTHS.join('|')})\\.?`;
const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?`;
const ZONE = String.raw`(?: ?(?:Z|UTC?|GMT|[A-Z]{2,4}T|MSK|MES?Z))?(?: ?[+-]\d{1,2}(?::?\d{2})?)?(?:\[[\w/+-]+\])?`;
const CLOCK = String.raw`(\d{1,2}):(\d{2})(?::(\d{2})(?:[.,]\d+)?)?(?:[ \u202f]?([AP])\.?M\.?)?${ZONE}`;
const CLOCK_PARTS: TimePart[] = ['hour', 'minute', 'seconds', 'half'];

function dated(pattern: string, ...parts: TimePart[]): Spelling {
  return { pattern: `^${WEEKDAY}${pattern}(?:(?:T|,? +|:)${CLOCK})?$`, parts: [...parts, ...CLOCK_PARTS] };
}

export const DATE_SPELLINGS: Spelling[] = [
  dated(String.raw`(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})`, 'year', 'month', 'day'),
  // With dashes, a two-digit year is as often first as last.
  dated(String.raw`(?!\d+-\d+-\d\d\b)(\d{1,2})[-/.](\d{1,2})[-/.](\d{4}|\d{2})`, 'first', 'second', 'year'),
  dated(String.raw`(\d{1,2})\.?[-/ ]?${MONTH}[-/, ]*(\d{4}|\d{2})`, 'day', 'month', 'year'),
  dated(String.raw`${MONTH}[-/ ](\d{1,2})[-/, ]+(\d{4})`, 'month', 'day', 'year'),
  dated(String.raw`(\d{4})[-/ ]${MONTH}[-/ ](\d{1,2})`, 'year', 'month', 'day'),
  {
    pattern: String.raw`^((?:19|20)\d{2})(\d{2})(\d{2})(?:[T ]?(\d{2})(\d{2})?(\d{2})?${ZONE})?$`,
    parts: ['year', 'month', 'day', 'hour', 'minute', 'seconds'],
  },
];

const FIRST_DAY = '19(?:00|04|70)-01-01|0?1[/.]0?1[/.]19(?:00|04|70)';

const WRITTEN_CLOCKS: Spelling[] = [
  // Spreadsheets and databases put a bare time on their first day.
  { pattern: String.raw`^(?:(?:1899\S+|\S+1899|${FIRST_DAY})[T ])?${CLOCK}$`, parts: CLOCK_PARTS },
  { pattern: String.raw`^(\d{1,2})[h.](\d{2})$`, parts: ['hour', 'minute'] },
  { pattern: String.raw`^(\d{1,2}) ?([AP])M$`, parts: ['hour', 'half'] },
];

/** By what bare digits mean. They may have lost their leading zeros, or gained a `.0`. */
export const CLOCK_SPELLINGS: Record<ClockDigits, Spelling[]> = {
  'share of a day': WRITTEN_CLOCKS,
  H: [...WRITTEN_CLOCKS, { pattern: String.raw`^(\d{1,2})(?:\.0)?$`, parts: ['hour'] }],
  HHmm: [...WRITTEN_CLOCKS, { pattern: String.raw`^(\d{0,2}?)(\d{1,2})(?:\.0)?$`, parts: ['hour', 'minute'] }],
  HHmmss: [
    ...WRITTEN_CLOCKS,
    {
      pattern: String.raw`^(?:(\d{0,2}?)(\d{1,2})(?=\d\d\b))?(\d{1,2})(?:\.0)?$`,
      parts: ['hour', 'minute', 'seconds'],
    },
  ],
};

type Parts = Partial<Record<TimePart, string>>;

function matcher(spellings: Spelling[]): (text: string) => Parts | undefined {
  const patterns = spellings.map(({ pattern }) => new RegExp(pattern, 'i'));
  const split = (text: string) => {
    for (let i = 0; i < patterns.length; i++) {
      const match = patterns[i].exec(text);
      if (!match) continue;
      const parts: Parts = {};
      for (let group = 1; group < match.length; group++) parts[spellings[i].parts[group - 1]] = match[group];
      return parts;
    }
    return undefined;
  };
  return (text) => {
    const parts = split(text);
    if (parts) return parts;
    const rewritten = inWesternSpelling(text);
    return rewritten === undefined ? undefined : split(rewritten);
  };
}

export const splitDate = matcher(DATE_SPELLINGS);
const splitClock = Object.fromEntries(
  Object.entries(CLOCK_SPELLINGS).map(([digits, spellings]) => [digits, matcher(spellings)]),
);

/** NaN for an impossible time, or an unknown spelling. */
export function parseTime(text: string, order: DateOrder): number {
  const parts = splitDate(text);
  if (!parts?.year) return Number.NaN;
  const [month, day] = parts.month ? [monthNumber(parts.month), Number(parts.day)] : monthAndDay(parts, order);
  return midnight(fullYear(parts.year), month, day) + clockSeconds(parts);
}

export function parseClock(text: string, digits: ClockDigits): number {
  const share = digits === 'share of a day' ? parseNumber(text, text.includes(',')) : Number.NaN;
  if (share >= 0 && share < 1) return Math.min(DAY - 1, Math.round(share * DAY));
  const parts = splitClock[digits](text);
  return parts ? clockSeconds(parts) : Number.NaN;
}

/** Tells a time of exactly midnight from a date alone. Spark runs it too. */
export const HAS_CLOCK = /\d:\d\d|\d{8}[T ]?\d\d|[時时点點시]/;

/** It follows a time of day. A name such as `CST` means several offsets, so only those of UTC count. */
const OFFSET =
  /(?::\d\d(?:[.,]\d+)?|[AP]\.?M\.?|\d{8}[T ]?\d{2,6})(?: ?(?:Z|UTC?|GMT)|(?: ?[A-Z]{2,5})? ?([+-])(\d\d?)(?::?(\d\d))?)(?:\[[\w/+-]+\]| \d{4})?$/i;
const LONGEST_WITH_OFFSET = 200;

/** The seconds by which a written time is ahead of UTC. NaN if it does not say. */
export function writtenOffset(text: string): number {
  const match = text.length <= LONGEST_WITH_OFFSET ? OFFSET.exec(text) : null;
  if (!match) return Number.NaN;
  const [, sign, hours = 0, minutes = 0] = match;
  const size = 3600 * Number(hours) + 60 * Number(minutes);
  return sign === '-' ? 0 - size : size;
}

const RELATIVE_DATE = /^(?:today|-(\d{1,4})(d|w|mo))$/i;

/** A date that the user gives: written out, `today`, or so long before it as `-28d`. NaN for anything else. */
export function parseTypedTime(text: string, timeZone: string | undefined): number {
  const [isRelative, count = 0, unit = 'd'] = RELATIVE_DATE.exec(text.toLowerCase()) ?? [];
  if (isRelative && unit === 'mo') return addMonths(today(timeZone), -Number(count));
  if (isRelative) return today(timeZone) - Number(count) * (unit === 'w' ? WEEK : DAY);
  const time = parseTime(text, 'none');
  return timeZone ? ZoneClock.of(timeZone).moved(time, writtenOffset(text)) : time;
}

export function fromEpoch(value: number, perSecond: number): number {
  const seconds = Math.floor(value / perSecond);
  return seconds >= EARLIEST && seconds <= LATEST ? seconds : Number.NaN;
}

/** A fraction holds the time of day inexactly, so it is rounded to the second. */
export function fromDayNumber(days: number): number {
  return days >= FIRST_TRUE_DAY_NUMBER ? fromEpoch(Math.round((days - DAY_NUMBER_OF_1970) * DAY), 1) : Number.NaN;
}

export function secondOfDay(time: number): number {
  return time - Math.floor(time / DAY) * DAY;
}

/** The order of day and month, if this date is possible in only one of them. */
export function evidentOrder(text: string): 'month first' | 'day first' | undefined {
  const monthFirst = !Number.isNaN(parseTime(text, 'month first'));
  const dayFirst = !Number.isNaN(parseTime(text, 'day first'));
  if (monthFirst === dayFirst) return undefined;
  return monthFirst ? 'month first' : 'day first';
}

function fullYear(text: string): number {
  const year = Number(text);
  if (text.length > 2) return year;
  // POSIX's rule for two digits: 69 is 1969, and 68 is 2068.
  return year < 69 ? 2000 + year : 1900 + year;
}

function monthNumber(text: string): number {
  // Digits sort before letters.
  const isNumber = text <= '99';
  return isNumber ? Number(text) : MONTHS.indexOf(text.slice(0, 3).toLowerCase()) + 1;
}

function monthAndDay(parts: Parts, order: DateOrder): [number, number] {
  const first = Number(parts.first);
  const second = Number(parts.second);
  if (order === 'day first' || (order === 'none' && first > 12)) return [second, first];
  if (order === 'unsettled' && second > 12) return [Number.NaN, Number.NaN];
  if (order === 'none' && second <= 12 && first !== second) return [Number.NaN, Number.NaN];
  return [first, second];
}

function clockSeconds({ hour = '0', minute = '0', seconds = '0', half }: Parts): number {
  let hours = Number(hour);
  const lastHour = half ? 12 : 23;
  if (hours > lastHour || Number(minute) > 59 || Number(seconds) > 59) return Number.NaN;
  if (half) {
    hours %= 12;
    if (half.toUpperCase() === 'P') hours += 12;
  }
  return hours * 3600 + Number(minute) * 60 + Number(seconds);
}
