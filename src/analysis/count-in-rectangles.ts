// Counts the points in each rectangle: the range join of hot zones, without a single pair being made.
//
// Up to a few hundred rectangles, no point is compared with any of them. Their edges cut each axis into slabs, and so
// the plane into cells that each lie wholly inside or outside every rectangle. A point adds one to its cell, and at the
// end each rectangle reads its count off a summed-area table. engine/counters/ has the loop over the points, which is
// `slabOf` for x and for y, in WebAssembly.
//
// That table grows with the square of the rectangles. Beyond it, a point looks its rectangles up in a grid, and where
// very many overlap, a sweep counts them.

import { checkpoint, inSlices } from '../base/checkpoint.js';
import type { Reducer } from './geometry/points.js';
import { scaleOver } from './indexes/frame.js';
import { buildGrid, cutsOf, gridFinder, hasLongList, orderedBoxes, type RectangleGrid } from './indexes/rectangles.js';
import { buildSweep, type Sweep, SweepCounter } from './indexes/sweep.js';

const MOST_SLAB_RECTANGLES = 600;
const LOOKUP_SIZE = 1 << 13;
/** A lookup passes the cuts in its step one by one. */
const MOST_CUTS_TO_SCAN = 16;

interface SlabAxis {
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
  x: SlabAxis;
  y: SlabAxis;
}

export interface RectangleIndex extends RectangleGrid {
  kind: 'rectangles';
  sweep?: Sweep;
}

/** `corners` has x1, y1, x2, y2 of each. */
export async function indexForCounting(corners: Float64Array): Promise<SlabIndex | RectangleIndex> {
  const boxes = orderedBoxes(corners);
  if (boxes.length <= 4 * MOST_SLAB_RECTANGLES) {
    const x = slabAxis(cutsOf(boxes, 0));
    const y = slabAxis(cutsOf(boxes, 1));
    if (x && y) return { kind: 'slabs', boxes, x, y };
  }
  const grid = buildGrid(boxes);
  await checkpoint();
  return { kind: 'rectangles', ...grid, sweep: hasLongList(grid) ? await buildSweep(boxes) : undefined };
}

/** Nothing if the edges crowd together, so that finding a slab would be slow. */
function slabAxis(edges: Float64Array): SlabAxis | undefined {
  const cuts = Float64Array.from(new Set([...edges, Infinity])).sort();
  const min = cuts[0];
  const scale = scaleOver(min, cuts[cuts.length - 2], LOOKUP_SIZE);
  if (scale === 0) return undefined;

  const lookup = new Int32Array(LOOKUP_SIZE);
  let filled = 0;
  for (let slab = 0; slab < cuts.length - 1; slab++) {
    const step = ((cuts[slab] - min) * scale) | 0;
    lookup.fill(slab, filled, step + 1);
    filled = step + 1;
    if (slab - lookup[step] > MOST_CUTS_TO_SCAN) return undefined;
  }
  return { cuts, lookup, min, scale };
}

function slabOf({ cuts, lookup, min, scale }: SlabAxis, value: number): number {
  let slab = lookup[((value - min) * scale) | 0];
  while (value >= cuts[slab]) slab++;
  return slab;
}

/** The count of each rectangle, from those of the cells, row by row. Overwrites `counts` with running sums. */
export function sumSlabs({ boxes, x, y }: SlabIndex, counts: Float64Array): Float64Array {
  const columns = x.cuts.length;
  // The first row and column lie outside every rectangle, and serve as the zero border of the table.
  counts.fill(0, 0, columns);
  for (let row = columns; row < counts.length; row += columns) sumRow(counts, row, columns);

  return Float64Array.from({ length: boxes.length / 4 }, (_, box) => {
    const left = slabOf(x, boxes[4 * box]) - 1;
    const right = slabOf(x, boxes[4 * box + 2]);
    const below = (slabOf(y, boxes[4 * box + 1]) - 1) * columns;
    const top = slabOf(y, boxes[4 * box + 3]) * columns;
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

/** For more rectangles than slabs can take. */
export function rectangleCounter(index: RectangleIndex): Reducer<Float64Array> {
  const counts = new Float64Array(index.boxes.length / 4);
  const sweeper = index.sweep && new SweepCounter(index.sweep, counts);
  const { find, found, prefetch } = gridFinder(index, (x, y) => {
    sweeper?.add(x, y);
    return 0;
  });
  return {
    async add({ x, y, count }) {
      if (sweeper && !sweeper.hasRoomFor(count)) await sweeper.flush();
      await inSlices(count, (from, to) => {
        prefetch?.(x, y, from, to);
        for (let point = from; point < to; point++) {
          const matches = find(x[point], y[point]);
          for (let match = 0; match < matches; match++) counts[found[match]]++;
        }
      });
    },
    async finish() {
      await sweeper?.flush();
      return counts;
    },
  };
}
