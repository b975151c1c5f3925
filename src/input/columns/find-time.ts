// Finds the column, or the two, that hold a row's time, and how it is written.

import { DAY } from '../../analysis/calendar.js';
import { failure, type HotspotError, usageError } from '../../messages/errors.js';
import { quoted } from '../../messages/phrases.js';
import type { InputOptions, Needs, TimeColumns, TimeStyle } from './columns.js';
import { clockIn, findClock, hasOnlyDates, holdsClocks } from './find-clock.js';
import { namesDate, namesTime, timeRank } from './names.js';
import { timeParser } from './row-reader.js';
import { columnsNamed, type Sample } from './sample.js';
import { parseNumber } from './values/number.js';
import { evidentOrder, parseTime, splitDate } from './values/time.js';

/** Patterns that only say which of day and month is first. The scanner reads those, many times faster. */
const ORDER_PATTERN = /^(M{1,2}[-/.]d{1,2}|d{1,2}[-/.]M{1,2})[-/.]yyyy( H{1,2}:mm(:ss)?| h{1,2}:mm(:ss)? a)?$/;

const MONTHS_ONLY: TimeStyle = { kind: 'pattern', pattern: 'yyyy-MM' };

/** How a column's times are written, if it holds times. */
type StyleOf = (column: number) => TimeStyle | undefined;

export async function findTime(
  sample: Sample,
  options: InputOptions,
  needs: Needs,
  taken: number[],
): Promise<TimeColumns | undefined> {
  const { time, timeFormat } = options;
  const stated = timeFormat === undefined ? undefined : statedStyle(timeFormat);
  const parse = stated && (await timeParser(stated));
  const styleOf: StyleOf = parse
    ? (column) => (sample.mostly(column, (value) => !Number.isNaN(parse(value))) ? stated : undefined)
    : (column) => detectStyle(sample, column, time !== undefined || namesTime(sample.names?.[column] ?? ''));

  const free = sample.columns.filter((column) => !taken.includes(column));
  const [named, namedClock] = time === undefined ? [] : namedColumns(sample, time);
  const found =
    named === undefined ? chooseColumn(sample, free, styleOf) : { column: named, style: stated ?? styleOf(named) };
  if (!found && timeFormat !== undefined) {
    throw failure(
      `${sample.file}: no column fits --time-format ${quoted(timeFormat)}`,
      'Check the pattern against --dry-run, and name the column with --time.',
    );
  }
  if (!found) return undefined;

  const { column } = found;
  const style = found.style ?? (sample.values(column).length === 0 ? textStyle([]) : undefined);
  if (!style) throw unknownSpelling(sample, column);
  const clock = namedClock ?? (hasOnlyDates(sample, column, style) ? findClock(sample, free, column) : undefined);
  return { column, style, clock: clock === undefined ? undefined : clockIn(sample, clock, needs) };
}

function namedColumns(sample: Sample, time: string): number[] {
  const references = columnsNamed(sample.names ?? [], time).length > 0 ? [time] : time.split(',');
  if (references.length <= 2) return references.map((reference) => sample.resolve('--time', reference));
  throw usageError(
    `--time ${quoted(time)} names more than two columns`,
    'Give one, or DATE,TIME. Join a year, a month and a day into one column first.',
  );
}

function statedStyle(pattern: string): TimeStyle {
  if (!ORDER_PATTERN.test(pattern)) return { kind: 'pattern', pattern };
  return { kind: 'text', order: pattern.startsWith('M') ? 'month first' : 'day first' };
}

