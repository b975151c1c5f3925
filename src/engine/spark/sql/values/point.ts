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

export function pointOf(query: QueryBuilder, { text }: Field, latitudeFirst: boolean): PointSql {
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
  return {
    x: query.addColumn(finiteOrNull(x, query.bind)),
    y: query.addColumn(finiteOrNull(y, query.bind)),
    isEmpty: `(isnan(${x}) OR isnan(${y}) OR ${text} RLIKE ${ignoringCase(EMPTY_WKT)})`,
  };
}
