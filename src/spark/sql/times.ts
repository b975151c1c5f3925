// Times in SQL, as seconds since 1970, by the rules of input/columns/values/time.ts. What cannot be read is null.

import { DAY, HOUR } from '../../base/calendar.js';
import { failure, type HotspotError } from '../../base/errors.js';
import { quoted } from '../../base/phrases.js';
import type { DateParts, TimeColumns, TimeStyle } from '../../input/columns/columns.js';
import {
  monthNamesIn,
  OTHER_LANGUAGES,
  PART_RANGES,
  type PartName,
  UNKNOWN_CODE,
  WHOLE_NUMBER,
} from '../../input/columns/values/date-parts.js';
import {
  CLOCK_SPELLINGS,
  DATE_SPELLINGS,
  type DateOrder,
  EARLIEST,
  LATEST,
  MONTH,
  MONTH_NAMES,
  MONTHS,
  type Spelling,
  type TimePart,
} from '../../input/columns/values/time.js';
import { OR_RUN_LOCALLY } from '../connect/target.js';
import type { QueryBuilder } from './query.js';
import { decoded, type Field, isMissingWord, numberOf, type Value } from './values.js';

/** The usual spelling, which Spark converts several times faster than it takes the others apart. */
const ISO = String.raw`^[1-9]\d{3}-\d\d-\d\d[ T][0-2]\d:\d\d:[0-5]\d$`;

/** The second field is there only if a column of its own has the time of day. */
export function timeOf(query: QueryBuilder, { style, clock }: TimeColumns, [dateField, clockField]: Field[]): string {
  if (style.kind === 'pattern' && !dateField.seconds) {
    const text = clock ? `concat(${dateField.text}, ' ', ${clockField.text})` : dateField.text;
    const parts = splitTime(query, text, [spellingOf(style.pattern)]);
    return query.addColumn(secondsSince1970(query, parts, 'none'));
  }

  const time = query.addColumn(dateField.seconds ?? parseDateTime(query, style, dateField));
  const timeInRange = `IF(${time} BETWEEN ${EARLIEST} AND ${LATEST}, ${time}, NULL)`;
  if (!clock) return query.addColumn(timeInRange);

  const midnight = `floor(${timeInRange} / ${DAY}) * ${DAY}`;
  const clockParts = splitTime(query, clockField.text, CLOCK_SPELLINGS[clock.digits]);
  const clockSeconds = secondsOfDay(clockParts);
  const sinceMidnight = clock.optional ? `coalesce(${clockSeconds}, 0)` : clockSeconds;
  return query.addColumn(`${midnight} + ${sinceMidnight}`);
}

/** A date as read with the month first, and with the day first. */
export function timeInBothOrders(query: QueryBuilder, { text }: Field): { monthFirst: string; dayFirst: string } {
  const parts = splitTime(query, text, DATE_SPELLINGS);
  return {
    monthFirst: query.addColumn(secondsSince1970(query, parts, 'month first')),
    dayFirst: query.addColumn(secondsSince1970(query, parts, 'day first')),
  };
}

function parseDateTime(query: QueryBuilder, style: TimeStyle, field: Field): string {
  if (style.kind === 'epoch') {
    const ticks = numberOf(query, field, false);
    return `floor(${ticks} / ${query.bind(style.perSecond)})`;
  }

  const otherText = query.addColumn(`IF(${field.text} RLIKE ${query.bind(ISO)}, NULL, ${field.text})`);
  const fromIso = `unix_seconds(try_cast(${field.text} AS TIMESTAMP))`;
  const parts = splitTime(query, otherText, DATE_SPELLINGS);
  const order = style.kind === 'text' ? style.order : 'none';
  const fromParts = secondsSince1970(query, parts, order);
  return `IF(${otherText} IS NULL, ${fromIso}, ${fromParts})`;
}

// Takes a written time apart in SQL, by the very patterns of the embedded engine, and makes seconds of the parts.