function chooseColumn(sample: Sample, free: number[], styleOf: StyleOf): TimeColumns | undefined {
  const { names } = sample;
  if (!names) {
    const column = free.find(styleOf);
    const style = column === undefined ? undefined : styleOf(column);
    return column === undefined || !style ? undefined : { column, style };
  }

  // A column named as a date is a candidate even if it cannot be read: a lesser one must not stand in for it.
  const candidates = free
    .map((column) => ({ column, style: styleOf(column), rank: timeRank(names[column]) }))
    .filter(({ column, style }) => style || (namesDate(names[column]) && promisesDates(sample, column)))
    .sort((a, b) => a.rank - b.rank || Number(!a.style) - Number(!b.style));
  if (candidates.length === 0) return undefined;
  const [best] = candidates;
  if (!best.style) throw unknownSpelling(sample, best.column);

  const peers = candidates.filter(({ rank, style }) => style && rank === best.rank);
  const timed = peers.filter(({ column, style }) => style && !hasOnlyDates(sample, column, style));
  const [chosen, ...others] =
    timed.length > 0 && peers.every(({ column }) => sameDays(sample, best.column, column)) ? timed : peers;
  const rivals = others.filter(({ column }) => !sample.sameValues(chosen.column, column));
  if (rivals.length === 0) return { column: chosen.column, style: chosen.style ?? best.style };
  const choices = [chosen, ...rivals].map(({ column }) => sample.label(column)).join(' or ');
  throw failure(`${sample.file}: the time could be in ${choices}`, 'Choose one with --time.');
}

/** Whether a column has values that are not merely times of day. */
function promisesDates(sample: Sample, column: number): boolean {
  return sample.values(column, 1).length > 0 && !holdsClocks(sample, column);
}

function sameDays(sample: Sample, column: number, other: number): boolean {
  const day = (text = '') => Math.floor(parseTime(text, 'month first') / DAY);
  return sample.rows.every((row) => !(day(row[column]) - day(row[other])));
}

function detectStyle(sample: Sample, column: number, allowNumbers: boolean): TimeStyle | undefined {
  const isDate = (value: string) => {
    // Most columns are plainly no dates, and trying every spelling on them would slow small runs.
    if (!/^(\d{1,4}\W|\d\d?[a-z]{3}|[a-z]{3,9}\W).*\d\d|^\d{8}/i.test(value) || /^\d+\.\d+$/.test(value)) return false;
    if (!/^\d+$/.test(value)) return splitDate(value) !== undefined;
    return allowNumbers && !Number.isNaN(parseTime(value, 'none'));
  };
  if (allowNumbers && sample.mostly(column, (value) => /^\d{4}-(0\d|1[0-2])$/.test(value))) return MONTHS_ONLY;
  // Ten digits that all fit yyyyMMddHH are that; as epoch seconds they would lie around 2033.
  if (sample.mostly(column, isDate)) return textStyle(sample.values(column));
  if (!allowNumbers || !sample.mostly(column, (value) => Math.abs(parseNumber(value)) >= 1e8)) return undefined;

  const sizes = sample.values(column).map((value) => Math.abs(parseNumber(value)) || 0);
  const median = sizes.sort((a, b) => a - b)[sizes.length >> 1];
  return { kind: 'epoch', perSecond: [1, 1e3, 1e6].find((perSecond) => median / perSecond < 1e11) ?? 1e9 };
}

function textStyle(values: string[]): TimeStyle {
  const numeric = values.filter((value) => /^\D*\d\d?[-/.]\d/.test(value) && splitDate(value)?.first);
  if (numeric.length === 0) return { kind: 'text', order: 'none' };
  const orders = numeric.map(evidentOrder);
  const lead =
    orders.filter((order) => order === 'month first').length - orders.filter((order) => order === 'day first').length;
  if (lead === 0) return { kind: 'text', order: 'unsettled' };
  return { kind: 'text', order: lead > 0 ? 'month first' : 'day first' };
}

function unknownSpelling(sample: Sample, column: number): HotspotError {
  const [example] = sample.values(column, 1);
  const isSerial = /^\d{5}([.,]\d+)?$/.test(example);
  return failure(
    `${sample.file}: cannot read ${quoted(example)} in ${sample.label(column)} as a time`,
    isSerial
      ? "It looks like a spreadsheet's day number. Format the column as a date, and save the file again."
      : "Describe it with --time-format, as in --time-format 'dd.MM.yyyy HH:mm', or name another column with --time.",
  );
}
