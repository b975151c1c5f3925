// A typed column as a field, with the text that input/formats/parquet/cells.ts makes of it.

import type { Field } from '../../sql/values/field.js';

export function typedField(column: string, type: string): Field {
  if (type === 'binary') {
    // WKB starts with its byte order, 0 or 1. Old writers store text as bare bytes too.
    const isWkb = `substr(${column}, 1, 1) <= X'01'`;
    return { text: asText(`IF(${isWkb}, hex(${column}), cast(${column} AS STRING))`) };
  }
  if (type.startsWith('struct<x:')) {
    // An empty point has NaN for its x, which makes all of this null.
    const wkt = `concat('POINT (', nanvl(${column}.x, NULL), ' ', ${column}.y, ')')`;
    return { text: asText(wkt) };
  }
  if (/^(date|timestamp)/.test(type)) {
    return { text: asText(column), seconds: `double(unix_seconds(cast(${column} AS TIMESTAMP)))` };
  }
  if (/^(double|float|decimal)/.test(type)) {
    // A whole number loses its `.0`, as it does in JavaScript.
    const digits = `IF(${column} % 1 = 0, string(bigint(${column})), string(double(${column})))`;
    return { text: asText(digits), number: `double(${column})` };
  }
  if (type.endsWith('int')) return { text: asText(column), number: `double(${column})` };
  return { text: asText(column) };
}

/** Null becomes empty text, which counts as missing. */
function asText(expression: string): string {
  return `coalesce(trim(cast(${expression} AS STRING)), '')`;
}
