// Sums per space-time cell, in memory that grows with the occupied cells and not with the points.

import type { CellBox } from '../places/grid.js';
import { type PlaceTable, placeTable } from './place-table.js';

/** The occupied cells, by place. Places ascend by x, then y; a place's steps are in no order. */
export interface CellSums {
  x: Int32Array;
  y: Int32Array;
  /** Place `p` has the entries from `starts[p]` up to `starts[p + 1]` of the two arrays below. */
  starts: Uint32Array;
  steps: Int32Array;
  values: Float64Array;
}

const SHORTEST_LOG = 1 << 18;

/**
 * Additions go to a log, which is sorted by place and folded into the sums whenever it has grown well beyond
 * them. Unlike a hash table of cells, that reads and writes memory mostly in order.
 */
export class CellAccumulator {
  readonly #table: PlaceTable;
  #log = newLog(SHORTEST_LOG);
  #logged = 0;
  /** The sums so far, by place number. */
  #sums: ByPlace = { starts: new Uint32Array(1), steps: new Int32Array(0), values: new Float64Array(0) };

  /** If a box is given, every place must be in it. */
  constructor(box?: CellBox) {
    this.#table = placeTable(box);
  }

  add(x: number, y: number, step: number, value: number): void {
    if (this.#logged === this.#log.places.length) this.#fold();
    const at = this.#logged++;
    this.#log.places[at] = this.#table.numberOf(x, y);
    this.#log.steps[at] = step;
    this.#log.values[at] = value;
  }

  finish(): CellSums {
    this.#fold();
    const { places } = this.#table;
    const order = Int32Array.from({ length: places.length / 2 }, (_, place) => place);
    order.sort((a, b) => places[2 * a] - places[2 * b] || places[2 * a + 1] - places[2 * b + 1]);

    const from = this.#sums;
    const into = newSums(order.length, from.starts[order.length]);
    for (let i = 0; i < order.length; i++) into.starts[i + 1] = copyPlace(from, order[i], into, into.starts[i]);
    return { x: order.map((place) => places[2 * place]), y: order.map((place) => places[2 * place + 1]), ...into };
  }

  #fold(): void {
    const old = this.#sums;
    const { places, steps, values } = this.#log;
    const [logged, oldPlaces, placeCount] = [this.#logged, old.starts.length - 1, this.#table.places.length / 2];

    // A counting sort: each place's old sums, then its log entries.
    const sums = newSums(placeCount, old.starts[oldPlaces] + logged);
    const next = new Uint32Array(placeCount);
    for (let at = 0; at < logged; at++) next[places[at]]++;
    for (let place = 0; place < placeCount; place++) {
      const afterOld = place < oldPlaces ? copyPlace(old, place, sums, sums.starts[place]) : sums.starts[place];
      sums.starts[place + 1] = afterOld + next[place];
      next[place] = afterOld;
    }
    for (let at = 0; at < logged; at++) {
      const to = next[places[at]]++;
      sums.steps[to] = steps[at];
      sums.values[to] = values[at];
    }

    this.#sums = mergeEqualSteps(sums);
    this.#logged = 0;
    if (sums.starts[placeCount] > places.length / 2) this.#log = newLog(3 * sums.starts[placeCount]);
  }
}

/** The sums of several threads as one. */
export function mergeCellSums(parts: CellSums[]): CellSums {
  if (parts.length === 1) return parts[0];
  const total = (size: (part: CellSums) => number) => parts.reduce((sum, part) => sum + size(part), 0);
  const mostPlaces = total((part) => part.x.length);
  const sums = newSums(
    mostPlaces,
    total((part) => part.starts[part.x.length]),
  );
  const [xs, ys] = [new Int32Array(mostPlaces), new Int32Array(mostPlaces)];
  const next = parts.map(() => 0);
  let count = 0;
  for (; ; count++) {
    let [x, y] = [Infinity, Infinity];
    for (const [i, part] of parts.entries()) {
      if (part.x[next[i]] < x || (part.x[next[i]] === x && part.y[next[i]] < y))
        [x, y] = [part.x[next[i]], part.y[next[i]]];
    }
    if (x === Infinity) break;
    let end = sums.starts[count];
    for (const [i, part] of parts.entries()) {
      if (part.x[next[i]] === x && part.y[next[i]] === y) end = copyPlace(part, next[i]++, sums, end);
    }
    xs[count] = x;
    ys[count] = y;
    sums.starts[count + 1] = end;
  }
  const merged = mergeEqualSteps({ ...sums, starts: sums.starts.subarray(0, count + 1) });
  return { x: xs.subarray(0, count), y: ys.subarray(0, count), ...merged };
}

type ByPlace = Pick<CellSums, 'starts' | 'steps' | 'values'>;

function newLog(length: number) {
  return { places: new Int32Array(length), steps: new Int32Array(length), values: new Float64Array(length) };
}

function newSums(places: number, entries: number): ByPlace {
  return { starts: new Uint32Array(places + 1), steps: new Int32Array(entries), values: new Float64Array(entries) };
}

/** Returns where the copy ends. */
function copyPlace(from: ByPlace, place: number, into: ByPlace, start: number): number {
  let to = start;
  for (let at = from.starts[place]; at < from.starts[place + 1]; at++, to++) {
    into.steps[to] = from.steps[at];
    into.values[to] = from.values[at];
  }
  return to;
}

/** Leaves one entry per place and step, in place. */
function mergeEqualSteps({ starts, steps, values }: ByPlace): ByPlace {
  const [first, last] = stepRange(steps);
  // Where each step's entry was last written, plus one. Pages that no step falls in are never touched.
  const written = new Uint32Array(Math.max(0, last - first + 1));
  let end = 0;
  for (let place = 0, at = 0; place + 1 < starts.length; place++) {
    const start = end;
    for (const stop = starts[place + 1]; at < stop; at++) {
      const step = steps[at];
      const earlier = written[step - first];
      if (earlier > start) values[earlier - 1] += values[at];
      else {
        steps[end] = step;
        values[end] = values[at];
        written[step - first] = ++end;
      }
    }
    starts[place + 1] = end;
  }
  return { starts, steps: steps.subarray(0, end), values: values.subarray(0, end) };
}

export function stepRange(steps: Int32Array): [first: number, last: number] {
  let first = 2 ** 30;
  let last = -first;
  for (let at = 0; at < steps.length; at++) {
    if (steps[at] < first) first = steps[at];
    if (steps[at] > last) last = steps[at];
  }
  return [first, last];
}
