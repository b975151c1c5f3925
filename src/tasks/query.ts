// What the four queries share: their options, and a result that is their matches or the number of those.

import type { Geometry } from 'geojson';
import type { Distance } from '../analysis/geometry/geometry.js';
import { sumOf } from '../analysis/statistics/summaries.js';
import { usageError } from '../base/errors.js';
import { toggle, type ValuesOf } from '../base/options.js';
import type { Deferred, Engine, Matches, PointSet } from '../engine/engine.js';
import type { Needs } from '../input/columns/columns.js';
import { inputOptions } from '../input/options.js';
import { lineGeometry, pointGeometry } from '../output/geojson.js';
import { outputOptions, rowsOptions } from '../output/options.js';
import type { Row } from '../output/table.js';
import type { Context } from '../study/context.js';
import type { Result } from './task.js';

export const queryOptions = {
  count: toggle('--count', "write the task's name and the number of rows, not the rows"),
  ...outputOptions,
  ...inputOptions,
};

/** For the queries that have one rectangle or circle. */
export const singleQueryOptions = { ...queryOptions, ...rowsOptions };

type QueryOptions = ValuesOf<typeof queryOptions>;

export const DISTANCE_HELP =
  "A bare distance is planar, in the coordinates' units. With m, km or mi it is along the globe.";

export function checkQueryOptions(taskName: string, { count, format }: QueryOptions): void {
  if (count && format === 'geojson') {
    throw usageError(`${taskName}: a count has no geometry`, 'Leave out --count or --format geojson.');
  }
}

/** What a query asks of its rows, given the distance that it measures, if any. */
export function queryNeeds(distance?: Distance): Needs {
  return { time: 'no', position: distance?.metric === 'great circle' ? 'degrees' : 'any' };
}

/** The two ways to answer a query. Only one of them is taken. */
interface Search {
  count(): Deferred<number>;
  matches(): Matches;
}

interface Query extends Search {
  /** The task's name as it was typed, which heads a count. */
  name: string;
  columns: string[];
}

export async function answerQuery(context: Context, query: Query, options: QueryOptions): Promise<Result> {
  if (!options.count) return context.inTurn(async () => listMatches(query, context.engine));
  const matches = await context.inTurn(query.count());
  const onlyRow = [matches];
  return { table: { columns: [query.name], header: true, rows: [[onlyRow]] }, statistics: { matches } };
}

export function countPairs(points: PointSet, corners: Float64Array): Deferred<number> {
  const countEach = points.countInRectangles(corners);
  return async () => sumOf(await countEach());
}

function listMatches({ columns, matches }: Query, engine: Engine['name']): Result {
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
