// Points in rectangles, as an equality join on grid buckets, so that Spark never compares all pairs.
// Large and small rectangles get grids of their own, and a point is looked up once in each.

import { tableFromArrays, tableToIPC } from 'apache-arrow';
import type { Relation } from '../connect/protocol.js';
import type { Bind, Grouping } from './query.js';

/** The side that tiny rectangles count as having, so that their buckets' numbers fit a 64-bit integer. */
const SMALLEST_SIDE = 2 ** -40;
const SMALLEST_SIDE_PER_COORDINATE = 2 ** -24;
/** The highest power of four that a double holds. */
const HIGHEST_POWER = 511;
/** On a rectangle's own grid. */
const MOST_SIDE_BUCKETS = 5;
const MOST_MOVED_BUCKETS = 200_000;

interface RectangleTable {
  /** Has `id`, `x1`, `y1`, `x2`, `y2` and `scale`. */
  relation: Relation;
  /** The distinct scales, one for each grid. Never empty. */
  scales: number[];
}

/** `corners` holds four numbers for each rectangle. */
export function rectangleTable(corners: Float64Array): RectangleTable {
  const ids = Float64Array.from({ length: corners.length / 4 }, (_, id) => id);
  const coordinate = (offset: number) => ids.map((id) => corners[4 * id + offset]);
  const scale = onFewerGrids(ids.map((id) => bucketScale(corners.subarray(4 * id, 4 * id + 4))));
  const table = tableFromArrays({
    id: ids,
    x1: coordinate(0),
    y1: coordinate(1),
    x2: coordinate(2),
    y2: coordinate(3),
    scale,
  });
  return {
    relation: { localRelation: { data: tableToIPC(table, 'stream') } },
    scales: scale.length > 0 ? [...new Set(scale)] : [1],
  };
}

/** Buckets per unit: a power of four at which the rectangle spans at most five buckets a side. */
function bucketScale([x1, y1, x2, y2]: Float64Array): number {
  const longerSide = Math.max(Math.abs(x2 - x1), Math.abs(y2 - y1));
  const magnitude = Math.abs(x1) + Math.abs(y1);
  const side = Math.max(longerSide, magnitude * SMALLEST_SIDE_PER_COORDINATE, SMALLEST_SIDE);
  const power = Math.floor(Math.log2(side) / 2);
  return 4 ** -Math.min(HIGHEST_POWER, power);
}

/** Each grid costs every point a lookup, so large rectangles move to a finer one while they get few buckets there. */
function onFewerGrids(scales: Float64Array): Float64Array {
  const bucketsFrom = (least: number) =>
    scales.reduce((buckets, scale) => buckets + (scale < least ? ((MOST_SIDE_BUCKETS * least) / scale) ** 2 : 0), 0);
  const finestFirst = [...new Set(scales)].sort((a, b) => b - a);
  const least = finestFirst.find((scale) => bucketsFrom(scale) <= MOST_MOVED_BUCKETS) ?? 0;
  return scales.map((scale) => Math.max(scale, least));
}

/** A FROM clause that has `x`, `y` and the columns of `rectangles`, which is a view of a `RectangleTable`. */
export function joinRectangles(points: string, rectangles: string, scales: number[], bind: Bind): string {
  const pointsPerGrid = `
    SELECT x, y, explode(array(${scales.map(bind).join(', ')})) AS gridScale
    FROM (${points})`;
  return `(${pointsPerGrid}) JOIN ${onSameBucket(rectangles)}`;
}

/** The `rectangle` of the points that are in none is NaN. */
export function byRectangle(rectangles: string, scales: number[], bind: Bind): Grouping<'rectangle'> {
  // A row may match many times, so it is tallied by one more copy, which has no grid and matches nothing.
  const from = (points: string) => `
    SELECT *
    FROM (SELECT *, explode(array(NULL, ${scales.map(bind).join(', ')})) AS gridScale FROM (${points}))
    LEFT JOIN ${onSameBucket(rectangles)}
    WHERE gridScale IS NULL OR id IS NOT NULL`;
  return { from, keys: { rectangle: 'id' }, isTallied: 'gridScale IS NULL' };
}

function onSameBucket(rectangles: string): string {
  const rectanglesPerColumn = `SELECT *, ${eachBucket('x1', 'x2')} AS bucketX FROM ${rectangles}`;
  const rectanglesPerBucket = `SELECT *, ${eachBucket('y1', 'y2')} AS bucketY FROM (${rectanglesPerColumn})`;
  return `
    (${rectanglesPerBucket})
    ON gridScale = scale
      AND floor(x * gridScale) = bucketX
      AND floor(y * gridScale) = bucketY
      AND x BETWEEN least(x1, x2) AND greatest(x1, x2)
      AND y BETWEEN least(y1, y2) AND greatest(y1, y2)`;
}

function eachBucket(from: string, to: string): string {
  return `explode(sequence(floor(${from} * scale), floor(${to} * scale)))`;
}
