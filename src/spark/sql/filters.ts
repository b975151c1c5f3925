// `--where`, `--hours` and `--days` in SQL, by the rules of input/columns/filters.ts and input/rows/rules.ts.

import { DAY } from '../../base/calendar.js';
import type { Operator, Range, RowFilter } from '../../input/columns/columns.js';
import { folded, hasToRead, isExactNumber } from '../../input/columns/filters.js';
import { parseNumber } from '../../input/columns/values/number.js';
import type { WeekTimes } from '../../input/rows/rules.js';
import type { Bind, QueryBuilder } from './query.js';
import { timeOf } from './times.js';
import { amountOf, decoded, type Field, isMissingWord } from './values.js';

/** 1970 began on a Thursday, and days are counted from Monday. */
const FIRST_WEEKDAY = 3;
/** An accent that is stored apart from its letter makes another letter of it. */
const NO_ACCENT_FOLLOWS = String.raw`(?![\u0300-\u036f\u3099\u309a])`;

interface Verdict {
  /** Null where the row ends before the field. True where it is undecided, so that the other filters decide. */
  meets: string;
  /** The value that cannot be read, or null. */
  undecided: string;
}

export function verdictOf(query: QueryBuilder, filter: RowFilter, field: Field): Verdict {
  const unlessCutOff = (condition: string) => `IF(${field.text} IS NULL, NULL, ${condition})`;
  if (filter.kind === 'text')
    return { meets: unlessCutOff(textCondition(query, filter, field)), undecided: 'string(NULL)' };

  const value =
    filter.kind === 'date'
      ? timeOf(query, { column: filter.column, style: filter.time.style }, [field])
      : amountOf(query, field, filter.decimalComma);
  const isUndecided = `${hasToRead(filter)} AND ${value} IS NULL AND NOT ${isMissingWord(field.text, query.bind)}`;
  const undecided = query.addColumn(`IF(${isUndecided}, ${field.text}, NULL)`);
  // A field that is empty or of another kind meets only `!=`.
  const otherwise = `${filter.operator === '!='} OR ${undecided} IS NOT NULL`;
  const compared = comparison(value, filter.operator, filter.ranges, query.bind);
  return { meets: unlessCutOff(`coalesce(${compared}, ${otherwise})`), undecided };
}

/** Null where the time is. */
export function isInWeekTimes(time: string, { hours, days }: WeekTimes): string {
  const conditions: string[] = [];
  if (days) conditions.push(`pmod(floor(${time} / ${DAY}) + ${FIRST_WEEKDAY}, 7) IN (${days.join(', ')})`);
  if (hours) {
    const minute = `floor(pmod(${time}, ${DAY}) / 60)`;
    const overMidnight = hours.from >= hours.to;
    conditions.push(`(${minute} >= ${hours.from} ${overMidnight ? 'OR' : 'AND'} ${minute} < ${hours.to})`);
  }
  return conditions.join(' AND ');
}

function comparison(value: string, operator: Operator, ranges: Range[], bind: Bind): string {
  if (operator === '<' || operator === '>=') return `${value} ${operator} ${bind(ranges[0].least)}`;
  if (operator === '>' || operator === '<=') return `${value} ${operator} ${bind(ranges[0].most)}`;
  const inRanges = ranges.map(({ least, most }) => `${value} BETWEEN ${bind(least)} AND ${bind(most)}`);
  return `(${inRanges.join(' OR ')}) = ${operator === '='}`;
}

function textCondition(query: QueryBuilder, filter: RowFilter & { kind: 'text' }, field: Field): string {
  const { bind } = query;
  const { operator } = filter;
  // Without the `concat`, Spark would skip the upper case, by which `ß` equals `SS`.
  const lower = `lower(concat(upper(${decoded(field.text, bind)}), ''))`;
  const text = query.addColumn(`replace(${lower}, ${bind('i\u0307')}, 'i')`);
  const wanted = filter.values.map(folded);
  // Spark cannot compose accents, so a value is looked for both with them composed and with them apart.
  const spellings = [...new Set(wanted.flatMap((value) => [value, value.normalize('NFD')]))];

  if (operator === '~') {
    const literals = spellings.map((value) => value.replace(/[\\^$.|?*+()[\]{}]/g, '\\$&'));
    return `${text} RLIKE ${bind(`(?:${literals.join('|')})${NO_ACCENT_FOLLOWS}`)}`;
  }
  if (operator !== '=' && operator !== '!=') {
    return `NOT ${isMissingWord(field.text, bind)} AND ${text} ${operator} ${bind(wanted[0])}`;
  }

  const waysToMatch = [`${text} IN (${spellings.map(bind).join(', ')})`];
  if (wanted.includes('')) waysToMatch.push(isMissingWord(field.text, bind));
  const numbers = wanted.filter((value) => isExactNumber(value)).map((value) => bind(parseNumber(value)));
  if (numbers.length > 0) {
    waysToMatch.push(`coalesce(${amountOf(query, field, filter.decimalComma)} IN (${numbers.join(', ')}), false)`);
  }
  return `(${waysToMatch.join(' OR ')}) = ${operator === '='}`;
}
