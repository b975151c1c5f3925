// Finds the rectangles that hold a point: a grid of lists, and an R-tree for the places where a list grows long.

import Flatbush from 'flatbush';
import { type Buckets, packBuckets } from '../buckets.js';
import { type Finder, MOST_ITEMS_IN_CACHE, PREFETCH_BATCH } from './finder.js';
import { columnOf, type Frame, frameFor, isInFrame, rowOf } from './frame.js';

const LONGEST_LIST = 96;
const TREE_NODE_SIZE = 16;
/** The grid's budget, unless there are so many boxes that they need more. */
const CELLS = 4096;
const MOST_ENTRIES = 1 << 18;
const CELLS_PER_BOX = 2;
const ENTRIES_PER_BOX = 10;

export interface RectangleIndex {
  kind: 'rectangles';
  boxes: Float64Array;
  frame: Frame;
  cells: Buckets;
  /** Flatbush's data, if any list is long. */
  tree?: ArrayBufferLike;
}

export function buildRectangleIndex(boxes: Float64Array): RectangleIndex {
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
  return { kind: 'rectangles', boxes, frame, cells, tree: hasLongList(cells) ? buildTree(boxes) : undefined };
}

function hasLongList({ starts }: Buckets): boolean {
  for (let cell = 1; cell < starts.length; cell++) {
    if (starts[cell] - starts[cell - 1] > LONGEST_LIST) return true;
  }
  return false;
}

function buildTree(boxes: Float64Array): ArrayBufferLike {
  const tree = new Flatbush(boxes.length / 4, TREE_NODE_SIZE, Float64Array, SharedArrayBuffer);
  for (let at = 0; at < boxes.length; at += 4) tree.add(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
  tree.finish();
  return tree.data;
}

export function rectangleFinder({ boxes, frame, cells: { starts, items }, tree }: RectangleIndex): Finder {
  const rTree = tree && Flatbush.from(tree);
  const found = new Int32Array(boxes.length / 4 + 1);
  const find = (x: number, y: number) => {
    if (!isInFrame(frame, x, y)) return 0;
    const cell = rowOf(frame, y) * frame.columns + columnOf(frame, x);
    const end = starts[cell + 1];
    if (rTree && end - starts[cell] > LONGEST_LIST) {
      const matches = rTree.search(x, y, x, y);
      found.set(matches);
      return matches.length;
    }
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
