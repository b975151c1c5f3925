// From the user's options to a grid.

import type { Rectangle } from '../analysis/geometry.js';
import { cosine, EARTH_RADIUS_KM, RADIANS_PER_DEGREE } from '../analysis/geometry.js';
import type { Grid } from '../analysis/places/grid.js';
import { cellsOverlapping, NUDGE } from '../analysis/places/grid.js';
import type { PointSet } from '../engine/engine.js';
import type { StudyOptions } from '../options/study.js';

const POINTS_FOR_LATITUDE = 1000;

export async function gridFor(points: PointSet, { cellSize, bounds }: StudyOptions): Promise<Grid> {
  const [sizeX, sizeY] =
    cellSize.metric === 'planar'
      ? [cellSize.length, cellSize.length]
      : squareCellAt(await typicalLatitude(points, bounds), cellSize.length);
  return { sizeX, sizeY, nudge: NUDGE, box: bounds && cellsOverlapping(bounds, sizeX, sizeY) };
}

/** The width and height in degrees of a cell that is square on the ground at one latitude. */
function squareCellAt(latitude: number, sideKm: number): [number, number] {
  const height = sideKm / (EARTH_RADIUS_KM * RADIANS_PER_DEGREE);
  return [Math.min(360, height / cosine(latitude)), height];
}

async function typicalLatitude(points: PointSet, bounds: Rectangle | undefined): Promise<number> {
  if (bounds) return (bounds[1] + bounds[3]) / 2;
  const first = await points.first(POINTS_FOR_LATITUDE);
  return Math.round(median(first.map(({ y }) => y)));
}

function median(values: number[]): number {
  if (values.length === 0) return 0;
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
