// Numbers in SQL, by the rules of input/columns/values/number.ts. What cannot be read is null.

import { NUMBER } from '../../../../input/columns/values/number.js';
import type { QueryBuilder } from '../query-builder.js';
import type { Field } from './field.js';

export function numberOf(query: QueryBuilder, { text, number }: Field, decimalComma: boolean): string {
  if (number) return finiteOrNull(query, number);

  // Swapping the marks makes a dot among decimal commas fail as a comma does among dots.
  const withPlainMarks = decimalComma ? `translate(${text}, ',.−', '.,-')` : `replace(${text}, '−', '-')`;
  const plain = query.addColumn(withPlainMarks);
  const isNumber = `${plain} RLIKE ${query.bind(`^${NUMBER}$`)}`;
  return finiteOrNull(query, `IF(${isNumber}, try_cast(${plain} AS DOUBLE), NULL)`);
}

/** To Spark, NaN is greater than any number, so one comparison rules out both it and the infinities. */
export function finiteOrNull(query: QueryBuilder, number: string): string {
  const value = query.addColumn(number);
  return query.addColumn(`IF(abs(${value}) <= ${query.bind(Number.MAX_VALUE)}, ${value}, NULL)`);
}
