// `--where`: which column a condition is about, whether it compares text, numbers or dates, and whether a field meets it.

import { addMonths, DAY, midnight } from '../../base/calendar.js';
import { failure } from '../../base/errors.js';
import { counted, grouped, listed, nearest, quoted, shellQuoted } from '../../base/phrases.js';
import type { Condition, InputOptions, Operator, Range, RowFilter, TimeColumns, TimeStyle } from './columns.js';
import type { Sample } from './sample.js';
import { detectStyle, statedStyle, timeParser } from './time-style.js';
import { isMissing, looksNumeric, parseAmount, parseNumber } from './values/number.js';
import { parseClock, parseTypedTime, splitDate } from './values/time.js';

const VALUES_SHOWN = 8;
const LETTERS_PER_SLIP = 4;
const YEAR_OR_MONTH = /^(\d{4})(?:-(0[1-9]|1[0-2]))?$/;

export async function findFilters(sample: Sample, options: InputOptions): Promise<RowFilter[] | undefined> {
  if (!options.where) return undefined;
  const filters: RowFilter[] = [];
  for (const condition of options.where) {
    const column = sample.resolve(flagOf(condition), condition.column);
    filters.push((await dateFilter(sample, column, condition, options)) ?? plainFilter(sample, column, condition));
    const isSoleCondition = options.where.filter((other) => other.column === condition.column).length === 1;
    const hasUnknowns = sample.values(column).length < sample.rows.length;
    if (condition.flag === '--cases' && isOrdering(condition) && isSoleCondition && hasUnknowns) {
      sample.doubts.add(
        `${sample.file}: rows without a value for ${sample.label(column)} count as no case, so places where it is known more often look riskier\n  To leave them out, add --where ${shellQuoted(conditionAgainst(condition.column, ''))}`,
      );
    }
  }
  return filters;
}

/** Whether each filter, and each word in its list, keeps a row of the sample. If not, the user will want to see more of its values. */
export async function filtersMatch(sample: Sample, filters: RowFilter[]): Promise<boolean> {
  for (const filter of filters) {
    const passes = await fieldTest(filter);
    if (!sample.rows.some((row) => passes(row[filter.column] ?? ''))) return false;
    if (unmetWords(sample, filter).length > 0) return false;
  }
  return true;
}

/** The first few in a list, as in `type=theft,arson`, that the sample lacks. Codes differ by a letter on purpose. */
function unmetWords(sample: Sample, filter: RowFilter): string[] {
  if (filter.kind !== 'text' || filter.operator !== '=' || filter.values.length < 2) return [];
  const met = new Set(sample.values(filter.column).map(folded));
  const words = filter.values.filter((value) => value.length >= LETTERS_PER_SLIP && !/\d/.test(value));
  return words.filter((word) => !met.has(folded(word))).slice(0, VALUES_SHOWN);
}

/** The rest of a list still keeps rows, so nothing else would show a slip in it. */
export function misspeltValues(sample: Sample, filter: RowFilter): string[] {
  return unmetWords(sample, filter).flatMap((word) => {
    const slips = Math.min(2, Math.floor(word.length / LETTERS_PER_SLIP));
    const meant = nearest(word, [...new Set(sample.values(filter.column))], slips);
    const cause = `${sample.label(filter.column)} is never ${quoted(word)} in the first ${counted(sample.rows.length, 'row')}`;
    return meant === undefined ? [] : `${sample.file}: ${cause}\n  Did you mean ${quoted(meant)}?`;
  });
}

/** A sentence for each column that is filtered. */
export function describeCommonValues(sample: Sample, filters: RowFilter[]): string[] {
  const columns = new Set(filters.map(({ column }) => column));
  const rows = `the first ${counted(sample.rows.length, 'row')} of ${sample.file}`;
  return [...columns].map((column) => {
    const counts = new Map<string, number>();
    for (const { [column]: value = '' } of sample.rows) counts.set(value, (counts.get(value) ?? 0) + 1);
    const commonest = [...counts].sort(([, a], [, b]) => b - a).slice(0, VALUES_SHOWN + 1);
    const values = commonest.map(([value, count]) => `${quoted(value)} (${grouped(count)})`);
    return `The commonest values of ${sample.label(column)} in ${rows}: ${listed(values, VALUES_SHOWN)}`;
  });
}

