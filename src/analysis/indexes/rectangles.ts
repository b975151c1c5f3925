// Finds the rectangles that hold a point: a grid of lists, and an R-tree where a list grows long.

import Flatbush from 'flatbush';
import { type Buckets, longestList, packBuckets, sharedDoubles } from '../../base/arrays.js';
import { SLICE_LENGTH } from '../../base/checkpoint.js';
import { type Finder, MOST_ITEMS_IN_CACHE } from './finder.js';
import { columnOf, type Frame, frameFor, isInFrame, rowOf } from './frame.js';

const LONGEST_LIST = 96;
const TREE_NODE_SIZE = 16;
/** The grid's budget, unless there are so many boxes that they need more. */
const CELLS = 4096;
const MOST_ENTRIES = 1 << 18;
const CELLS_PER_BOX = 2;
const ENTRIES_PER_BOX = 10;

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

/** Where each box starts along x (axis 0) or y (axis 1), and the first value beyond its end. */
export function cutsOf(boxes: Float64Array, axis: number): Float64Array {
  const cuts = sharedDoubles(boxes.length / 2);
  for (let at = 0; at < cuts.length; at += 2) {
    cuts[at] = boxes[2 * at + axis];
    cuts[at + 1] = nextUp(boxes[2 * at + axis + 2]);
  }
  return cuts;
}

const asDouble = new Float64Array(1);
const asBits = new BigInt64Array(asDouble.buffer);

/** The next double above. An edge that includes `value` is the same as one that excludes this. */
function nextUp(value: number): number {
  if (value === 0) return Number.MIN_VALUE;
  asDouble[0] = value;
  asBits[0] += value > 0 ? 1n : -1n;
  return asDouble[0];
}

export interface RectangleGrid {
  boxes: Float64Array;
  frame: Frame;
  cells: Buckets;
}

export function hasLongList({ cells }: RectangleGrid): boolean {
  return longestList(cells) > LONGEST_LIST;
}

export function buildGrid(boxes: Float64Array): RectangleGrid {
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
  const tree = hasLongList(grid) ? buildTree(boxes) : undefined;
  const finder = gridFinder(grid, (x, y) => {
    const matches = tree?.search(x, y, x, y) ?? [];
    finder.found.set(matches);
    return matches.length;
  });
  return finder;
}

/** A point whose cell has a long list is left to `inLongList`. */
export function gridFinder(
  { boxes, frame, cells: { starts, items } }: RectangleGrid,
  inLongList: Finder['find'],
): Finder {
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
  const upcoming = new Int32Array(SLICE_LENGTH);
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
