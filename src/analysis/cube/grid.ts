// How points fall into square cells.

import { normalised, type Rectangle } from '../geometry/geometry.js';

/** Keeps 40.73 in cell 4073, although 40.73 / 0.01 is 4072.9999999999995. */
export const NUDGE = 1e-9;

/** Cells from `minX`, `minY` to `maxX`, `maxY`, those included. */
export interface CellBox {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

export const EVERYWHERE: CellBox = { minX: -1e9, minY: -1e9, maxX: 1e9, maxY: 1e9 };

export interface Grid {
  kind: 'grid';
  /** In degrees. */
  sizeX: number;
  sizeY: number;
  nudge: number;
  /** Set where a cell stands for the position at its middle. */
  isOfPositions?: boolean;
  /** The study area. Without one, it is the cells that ever hold a point. */
  box?: CellBox;
  /** Set where the box's outermost cells hold only their points within this. */
  clip?: Rectangle;
}

/** The column of a longitude, or the row of a latitude. */
export function cellOf(degrees: number, size: number, nudge: number): number {
  return Math.floor(degrees / size + nudge) | 0;
}

/** The cells whose interior a rectangle overlaps. */
export function cellsOverlapping(bounds: Rectangle, sizeX: number, sizeY: number): CellBox {
  const [west, south, east, north] = normalised(bounds);
  const minX = Math.floor(west / sizeX + NUDGE);
  const minY = Math.floor(south / sizeY + NUDGE);
  const maxX = Math.ceil(east / sizeX - NUDGE) - 1;
  const maxY = Math.ceil(north / sizeY - NUDGE) - 1;
  return { minX, minY, maxX: Math.max(minX, maxX), maxY: Math.max(minY, maxY) };
}

export function columnsIn({ minX, maxX }: CellBox): number {
  return maxX - minX + 1;
}

export function rowsIn({ minY, maxY }: CellBox): number {
  return maxY - minY + 1;
}

export function placesIn(box: CellBox): number {
  return columnsIn(box) * rowsIn(box);
}

/** `cell · size` without float noise: 40.735, not 40.735000000000007. */
export function degreesAt(cell: number, size: number): number {
  return Number((cell * size).toPrecision(14));
}