const ALL_PARTS: TimePart[] = ['year', 'month', 'day', 'first', 'second', 'hour', 'minute', 'seconds', 'half'];

/** Each is text: empty where the spelling has no such part, and null where no spelling matches. */
type Parts = Record<TimePart, string>;

/** The first spelling that matches rewrites the text as a list of all the parts, which is then split. */
function splitTime(query: QueryBuilder, expression: string, spellings: Spelling[]): Parts {
  const text = query.addColumn(expression);
  const cases = spellings.map((spelling) => {
    const regex = query.bind(`(?i)${spelling.pattern}`);
    return `WHEN ${text} RLIKE ${regex} THEN regexp_replace(${text}, ${regex}, '${replacementFor(spelling)}')`;
  });
  const list = query.addColumn(`split(CASE ${cases.join(' ')} END, ',')`);
  const entries = ALL_PARTS.map((part, index) => [part, `${list}[${index}]`]);
  return Object.fromEntries(entries) as Parts;
}

/** Such as `$3,$2,$1,,,,,,` for a day, a month and a year. */
function replacementFor({ parts }: Spelling): string {
  const references = ALL_PARTS.map((part) => {
    const group = parts.indexOf(part) + 1;
    return group > 0 ? `$${group}` : '';
  });
  return references.join(',');
}

function secondsSince1970(query: QueryBuilder, parts: Parts, order: DateOrder): string {
  const first = query.addColumn(`int(${parts.first})`);
  const second = query.addColumn(`int(${parts.second})`);
  const dayFirst = isDayFirst(first, second, order);
  // Both are null where the order is unknown.
  const monthByOrder = `CASE ${dayFirst} WHEN true THEN ${second} WHEN false THEN ${first} END`;
  const dayByOrder = `CASE ${dayFirst} WHEN true THEN ${first} WHEN false THEN ${second} END`;
  const century = `IF(length(${parts.year}) > 2, 0, IF(int(${parts.year}) < 69, 2000, 1900))`;

  const year = `int(${parts.year}) + ${century}`;
  const month = `coalesce(int(${parts.month}), ${monthOfName(parts.month)}, ${monthByOrder})`;
  // A month alone stands for its first day.
  const day = `coalesce(int(${parts.day}), IF(${parts.first} = '', 1, ${dayByOrder}))`;
  const days = `bigint(unix_date(make_date(${year}, ${month}, ${day})))`;
  return `IF(${parts.year} IS NULL, NULL, ${days} * ${DAY} + ${secondsOfDay(parts)})`;
}

/** From 1, by the first three letters of its English name. */
function monthOfName(name: string): string {
  return `nullif(find_in_set(lower(left(${name}, 3)), '${MONTHS.join(',')}'), 0)`;
}

/** Without an order for the file, a date has to show its own. */
function isDayFirst(first: string, second: string, order: DateOrder): string {
  if (order !== 'none') return String(order === 'day first');
  return `
    CASE
      WHEN ${first} > 12 THEN true
      WHEN ${second} > 12 OR ${first} = ${second} THEN false
    END`;
}

function secondsOfDay(parts: Parts): string {
  const hour = zeroIfEmpty(parts.hour);
  const minute = zeroIfEmpty(parts.minute);
  const seconds = zeroIfEmpty(parts.seconds);

  const is24Hour = `${parts.half} = ''`;
  // Under a --time-format, the half may be `noon` too.
  const isPm = `upper(${parts.half}) IN ('P', 'N')`;
  const hourOfDay = `IF(${is24Hour}, ${hour}, ${hour} % 12 + IF(${isPm}, 12, 0))`;
  const isOutOfRange = `${hour} > IF(${is24Hour}, 23, 12) OR ${minute} > 59 OR ${seconds} > 59`;
  return `IF(${isOutOfRange}, NULL, ${hourOfDay} * 3600 + ${minute} * 60 + ${seconds})`;
}

function zeroIfEmpty(digits: string): string {
  return `int(concat('0', ${digits}))`;
}

