// Takes a written time apart in SQL, by the very patterns of the embedded engine, and makes seconds of the parts.

import { DAY } from '../../../../analysis/calendar.js';
import type { DateOrder } from '../../../../input/columns/columns.js';
import type { Spelling, TimePart } from '../../../../input/columns/values/time.js';
import { MONTHS } from '../../../../input/columns/values/time.js';
import type { QueryBuilder } from '../query-builder.js';

const ALL_PARTS: TimePart[] = ['year', 'month', 'day', 'first', 'second', 'hour', 'minute', 'seconds', 'half'];

/** Each is text: empty where the spelling has no such part, and null where no spelling matches. */
type Parts = Record<TimePart, string>;

/** The first spelling that matches rewrites the text as a list of all the parts, which is then split. */
export function splitTime(query: QueryBuilder, expression: string, spellings: Spelling[]): Parts {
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

export function secondsSince1970(query: QueryBuilder, parts: Parts, order: DateOrder): string {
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
export function monthOfName(name: string): string {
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

export function secondsOfDay(parts: Parts): string {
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
