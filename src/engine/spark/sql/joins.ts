// Spatial joins as equality joins on grid buckets, so that Spark never compares all pairs.

import {
  type Distance,
  EARTH_RADIUS_KM,
  type Point,
  RADIANS_PER_DEGREE,
  straightLength,
} from '../../../analysis/geometry.js';
import type { Bind } from './statement.js';

/**
 * Buckets per unit for each rectangle: a power of four at which it spans at most five a side. Large and small
 * rectangles thus get grids of their own, and a point is looked up once in each.
 */
export function bucketScales(corners: Float64Array): Float64Array {
  return Float64Array.from({ length: corners.length / 4 }, (_, box) => {
    const [x1, y1, x2, y2] = corners.subarray(4 * box, 4 * box + 4);
    const side = Math.max(Math.abs(x2 - x1), Math.abs(y2 - y1), (Math.abs(x1) + Math.abs(y1)) / 2 ** 24, 2 ** -40);
    return 4 ** -Math.min(511, Math.floor(Math.log2(side) / 2));
  });
}

/** A FROM clause. `boxes` has `id`, `x1`, `y1`, `x2`, `y2` and `scale`. */
export function inBoxes(points: string, boxes: string, scales: number[], bind: Bind): string {
  const span = (from: string, to: string) => `explode(sequence(floor(${from} * scale), floor(${to} * scale)))`;
  return `(SELECT x, y, explode(array(${scales.map(bind).join(', ')})) AS level FROM (${points}))
    JOIN (SELECT *, ${span('y1', 'y2')} AS by FROM (SELECT *, ${span('x1', 'x2')} AS bx FROM ${boxes}))
    ON level = scale AND floor(x * level) = bx AND floor(y * level) = by
      AND x BETWEEN least(x1, x2) AND greatest(x1, x2) AND y BETWEEN least(y1, y2) AND greatest(y1, y2)`;
}

/** A FROM clause that has `x`, `y`, `ox` and `oy`. */
export function nearOthers(points: string, others: string | Point, distance: Distance, bind: Bind): string {
  if (typeof others !== 'string') {
    return `(SELECT x, y, ${bind(others[0])} AS ox, ${bind(others[1])} AS oy FROM (${points})) WHERE ${isWithin(distance, bind)}`;
  }
  const radians = (degrees: string) => `${degrees} * ${bind(RADIANS_PER_DEGREE)}`;
  // On the sphere, buckets are cubes around it, where neither the antimeridian nor a pole is special.
  const axes =
    distance.metric === 'planar'
      ? ['x', 'y']
      : [
          `cos(${radians('y')}) * cos(${radians('x')})`,
          `cos(${radians('y')}) * sin(${radians('x')})`,
          `sin(${radians('y')})`,
        ];
  const reach = straightLength(distance) * (1 + 1e-9) + 1e-12;
  const bucket = (coordinate: string) => `floor((${coordinate}) / ${bind(2 * reach + 1e-9)})`;

  let probes = `SELECT x, y FROM (${points})`;
  for (const [i, axis] of axes.entries()) {
    const span = `sequence(${bucket(`${axis} - ${bind(reach)}`)}, ${bucket(`${axis} + ${bind(reach)}`)})`;
    probes = `SELECT *, explode(${span}) AS probe${i} FROM (${probes})`;
  }
  const homes = axes.map((axis, i) => `${bucket(axis)} AS home${i}`).join(', ');
  return `(${probes}) JOIN (SELECT x AS ox, y AS oy, ${homes} FROM (${others}))
    ON ${axes.map((_, i) => `probe${i} = home${i}`).join(' AND ')} AND ${isWithin(distance, bind)}`;
}

/** The formulas of analysis/geometry.ts, operation for operation. */
function isWithin({ metric, length }: Distance, bind: Bind): string {
  if (metric === 'planar') return `sqrt((x - ox) * (x - ox) + (y - oy) * (y - oy)) <= ${bind(length)}`;
  const radians = (degrees: string) => `((${degrees}) * ${bind(RADIANS_PER_DEGREE)})`;
  const across = `sin(${radians(`ox - x - 360 * floor((ox - x) / 360 + ${bind(0.5)})`)} / 2)`;
  const along = `sin(${radians('oy - y')} / 2)`;
  const cosines = `IF(abs(y) = 90 OR abs(oy) = 90, 0, cos(${radians('y')}) * cos(${radians('oy')}))`;
  return `${bind(2 * EARTH_RADIUS_KM)} * asin(least(1, sqrt(${along} * ${along} + ${cosines} * ${across} * ${across}))) <= ${bind(length)}`;
}
