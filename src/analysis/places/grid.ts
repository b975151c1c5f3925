// How points fall into space-time cells.

import { addMonths, DAY } from '../calendar.js';
import { normalised, type Rectangle } from '../geometry.js';

/** Keeps 40.73 in cell 4073, although 40.73 / 0.01 is 4072.9999999999995. */
export const NUDGE = 1e-9;
const AVERAGE_MONTH = 30.436875 * DAY;

/** Cells from `minX`, `minY` to `maxX`, `maxY`, those included. */
export interface CellBox {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

/** Equal steps from an origin, within the times from `from` up to `to`. */
export interface Period {
  unit: 'seconds' | 'months';
  length: number;
  origin: number;
  from: number;
  to: number;
}

export interface Grid {
  sizeX: number;
  sizeY: number;
  nudge: number;
  /** Without one, any cell can hold points. */
  box?: CellBox;
  steps: Period | 'none' | 'day of month';
}

/** The cells whose interior a rectangle overlaps. */
export function cellsOverlapping(bounds: Rectangle, sizeX: number, sizeY: number): CellBox {
  const [x1, y1, x2, y2] = normalised(bounds);
  const [minX, minY] = [Math.floor(x1 / sizeX + NUDGE), Math.floor(y1 / sizeY + NUDGE)];
  const last = (edge: number, size: number) => Math.ceil(edge / size - NUDGE) - 1;
  return { minX, minY, maxX: Math.max(minX, last(x2, sizeX)), maxY: Math.max(minY, last(y2, sizeY)) };
}

export function placesIn({ minX, minY, maxX, maxY }: CellBox): number {
  return (maxX - minX + 1) * (maxY - minY + 1);
}

/** `cell · size` without float noise: 40.735, not 40.735000000000007. */
export function degreesAt(cell: number, size: number): number {
  return Number((cell * size).toPrecision(14));
}

export function stepStart({ unit, length, origin }: Period, step: number): number {
  return unit === 'months' ? addMonths(origin, step * length) : origin + step * length;
}

/** A function from a time to its step. */
export function stepFinder(period: Period): (time: number) => number {
  const { unit, length, origin } = period;
  if (unit === 'seconds') return (time) => Math.floor((time - origin) / length);
  const starts = new Map<number, number>();
  const start = (step: number) => starts.get(step) ?? (starts.set(step, stepStart(period, step)).get(step) as number);
  return (time) => {
    const guess = Math.floor((time - origin) / (AVERAGE_MONTH * length));
    if (time < start(guess)) return guess - 1;
    return time < start(guess + 1) ? guess : guess + 1;
  };
}
