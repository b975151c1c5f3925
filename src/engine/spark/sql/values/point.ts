// A point in one column, in SQL, by the rules of input/columns/values/point.ts. What cannot be read is null.

import { EMPTY_WKT, GEOJSON, HEX_WKB, PAIR, WKT } from '../../../../input/columns/values/point.js';
import type { QueryBuilder } from '../query-builder.js';
import type { Field } from './field.js';
import { finiteOrNull } from './number.js';
import { wkbPoint } from './wkb.js';

interface PointSql {
  x: string;
  y: string;
  /** Whether it is an empty geometry, which is missing rather than unreadable. */
  isEmpty: string;
}

/** The usual spelling, `(-73.98,40.75)`, which is cut at its comma without a look at the others. */
const PLAIN_PAIR = String.raw`^\(-?\d{1,9}+(?:\.\d++)?+, ?-?\d{1,9}+(?:\.\d++)?+\)\z`;

export function pointOf(query: QueryBuilder, { text }: Field, latitudeFirst: boolean): PointSql {
  const otherText = query.addColumn(`IF(${text} RLIKE ${query.bind(PLAIN_PAIR)}, NULL, ${text})`);
  const other = pointInAnySpelling(query, otherText, latitudeFirst);

  const first = `double(substr(substring_index(${text}, ',', 1), 2))`;
  const second = `double(substring_index(substring_index(${text}, ',', -1), ')', 1))`;
  const [x, y] = latitudeFirst ? [second, first] : [first, second];
  return {
    x: query.addColumn(`IF(${otherText} IS NULL, ${x}, ${finiteOrNull(other.x, query.bind)})`),
    y: query.addColumn(`IF(${otherText} IS NULL, ${y}, ${finiteOrNull(other.y, query.bind)})`),
    isEmpty: other.isEmpty,
  };
}

/** The coordinates may be NaN or infinite. */
function pointInAnySpelling(query: QueryBuilder, text: string, latitudeFirst: boolean): PointSql {
  const ignoringCase = (pattern: string) => query.bind(`(?i)${pattern}`);

  const cases = [PAIR, WKT, GEOJSON].map((pattern) => {
    const regex = ignoringCase(pattern);
    const xThenY = pattern === PAIR && latitudeFirst ? '$2 $1' : '$1 $2';
    return `WHEN ${text} RLIKE ${regex} THEN regexp_replace(${text}, ${regex}, '${xThenY}')`;
  });
  const written = query.addColumn(`CASE ${cases.join(' ')} END`);
  const hex = query.addColumn(`IF(${text} RLIKE ${ignoringCase(HEX_WKB)}, ${text}, NULL)`);
  const binary = wkbPoint(query, hex);

  const x = query.addColumn(`coalesce(double(substring_index(${written}, ' ', 1)), ${binary.x})`);
  const y = query.addColumn(`coalesce(double(substring_index(${written}, ' ', -1)), ${binary.y})`);
  return { x, y, isEmpty: `(isnan(${x}) OR isnan(${y}) OR ${text} RLIKE ${ignoringCase(EMPTY_WKT)})` };
}
