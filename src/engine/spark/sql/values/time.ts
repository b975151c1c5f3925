// Times in SQL, as seconds since 1970, by the rules of input/columns/values/time.ts. What cannot be read is null.

import { DAY } from '../../../../analysis/calendar.js';
import type { TimeColumns, TimeStyle } from '../../../../input/columns/columns.js';
import { CLOCK_SPELLINGS, DATE_SPELLINGS, EARLIEST, LATEST } from '../../../../input/columns/values/time.js';
import type { QueryBuilder } from '../query-builder.js';
import type { Field } from './field.js';
import { numberOf } from './number.js';
import { secondsOfDay, secondsSince1970, splitTime } from './time-parts.js';
import { spellingOf } from './time-pattern.js';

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
