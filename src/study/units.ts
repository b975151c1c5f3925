// Warnings about coordinates and lengths that are in different units, or in a different order.

import {
  boxAround,
  contains,
  type Distance,
  isOnGlobe,
  KM_PER_DEGREE,
  type Point,
  type Rectangle,
} from '../analysis/geometry/geometry.js';
import { grouped } from '../base/phrases.js';
import type { PointSet } from '../engine/engine.js';
import type { FileReport } from '../input/formats/format.js';
import type { Context } from './context.js';

/** In degrees, this is 500 km. */
const LEAST_SUSPECT = 5;
const POINTS_LOOKED_AT = 1000;

/** Warns of a length without a unit that, taken as degrees, spans all of the first points. */
export async function warnIfMetres(
  context: Context,
  points: PointSet,
  { metric, length }: Distance,
  flag = '',
): Promise<void> {
  if (metric !== 'planar' || length < LEAST_SUSPECT || points.files.some((file) => file.projected)) return;
  const first = await points.first(POINTS_LOOKED_AT);
  const located = first.filter(({ x, y }) => x !== 0 || y !== 0);
  const span = (values: number[]) => Math.max(...values) - Math.min(...values);
  const width = span(located.map(({ x }) => x));
  const height = span(located.map(({ y }) => y));
  if (located.length === 0 || Math.max(width, height) >= length) return;
  const written = `${flag} ${length}`.trim();
  context.warn(
    `${written} has no unit, so it means ${length} degrees, which is ${grouped(Math.round(length * KM_PER_DEGREE))} km\n  For metres, write ${written}m`,
  );
}

/** The rectangle or the point that is asked for. */
interface Shape {
  name: string;
  box: Rectangle;
}

/** Warns of a shape that seems to be written in another way than the points. */
export function warnIfMismatched(context: Context, points: PointSet, shape: Shape): void {
  warnIfUnitsDiffer(context, [points], shape);
  warnIfLatitudeFirst(context, points, shape);
}

/** A web map gives the latitude first, and a query there finds nothing. */
function warnIfLatitudeFirst(context: Context, { files }: PointSet, { name, box }: Shape): void {
  const somePoints = files.flatMap((file) => file.somePoints);
  if (somePoints.length === 0 || files.some((file) => file.projected)) return;
  const [west, south, east, north] = boxAround(somePoints);
  const margin = Math.max(east - west, north - south);
  const region: Rectangle = [west - margin, south - margin, east + margin, north + margin];
  const [x, y] = middleOf(box);
  if (contains(region, [x, y]) || !contains(region, [y, x])) return;
  context.warn(
    `${name} lies far from the points, and would lie among them with x and y swapped\n  Write the longitude first, as in ${somePoints[0]}`,
  );
}

function middleOf([x1, y1, x2, y2]: Rectangle): Point {
  return [(x1 + x2) / 2, (y1 + y2) / 2];
}

// A planar query compares coordinates as they are, which means nothing if they are in different systems.

const DEGREES = 'degrees';
const SOME_PROJECTION = 'metres or feet';

interface Side {
  name: string;
  unit: string;
}

/** Without a stated system, any numbers may be meant. */
export function warnIfUnitsDiffer(context: Context, inputs: PointSet[], shape?: Shape): void {
  const files = inputs.flatMap((points) => points.files);
  const stated = files.find(({ system, projected }) => system && (system.isConverted || projected));
  if (!stated) return;
  const one = sideOfFile(stated);
  const sides = [...files.map(sideOfFile), ...(shape ? sidesOfShape(shape) : [])];
  const other = sides.find(({ unit }) => unit !== one.unit && (unit !== SOME_PROJECTION || one.unit === DEGREES));
  if (!other) return;
  context.warn(
    `${one.name} is read in ${one.unit} and ${other.name} in ${other.unit}, so they cannot be compared as they are\n  ${remedyFor(one, shape !== undefined)}`,
  );
}

function remedyFor({ unit }: Side, hasShape: boolean): string {
  if (unit === DEGREES) return 'Give everything else in degrees too.';
  if (hasShape)
    return "Give it in the file's own units, or name the file's system with --crs to have it converted to degrees.";
  return 'A distance with a unit, such as 500m, has each file converted to degrees. So has --crs, where all files share a system.';
}

function sideOfFile({ name, projected, system }: FileReport): Side {
  return { name, unit: projected ? (system?.name ?? SOME_PROJECTION) : DEGREES };
}

/** A huge rectangle around 0,0 takes everything in either unit. */
function sidesOfShape({ name, box }: Shape): Side[] {
  const [x1, y1, x2, y2] = box;
  if (isOnGlobe(x1, y1) && isOnGlobe(x2, y2)) return [{ name, unit: DEGREES }];
  return isOnGlobe(...middleOf(box)) ? [] : [{ name, unit: SOME_PROJECTION }];
}
