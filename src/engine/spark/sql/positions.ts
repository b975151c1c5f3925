// Numbers and points in SQL, by the rules of input/values. What cannot be read is null.

import { NUMBER } from '../../../input/columns/values/number.js';
import { EMPTY_WKT, GEOJSON, HEX_WKB, PAIR, WKT } from '../../../input/columns/values/point.js';
import type { Field } from './records.js';
import type { Pipeline } from './statement.js';

function finite(pipeline: Pipeline, number: string): string {
  const value = pipeline.add(number);
  return `IF(abs(${value}) <= ${pipeline.bind(Number.MAX_VALUE)}, ${value}, NULL)`;
}

export function numberOf(pipeline: Pipeline, { text, number }: Field, decimalComma: boolean): string {
  if (number) return pipeline.add(finite(pipeline, number));
  // Swapping the marks makes a dot among decimal commas fail as a comma does among dots.
  const plain = pipeline.add(decimalComma ? `translate(${text}, ',.−', '.,-')` : `replace(${text}, '−', '-')`);
  return pipeline.add(
    finite(pipeline, `IF(${plain} RLIKE ${pipeline.bind(`^${NUMBER}$`)}, try_cast(${plain} AS DOUBLE), NULL)`),
  );
}

export function pointOf(
  pipeline: Pipeline,
  { text }: Field,
  latitudeFirst: boolean,
): { x: string; y: string; isEmpty: string } {
  const pattern = (source: string) => pipeline.bind(`(?i)${source}`);
  const spelled = [PAIR, WKT, GEOJSON].map((source) => {
    const order = source === PAIR && latitudeFirst ? '$2 $1' : '$1 $2';
    return `WHEN ${text} RLIKE ${pattern(source)} THEN split(regexp_replace(${text}, ${pattern(source)}, '${order}'), ' ')`;
  });
  const pair = pipeline.add(`CASE ${spelled.join(' ')} END`);
  const hex = pipeline.add(`IF(${pair} IS NULL AND ${text} RLIKE ${pattern(HEX_WKB)}, ${text}, NULL)`);
  const [x, y] = wkbPoint(pipeline, hex).map((binary, axis) =>
    pipeline.add(`coalesce(try_cast(${pair}[${axis}] AS DOUBLE), ${binary})`),
  );
  return {
    x: pipeline.add(finite(pipeline, x)),
    y: pipeline.add(finite(pipeline, y)),
    isEmpty: `(isnan(${x}) OR isnan(${y}) OR ${text} RLIKE ${pattern(EMPTY_WKT)})`,
  };
}

/** SQL cannot reinterpret bytes, so each double is put together from its sign, exponent and fraction. */
function wkbPoint(pipeline: Pipeline, hex: string): string[] {
  const word = (byte: string, length: number) => {
    const digits = `substr(${hex}, 2 * (${byte}) + 1, ${2 * length})`;
    const reversed = `regexp_replace(reverse(${digits}), '(.)(.)', '$2$1')`;
    return pipeline.add(`IF(${hex} IS NULL, NULL, IF(startswith(${hex}, '01'), ${reversed}, ${digits}))`);
  };
  const integer = (digits: string) => pipeline.add(`bigint(conv(${digits}, 16, 10))`);
  const type = integer(word('1', 4));
  const start = pipeline.add(`int(IF((${type} & ${0x2000_0000}) = 0, 5, 9))`);
  return [0, 8].map((offset) => {
    const bits = word(`${start} + ${offset}`, 8);
    const [head, fraction] = [integer(`substr(${bits}, 1, 3)`), integer(`substr(${bits}, 4)`)];
    return `CASE WHEN ${type} IS NULL OR (${type} & 65535) % 1000 != 1 OR length(${hex}) < 2 * (${start} + 16) THEN NULL
      WHEN ${head} % 2048 = 2047 THEN IF(${fraction} = 0, NULL, double('NaN'))
      ELSE IF(${head} < 2048, 1, -1) * (${fraction} + IF(${head} % 2048 = 0, 0, ${2 ** 52})) * pow(2, greatest(${head} % 2048, 1) - 1075) END`;
  });
}
