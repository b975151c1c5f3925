// Points within a distance of others, as an equality join on grid buckets, so that Spark never compares all pairs.

import { tableFromArrays, tableToIPC } from 'apache-arrow';
import {
  type Distance,
  EARTH_RADIUS_KM,
  type Point,
  RADIANS_PER_DEGREE,
  straightLength,
} from '../../analysis/geometry/geometry.js';
import type { Relation } from '../connect/protocol.js';
import type { Bind, Grouping } from './query.js';

/** A FROM clause that has `x` and `y`, and the given point as `otherX` and `otherY`. */
export function nearPoint(points: string, [otherX, otherY]: Point, distance: Distance, bind: Bind): string {
  const pairs = `SELECT x, y, ${bind(otherX)} AS otherX, ${bind(otherY)} AS otherY FROM (${points})`;
  return `(${pairs}) WHERE ${isWithin(distance, bind)}`;
}

/** `isNear` is 1 or 0. */
export function byNearness([otherX, otherY]: Point, distance: Distance, bind: Bind): Grouping<'isNear'> {
  return {
    from: (points) => `SELECT *, ${bind(otherX)} AS otherX, ${bind(otherY)} AS otherY FROM (${points})`,
    keys: { isNear: `int(${isWithin(distance, bind)})` },
  };
}

/** A row for each of the `centres` that has points near it: its x and y, their number, and their weight. */
export function sumsNearQuery(points: string, centres: string, distance: Distance, bind: Bind): string {
  return `
    SELECT otherX, otherY, double(count(*)), double(sum(w))
    FROM ${joinNearPoints(points, `SELECT x, y FROM ${centres}`, distance, bind)}
    GROUP BY otherX, otherY`;
}

export function centreTable(centres: Point[]): Relation {
  const axis = (index: number) => Float64Array.from(centres, (centre) => centre[index]);
  return { localRelation: { data: tableToIPC(tableFromArrays({ x: axis(0), y: axis(1) }), 'stream') } };
}

/** A FROM clause that has the columns of the points, and `otherX` and `otherY`. */
export function joinNearPoints(points: string, others: string, distance: Distance, bind: Bind): string {
  const axes = distance.metric === 'planar' ? ['x', 'y'] : unitSphereAxes(bind);
  // The margins keep rounding from hiding a pair, and a distance of 0 from giving buckets no size.
  const reach = straightLength(distance) * (1 + 1e-9) + 1e-12;
  const bucketSize = 2 * reach + 1e-9;
  const bucketOf = (coordinate: string) => `floor((${coordinate}) / ${bind(bucketSize)})`;

  // A point probes every bucket within its reach.
  let probes = points;
  for (const [index, axis] of axes.entries()) {
    const lowest = bucketOf(`${axis} - ${bind(reach)}`);
    const highest = bucketOf(`${axis} + ${bind(reach)}`);
    probes = `SELECT *, explode(sequence(${lowest}, ${highest})) AS probe${index} FROM (${probes})`;
  }

  // Each of the others lies in one bucket, so no pair is found twice.
  const buckets = axes.map((axis, index) => `${bucketOf(axis)} AS bucket${index}`);
  const bucketedOthers = `SELECT x AS otherX, y AS otherY, ${buckets.join(', ')} FROM (${others})`;
  const sameBucket = axes.map((_, index) => `probe${index} = bucket${index}`);
  return `
    (${probes}) JOIN (${bucketedOthers})
    ON ${sameBucket.join(' AND ')}
      AND ${isWithin(distance, bind)}`;
}

/** On the sphere, buckets are cubes around it, where neither the antimeridian nor a pole is special. */
function unitSphereAxes(bind: Bind): string[] {
  const longitude = `x * ${bind(RADIANS_PER_DEGREE)}`;
  const latitude = `y * ${bind(RADIANS_PER_DEGREE)}`;
  return [`cos(${latitude}) * cos(${longitude})`, `cos(${latitude}) * sin(${longitude})`, `sin(${latitude})`];
}

/** The formulas of analysis/geometry/geometry.ts, operation for operation. */
function isWithin({ metric, length }: Distance, bind: Bind): string {
  const planarLength = 'sqrt((x - otherX) * (x - otherX) + (y - otherY) * (y - otherY))';
  const measured = metric === 'planar' ? planarLength : haversineKm(bind);
  return `${measured} <= ${bind(length)}`;
}

function haversineKm(bind: Bind): string {
  const radians = (degrees: string) => `((${degrees}) * ${bind(RADIANS_PER_DEGREE)})`;
  const lonGap = `otherX - x - 360 * floor((otherX - x) / 360 + ${bind(0.5)})`;
  const isAtPole = 'abs(y) = 90 OR abs(otherY) = 90';
  const cosines = `IF(${isAtPole}, 0, cos(${radians('y')}) * cos(${radians('otherY')}))`;
  const across = `sin(${radians(lonGap)} / 2)`;
  const along = `sin(${radians('otherY - y')} / 2)`;
  const haversine = `${along} * ${along} + ${cosines} * ${across} * ${across}`;
  return `${bind(2 * EARTH_RADIUS_KM)} * asin(least(1, sqrt(${haversine})))`;
}
