import { boxAround, type Point } from '../geometry/geometry.js';

/** A regular grid over some boxes. A larger coordinate never falls in an earlier cell, which keeps lookups exact. */
export interface Frame {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
  columns: number;
  rows: number;
  /** Cells per unit. */
  scaleX: number;
  scaleY: number;
}

/**
 * The finest grid of about `cells` cells at most in which the boxes together touch no more than `entries`. Lines that
 * travel so far along x and y count too, with the cells that they pass.
 */
export function frameFor(boxes: Float64Array, cells: number, entries: number, travel: Point = [0, 0]): Frame {
  const [minX, minY, maxX, maxY] = boxAround([boxes]);
  const aspect = (maxX - minX) / (maxY - minY) || 1;
  for (let target = cells; ; target /= 4) {
    const columns = Math.ceil(Math.min(Math.sqrt(target * aspect), target));
    const rows = Math.ceil(target / columns);
    const scaleX = scaleOver(minX, maxX, columns);
    const scaleY = scaleOver(minY, maxY, rows);
    const cellsPassed = travel[0] * scaleX + travel[1] * scaleY;
    if (cellsTouched(boxes, scaleX, scaleY) + cellsPassed <= entries || target <= 1) {
      return { minX, minY, maxX, maxY, columns, rows, scaleX, scaleY };
    }
  }
}

/** An estimate, summed over the boxes. */
function cellsTouched(boxes: Float64Array, scaleX: number, scaleY: number): number {
  let touched = 0;
  for (let at = 0; at < boxes.length; at += 4) {
    const columns = (boxes[at + 2] - boxes[at]) * scaleX + 1;
    const rows = (boxes[at + 3] - boxes[at + 1]) * scaleY + 1;
    touched += columns * rows;
  }
  return touched;
}

/** Cells per unit, a little short so that `max` falls in the last cell and not beyond. */
export function scaleOver(min: number, max: number, cells: number): number {
  const scale = (cells - 0.001) / (max - min);
  return Number.isFinite(scale) ? scale : 0;
}

export function columnOf(frame: Frame, x: number): number {
  return ((x - frame.minX) * frame.scaleX) | 0;
}

export function rowOf(frame: Frame, y: number): number {
  return ((y - frame.minY) * frame.scaleY) | 0;
}

export function isInFrame(frame: Frame, x: number, y: number): boolean {
  return x >= frame.minX && x <= frame.maxX && y >= frame.minY && y <= frame.maxY;
}