// Turns a --time-format, which is a date-fns pattern, into a regular expression that Spark can run.
// Java's own date patterns look alike, but are stricter about leading zeros.

/** A run of one letter, text in single quotes, or any other character. */
const TOKEN = /([a-zA-Z])\1*|''|'(''|[^'])+('|$)|./gs;
const ONE_OR_TWO_DIGITS = String.raw`(\d{1,2})`;

/** What date-fns takes for each token. A single letter takes a second digit only if the number stays in range. */
const TOKEN_RULES: Record<string, [regex: string, part: TimePart]> = {
  yyyy: [String.raw`([1-9]\d{3})`, 'year'],
  yy: [ONE_OR_TWO_DIGITS, 'year'],
  M: [String.raw`(1[0-2]|0?\d)`, 'month'],
  MM: [ONE_OR_TWO_DIGITS, 'month'],
  MMM: [`(${MONTHS.join('|')})`, 'month'],
  MMMM: [`(${[...MONTH_NAMES, ...MONTHS].join('|')})`, 'month'],
  d: [String.raw`(3[01]|[0-2]?\d)`, 'day'],
  dd: [ONE_OR_TWO_DIGITS, 'day'],
  H: [String.raw`(2[0-3]|[01]?\d)`, 'hour'],
  HH: [ONE_OR_TWO_DIGITS, 'hour'],
  h: ['(1[0-2]|0?[1-9])', 'hour'],
  hh: [String.raw`(1[0-2]|0[1-9]|[1-9](?!\d))`, 'hour'],
  m: [String.raw`([0-5]?\d)`, 'minute'],
  mm: [ONE_OR_TWO_DIGITS, 'minute'],
  s: [String.raw`([0-5]?\d)`, 'seconds'],
  ss: [ONE_OR_TWO_DIGITS, 'seconds'],
  a: [String.raw`(?=(.))(?:[ap](?:\.?[\s\h]?m\.?)?|noon|midnight)`, 'half'],
};

/** Refuses a pattern that Spark cannot read as the embedded engine does. */
export function spellingOf(timeFormat: string): Spelling {
  const parts: TimePart[] = [];
  let regex = '';
  for (const token of timeFormat.match(TOKEN) ?? []) {
    if (Object.hasOwn(TOKEN_RULES, token)) {
      const [tokenRegex, part] = TOKEN_RULES[token];
      // Atomic, for date-fns never gives back what a token has taken.
      regex += `(?>${tokenRegex})`;
      parts.push(part);
    } else if (token.startsWith('S')) {
      regex += String.raw`\d{1,${token.length}}+`;
    } else if (/^[a-z]/i.test(token)) {
      throw unsupported(timeFormat, `has ${token}`);
    } else {
      regex += literalRegex(token);
    }
  }
  if (!parts.includes('year') || !parts.includes('month')) throw unsupported(timeFormat, 'lacks a year or a month');
  return { pattern: `^${regex}$`, parts };
}

/** Two quotes stand for one, and the case of letters matters. */
function literalRegex(token: string): string {
  const inside = token === "''" ? token : token.replace(/^'|'$/g, '');
  const escaped = inside.replaceAll("''", "'").replace(/[^\p{L}\d]/gu, '\\$&');
  return `(?-i:${escaped})`;
}

function unsupported(timeFormat: string, problem: string): HotspotError {
  return failure(
    `--time-format ${quoted(timeFormat)} ${problem}, which Spark cannot read identically`,
    `On Spark, use yyyy, yy, MM, MMM, dd, HH, hh, mm, ss, SSS and a; ${OR_RUN_LOCALLY}.`,
  );
}

// A time whose parts each have a column, in SQL, by the rules of input/rows/row-reader.ts.

const NO_TEXT = 'string(NULL)';

export function dateInParts(
  query: QueryBuilder,
  fields: Record<number, Field>,
  yearColumn: number,
  parts: DateParts,
): Value {
  const year = wholePart(query, fields[yearColumn], 'year');
  const month = monthPart(query, fields[parts.month]);
  const day = parts.day === undefined ? { sql: '1', badText: NO_TEXT } : wholePart(query, fields[parts.day], 'day');
  const date = query.addColumn(`bigint(unix_date(make_date(${year.sql}, ${month.sql}, ${day.sql})))`);
  const impossibleDate = `concat(${year.sql}, '-', ${month.sql}, '-', ${day.sql})`;
  const badDate = `coalesce(${year.badText}, ${month.badText}, ${day.badText}, ${impossibleDate})`;

  const clock = clockInParts(query, fields, parts);
  return {
    sql: query.addColumn(`${date} * ${DAY} + ${clock.sql}`),
    badText: `IF(${date} IS NULL, ${badDate}, ${clock.badText})`,
  };
}

/** The seconds since midnight. Without its minute a row still has its hour, so only the hour can be missing. */
function clockInParts(query: QueryBuilder, fields: Record<number, Field>, parts: DateParts): Value {
  const zero = { sql: '0', badText: NO_TEXT };
  if (parts.hour === undefined) return zero;
  const orEmpty = (column: number) => ({ text: `coalesce(${fields[column].text}, '')` });
  const hour = wholePart(query, fields[parts.hour], 'hour');
  const minute = parts.minute === undefined ? zero : wholePart(query, orEmpty(parts.minute), 'minute');
  const second = parts.second === undefined ? zero : secondPart(query, orEmpty(parts.second));

  const seconds = `${hour.sql} * ${HOUR} + coalesce(${minute.sql}, 0) * 60 + coalesce(${second.sql}, 0)`;
  if (!parts.needsHour) return { sql: `coalesce(${seconds}, 0)`, badText: NO_TEXT };
  const badText = query.addColumn(
    `IF(${hour.sql} IS NULL, ${hour.badText}, coalesce(${minute.badText}, ${second.badText}))`,
  );
  return { sql: `IF(${badText} IS NULL, ${seconds}, NULL)`, badText };
}

function wholePart(query: QueryBuilder, field: Field, part: PartName): Value {
  return partInRange(query, field, wholeNumber(query, field), part);
}

function monthPart(query: QueryBuilder, field: Field): Value {
  const { bind } = query;
  const name = `lower(${decoded(field.text, bind)})`;
  const isEnglish = `${field.text} RLIKE ${bind(`(?i)^${MONTH}$`)}`;
  const english = `IF(${isEnglish}, ${monthOfName(field.text)}, NULL)`;
  // Spark cannot compose accents, so each name is listed with them apart too.
  const months = monthNamesIn(OTHER_LANGUAGES);
  for (const [word, month] of [...months]) months.set(word.normalize('NFD'), month);
  const otherNames = [...months].map(([word, month]) => `${bind(word)}, ${month}`);
  const other = `map(${otherNames.join(', ')})[replace(${name}, '.')]`;
  return partInRange(query, field, `coalesce(${wholeNumber(query, field)}, ${english}, ${other})`, 'month');
}

function secondPart(query: QueryBuilder, field: Field): Value {
  const seconds = numberOf(query, { text: `replace(${field.text}, ',', '.')` }, false);
  return partInRange(query, field, `floor(${seconds})`, 'second');
}

function wholeNumber({ bind }: QueryBuilder, { text }: Field): string {
  return `int(regexp_extract(${text}, ${bind(WHOLE_NUMBER.source)}, 1))`;
}

/** Its `badText` is null too where the part can be read. */
function partInRange(query: QueryBuilder, { text }: Field, expression: string, part: PartName): Value {
  const [least, most] = PART_RANGES[part];
  const number = query.addColumn(expression);
  const sql = query.addColumn(`IF(${number} BETWEEN ${least} AND ${most}, ${number}, NULL)`);
  const isUnknown = `${isMissingWord(text, query.bind)} OR ${text} RLIKE ${query.bind(UNKNOWN_CODE.source)}`;
  return { sql, badText: `IF(${sql} IS NOT NULL OR ${isUnknown}, NULL, coalesce(${text}, value))` };
}
