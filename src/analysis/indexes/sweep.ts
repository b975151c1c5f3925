// Counts the points in many overlapping rectangles without listing any pair. A line sweeps from west to east, and a
// Fenwick tree holds the points that it has passed. A rectangle has those between its bottom and its top when the line
// leaves it, less those when the line came to it.

import { type Buckets, countUpTo, packBuckets, sharedDoubles, sharedInts, sortInSteps } from '../../base/arrays.js';
import { nextUp } from '../count-in-rectangles.js';

/** A sweep visits every rectangle, so it waits for many points. */
const POINTS_PER_SWEEP = 1 << 20;
const BOXES_PER_YIELD = 1 << 15;
const COLUMNS_PER_YIELD = 1 << 15;

export interface Sweep {
  /** The edges, ascending. A value's slab is the number of cuts at or below it. */
  cutsX: Float64Array;
  cutsY: Float64Array;
  /** Each box's first and last slab of y. */
  rows: Int32Array;
  /** By slab of x: twice the number of each box that starts after it, and that plus one if the box ends with it. */
  events: Buckets;
}

export function* buildSweep(boxes: Float64Array): Generator<void, Sweep> {
  const cutsX = yield* cutsOf(boxes, 0);
  const cutsY = yield* cutsOf(boxes, 1);
  const count = boxes.length / 4;
  const rows = sharedInts(2 * count);
  const columns = new Int32Array(2 * count);
  for (let box = 0; box < count; box++) {
    if (box % BOXES_PER_YIELD === 0) yield;
    columns[2 * box] = countUpTo(cutsX, boxes[4 * box]) - 1;
    columns[2 * box + 1] = countUpTo(cutsX, boxes[4 * box + 2]);
    rows[2 * box] = countUpTo(cutsY, boxes[4 * box + 1]);
    rows[2 * box + 1] = countUpTo(cutsY, boxes[4 * box + 3]);
  }
  yield;
  const events = packBuckets(cutsX.length + 1, (add) => {
    for (let event = 0; event < columns.length; event++) add(columns[event], event);
  });
  return { cutsX, cutsY, rows, events };
}

/** `axis` is 0 for x and 1 for y. */
function* cutsOf(boxes: Float64Array, axis: number): Generator<void, Float64Array> {
  const cuts = sharedDoubles(boxes.length / 2);
  for (let at = 0; at < cuts.length; at += 2) {
    cuts[at] = boxes[2 * at + axis];
    cuts[at + 1] = nextUp(boxes[2 * at + axis + 2]);
  }
  yield* sortInSteps(cuts);
  return cuts;
}

/** Takes points that lie within the boxes' extent. `counts` is complete after a last `flush`. */
export class SweepCounter {
  /** The waiting points, as a linked list per slab of x. Points are numbered from 1, and 0 ends a list. */
  readonly #firstInColumn: Int32Array;
  readonly #next = new Int32Array(POINTS_PER_SWEEP + 1);
  readonly #rowOfPoint = new Int32Array(POINTS_PER_SWEEP + 1);
  #waiting = 0;

  constructor(
    private readonly sweep: Sweep,
    private readonly counts: Float64Array,
  ) {
    this.#firstInColumn = new Int32Array(sweep.cutsX.length + 1);
  }

  add(x: number, y: number): void {
    const point = ++this.#waiting;
    const column = countUpTo(this.sweep.cutsX, x);
    this.#rowOfPoint[point] = countUpTo(this.sweep.cutsY, y);
    this.#next[point] = this.#firstInColumn[column];
    this.#firstInColumn[column] = point;
    if (point === POINTS_PER_SWEEP) this.flush();
  }

  flush(): void {
    for (const _pause of this.makeRoom(Infinity));
  }

  /** Sweeps now, with pauses, if so many more points would make `add` sweep without any. */
  *makeRoom(upcoming: number): Generator<void, void> {
    if (this.#waiting === 0 || this.#waiting + upcoming < POINTS_PER_SWEEP) return;
    const passed = new Int32Array(this.sweep.cutsY.length + 1);
    const columns = this.#firstInColumn.length;
    for (let first = 0; first < columns; first += COLUMNS_PER_YIELD) {
      this.#sweepColumns(first, Math.min(columns, first + COLUMNS_PER_YIELD), passed);
      yield;
    }
    this.#firstInColumn.fill(0);
    this.#waiting = 0;
  }

  #sweepColumns(first: number, end: number, passed: Int32Array): void {
    const { rows, events } = this.sweep;
    for (let column = first; column < end; column++) {
      for (let point = this.#firstInColumn[column]; point !== 0; point = this.#next[point]) {
        addToRow(passed, this.#rowOfPoint[point]);
      }
      for (let at = events.starts[column]; at < events.starts[column + 1]; at++) {
        const box = events.items[at] >> 1;
        const between = sumUpTo(passed, rows[2 * box + 1]) - sumUpTo(passed, rows[2 * box] - 1);
        const endsHere = events.items[at] & 1;
        this.counts[box] += endsHere ? between : -between;
      }
    }
  }
}

/** Rows count from 1. */
function addToRow(tree: Int32Array, row: number): void {
  for (let at = row; at < tree.length; at += at & -at) tree[at]++;
}

function sumUpTo(tree: Int32Array, row: number): number {
  let sum = 0;
  for (let at = row; at > 0; at -= at & -at) sum += tree[at];
  return sum;
}
