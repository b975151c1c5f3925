// How the times in a column are written: as text, as a count since 1970, or by a pattern.

import { ZoneClock } from '../../base/time-zone.js';
import type { Columns, TimeColumns, TimeStyle } from './columns.js';
import type { Sample } from './sample.js';
import { parseNumber } from './values/number.js';
import { evidentOrder, fromDayNumber, fromEpoch, parseTime, splitDate, writtenOffset } from './values/time.js';

/** Patterns that only say which of day and month is first. The scanner reads those, many times faster. */
const ORDER_PATTERN = /^(M{1,2}[-/.]d{1,2}|d{1,2}[-/.]M{1,2})[-/.]yyyy( H{1,2}:mm(:ss)?| h{1,2}:mm(:ss)? a)?$/;

const MONTHS_ONLY: TimeStyle = { kind: 'pattern', pattern: 'yyyy-MM' };
const YEAR_AND_MONTH = /^\d{4}-(0\d|1[0-2])$/;
const ROUGHLY_A_DATE = /^(\d{1,4}\W|\d\d?[a-z]{3}|[a-z]{3,9}\W).*\d\d|^\d{8}|^[^年]*年.*\d|^[\uff10-\uff19]{4}/i;
/** Japan's `R6.5.14`, which under any other name is more likely a code. */
const SHORT_ERA = /^[RHS]\d\d?\.\d\d?\.\d\d?\b/;
const DECIMAL = /^\d+\.\d+$/;
const DIGITS = /^\d+$/;
const STARTS_WITH_DAY_OR_MONTH = /^\D*\d\d?[-/.]\d/;

/** In 1973. A smaller number is more likely something other than a time. */
const LEAST_EPOCH_SECONDS = 1e8;
/** In the year 5138. A larger number counts in a finer unit. */
const MOST_EPOCH_SECONDS = 1e11;
/** From 1954 to 2064. */
const LIKELY_DAY_NUMBERS = { least: 20_000, most: 60_000 };
const PER_SECOND = { seconds: 1, milliseconds: 1e3, microseconds: 1e6, nanoseconds: 1e9 };

/** The style for a `--time-format`. */
export function statedStyle(pattern: string): TimeStyle {
  if (!ORDER_PATTERN.test(pattern)) return { kind: 'pattern', pattern };
  return { kind: 'text', order: pattern.startsWith('M') ? 'month first' : 'day first' };
}

/** Bare numbers can be anything, so they count as times only where a name or the user says so. */
interface Allowed {
  numbers: boolean;
  dayNumbers: boolean;
}

/** Nothing, if the column holds no times. */
export function detectStyle(sample: Sample, column: number, allowed: Allowed): TimeStyle | undefined {
  const allowNumbers = allowed.numbers;
  if (allowNumbers && sample.mostly(column, (value) => YEAR_AND_MONTH.test(value))) return MONTHS_ONLY;
  // Ten digits that all fit yyyyMMddHH are that; as epoch seconds they would lie around 2033.
  if (sample.mostly(column, (value) => isDate(value, allowNumbers))) return textStyle(sample.values(column));
  if (allowNumbers && sample.mostly(column, couldBeEpoch)) return epochStyle(sample.values(column));
  if (allowed.dayNumbers && sample.mostly(column, couldBeDayNumber)) return { kind: 'day number' };
  return undefined;
}

function isDate(value: string, allowNumbers: boolean): boolean {
  if (SHORT_ERA.test(value)) return allowNumbers;
  // Most columns are plainly no dates, and trying every spelling on them would slow small runs.
  if (!ROUGHLY_A_DATE.test(value) || DECIMAL.test(value)) return false;
  if (DIGITS.test(value)) return allowNumbers && !Number.isNaN(parseTime(value, 'none'));
  return splitDate(value) !== undefined;
}

function couldBeDayNumber(value: string): boolean {
  const days = parseNumber(value, value.includes(','));
  return days >= LIKELY_DAY_NUMBERS.least && days <= LIKELY_DAY_NUMBERS.most;
}

