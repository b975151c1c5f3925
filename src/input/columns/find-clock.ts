// Finds the column with the time of day that belongs to a column of bare dates.

import { DAY } from '../../analysis/calendar.js';
import { failure } from '../../messages/errors.js';
import { quoted } from '../../messages/phrases.js';
import type { Clock, Needs, TimeStyle } from './columns.js';
import { namesHour, namesTime, timeOwner, timeRank } from './names.js';
import type { Sample } from './sample.js';
import { parseClock, parseTime } from './values/time.js';

export function hasOnlyDates(sample: Sample, column: number, style: TimeStyle): boolean {
  return style.kind === 'text' && sample.values(column).every((value) => !(parseTime(value, style.order) % DAY));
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
  const numbers = sample.values(column).flatMap((value) => /^\d+(?=(\.0)?$)/.exec(value)?.[0] ?? []);
  if (numbers.filter((digits) => digits.length > 4).length > numbers.length / 4) return 'HHmmss';
  const areHours = numbers.filter((digits) => digits.length > 2).length <= numbers.length / 10;
  return areHours && namesHour(sample.names?.[column] ?? '') ? 'H' : 'HHmm';
}

export function findClock(sample: Sample, free: number[], date: number): number | undefined {
  const { names } = sample;
  const hasColons = (column: number) => sample.mostly(column, (value) => value.includes(':'));
  if (!names) return free.find((column) => column === date + 1 && hasColons(column) && holdsClocks(sample, column));

  const clocks = free.filter((column) => column !== date && namesTime(names[column]) && holdsClocks(sample, column));
  const isOwn = (column: number) => timeOwner(names[column]).join() === timeOwner(names[date]).join();
  // Small numbers under any other name may be days, or a duration.
  const isPlausible = (column: number) =>
    namesHour(names[column]) || sample.values(column).some((value) => value.length >= 3);
  const own = clocks.filter((column) => isOwn(column) && isPlausible(column));
  const fitting = own.length > 0 ? own : clocks.filter((column) => hasColons(column) && timeRank(names[column]) <= 2);
  const finer = fitting.filter((column) => digitsOf(sample, column) !== 'H');
  const [chosen, ...rivals] = finer.length > 0 ? finer : fitting;
  if (rivals.length === 0) return chosen;
  throw failure(
    `${sample.file}: the time of day could be in ${[chosen, ...rivals].map((column) => sample.label(column)).join(' or ')}`,
    `Choose one, as in --time ${quoted(`${sample.label(date)},${sample.label(chosen)}`)}.`,
  );
}
