// From the user's options to a grid.

import type { Distance, Rectangle } from '../analysis/geometry.js';
import { cosine, KM_PER_DEGREE } from '../analysis/geometry.js';
import type { Grid } from '../analysis/places/grid.js';
import { cellsOverlapping, NUDGE } from '../analysis/places/grid.js';
import { median } from '../analysis/statistics/quantiles.js';
import type { PointSet } from '../engine/engine.js';
import type { StudyOptions } from '../options/study.js';

const POINTS_FOR_LATITUDE = 1000;

/** Gives the grid of any size. Cells whose size is a length are square on the ground at one latitude. */
export async function gridMaker(
  points: PointSet,
  { cellSize, bounds }: StudyOptions,
): Promise<(size: Distance) => Grid> {
  const isInDegrees = cellSize !== 'auto' && cellSize.metric === 'planar';
  const latitude = isInDegrees ? 0 : await typicalLatitude(points, bounds);
  return ({ metric, length }) => {
    const sizeY = metric === 'planar' ? length : length / KM_PER_DEGREE;
    const sizeX = metric === 'planar' ? length : Math.min(360, sizeY / cosine(latitude));
    return { sizeX, sizeY, nudge: NUDGE, box: bounds && cellsOverlapping(bounds, sizeX, sizeY) };
  };
}

async function typicalLatitude(points: PointSet, bounds: Rectangle | undefined): Promise<number> {
  if (bounds) return (bounds[1] + bounds[3]) / 2;
  const first = await points.first(POINTS_FOR_LATITUDE);
  return Math.round(median(first.map(({ y }) => y)));
}