function couldBeEpoch(value: string): boolean {
  return Math.abs(parseNumber(value)) >= LEAST_EPOCH_SECONDS;
}

/** The order of day and month is the one that more of the dates show. */
function textStyle(values: string[]): TimeStyle {
  const needingOrder = values.filter((value) => STARTS_WITH_DAY_OR_MONTH.test(value) && splitDate(value)?.first);
  if (needingOrder.length === 0) return { kind: 'text', order: 'none' };
  const orders = needingOrder.map(evidentOrder);
  const monthFirst = orders.filter((order) => order === 'month first').length;
  const dayFirst = orders.filter((order) => order === 'day first').length;
  if (monthFirst === dayFirst) return { kind: 'text', order: 'unsettled' };
  return { kind: 'text', order: monthFirst > dayFirst ? 'month first' : 'day first' };
}

/** The order of day and month on which a table's columns agree. It is sought only if one that is read lacks its own. */
export function usualOrderIn(sample: Sample, { time, filters = [] }: Columns): 'month first' | 'day first' | undefined {
  const times = [time, ...filters.map((filter) => (filter.kind === 'date' ? filter.time : undefined))];
  if (!times.some((each) => each?.style.kind === 'text' && each.style.order === 'unsettled')) return undefined;
  const styles = sample.columns.map((column) => detectStyle(sample, column, { numbers: false, dayNumbers: false }));
  const orders = styles.map((style) => (style?.kind === 'text' ? style.order : undefined));
  const shown = (['month first', 'day first'] as const).filter((order) => orders.includes(order));
  return shown.length === 1 ? shown[0] : undefined;
}

/** The unit is the coarsest in which the median is a likely time. */
function epochStyle(values: string[]): TimeStyle {
  const sizes = values.map((value) => Math.abs(parseNumber(value)) || 0);
  sizes.sort((a, b) => a - b);
  const median = sizes[Math.floor(sizes.length / 2)];
  const fitting = Object.values(PER_SECOND).find((perSecond) => median / perSecond < MOST_EPOCH_SECONDS);
  return { kind: 'epoch', perSecond: fitting ?? PER_SECOND.nanoseconds };
}

export type TimeParser = (text: string) => number;

/** Reads one field. A date in parts has no such field, so all text is then NaN. */
export async function timeParser(time: Omit<TimeColumns, 'column'>): Promise<TimeParser> {
  const { style, clock, zone } = time;
  const parse =
    style.kind === 'pattern'
      ? (await import('./values/time-pattern.js')).patternParser(style.pattern)
      : (text: string) => parseInStyle(text, style);
  // Beside a column of its own for the time of day, a date names a day and no instant.
  if (!zone || (clock && style.kind !== 'pattern')) return parse;
  const zoneClock = ZoneClock.of(zone);
  return (text) => zoneClock.moved(parse(text), offsetInStyle(text, style));
}

/** The seconds by which a time is ahead of UTC. NaN if it names no instant. */
export function offsetInStyle(text: string, style: TimeStyle): number {
  if (style.kind !== 'pattern') return style.kind === 'epoch' ? 0 : writtenOffset(text);
  if (/^[tT]$/.test(style.pattern)) return 0;
  // Where a pattern ends in the offset, anything may come before that.
  const ending = /x$/i.test(style.pattern) ? /(Z|[+-]\d\d(:?\d\d)?)$/.exec(text)?.[0] : undefined;
  return writtenOffset(ending ? `0:00${ending}` : text);
}

/** For the styles that need no library. */
export function parseInStyle(text: string, style: TimeStyle): number {
  if (style.kind === 'text') return parseTime(text, style.order);
  if (style.kind === 'epoch') return fromEpoch(parseNumber(text), style.perSecond);
  if (style.kind === 'day number') return fromDayNumber(parseNumber(text, text.includes(',')));
  return Number.NaN;
}
