// The four spatial queries. Each plain query is its join with a single rectangle or point.

import type { Geometry } from 'geojson';
import type { Distance, Point } from '../analysis/geometry.js';
import type { Deferred, Matches, PointSet } from '../engine/engine.js';
import type { InputOptions } from '../input/columns/columns.js';
import { readCorners } from '../input/zones/read.js';
import { usageError } from '../messages/errors.js';
import { inputOptions, outputOptions } from '../options/common.js';
import { readAs, toggle, type ValuesOf } from '../options/option.js';
import * as syntax from '../options/syntax.js';
import { lineGeometry, pointGeometry } from '../output/geojson.js';
import { type Context, defineTask, type Result } from './task.js';

const queryOptions = {
  count: toggle('--count', "write the task's name and the number of rows, not the rows"),
  ...outputOptions,
  ...inputOptions,
};

const DISTANCES = `A bare distance is planar, in the coordinates' units. With m, km or mi it is along the globe.`;

export const rangeQuery = defineTask({
  name: 'rangequery',
  summary: 'the points in a rectangle',
  details: 'Edges are inside, and the corners may come in either order.\nRows: x,y, in the order of the file.',
  arguments: ['points', 'x1,y1,x2,y2'],
  options: queryOptions,
  plan([path, text], options, name) {
    const answer = answerer(name, options, ['x', 'y']);
    const corners = Float64Array.from(readAs(syntax.rectangle, name, text));
    return {
      pointPaths: [path],
      prepare: async (context) => answer(context, inRectangles(await open(context, path, options), corners)),
    };
  },
});

export const rangeJoinQuery = defineTask({
  name: 'rangejoinquery',
  summary: 'every point with every rectangle that holds it',
  details: `The rectangles, x1,y1,x2,y2 on each line, are held in memory; the points are streamed.
Rows: x,y,x1,y1,x2,y2, in the order of the points, then of the rectangles.`,
  arguments: ['points', 'rectangles'],
  options: queryOptions,
  plan([path, rectanglesPath], options, name) {
    const answer = answerer(name, options, ['x', 'y', 'x1', 'y1', 'x2', 'y2']);
    return {
      pointPaths: [path],
      localPaths: [rectanglesPath],
      async prepare(context) {
        const corners = await readCorners(context.sources, rectanglesPath);
        if (corners.length === 0) context.warn(`${rectanglesPath} has no rectangles`);
        return answer(context, inRectangles(await open(context, path, options), corners));
      },
    };
  },
});

export const distanceQuery = defineTask({
  name: 'distancequery',
  summary: 'the points within a distance of a point',
  details: `${DISTANCES}\nRows: x,y, in the order of the file.`,
  arguments: ['points', 'x,y', 'distance'],
  options: queryOptions,
  plan([path, centreText, distanceText], options, name) {
    const answer = answerer(name, options, ['x', 'y']);
    const centre = readAs(syntax.point, name, centreText);
    const distance = readAs(syntax.distance, name, distanceText);
    syntax.checkInDegrees(name, centre, distance);
    return {
      pointPaths: [path],
      prepare: async (context) => answer(context, near(await open(context, path, options, distance), centre, distance)),
    };
  },
});

export const distanceJoinQuery = defineTask({
  name: 'distancejoinquery',
  summary: 'every pair of points within a distance',
  details: `${DISTANCES}
The second file is held in memory and the first is streamed, so put the smaller one second.
Rows: x1,y1,x2,y2, in the order of the first file, then of the second.`,
  arguments: ['points', 'other-points', 'distance'],
  options: queryOptions,
  plan([path, othersPath, distanceText], options, name) {
    const answer = answerer(name, options, ['x1', 'y1', 'x2', 'y2']);
    const distance = readAs(syntax.distance, name, distanceText);
    return {
      pointPaths: [path, othersPath],
      async prepare(context) {
        const points = await open(context, path, options, distance);
        return answer(context, near(points, await open(context, othersPath, options, distance), distance));
      },
    };
  },
});

/** The two ways to answer a query. Only one of them is taken. */
interface Search {
  count(): Deferred<number>;
  matches(): Matches;
}

function open(context: Context, path: string, options: InputOptions, distance?: Distance): Promise<PointSet> {
  return context.open({
    path,
    options,
    needs: { time: 'no', position: distance?.metric === 'great circle' ? 'degrees' : 'any' },
  });
}

function inRectangles(points: PointSet, corners: Float64Array): Search {
  return { count: () => points.countInRectangles(corners), matches: () => points.inRectangles(corners) };
}

function near(points: PointSet, others: PointSet | Point, distance: Distance): Search {
  return { count: () => points.countNear(others, distance), matches: () => points.near(others, distance) };
}

function answerer(name: string, options: ValuesOf<typeof queryOptions>, columns: string[]) {
  if (options.count && options.format === 'geojson')
    throw usageError(`${name}: a count has no geometry`, 'Leave out --count or --format geojson.');

  return (context: Context, search: Search): Deferred<Result> => {
    const count = options.count ? search.count() : undefined;
    return async () => {
      if (count) {
        const matches = await count();
        return { table: { columns: [name], header: true, rows: [[[matches]]] }, statistics: { matches } };
      }
      const statistics = { matches: 0 };
      async function* rows() {
        for await (const some of search.matches()) {
          statistics.matches += some.length;
          yield columns.length === 2 ? some.map((match) => match.slice(0, 2)) : some;
        }
      }
      const unordered = context.engine === 'spark';
      return {
        table: { columns, header: false, rows: rows(), unordered, geometry: (row) => geometryOf(row as number[]) },
        statistics,
      };
    };
  };
}

/** A pair of points is the line between them. Any other match lies at its point. */
function geometryOf(row: number[]): Geometry {
  return row.length === 4 ? lineGeometry(row[0], row[1], row[2], row[3]) : pointGeometry(row[0], row[1]);
}
