// Finds the column with the time of day that belongs to a column of bare dates.

import { DAY, HOUR } from '../../base/calendar.js';
import { failure } from '../../base/errors.js';
import { quoted } from '../../base/phrases.js';
import type { Clock, Needs, TimeColumns, TimeStyle } from './columns.js';
import { namesHour, namesMainTime, namesTime, timeQualifiers } from './names.js';
import type { Sample } from './sample.js';
import { offsetInStyle, parseInStyle } from './time-style.js';
import { parseClock, secondOfDay } from './values/time.js';

export function hasOnlyDates(sample: Sample, column: number, style: TimeStyle): boolean {
  if (style.kind !== 'text' && style.kind !== 'day number') return false;
  return sample.values(column).every((value) => {
    const time = parseInStyle(value, style);
    return Number.isNaN(time) || time % DAY === 0;
  });
}

export function holdsClocks(sample: Sample, column: number): boolean {
  const digits = digitsOf(sample, column);
  return sample.mostly(column, (value) => !Number.isNaN(parseClock(value, digits)));
}

export function clockIn(sample: Sample, column: number, needs: Needs): Clock {
  return { column, digits: digitsOf(sample, column), optional: !needs.timeOfDay };
}

/** Leading zeros get lost in spreadsheets, so the largest values tell what bare digits mean. */
function digitsOf(sample: Sample, column: number): Clock['digits'] {
  // Two decimals may be minutes, as in 0.45.
  const isShare = (value: string) => /^(0[.,]\d*|0|\d[.,]\d+e-\d+)$/i.test(value);
  const values = sample.values(column);
  if (values.every(isShare) && values.some((value) => /[.,]\d{3}/.test(value))) return 'share of a day';
  const numbers = values.flatMap((value) => /^\d+(?=(\.0)?$)/.exec(value)?.[0] ?? []);
  const countLongerThan = (format: string) => numbers.filter((digits) => digits.length > format.length).length;
  if (countLongerThan('HHmm') > numbers.length / 4) return 'HHmmss';
  const areHours = countLongerThan('HH') <= numbers.length / 10;
  return areHours && namesHour(sample.names?.[column] ?? '') ? 'H' : 'HHmm';
}

/**
 * Looks among the `free` columns, which are those that the position does not use. Of several clocks it takes none, or
 * asks the user if it `mustChoose`.
 */
export function findClock(sample: Sample, free: number[], date: number, mustChoose = false): number | undefined {
  const { names } = sample;
  if (!names) {
    const next = date + 1;
    return free.includes(next) && hasColons(sample, next) && holdsClocks(sample, next) ? next : undefined;
  }

  const candidates = clockCandidates(sample, names, free, date);
  const withMinutes = candidates.filter((column) => digitsOf(sample, column) !== 'H');
  const best = withMinutes.length > 0 ? withMinutes : candidates;
  if (best.length <= 1) return best[0];
  if (!mustChoose) return undefined;

  const labels = best.map((column) => sample.label(column));
  throw failure(
    `${sample.file}: the time of day could be in ${labels.join(' or ')}`,
    `Choose one, as in --time ${quoted(`${sample.label(date)},${labels[0]}`)}.`,
  );
}

/** The columns named like the date, as `crash_time` is like `crash_date`. Failing that, any that is plainly a clock. */
function clockCandidates(sample: Sample, names: string[], free: number[], date: number): number[] {
  const clocks = free.filter((column) => column !== date && namesTime(names[column]) && holdsClocks(sample, column));
  const dateQualifiers = timeQualifiers(names[date]).join();
  const isNamedLikeDate = (column: number) => timeQualifiers(names[column]).join() === dateQualifiers;
  // Small numbers under any other name may be days, or a duration.
  const isPlausible = (column: number) =>
    namesHour(names[column]) || sample.values(column).some((value) => value.length >= 3);
  const namedLikeDate = clocks.filter((column) => isNamedLikeDate(column) && isPlausible(column));
  if (namedLikeDate.length > 0) return namedLikeDate;
  return clocks.filter((column) => hasColons(sample, column) && namesMainTime(names[column]));
}

/** Not bare digits. */
function hasColons(sample: Sample, column: number): boolean {
  return sample.mostly(column, (value) => /[:時时시]/.test(value));
}

// Dates that are written with a time of day that says nothing: a constant, or a zone's midnight in UTC.

const NOON = DAY / 2;
const ZONE_STEP = HOUR / 4;
/** How far a zone's clock can be from the sun's. */
const MOST_ZONE_SKEW = 3.5 * HOUR;

/** The dates' own times of day, ascending, if they are one, or two that daylight saving sets an hour apart. */
export function fixedClocks(sample: Sample, time: TimeColumns): number[] | undefined {
  const clocksOf = (times: number[]) => [...new Set(times.map(secondOfDay))].sort((a, b) => a - b);
  // Most files are settled by their first rows.
  if (clocksOf(timesIn(sample, time, 4)).length > 2) return undefined;
  const times = timesIn(sample, time);
  const clocks = clocksOf(times);
  if (clocks.length === 1) return clocks;
  if (clocks.length !== 2) return undefined;
  const gap = clocks[1] - clocks[0];
  const areAnHourApart = gap === HOUR || gap === DAY - HOUR;
  // Hourly rows may also start with two clocks, but then they are an hour apart on one day.
  const distinct = new Set(times);
  return areAnHourApart && !times.some((each) => distinct.has(each + HOUR)) ? clocks : undefined;
}

/**
 * What to add to such a date so that it falls on its local day. East of Greenwich, midnight is on the day before in
 * UTC. `longitude` is that of a typical point, where it is known.
 */
export function dayShift(sample: Sample, time: TimeColumns, longitude: number | undefined): number | undefined {
  const clocks = fixedClocks(sample, time) ?? [0];
  const latest = clocks[clocks.length - 1];
  if (latest === 0 || latest % ZONE_STEP !== 0) return undefined;
  const isUtc = offsetInStyle(sample.values(time.column, 1)[0], time.style) === 0;
  if (latest === NOON && clocks.length === 1 && !isUtc) return undefined;

  const offset = DAY - latest;
  const fitsPlace =
    longitude === undefined ? latest > NOON : Math.abs((longitude / 15) * HOUR - offset) <= MOST_ZONE_SKEW;
  // The further hour is for summer time, which the sample may not show.
  return fitsPlace ? offset + HOUR : undefined;
}

/** Whether nothing in the file tells the time of day. */
export function lacksTimeOfDay(sample: Sample, time: TimeColumns): boolean {
  const { column, clock, style } = time;
  if (clock) return false;
  if (style.kind === 'parts') return style.hour === undefined;
  if (style.kind === 'pattern') return !/[HhKkpTt]/.test(style.pattern.replace(/'[^']*'/g, ''));
  if (!fixedClocks(sample, time)) return false;
  const isBare = (value: string) => !value.includes(':') && secondOfDay(parseInStyle(value, style)) === 0;
  // The first rows of a sorted file may all be of one moment.
  return new Set(timesIn(sample, time)).size > 1 || sample.mostly(column, isBare);
}

function timesIn(sample: Sample, { column, style }: TimeColumns, most?: number): number[] {
  const times = sample.values(column, most).map((value) => parseInStyle(value, style));
  return times.filter((time) => !Number.isNaN(time));
}
