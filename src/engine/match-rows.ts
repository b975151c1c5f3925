// Lists what matches each point, as rows.

import type { Points } from '../analysis/geometry/points.js';
import type { Finder } from '../analysis/indexes/finder.js';
import { checkpoint, isCheckpointDue, SLICE_LENGTH } from '../base/checkpoint.js';
import type { Matches } from './engine.js';

const ROWS_AT_A_TIME = 2048;
/** Up to this many numbers are sorted sooner by insertion than by a call into the runtime. */
const SHORT_LIST = 48;

/** With the size of the input that they were read from. */
export type SizedPoints = Points & { bytes: number };

/** What is searched: points of two numbers each, or rectangles of four. */
export interface MatchTarget {
  finder: Finder;
  numbers: Float64Array;
  width: 2 | 4;
  /** Missing where `numbers` are in the order of their file. */
  order?: SlotOrder;
}

/** An id is a place in the file, and a slot one in `numbers`. */
interface SlotOrder {
  idOfSlot: Int32Array;
  slotOfId: Int32Array;
}

/** In the order of the points, then of the target. One thread does it, for writing the rows is the larger part. */
export async function* matchRows(
  batches: AsyncIterable<SizedPoints>,
  target: MatchTarget,
  onProgress: (bytes: number) => void,
): Matches {
  const { find, found, prefetch } = target.finder;
  const sort = target.order
    ? sorterBy(target.order)
    : (slots: Int32Array, count: number) => slots.subarray(0, count).sort();
  let rows: number[][] = [];
  let bytesBefore = 0;
  for await (const { count, x, y, bytes } of batches) {
    for (let i = 0; i < count; i++) {
      if (i % SLICE_LENGTH === 0) {
        // A lookup may take long and match nothing.
        if (isCheckpointDue()) {
          onProgress(bytesBefore + (bytes * i) / count);
          await checkpoint();
        }
        prefetch?.(x, y, i, Math.min(count, i + SLICE_LENGTH));
      }
      const matches = find(x[i], y[i]);
      if (matches > 1) sort(found, matches);
      for (let match = 0; match < matches; match++) {
        rows.push(rowOf(x[i], y[i], target, found[match]));
        if (rows.length < ROWS_AT_A_TIME) continue;
        onProgress(bytesBefore + (bytes * i) / count);
        yield rows;
        rows = [];
      }
    }
    bytesBefore += bytes;
  }
  yield rows;
}

/** Puts the first slots of a list into the order of their ids. */
function sorterBy({ idOfSlot: ids, slotOfId }: SlotOrder): (slots: Int32Array, count: number) => void {
  return (slots, count) => {
    if (count > SHORT_LIST) {
      const sortedIds = slots
        .slice(0, count)
        .map((slot) => ids[slot])
        .sort();
      for (let i = 0; i < count; i++) slots[i] = slotOfId[sortedIds[i]];
      return;
    }
    for (let sorted = 0; sorted < count; sorted++) {
      const slot = slots[sorted];
      const id = ids[slot];
      let at = sorted;
      for (; at > 0 && ids[slots[at - 1]] > id; at--) slots[at] = slots[at - 1];
      slots[at] = slot;
    }
  };
}

function rowOf(x: number, y: number, { numbers, width }: MatchTarget, slot: number): number[] {
  const at = width * slot;
  if (width === 2) return [x, y, numbers[at], numbers[at + 1]];
  return [x, y, numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3]];
}
