// Finds the rectangles that hold a point: a grid of lists, and an R-tree for the places where a list grows long.

import Flatbush from 'flatbush';
import { type Buckets, packBuckets } from '../buckets.js';
import { FITS_IN_CACHE, type Finder, PREFETCHED } from './finder.js';
import { columnOf, type Frame, frameFor, isInFrame, rowOf } from './frame.js';

const LONGEST_LIST = 96;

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
  const frame = frameFor(boxes, Math.max(2 * count, 4096), Math.max(10 * count, 1 << 18));
  const cells = packBuckets(frame.columns * frame.rows, (add) => {
    for (let box = 0; box < count; box++) {
      const left = columnOf(frame, boxes[4 * box]);
      const right = columnOf(frame, boxes[4 * box + 2]);
      const top = rowOf(frame, boxes[4 * box + 3]);
      for (let row = rowOf(frame, boxes[4 * box + 1]); row <= top; row++) {
        for (let column = left; column <= right; column++) add(row * frame.columns + column, box);
      }
    }
  });
  return { kind: 'rectangles', boxes, frame, cells, tree: hasLongList(cells) ? buildTree(boxes) : undefined };
}

function hasLongList({ starts }: Buckets): boolean {
  for (let cell = 1; cell < starts.length; cell++) if (starts[cell] - starts[cell - 1] > LONGEST_LIST) return true;
  return false;
}

function buildTree(boxes: Float64Array): ArrayBufferLike {
  const tree = new Flatbush(boxes.length / 4, 16, Float64Array, SharedArrayBuffer);
  for (let at = 0; at < boxes.length; at += 4) tree.add(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
  tree.finish();
  return tree.data;
}

export function rectangleFinder({ boxes, frame, cells: { starts, items }, tree }: RectangleIndex): Finder {
  const crowded = tree && Flatbush.from(tree);
  const found = new Int32Array(boxes.length / 4 + 1);
  const find = (x: number, y: number) => {
    if (!isInFrame(frame, x, y)) return 0;
    const cell = rowOf(frame, y) * frame.columns + columnOf(frame, x);
    const end = starts[cell + 1];
    if (crowded && end - starts[cell] > LONGEST_LIST) {
      const matches = crowded.search(x, y, x, y);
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
  const upcoming = new Int32Array(PREFETCHED);
  const prefetch = (xs: Float64Array, ys: Float64Array, from: number, to: number) => {
    for (let i = from; i < to; i++) {
      upcoming[i - from] = isInFrame(frame, xs[i], ys[i])
        ? rowOf(frame, ys[i]) * frame.columns + columnOf(frame, xs[i])
        : 0;
    }
    for (let i = 0; i < to - from; i++) upcoming[i] = Math.min(starts[upcoming[i]], items.length - 3);
    for (let i = 0; i < to - from; i++) {
      upcoming[i] =
        boxes[4 * items[upcoming[i]]] + boxes[4 * items[upcoming[i] + 1]] + boxes[4 * items[upcoming[i] + 2]];
    }
  };
  return { found, find, prefetch: found.length > FITS_IN_CACHE ? prefetch : undefined };
}