/** The `--where` that leaves out the rows with one value. */
export function conditionAgainst(column: string, value: string): string {
  const name = /[=<>~]|!$/.test(column) ? `"${column}"` : column;
  return /[,"]/.test(value) ? `${name}!="${value.replaceAll('"', '""')}"` : `${name}!=${value}`;
}

function flagOf({ flag = '--where' }: Condition): string {
  return flag;
}

function isOrdering({ operator }: Pick<Condition, 'operator'>): boolean {
  return /[<>]/.test(operator);
}

function plainFilter(sample: Sample, column: number, condition: Condition): RowFilter {
  const { operator, values } = condition;
  const { decimalComma } = sample.amounts(column);
  const isNumber = (value: string) =>
    isOrdering(condition) ? !Number.isNaN(parseNumber(value)) : isExactNumber(value);
  if (operator !== '~' && values.every(isNumber)) {
    const unclear = decimalComma && values.find((value) => /^[1-9]\d{0,2}\.\d{3}$/.test(value));
    if (unclear) {
      sample.doubts.add(
        `${flagOf(condition)} takes ${unclear} as ${parseNumber(unclear)}, although dots group thousands in ${sample.label(column)}\n  For thousands, write ${unclear.replace('.', '')}.`,
      );
    }
    const asStored = holdsSingles(sample, column) ? Math.fround : Number;
    const numbers = values.map((value) => asStored(parseNumber(value)));
    const ranges = numbers.map((number) => ({ least: number, most: number }));
    return { kind: 'number', column, operator, ranges, decimalComma };
  }
  if (!isOrdering(condition)) return { kind: 'text', column, operator, values, decimalComma };

  // Numbers, dates and times of day would come in a wrong order as text.
  const cannotCompare = (remedy: string) =>
    failure(
      `${sample.file}: ${flagOf(condition)} cannot compare ${sample.label(column)} with ${quoted(values[0])}`,
      remedy,
    );
  if (sample.mostly(column, looksNumeric)) throw cannotCompare('It holds numbers. Write one such as 12.5.');
  if (splitDate(values[0])) throw cannotCompare('Its values are no dates in a known form. Give --time-format.');
  if (!Number.isNaN(parseClock(values[0], 'H'))) throw cannotCompare('For a time of day, use --hours.');
  return { kind: 'text', column, operator, values, decimalComma };
}

/** Whether the numbers were stored in 32 bits, in which 4.1 is 4.099999904632568. */
function holdsSingles(sample: Sample, column: number): boolean {
  const values = sample.values(column).filter((value) => !Number.isNaN(parseNumber(value)));
  const isSingle = (value: string) => Math.fround(parseNumber(value)) === parseNumber(value);
  return values.every(isSingle) && values.some((value) => /\.\d{8}/.test(value));
}

/** Nothing, unless both the column and the condition hold dates. */
async function dateFilter(
  sample: Sample,
  column: number,
  condition: Condition,
  { timeFormat, timeZone }: InputOptions,
): Promise<RowFilter | undefined> {
  const { operator, values } = condition;
  const periods = values.flatMap((value) => periodOf(value, timeZone) ?? []);
  const areDates = periods.length === values.length;
  if (operator === '~' || (!areDates && !isOrdering(condition))) return undefined;
  if (values.every(looksNumeric) && sample.values(column).every(looksNumeric)) return undefined;

  const style = await dateStyle(sample, column, timeFormat);
  const isEmptySoFar = !sample.hasValues(column);
  if (!style && !(isEmptySoFar && areDates)) return undefined;
  if (!areDates) {
    throw failure(
      `${sample.file}: ${flagOf(condition)} cannot compare the dates in ${sample.label(column)} with ${quoted(values[0])}`,
      'Write a date as 2015-01-31, with a time as 2015-01-31T18:00, a whole month as 2015-01, today, or -28d.',
    );
  }
  const time: TimeColumns = { column, style: style ?? { kind: 'text', order: 'unsettled' }, zone: timeZone };
  return { kind: 'date', column, operator, ranges: periods, time, example: sample.values(column, 1)[0] };
}

async function dateStyle(sample: Sample, column: number, timeFormat?: string): Promise<TimeStyle | undefined> {
  if (timeFormat !== undefined) {
    const stated = statedStyle(timeFormat);
    const parse = await timeParser({ style: stated });
    if (sample.mostly(column, (value) => !Number.isNaN(parse(value)))) return stated;
  }
  return detectStyle(sample, column, { numbers: true, dayNumbers: true });
}

/** A year, a month or a date stands for all of its seconds. */
function periodOf(text: string, timeZone: string | undefined): Range | undefined {
  const [, year, month] = YEAR_OR_MONTH.exec(text) ?? [];
  if (year) {
    const start = midnight(Number(year), Number(month ?? 1), 1);
    return { least: start, most: addMonths(start, month ? 1 : 12) - 1 };
  }
  const start = parseTypedTime(text, timeZone);
  if (Number.isNaN(start)) return undefined;
  return { least: start, most: splitDate(text)?.hour ? start : start + DAY - 1 };
}

/** A double holds no more digits than this exactly, so a longer id is compared as text. */
const EXACT_DIGITS = 15;

/** Gives nothing for a value that it would have to read as a number or a date, and cannot. */
export type FieldTest = (text: string) => boolean | undefined;

export async function fieldTest(filter: RowFilter): Promise<FieldTest> {
  if (filter.kind === 'text') return textTest(filter.operator, filter.values, filter.decimalComma);
  const parse =
    filter.kind === 'date' ? await timeParser(filter.time) : (text: string) => parseAmount(text, filter.decimalComma);
  return (text) => {
    const value = parse(text);
    if (Number.isNaN(value) && hasToRead(filter) && !isMissing(text)) return undefined;
    return compares(value, filter.operator, filter.ranges);
  };
}

/** A word plainly differs from a number, but a date in an unknown spelling may be the very one. */
export function hasToRead(filter: RowFilter): boolean {
  return filter.kind !== 'text' && (isOrdering(filter) || (filter.kind === 'date' && filter.operator === '='));
}

/** NaN, which stands for a field that is empty or of another kind, meets only `!=`. */
export function compares(value: number, operator: Operator, ranges: Range[]): boolean {
  switch (operator) {
    case '<':
      return value < ranges[0].least;
    case '<=':
      return value <= ranges[0].most;
    case '>':
      return value > ranges[0].most;
    case '>=':
      return value >= ranges[0].least;
    default:
      return isInAny(value, ranges) === (operator === '=');
  }
}

function isInAny(value: number, ranges: Range[]): boolean {
  for (const { least, most } of ranges) if (value >= least && value <= most) return true;
  return false;
}

export function isExactNumber(text: string, decimalComma = false): boolean {
  const significant = text.replace(/\D/g, '').replace(/^0+/, '');
  return significant.length <= EXACT_DIGITS && !Number.isNaN(parseNumber(text, decimalComma));
}

function textTest(operator: Operator, values: string[], decimalComma: boolean): FieldTest {
  const wanted = values.map(folded);
  if (operator === '~') return (text) => wanted.some((value) => folded(text).includes(value));
  if (operator === '=' || operator === '!=') {
    const isListed = listTest(wanted, decimalComma);
    return (text) => isListed(text) === (operator === '=');
  }
  const equal = [{ least: 0, most: 0 }];
  return (text) => !isMissing(text) && compares(alphabeticalOrder(folded(text), wanted[0]), operator, equal);
}

/** An empty value in the list stands for every way to write no value. */
function listTest(values: string[], decimalComma: boolean): FieldTest {
  const texts = new Set(values);
  const numbers = new Set(values.filter((value) => isExactNumber(value)).map((value) => parseNumber(value)));
  return (text) => {
    if (texts.has(folded(text)) || (texts.has('') && isMissing(text))) return true;
    return numbers.size > 0 && numbers.has(parseAmount(text, decimalComma));
  };
}

function alphabeticalOrder(text: string, other: string): number {
  if (text === other) return 0;
  return text < other ? -1 : 1;
}

/** Going by way of upper case makes `ß` equal `SS`. The dot that is left of a Turkish `İ` is dropped. */
export function folded(text: string): string {
  return text.normalize().toUpperCase().toLowerCase().replaceAll('i\u0307', 'i');
}
