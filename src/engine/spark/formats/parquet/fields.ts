// A typed column as a field, with the text that input/formats/parquet/values/text.ts makes of it.

import type { Field } from '../../sql/values/field.js';

/** Two types of hotspot's own: a `bigint` that is a timestamp, and that of a column which is left out. */
export const NANOSECONDS = 'timestamp in nanoseconds';
export const UNREADABLE = 'unreadable';

export function typedField(column: string, type: string): Field {
  if (type === NANOSECONDS)
    return typedField(`timestamp_seconds((${column} - pmod(${column}, 1000000000)) div 1000000000)`, 'timestamp');
  if (type === 'binary') {
    // WKB starts with its byte order, 0 or 1. Old writers store text as bare bytes too.
    const isWkb = `substr(${column}, 1, 1) <= X'01'`;
    return { text: asText(`IF(${isWkb}, hex(${column}), cast(${column} AS STRING))`) };
  }
  if (isPointStruct(type)) {
    // An empty point has NaN for its x, which makes all of this null.
    const wkt = `concat('POINT (', nanvl(${column}.x, NULL), ' ', ${column}.y, ')')`;
    return { text: asText(wkt) };
  }
  if (/^(date|timestamp)/.test(type)) {
    const timestamp = `cast(${column} AS TIMESTAMP)`;
    const iso = `replace(date_format(${timestamp}, 'yyyy-MM-dd HH:mm:ss'), ' ', 'T')`;
    return { text: asText(iso), seconds: `double(unix_seconds(${timestamp}))` };
  }
  if (/^(double|float|decimal)/.test(type)) {
    // A decimal goes by way of its digits, so that it is rounded only once.
    const number = type.startsWith('decimal') ? `double(string(${column}))` : `double(${column})`;
    // A whole number loses its `.0`, as it does in JavaScript.
    const digits = `IF(${column} % 1 = 0, string(bigint(${column})), string(${number}))`;
    return { text: asText(digits), number };
  }
  if (type.endsWith('int')) return { text: asText(column), number: `double(${column})` };
  return { text: asText(column) };
}

export function isPointStruct(type: string): boolean {
  return /^struct<x:.+,y:/.test(type);
}

/** Null becomes empty text, which counts as missing. */
function asText(expression: string): string {
  return `coalesce(trim(cast(${expression} AS STRING)), '')`;
}
