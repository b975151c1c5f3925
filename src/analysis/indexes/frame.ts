import { sharedDoubles } from '../shared-arrays.js';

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

/** Rectangles as minX, minY, maxX, maxY. */
export function orderedBoxes(corners: Float64Array): Float64Array {
  const boxes = sharedDoubles(corners.length);
  for (let at = 0; at < corners.length; at++) {
    boxes[at] = at & 2 ? Math.max(corners[at], corners[at - 2]) : Math.min(corners[at], corners[at + 2]);
  }
  return boxes;
}

/** The finest grid of about `cells` cells at most in which the boxes together touch no more than `entries`. */
export function frameFor(boxes: Float64Array, cells: number, entries: number): Frame {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < boxes.length; at += 4) {
    minX = Math.min(minX, boxes[at]);
    minY = Math.min(minY, boxes[at + 1]);
    maxX = Math.max(maxX, boxes[at + 2]);
    maxY = Math.max(maxY, boxes[at + 3]);
  }
  const aspect = (maxX - minX) / (maxY - minY) || 1;
  for (let target = cells; ; target /= 4) {
    const columns = Math.ceil(Math.min(Math.sqrt(target * aspect), target));
    const rows = Math.ceil(target / columns);
    const [scaleX, scaleY] = [scaleOver(minX, maxX, columns), scaleOver(minY, maxY, rows)];
    let touched = 0;
    for (let at = 0; at < boxes.length; at += 4) {
      touched += ((boxes[at + 2] - boxes[at]) * scaleX + 1) * ((boxes[at + 3] - boxes[at + 1]) * scaleY + 1);
    }
    if (touched <= entries || target <= 1) return { minX, minY, maxX, maxY, columns, rows, scaleX, scaleY };
  }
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
