// Times in SQL, as seconds since 1970, from the very patterns of input/values/time.ts. What cannot be read is null.

import { DAY } from '../../../analysis/calendar.js';
import type { DateOrder, TimeColumns, TimeStyle } from '../../../input/columns/columns.js';
import {
  CLOCK_SPELLINGS,
  DATE_SPELLINGS,
  EARLIEST,
  LATEST,
  MONTH,
  MONTHS,
  type Spelling,
  type TimePart,
} from '../../../input/columns/values/time.js';
import { failure } from '../../../messages/errors.js';
import { quoted } from '../../../messages/phrases.js';
import { numberOf } from './positions.js';
import type { Field } from './records.js';
import type { Pipeline } from './statement.js';

const PARTS: TimePart[] = ['year', 'month', 'day', 'first', 'second', 'hour', 'minute', 'seconds', 'half'];
/** The usual spelling, which Spark converts several times faster than it takes the others apart. */
const ISO = String.raw`^[1-9]\d{3}-\d\d-\d\d [0-2]\d:\d\d:[0-5]\d$`;

/** Each is text, and empty where the spelling has no such part. */
type Parts = Record<TimePart, string>;

export function timeOf(pipeline: Pipeline, { style, clock }: TimeColumns, [date, clockField]: Field[]): string {
  if (style.kind === 'pattern' && !date.seconds) {
    const text = clock ? `concat(${date.text}, ' ', ${clockField.text})` : date.text;
    return pipeline.add(secondsOf(pipeline, split(pipeline, text, [spellingOf(style.pattern)]), 'none'));
  }
  const time = pipeline.add(date.seconds ?? dateTimeOf(pipeline, style, date));
  const inRange = `IF(${time} BETWEEN ${EARLIEST} AND ${LATEST}, ${time}, NULL)`;
  if (!clock) return pipeline.add(inRange);
  const seconds = secondsOfDay(split(pipeline, clockField.text, CLOCK_SPELLINGS[clock.digits]));
  return pipeline.add(`floor(${inRange} / ${DAY}) * ${DAY} + ${clock.optional ? `coalesce(${seconds}, 0)` : seconds}`);
}

function dateTimeOf(pipeline: Pipeline, style: TimeStyle, field: Field): string {
  if (style.kind === 'epoch') return `floor(${numberOf(pipeline, field, false)} / ${pipeline.bind(style.perSecond)})`;
  const isIso = pipeline.add(`${field.text} RLIKE ${pipeline.bind(ISO)}`);
  const parts = split(pipeline, `IF(${isIso}, NULL, ${field.text})`, DATE_SPELLINGS);
  const spelled = secondsOf(pipeline, parts, style.kind === 'text' ? style.order : 'none');
  return `IF(${isIso}, unix_seconds(try_cast(${field.text} AS TIMESTAMP)), ${spelled})`;
}

/** A date as read with the month first, and with the day first. */
export function bothOrders(pipeline: Pipeline, { text }: Field): [string, string] {
  const parts = split(pipeline, text, DATE_SPELLINGS);
  return [
    pipeline.add(secondsOf(pipeline, parts, 'month first')),
    pipeline.add(secondsOf(pipeline, parts, 'day first')),
  ];
}

function split(pipeline: Pipeline, expression: string, spellings: Spelling[]): Parts {
  const text = pipeline.add(expression);
  const cases = spellings.map(({ pattern, parts }) => {
    const regex = pipeline.bind(`(?i)${pattern}`);
    const inOrder = PARTS.map((part) => (parts.includes(part) ? `$${parts.indexOf(part) + 1}` : '')).join(',');
    return `WHEN ${text} RLIKE ${regex} THEN regexp_replace(${text}, ${regex}, '${inOrder}')`;
  });
  const parts = pipeline.add(`split(CASE ${cases.join(' ')} END, ',')`);
  return Object.fromEntries(PARTS.map((part, index) => [part, `${parts}[${index}]`])) as Parts;
}

