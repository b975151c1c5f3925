// Whether a field meets a condition of `--where`.

import type { Operator, Range, RowFilter } from '../columns/columns.js';
import { isMissing, parseNumber } from '../columns/values/number.js';
import { timeParser } from '../columns/values/time-parser.js';

/** A double holds no more digits than this exactly, so a longer id is compared as text. */
const EXACT_DIGITS = 15;

export type FieldTest = (text: string) => boolean;

export async function fieldTest(filter: RowFilter): Promise<FieldTest> {
  if (filter.kind === 'text') return textTest(filter.operator, filter.values, filter.decimalComma);
  const { operator, ranges } = filter;
  const parse =
    filter.kind === 'date'
      ? await timeParser(filter.time.style)
      : (text: string) => parseNumber(text, filter.decimalComma);
  return (text) => compares(parse(text), operator, ranges);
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
    return numbers.size > 0 && numbers.has(parseNumber(text, decimalComma));
  };
}

function alphabeticalOrder(text: string, other: string): number {
  if (text === other) return 0;
  return text < other ? -1 : 1;
}

/** Going by way of upper case makes `ß` equal `SS`. */
export function folded(text: string): string {
  return text.normalize().toUpperCase().toLowerCase();
}
