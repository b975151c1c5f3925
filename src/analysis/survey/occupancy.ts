import { giStar, spreadOf } from '../cube/scorer.js';
import type { CellBox } from '../places/grid.js';
import { placesIn } from '../places/grid.js';
import { moments } from '../statistics/moments.js';
import { sumOf } from '../statistics/quantiles.js';
import type { PairCounts } from './pair-counts.js';

/** About where false discovery control draws its line. */
const HOT_Z = 3;

/** How points would lie in a study area's places. */
export interface Occupancy {
  places: number;
  /** The mean number of places in a block. */
  meanBlockSize: number;
  /** These three leave far-off points out. */
  corePlaces: number;
  /** The share of the points in places without a neighbour. */
  isolatedShare: number;
  /** The share of the points in places that would be hot over the whole period. */
  hotShare: number;
}

/** From the points per cell: all of them, and those that are not far off. */
export function occupancyOfCells(all: PairCounts, core: PairCounts, box: CellBox | undefined): Occupancy {
  const { x, y, counts } = core.entries();
  const points = sumOf(counts);
  const population = { cellCount: core.size, ...moments(counts, core.size) };
  let isolatedPoints = 0;
  let hotPoints = 0;
  for (let cell = 0; cell < core.size; cell++) {
    const { size, sum } = blockAround(core, x[cell], y[cell]);
    if (size === 1) isolatedPoints += counts[cell];
    if (giStar(sum, size, population.mean, spreadOf(size, population)) >= HOT_Z) hotPoints += counts[cell];
  }
  const ofCore = { corePlaces: core.size, hotShare: hotPoints / points };
  if (box) return { ...ofCore, places: placesIn(box), meanBlockSize: meanBlockIn(box), isolatedShare: 0 };
  return { ...ofCore, places: all.size, meanBlockSize: meanBlockAmong(all), isolatedShare: isolatedPoints / points };
}

function blockAround(cells: PairCounts, x: number, y: number): { size: number; sum: number } {
  let size = 0;
  let sum = 0;
  for (let column = x - 1; column <= x + 1; column++) {
    for (let row = y - 1; row <= y + 1; row++) {
      const count = cells.get(column, row);
      if (count > 0) size++;
      sum += count;
    }
  }
  return { size, sum };
}

function meanBlockAmong(cells: PairCounts): number {
  const { x, y } = cells.entries();
  return x.reduce((sizes, column, cell) => sizes + blockAround(cells, column, y[cell]).size, 0) / cells.size;
}

function meanBlockIn({ minX, minY, maxX, maxY }: CellBox): number {
  const meanSpan = (cells: number) => 3 - 2 / cells;
  return meanSpan(maxX - minX + 1) * meanSpan(maxY - minY + 1);
}
