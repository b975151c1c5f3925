// Finds a time whose year, month and day, and perhaps hour, minute and second, each have a column.

import { DAY, midnight } from '../../base/calendar.js';
import { failure } from '../../base/errors.js';
import { quoted } from '../../base/phrases.js';
import type { Needs, TimeColumns, TimeStyle } from './columns.js';
import { clockIn, findClock, holdsClocks } from './find-clock.js';
import { type DatePart, datePartName, namesAfterwards, timeRank } from './names.js';
import type { Sample } from './sample.js';
import { parseInStyle } from './time-style.js';
import { isUnknownCode, parseDay, parseHour, parseMinute, parseMonth, parseYear } from './values/date-parts.js';

/** `clock` is named as the hour, but holds the whole time of day. */
type PartColumns = Partial<Record<DatePart | 'clock', number>>;

const PARTS: DatePart[] = ['year', 'month', 'day', 'hour', 'minute', 'second'];
const PARSERS: Record<DatePart, (text: string) => number> = {
  year: parseYear,
  month: parseMonth,
  day: parseDay,
  hour: parseHour,
  minute: parseMinute,
  second: (text) => Number(/^[0-5]?\d(?=$|[.,]\d+$)/.exec(text)?.[0]),
};

export const MOST_DATE_PARTS = PARTS.length;

/** A year and a month alone are not taken unasked: in steps of days, nearly all of their cube would be empty. */
export function detectDateParts(sample: Sample, free: number[], needs: Needs): TimeColumns | undefined {
  const dates = groupsByName(sample, free).filter(({ year, month, day }) => ![year, month, day].includes(undefined));
  const rankOf = ({ day = 0 }: PartColumns) => timeRank(sample.label(day));
  const [best, next] = dates.sort((a, b) => rankOf(a) - rankOf(b));
  if (!best) return undefined;
  if (!next || rankOf(best) < rankOf(next)) {
    if (best.hour !== undefined) return timeIn(sample, best, needs, undefined);
    return timeIn(sample, best, needs, best.clock ?? findClock(sample, free, best.day ?? 0, needs.timeOfDay));
  }
  if (needs.time !== 'yes') return undefined;
  const namesOf = (parts: PartColumns) => PARTS.flatMap((part) => sample.names?.[parts[part] ?? -1] ?? []);
  const one = namesOf(best);
  const other = namesOf(next);
  throw failure(
    `${sample.file}: the time could be in ${one.join(', ')}, or in ${other.join(', ')}`,
    `Choose one, as in --time ${quoted(one.join())}.`,
  );
}

/** Whether the parts only repeat the days of a column of dates, as those that a data frame derives from it do. */
export function repeatsDates(sample: Sample, parts: TimeColumns, dates: TimeColumns): boolean {
  const { style } = parts;
  if (style.kind !== 'parts' || style.day === undefined) return false;
  const [year, month, day] = [parts.column, style.month, style.day];
  const isUnsettled = dates.style.kind === 'text' && dates.style.order === 'unsettled';
  const styles: TimeStyle[] = isUnsettled ? [dates.style, { kind: 'text', order: 'day first' }] : [dates.style];
  const daysApart = (row: string[], dateStyle: TimeStyle) => {
    const date = midnight(parseYear(row[year] ?? ''), parseMonth(row[month] ?? ''), parseDay(row[day] ?? ''));
    return Math.floor((parseInStyle(row[dates.column] ?? '', dateStyle) - date) / DAY);
  };
  // Rows in which either cannot be read give NaN, and do not count.
  return styles.some((dateStyle) => !sample.rows.some((row) => Math.abs(daysApart(row, dateStyle)) > 0));
}

export function holdsYearAndMonth(sample: Sample, [year, month]: number[]): boolean {
  return holdsPart(sample, year, 'year') && holdsPart(sample, month, 'month');
}

/** The columns of `--time`, from the year down. The fourth may be a whole time of day, if it is the last. */
export function statedDateParts(sample: Sample, columns: number[], needs: Needs): TimeColumns {
  const endsInClock = columns.length === 4 && !holdsPart(sample, columns[3], 'hour');
  const parts: PartColumns = {};
  for (const [index, column] of columns.slice(0, endsInClock ? 3 : undefined).entries()) {
    const part = PARTS[index];
    parts[part] = column;
    if (!sample.hasValues(column) || holdsPart(sample, column, part)) continue;
    throw failure(
      `${sample.file}: ${quoted(sample.values(column, 1)[0])} in ${sample.label(column)} is no ${part}`,
      'Give --time the columns in this order: year (of four digits), month, day, hour, minute, second.',
    );
  }
  return timeIn(sample, parts, needs, endsInClock ? columns[3] : undefined);
}

/** Columns go together if their names differ only in the part, as `crash_year` and `crash_month` do. */
function groupsByName(sample: Sample, free: number[]): PartColumns[] {
  const groups = new Map<string, PartColumns>();
  for (const column of free) {
    const name = sample.names?.[column] ?? '';
    const named = datePartName(name);
    if (!named || namesAfterwards(name)) continue;
    const { part, rest } = named;
    const addAs = (key: keyof PartColumns) => groups.set(rest, { [key]: column, ...groups.get(rest) });
    if (holdsPart(sample, column, part)) addAs(part);
    else if (part === 'hour' && holdsClocks(sample, column)) addAs('clock');
  }
  return [...groups.values()];
}

function holdsPart(sample: Sample, column: number, part: DatePart): boolean {
  // Times of day such as 5 and 1745 share a column, and the first rows of a sorted file have only the small ones.
  if (part === 'hour' && sample.values(column).some((value) => /^[1-9]\d\d|:/.test(value))) return false;
  return sample.mostly(column, (value) => isUnknownCode(value) || !Number.isNaN(PARSERS[part](value)));
}

function timeIn(sample: Sample, parts: PartColumns, needs: Needs, clock: number | undefined): TimeColumns {
  const { year = 0, month = 0, day, hour } = parts;
  const minute = hour === undefined ? undefined : parts.minute;
  const second = minute === undefined ? undefined : parts.second;
  const namedMonths = sample.values(month).some((value) => !/^[\d.]+$/.test(value));
  return {
    column: year,
    style: { kind: 'parts', month, day, hour, minute, second, namedMonths, needsHour: needs.timeOfDay === true },
    clock: clock === undefined ? undefined : clockIn(sample, clock, needs),
  };
}