function secondsOf(pipeline: Pipeline, parts: Parts, order: DateOrder): string {
  const [first, second] = [pipeline.add(`int(${parts.first})`), pipeline.add(`int(${parts.second})`)];
  const selfEvident = `CASE WHEN ${first} > 12 THEN true WHEN ${second} > 12 OR ${first} = ${second} THEN false END`;
  const dayFirst = order === 'none' ? selfEvident : String(order === 'day first');
  const named = `nullif(find_in_set(lower(left(${parts.month}, 3)), '${MONTHS.join(',')}'), 0)`;
  const either = (ifDayFirst: string, otherwise: string) =>
    `CASE ${dayFirst} WHEN true THEN ${ifDayFirst} WHEN false THEN ${otherwise} END`;
  const month = `coalesce(int(${parts.month}), ${named}, ${either(second, first)})`;
  const day = `coalesce(int(${parts.day}), ${either(first, second)})`;
  const year = `int(${parts.year}) + IF(length(${parts.year}) > 2, 0, IF(int(${parts.year}) < 69, 2000, 1900))`;
  return `IF(${parts.year} IS NULL, NULL, bigint(unix_date(make_date(${year}, ${month}, ${day}))) * ${DAY} + ${secondsOfDay(parts)})`;
}

function secondsOfDay({ half, ...parts }: Parts): string {
  const [hour, minute, seconds] = [parts.hour, parts.minute, parts.seconds].map(
    (digits) => `int(concat('0', ${digits}))`,
  );
  const hours = `IF(${half} = '', ${hour}, ${hour} % 12 + IF(upper(${half}) = 'P', 12, 0))`;
  return `IF(${hour} > IF(${half} = '', 23, 12) OR ${minute} > 59 OR ${seconds} > 59, NULL, ${hours} * 3600 + ${minute} * 60 + ${seconds})`;
}

const TOKENS: [token: RegExp, pattern: string, part?: TimePart][] = [
  [/^yyyy$/, String.raw`([1-9]\d{3})`, 'year'],
  [/^yy$/, String.raw`(\d{1,2}+)`, 'year'],
  [/^MM?$/, String.raw`(\d{1,2}+)`, 'month'],
  [/^MMMM?$/, MONTH, 'month'],
  [/^dd?$/, String.raw`(\d{1,2}+)`, 'day'],
  [/^(HH?|hh?)$/, String.raw`(\d{1,2}+)`, 'hour'],
  [/^mm?$/, String.raw`(\d{1,2}+)`, 'minute'],
  [/^ss?$/, String.raw`(\d{1,2}+)`, 'seconds'],
  [/^S+$/, String.raw`\d+`],
  [/^a$/, String.raw`([AP])\.?M\.?`, 'half'],
];

/** A date-fns pattern as a spelling. Java's own patterns look alike, but are stricter about leading zeros. */
export function spellingOf(format: string): Spelling {
  const refuse = (what: string) =>
    failure(
      `--time-format ${quoted(format)} ${what}, which Spark cannot read identically`,
      'On Spark, use yyyy, yy, MM, MMM, dd, HH, hh, mm, ss, SSS and a; or run without --master and --remote.',
    );
  const parts: TimePart[] = [];
  const pieces = (format.match(/([a-zA-Z])\1*|'[^']*'|./gs) ?? []).map((token) => {
    if (!/^[a-z]/i.test(token)) return (token.replaceAll("'", '') || "'").replace(/[^\p{L}\d]/gu, '\\$&');
    const [, pattern, part] = TOKENS.find(([known]) => known.test(token)) ?? [];
    if (!pattern) throw refuse(`has ${token}`);
    if (part) parts.push(part);
    return pattern;
  });
  if (!parts.includes('day')) throw refuse('has no day');
  return { pattern: `^${pieces.join('')}$`, parts };
}
