// Finds the rectangles that hold a point: a grid of lists. Where a list grows long, an R-tree lists the matches, or a
// sweep counts them.

import Flatbush from 'flatbush';
import { type Buckets, longestList, packBuckets } from '../../base/arrays.js';
import type { Points } from '../geometry/points.js';
import { type Finder, MOST_ITEMS_IN_CACHE, PREFETCH_BATCH } from './finder.js';
import { columnOf, type Frame, frameFor, isInFrame, rowOf } from './frame.js';
import { buildSweep, type Sweep, SweepCounter } from './sweep.js';

const LONGEST_LIST = 96;
const TREE_NODE_SIZE = 16;
/** The grid's budget, unless there are so many boxes that they need more. */
const CELLS = 4096;
const MOST_ENTRIES = 1 << 18;
const CELLS_PER_BOX = 2;
const ENTRIES_PER_BOX = 10;

interface RectangleGrid {
  boxes: Float64Array;
  frame: Frame;
  cells: Buckets;
}

export interface RectangleIndex extends RectangleGrid {
  kind: 'rectangles';
  /** If any list is long. */
  sweep?: Sweep;
}

/** For counting. */
export function* buildRectangleIndex(boxes: Float64Array): Generator<void, RectangleIndex> {
  const grid = buildGrid(boxes);
  yield;
  const sweep = longestList(grid.cells) > LONGEST_LIST ? yield* buildSweep(boxes) : undefined;
  return { kind: 'rectangles', ...grid, sweep };
}

function buildGrid(boxes: Float64Array): RectangleGrid {
  const count = boxes.length / 4;
  const cellBudget = Math.max(CELLS, CELLS_PER_BOX * count);
  const entryBudget = Math.max(MOST_ENTRIES, ENTRIES_PER_BOX * count);
  const frame = frameFor(boxes, cellBudget, entryBudget);
  const cells = packBuckets(frame.columns * frame.rows, (add) => {
    for (let box = 0; box < count; box++) {
      const left = columnOf(frame, boxes[4 * box]);
      const right = columnOf(frame, boxes[4 * box + 2]);
      const bottom = rowOf(frame, boxes[4 * box + 1]);
      const top = rowOf(frame, boxes[4 * box + 3]);
      for (let row = bottom; row <= top; row++) {
        for (let column = left; column <= right; column++) add(row * frame.columns + column, box);
      }
    }
  });
  return { boxes, frame, cells };
}

function buildTree(boxes: Float64Array): Flatbush {
  const tree = new Flatbush(boxes.length / 4, TREE_NODE_SIZE);
  for (let at = 0; at < boxes.length; at += 4) tree.add(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
  tree.finish();
  return tree;
}

export function rectangleFinder(boxes: Float64Array): Finder {
  const grid = buildGrid(boxes);
  const tree = longestList(grid.cells) > LONGEST_LIST ? buildTree(boxes) : undefined;
  const finder = gridFinder(grid, (x, y) => {
    const matches = tree?.search(x, y, x, y) ?? [];
    finder.found.set(matches);
    return matches.length;
  });
  return finder;
}

interface RectangleCounter {
  add(points: Points): void;
  /** Does, with pauses, the long work that adding so many points would do without. Before `finish`, give Infinity. */
  makeRoom?(upcoming: number): Generator<void, void>;
  finish(): Float64Array;
}

/** Counts the points in each rectangle. */
export function rectangleCounter(index: RectangleIndex): RectangleCounter {
  const counts = new Float64Array(index.boxes.length / 4);
  const sweeper = index.sweep && new SweepCounter(index.sweep, counts);
  const { find, found, prefetch } = gridFinder(index, (x, y) => {
    sweeper?.add(x, y);
    return 0;
  });
  return {
    add({ x, y, count }) {
      for (let i = 0; i < count; i++) {
        if (i % PREFETCH_BATCH === 0) prefetch?.(x, y, i, Math.min(count, i + PREFETCH_BATCH));
        for (let match = find(x[i], y[i]); match-- > 0; ) counts[found[match]]++;
      }
    },
    makeRoom: sweeper?.makeRoom.bind(sweeper),
    finish() {
      sweeper?.flush();
      return counts;
    },
  };
}

function gridFinder({ boxes, frame, cells: { starts, items } }: RectangleGrid, inLongList: Finder['find']): Finder {
  const found = new Int32Array(boxes.length / 4 + 1);
  const find = (x: number, y: number) => {
    if (!isInFrame(frame, x, y)) return 0;
    const cell = rowOf(frame, y) * frame.columns + columnOf(frame, x);
    const end = starts[cell + 1];
    if (end - starts[cell] > LONGEST_LIST) return inLongList(x, y);
    let count = 0;
    for (let at = starts[cell]; at < end; at++) {
      const box = 4 * items[at];
      // No branch: whether a candidate holds the point cannot be predicted.
      found[count] = items[at];
      count += +(x >= boxes[box]) & +(y >= boxes[box + 1]) & +(x <= boxes[box + 2]) & +(y <= boxes[box + 3]);
    }
    return count;
  };

  // Holds cells, then where their lists start, then sums that are stored only so that the reads happen.
  const upcoming = new Int32Array(PREFETCH_BATCH);
  const prefetch = (xs: Float64Array, ys: Float64Array, from: number, to: number) => {
    for (let i = from; i < to; i++) {
      const x = xs[i];
      const y = ys[i];
      upcoming[i - from] = isInFrame(frame, x, y) ? rowOf(frame, y) * frame.columns + columnOf(frame, x) : 0;
    }
    for (let i = 0; i < to - from; i++) upcoming[i] = Math.min(starts[upcoming[i]], items.length - 3);
    for (let i = 0; i < to - from; i++) {
      const at = upcoming[i];
      upcoming[i] = boxes[4 * items[at]] + boxes[4 * items[at + 1]] + boxes[4 * items[at + 2]];
    }
  };
  return { found, find, prefetch: found.length > MOST_ITEMS_IN_CACHE ? prefetch : undefined };
}
