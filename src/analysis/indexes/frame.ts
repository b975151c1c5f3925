import { sharedDoubles } from '../../base/arrays.js';
import type { Rectangle } from '../geometry/geometry.js';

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
  for (let at = 0; at < corners.length; at += 4) {
    boxes[at] = Math.min(corners[at], corners[at + 2]);
    boxes[at + 1] = Math.min(corners[at + 1], corners[at + 3]);
    boxes[at + 2] = Math.max(corners[at], corners[at + 2]);
    boxes[at + 3] = Math.max(corners[at + 1], corners[at + 3]);
  }
  return boxes;
}

/** The finest grid of about `cells` cells at most in which the boxes together touch no more than `entries`. */
export function frameFor(boxes: Float64Array, cells: number, entries: number): Frame {
  const [minX, minY, maxX, maxY] = extentOf(boxes);
  const aspect = (maxX - minX) / (maxY - minY) || 1;
  for (let target = cells; ; target /= 4) {
    const columns = Math.ceil(Math.min(Math.sqrt(target * aspect), target));
    const rows = Math.ceil(target / columns);
    const scaleX = scaleOver(minX, maxX, columns);
    const scaleY = scaleOver(minY, maxY, rows);
    if (cellsTouched(boxes, scaleX, scaleY) <= entries || target <= 1) {
      return { minX, minY, maxX, maxY, columns, rows, scaleX, scaleY };
    }
  }
}

function extentOf(boxes: Float64Array): Rectangle {
  let minX = Infinity;
  let minY = Infinity;
  let maxX = -Infinity;
  let maxY = -Infinity;
  for (let at = 0; at < boxes.length; at += 4) {
    minX = Math.min(minX, boxes[at]);
    minY = Math.min(minY, boxes[at + 1]);
    maxX = Math.max(maxX, boxes[at + 2]);
    maxY = Math.max(maxY, boxes[at + 3]);
  }
  return [minX, minY, maxX, maxY];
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
