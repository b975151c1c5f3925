// Finds the columns that hold a row's time.

import { DAY } from '../../base/calendar.js';
import { failure, type HotspotError, usageError } from '../../base/errors.js';
import { chooseAmong, quoted, shellWord } from '../../base/phrases.js';
import type { InputOptions, Needs, TimeColumns, TimeStyle } from './columns.js';
import { clockIn, dayShift, findClock, fixedClocks, hasOnlyDates, holdsClocks } from './find-clock.js';
import {
  detectDateParts,
  holdsYearAndMonth,
  MOST_DATE_PARTS,
  repeatsDates,
  statedDateParts,
} from './find-date-parts.js';
import {
  datePartName,
  FOLDER_TIME_RANK,
  namesAfterwards,
  namesCalendarDate,
  namesDate,
  namesDuration,
  namesRecordTime,
  namesTime,
  timeRank,
} from './names.js';
import { columnsNamed, type Sample } from './sample.js';
import { detectStyle, parseInStyle, statedStyle, timeParser } from './time-style.js';
import { parseTime } from './values/time.js';

/** How a column's times are written, if it holds times. */
type StyleOf = (column: number) => TimeStyle | undefined;

interface Candidate {
  column: number;
  /** Missing if its values cannot be read as times. */
  style: TimeStyle | undefined;
}

/** What is known of a file before its time is sought. */
interface Search {
  sample: Sample;
  needs: Needs;
  /** The columns that the position does not use. */
  free: number[];
  /** Of a typical point, if the position is in degrees. */
  longitude?: number;
}

/** `taken` are the columns of the position. */
export async function findTime(
  sample: Sample,
  options: InputOptions,
  needs: Needs,
  taken: number[],
  longitude?: number,
): Promise<TimeColumns | undefined> {
  const { time, timeFormat } = options;
  const stated = timeFormat === undefined ? undefined : statedStyle(timeFormat);
  const styleOf = stated ? await styleIfItFits(sample, stated) : detectedStyle(sample, options);
  const free = sample.columns.filter((column) => !taken.includes(column));
  const search = { sample, needs, free, longitude };

  if (time !== undefined) {
    const named = namedColumns(sample, time);
    const areParts = named.length > 2 || (named.length === 2 && !stated && holdsYearAndMonth(sample, named));
    if (areParts && stated) throw usageError('--time-format describes one or two columns', 'Leave it out.');
    if (areParts) return statedDateParts(sample, named, needs);
    const [column, clock] = named;
    const style = stated ?? styleOf(column) ?? styleOfEmptyColumn(sample, column);
    return withClock(search, { column, style }, clock);
  }
  const parts = stated ? undefined : betterDateParts(search, styleOf);
  if (parts) return parts;

  const found = sample.names ? chooseByName(sample, sample.names, free, styleOf) : firstWithTimes(free, styleOf);
  if (found) return withClock(search, found);
  if (timeFormat === undefined) return undefined;
  throw failure(
    `${sample.file}: no column fits --time-format ${quoted(timeFormat)}`,
    'Check the pattern against --dry-run, and name the column with --time.',
  );
}

/** Parts give way to any whole date, unless that is only the record's and tells of other days. */
function betterDateParts({ sample, needs, free }: Search, styleOf: StyleOf): TimeColumns | undefined {
  if (!sample.names?.some((name) => datePartName(name)?.part === 'month')) return undefined;
  const dates = free.flatMap((column) => {
    const style = styleOf(column);
    return style ? { column, style } : [];
  });
  if (!dates.every(({ column }) => namesRecordTime(sample.label(column)))) return undefined;
  const parts = detectDateParts(sample, free, needs);
  const couldBeSource = dates.filter(({ column }) => !namesAfterwards(sample.label(column)));
  return parts && couldBeSource.some((date) => repeatsDates(sample, parts, date)) ? undefined : parts;
}

async function styleIfItFits(sample: Sample, style: TimeStyle): Promise<StyleOf> {
  const parse = await timeParser({ style });
  const isTime = (value: string) => !Number.isNaN(parse(value));
  return (column) => (sample.mostly(column, isTime) ? style : undefined);
}

function detectedStyle(sample: Sample, options: InputOptions): StyleOf {
  return (column) => {
    const name = sample.names?.[column] ?? '';
    const isNamed = options.time !== undefined;
    const allowed = {
      numbers: isNamed || (namesTime(name) && !namesDuration(name)),
      dayNumbers: isNamed || namesCalendarDate(name),
    };
    return detectStyle(sample, column, allowed);
  };
}

/** A column in no known style is refused, unless the sample has nothing in it to judge by. */
function styleOfEmptyColumn(sample: Sample, column: number): TimeStyle {
  if (sample.hasValues(column)) throw unknownSpelling(sample, column);
  return { kind: 'text', order: 'none' };
}

/** Adds the column with the time of day: the one that the user named, or one that is found for dates without one. */
function withClock(search: Search, time: TimeColumns, namedClock?: number): TimeColumns {
  const { sample, needs, longitude } = search;
  const column = namedClock ?? unnamedClock(search, time);
  if (column === undefined) return time;
  return { ...time, clock: { ...clockIn(sample, column, needs), dayShift: dayShift(sample, time, longitude) } };
}

