// A time whose parts each have a column, in SQL, by the rules of input/columns/time-reader.ts.

import { DAY, HOUR } from '../../../../analysis/calendar.js';
import type { DateParts } from '../../../../input/columns/columns.js';
import {
  monthNamesIn,
  OTHER_LANGUAGES,
  PART_RANGES,
  type PartName,
  UNKNOWN_CODE,
  WHOLE_NUMBER,
} from '../../../../input/columns/values/date-parts.js';
import { MONTH } from '../../../../input/columns/values/time.js';
import type { QueryBuilder } from '../query-builder.js';
import type { Field, Value } from './field.js';
import { numberOf } from './number.js';
import { decoded, isMissingWord } from './text.js';
import { monthOfName } from './time-parts.js';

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
