// What a survey says about where the points are, and about the grids that could be laid over them.

import { type CellBox, cellOf, type Grid, placesIn } from '../cube/grid.js';
import { PairTable } from '../cube/pair-table.js';
import { cosine, KM_PER_DEGREE, type Rectangle, widen } from '../geometry/geometry.js';
import { giStar, spreadOf } from '../gi-star.js';
import { indexBeyond, moments, sumOf } from '../statistics/summaries.js';
import { BINS_PER_DEGREE, type Survey } from './survey.js';

/** The middle of the points runs from this share of them to one minus it, along each axis. */
const OUTER_SHARE = 0.05;
/** A point is far off if it lies beyond the middle by this many times the middle's size. */
const FAR_OFF = 3;
/** Coordinates are rounded if this share of the points lies on a lattice. */
const ROUNDED_SHARE = 0.9;
/** In degrees, coarsest first. Finer rounding, under about 10 m, does not matter to any cell. */
const ROUNDINGS = [
  10,
  5,
  2.5,
  2,
  1,
  0.5,
  0.25,
  0.2,
  0.1,
  0.05,
  0.025,
  0.02,
  1 / 60,
  0.01,
  0.005,
  0.002,
  0.001,
  0.0005,
  0.0001,
];

export class Footprint {
  readonly points: number;
  /** The width of the survey's bins, in degrees. */
  readonly precision: number;
  /** Around all points but the far-off ones. */
  readonly core: Rectangle;
  /** Of the median point, to a whole degree. */
  readonly latitude: number;
  readonly #x: Float64Array;
  readonly #y: Float64Array;
  readonly #counts: Float64Array;
  readonly #isInCore: Uint8Array;

  constructor({ points, shift, bins }: Survey) {
    this.precision = 2 ** shift / BINS_PER_DEGREE;
    // A rounded coordinate lies on a cell's lower edge. Its bin's upper corner is in that same cell.
    const upperEdge = (bin: number) => (bin + 1) * this.precision;
    this.#x = new Float64Array(bins.x).map(upperEdge);
    this.#y = new Float64Array(bins.y).map(upperEdge);
    this.#counts = bins.counts;
    this.points = points;
    this.core = this.#findCore();
    this.latitude = Math.round(this.#middleOf(this.#y, 0.5)[0]);
    this.#isInCore = new Uint8Array(bins.counts.length).map(
      (_, bin) => +isInside(this.core, this.#x[bin], this.#y[bin]),
    );
  }

  /** The spacing in degrees to which the coordinates were rounded, if they were. */
  rounding(): number | undefined {
    const [west, south, east, north] = this.core;
    const size = Math.max(east - west, north - south);
    const detectable = ROUNDINGS.filter((spacing) => spacing >= 8 * this.precision && spacing <= size + this.precision);
    return detectable.find((spacing) => this.#liesOnLattice(this.#x, spacing) && this.#liesOnLattice(this.#y, spacing));
  }

  /** The longer side of the middle of the points, which may lie across the antimeridian. */
  get spanKm(): number {
    const lengthOf = ([low, high]: number[]) => high - low;
    const eastwards = this.#x.map((lon) => (lon < 0 ? lon + 360 : lon));
    const width = Math.min(lengthOf(this.#middleOf(this.#x)), lengthOf(this.#middleOf(eastwards)));
    return KM_PER_DEGREE * Math.max(width * cosine(this.latitude), lengthOf(this.#middleOf(this.#y)));
  }

  /** How many are in each cell that has any, the most first. */
  fullestCells({ sizeX, sizeY }: Grid, counted: 'points' | 'bins'): Float64Array {
    const cells = new PairTable();
    for (const [bin, count] of this.#counts.entries()) {
      cells.add(cellOf(this.#x[bin], sizeX, 0), cellOf(this.#y[bin], sizeY, 0), counted === 'points' ? count : 1);
    }
    return cells.entries().counts.sort().reverse();
  }

  occupancyOf({ sizeX, sizeY, box }: Grid): Occupancy {
    const core = new PairTable();
    const all = new PairTable();
    for (let bin = 0; bin < this.#counts.length; bin++) {
      const column = cellOf(this.#x[bin], sizeX, 0);
      const row = cellOf(this.#y[bin], sizeY, 0);
      (this.#isInCore[bin] ? core : all).add(column, row, this.#counts[bin]);
    }
    // A cell at a time, as there are far fewer of those.
    const { x, y, counts } = core.entries();
    for (let cell = 0; cell < counts.length; cell++) all.add(x[cell], y[cell], counts[cell]);
    return occupancyOfCells(all, core, box);
  }

  #findCore(): Rectangle {
    const [west, east] = this.#middleOf(this.#x);
    const [south, north] = this.#middleOf(this.#y);
    // Where nearly all points share one position, the others are all that there is to see.
    const reach = FAR_OFF * Math.max(east - west, north - south) || Infinity;
    const fence: Rectangle = [west - reach, south - reach, east + reach, north + reach];
    const core: Rectangle = [west, south, east, north];
    for (let bin = 0; bin < this.#counts.length; bin++) {
      const x = this.#x[bin];
      const y = this.#y[bin];
      if (isInside(fence, x, y)) widen(core, x, y, x, y);
    }
    return core;
  }

  #middleOf(coordinates: Float64Array, outerShare = OUTER_SHARE): [low: number, high: number] {
    const countAt = new Map<number, number>();
    for (let bin = 0; bin < coordinates.length; bin++) {
      countAt.set(coordinates[bin], (countAt.get(coordinates[bin]) ?? 0) + this.#counts[bin]);
    }
    const ascending = Float64Array.from(countAt.keys()).sort();
    const counts = ascending.map((coordinate) => countAt.get(coordinate) as number);
    const passed = outerShare * this.points;
    return [ascending[indexBeyond(counts, passed)], ascending[indexBeyond(counts, this.points - passed)]];
  }

  /** Whether the coordinates are multiples of the spacing, or else lie halfway between those, as cells' centres do. */
  #liesOnLattice(coordinates: Float64Array, spacing: number): boolean {
    let onLines = 0;
    let onCentres = 0;
    // Coordinates that were printed with few digits, or held in single precision, miss their lines a little.
    const tolerance = Math.max(this.precision / spacing, 0.01);
    for (let bin = 0; bin < coordinates.length; bin++) {
      const position = (coordinates[bin] - this.precision / 2) / spacing;
      const offset = Math.abs(position - Math.round(position));
      if (offset <= tolerance) onLines += this.#counts[bin];
      if (offset >= 0.5 - tolerance) onCentres += this.#counts[bin];
    }
    return Math.max(onLines, onCentres) >= ROUNDED_SHARE * this.points;
  }
}

function isInside(box: Rectangle, x: number, y: number): boolean {
  return x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3];
}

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
function occupancyOfCells(all: PairTable, core: PairTable, box: CellBox | undefined): Occupancy {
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

function blockAround(cells: PairTable, x: number, y: number): { size: number; sum: number } {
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

function meanBlockAmong(cells: PairTable): number {
  const { x, y } = cells.entries();
  return x.reduce((sizes, column, cell) => sizes + blockAround(cells, column, y[cell]).size, 0) / cells.size;
}

function meanBlockIn({ minX, minY, maxX, maxY }: CellBox): number {
  const meanSpan = (cells: number) => 3 - 2 / cells;
  return meanSpan(maxX - minX + 1) * meanSpan(maxY - minY + 1);
}