function unnamedClock({ sample, needs, free }: Search, time: TimeColumns): number | undefined {
  if (hasOnlyDates(sample, time.column, time.style)) return findClock(sample, free, time.column, true);
  const ownClocks = fixedClocks(sample, time);
  if (!ownClocks) return undefined;
  // A column that varies no more than the date's own clock may be that same time in another zone.
  const varies = (column: number) => new Set(sample.values(column)).size > ownClocks.length;
  return findClock(sample, free.filter(varies), time.column, needs.timeOfDay);
}

function namedColumns(sample: Sample, time: string): number[] {
  // A column's name may itself have a comma in it.
  const isOneName = columnsNamed(sample.names ?? [], time).length > 0;
  const references = isOneName ? [time] : time.split(',');
  if (references.length <= MOST_DATE_PARTS) return references.map((reference) => sample.resolve('--time', reference));
  throw usageError(
    `--time ${quoted(time)} names more than six columns`,
    'Give one, or DATE,TIME, or YEAR,MONTH,DAY,HOUR,MINUTE,SECOND as far as they go.',
  );
}

function firstWithTimes(free: number[], styleOf: StyleOf): TimeColumns | undefined {
  for (const column of free) {
    const style = styleOf(column);
    if (style) return { column, style };
  }
  return undefined;
}

function chooseByName(sample: Sample, names: string[], free: number[], styleOf: StyleOf): TimeColumns | undefined {
  const bestNamed = bestNamedCandidates(sample, names, free, styleOf);
  if (bestNamed.length === 0) return undefined;
  const readable = bestNamed.flatMap(({ column, style }) => (style ? { column, style } : []));
  if (readable.length === 0) throw unknownSpelling(sample, bestNamed[0].column);

  const [chosen, ...tied] = preferTimeOfDay(sample, readable);
  const alternatives = tied.filter(({ column }) => !sample.sameValues(chosen.column, column));
  if (alternatives.length === 0) return chosen;
  const labels = [chosen, ...alternatives].map(({ column }) => sample.label(column));
  const choices = labels.map((label) => `--time ${shellWord(label)}`);
  throw failure(`${sample.file}: the time could be in ${labels.join(' or ')}`, chooseAmong(choices));
}

/** Of the columns that could hold the time, those whose names rank best. */
function bestNamedCandidates(sample: Sample, names: string[], free: number[], styleOf: StyleOf): Candidate[] {
  const candidates: (Candidate & { rank: number })[] = [];
  for (const column of free) {
    const style = styleOf(column);
    // A column named as a date is a candidate even if it cannot be read: a lesser one must not stand in for it.
    if (style || (namesDate(names[column]) && promisesDates(sample, column))) {
      candidates.push({
        column,
        style,
        rank: column < sample.storedWidth ? timeRank(names[column]) : FOLDER_TIME_RANK,
      });
    }
  }
  candidates.sort((a, b) => a.rank - b.rank);
  return candidates.filter(({ rank }) => rank === candidates[0].rank);
}

/**
 * Where the columns agree on the day, those that also have the time of day say more. Numbers that fall in other years
 * than a column of written dates does are something else, such as a duration, and so are times on a spreadsheet's first day.
 */
function preferTimeOfDay(sample: Sample, all: TimeColumns[]): TimeColumns[] {
  if (all.length === 1) return all;
  const firstOf = ({ column, style }: TimeColumns) => parseInStyle(sample.values(column, 1)[0], style);
  const isClock = ({ column }: TimeColumns) => holdsClocks(sample, column);
  const written = all.find((time) => time.style.kind === 'text' && !isClock(time));
  const isAstray = (time: TimeColumns) => written && Math.abs(firstOf(time) - firstOf(written)) > 366 * DAY;
  const candidates = all.filter((time) => !(isAstray(time) && (time.style.kind === 'epoch' || isClock(time))));
  const withTimeOfDay = candidates.filter(({ column, style }) => !hasOnlyDates(sample, column, style));
  if (withTimeOfDay.length === 0) return candidates;
  const agreeOnDays = candidates.every(({ column }) => sameDays(sample, candidates[0].column, column));
  return agreeOnDays ? withTimeOfDay : candidates;
}

/** Whether a column has values that are not merely times of day, or lengths of time. */
function promisesDates(sample: Sample, column: number): boolean {
  return sample.hasValues(column) && !holdsClocks(sample, column) && !namesDuration(sample.label(column));
}

/** Rows in which either date cannot be read do not count. */
function sameDays(sample: Sample, column: number, other: number): boolean {
  const day = (text = '') => Math.floor(parseTime(text, 'month first') / DAY);
  return sample.rows.every((row) => {
    const daysApart = day(row[column]) - day(row[other]);
    return daysApart === 0 || Number.isNaN(daysApart);
  });
}

function unknownSpelling(sample: Sample, column: number): HotspotError {
  const [example] = sample.values(column, 1);
  const isDayNumber = /^\d{5}([.,]\d+)?$/.test(example);
  return failure(
    `${sample.file}: cannot read ${quoted(example)} in ${sample.label(column)} as a time`,
    isDayNumber
      ? "It looks like a spreadsheet's day number. If it is one, name the column with --time, or format it as a date."
      : "Describe it with --time-format, as in --time-format 'dd.MM.yyyy HH:mm', or name another column with --time.",
  );
}
