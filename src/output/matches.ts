// The result of a query: its matches, or their number.

import type { Geometry } from 'geojson';
import type { Deferred, Engine, Matches } from '../engine/engine.js';
import { lineGeometry, pointGeometry } from './geometry.js';
import type { Row, Table } from './table.js';

/** The two ways to answer a query. Only one of them is taken. */
interface Search {
  count(): Deferred<number>;
  matches(): Matches;
}

export interface Query extends Search {
  /** The task's name as it was typed, which heads a count. */
  name: string;
  columns: string[];
}

interface QueryResult {
  table: Table;
  statistics: { matches: number };
}

export function answerQuery(query: Query, countOnly: boolean, engine: Engine['name']): Deferred<QueryResult> {
  if (!countOnly) return async () => listMatches(query, engine);
  const count = query.count();
  return async () => {
    const matches = await count();
    const onlyRow = [matches];
    return { table: { columns: [query.name], header: true, rows: [[onlyRow]] }, statistics: { matches } };
  };
}

function listMatches({ columns, matches }: Query, engine: Engine['name']): QueryResult {
  const statistics = { matches: 0 };
  async function* rows() {
    for await (const some of matches()) {
      statistics.matches += some.length;
      // A plain query is a join with one rectangle or point, which its rows leave out.
      yield columns.length === 2 ? some.map((match) => match.slice(0, 2)) : some;
    }
  }
  return {
    table: { columns, header: false, rows: rows(), unordered: engine === 'spark', geometry: matchGeometry },
    statistics,
  };
}

/** A pair of points is the line between them. Any other match lies at its point. */
function matchGeometry(row: Row): Geometry {
  const [x, y, otherX, otherY] = row as number[];
  return row.length === 4 ? lineGeometry(x, y, otherX, otherY) : pointGeometry(x, y);
}
