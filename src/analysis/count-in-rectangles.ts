// Counts points in a few hundred rectangles without comparing a point with any of them. The rectangles' edges cut
// the plane into cells that each lie wholly inside or outside every rectangle; points are counted per cell, and each
// rectangle sums its cells at the end.

import { sharedDoubles, sharedInts } from '../base/arrays.js';
import { scaleOver } from './indexes/frame.js';

/** The table of counts grows with the square of this. */
export const MOST_SLAB_RECTANGLES = 600;
const LOOKUP_SIZE = 1 << 13;
/** A lookup passes the cuts in its step one by one. */
const MOST_CUTS_TO_SCAN = 16;

export interface Axis {
  /** Ascending, then infinity. Slab `s` holds the values below cut `s` and not below the cut before. */
  cuts: Float64Array;
  /** For each of many equal steps from `min`, the first slab that a value there can be in. */
  lookup: Int32Array;
  min: number;
  scale: number;
}

export interface SlabIndex {
  kind: 'slabs';
  boxes: Float64Array;
  x: Axis;
  y: Axis;
}

/** Nothing if the edges crowd together, so that finding a slab would be slow. */
export function buildSlabIndex(boxes: Float64Array): SlabIndex | undefined {
  const x = buildAxis(boxes, 0);
  const y = buildAxis(boxes, 1);
  if (!x || !y) return undefined;
  return { kind: 'slabs', boxes, x, y };
}

const asDouble = new Float64Array(1);
const asBits = new BigInt64Array(asDouble.buffer);

/** The next double above. An edge that includes `value` is the same as one that excludes this. */
export function nextUp(value: number): number {
  if (value === 0) return Number.MIN_VALUE;
  asDouble[0] = value;
  asBits[0] += value > 0 ? 1n : -1n;
  return asDouble[0];
}

/** `offset` is 0 for x and 1 for y. */
function buildAxis(boxes: Float64Array, offset: number): Axis | undefined {
  const distinct = new Set([Infinity]);
  for (let at = offset; at < boxes.length; at += 4) {
    distinct.add(boxes[at]);
    distinct.add(nextUp(boxes[at + 2]));
  }
  const cuts = sharedDoubles(distinct.size);
  cuts.set(Float64Array.from(distinct).sort());

  const min = cuts[0];
  const scale = scaleOver(min, cuts[cuts.length - 2], LOOKUP_SIZE);
  const lookup = sharedInts(LOOKUP_SIZE);
  let filled = 0;
  for (let slab = 0; slab < cuts.length - 1; slab++) {
    const step = ((cuts[slab] - min) * scale) | 0;
    lookup.fill(slab, filled, step + 1);
    filled = step + 1;
    if (slab - lookup[step] > MOST_CUTS_TO_SCAN) return undefined;
  }
  return scale > 0 ? { cuts, lookup, min, scale } : undefined;
}

function slabOf({ cuts, lookup, min, scale }: Axis, value: number): number {
  let slab = lookup[((value - min) * scale) | 0];
  while (value >= cuts[slab]) slab++;
  return slab;
}

/** The count of each rectangle, from those of the cells, row by row. Overwrites `counts` with running sums. */
export function sumSlabs({ boxes, x, y }: SlabIndex, counts: Float64Array): Float64Array {
  const columns = x.cuts.length;
  // The first row and column lie outside every rectangle, and serve as the zero border of a summed-area table.
  counts.fill(0, 0, columns);
  for (let row = columns; row < counts.length; row += columns) sumRow(counts, row, columns);
  return Float64Array.from({ length: boxes.length / 4 }, (_, zone) => {
    const left = slabOf(x, boxes[4 * zone]) - 1;
    const right = slabOf(x, boxes[4 * zone + 2]);
    const below = (slabOf(y, boxes[4 * zone + 1]) - 1) * columns;
    const top = slabOf(y, boxes[4 * zone + 3]) * columns;
    return counts[top + right] - counts[top + left] - counts[below + right] + counts[below + left];
  });
}

function sumRow(counts: Float64Array, row: number, columns: number): void {
  counts[row] = 0;
  let sum = 0;
  for (let at = row + 1; at < row + columns; at++) {
    sum += counts[at];
    counts[at] = sum + counts[at - columns];
  }
}
