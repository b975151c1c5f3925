// Numbers in SQL, by the rules of input/columns/values/number.ts. What cannot be read is null.

import { NUMBER } from '../../../../input/columns/values/number.js';
import type { Bind } from '../parameters.js';
import type { QueryBuilder } from '../query-builder.js';
import type { Field } from './field.js';

export function numberOf(query: QueryBuilder, { text, number }: Field, decimalComma: boolean): string {
  const value = query.addColumn(number ?? parseNumber(text, decimalComma, query.bind));
  return query.addColumn(finiteOrNull(value, query.bind));
}

function parseNumber(text: string, decimalComma: boolean, bind: Bind): string {
  // Swapping the marks makes a dot among decimal commas fail as a comma does among dots.
  const plain = decimalComma ? `translate(${text}, ',.−', '.,-')` : `replace(${text}, '−', '-')`;
  return `IF(${plain} RLIKE ${bind(`^${NUMBER}$`)}, double(${plain}), NULL)`;
}

/** To Spark, NaN is greater than any number, so one comparison rules out both it and the infinities. */
export function finiteOrNull(column: string, bind: Bind): string {
  return `IF(abs(${column}) <= ${bind(Number.MAX_VALUE)}, ${column}, NULL)`;
}
