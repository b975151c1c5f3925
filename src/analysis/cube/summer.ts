import { addUpEqualSteps, allocateSeries, type CellSums, copySeries } from './cell-sums.js';
import { EVERYWHERE, placesIn, rowsIn } from './grid.js';
import { PairTable } from './pair-table.js';

const SHORTEST_LOG = 1 << 18;
const SIGN_BIT = 1 << 31;
/** Up to this size, a box's places are looked up in a plain array, whose unused pages take no memory. */
const MOST_PLACES_IN_BOX = 1 << 24;

/**
 * Builds `CellSums`. Additions go to a log, which is sorted by place and folded into the sums whenever it has grown well
 * beyond them. Unlike a hash table of cells, that reads and writes memory mostly in order.
 */
export class CellSummer {
  /** Of each place. They are numbered as they first come. */
  readonly #x: number[] = [];
  readonly #y: number[] = [];
  /** One of these has each place's number plus one. */
  readonly #numbers = new PairTable();
  readonly #numbersInBox: Int32Array | undefined;
  #log = allocateLog(SHORTEST_LOG);
  #logged = 0;
  /** The sums so far, by the places' numbers. */
  #sums = allocateSeries(0, 0);

  /** Every place must be in the box. */
  constructor(private readonly box = EVERYWHERE) {
    if (placesIn(box) <= MOST_PLACES_IN_BOX) this.#numbersInBox = new Int32Array(placesIn(box));
  }

  add(x: number, y: number, step: number, value: number): void {
    if (this.#logged === this.#log.places.length) this.#fold();
    const at = this.#logged++;
    this.#log.places[at] = this.#numberOf(x, y);
    this.#log.steps[at] = step;
    this.#log.values[at] = value;
  }

  finish(): CellSums {
    this.#fold();
    const { x, y } = sortedPairs(this.#x, this.#y);
    const sorted = allocateSeries(x.length, this.#sums.starts[x.length]);
    for (let i = 0; i < x.length; i++) {
      sorted.starts[i + 1] = copySeries(this.#sums, this.#numberOf(x[i], y[i]), sorted, sorted.starts[i]);
    }
    return { x, y, ...sorted };
  }

  #numberOf(x: number, y: number): number {
    const inBox = this.#numbersInBox;
    const at = inBox ? (x - this.box.minX) * rowsIn(this.box) + (y - this.box.minY) : 0;
    const known = inBox ? inBox[at] : this.#numbers.get(x, y);
    if (known > 0) return known - 1;

    this.#x.push(x);
    const count = this.#y.push(y);
    if (inBox) inBox[at] = count;
    else this.#numbers.add(x, y, count);
    return count - 1;
  }

  #fold(): void {
    const { places, steps, values } = this.#log;
    const logged = this.#logged;
    const old = this.#sums;
    const oldPlaceCount = old.starts.length - 1;
    const placeCount = this.#x.length;

    // A counting sort: each place's old sums, then its log entries.
    const sums = allocateSeries(placeCount, old.starts[oldPlaceCount] + logged);
    const next = new Uint32Array(placeCount);
    for (let at = 0; at < logged; at++) next[places[at]]++;
    for (let place = 0; place < placeCount; place++) {
      const start = sums.starts[place];
      const afterOld = place < oldPlaceCount ? copySeries(old, place, sums, start) : start;
      sums.starts[place + 1] = afterOld + next[place];
      next[place] = afterOld;
    }
    for (let at = 0; at < logged; at++) {
      const to = next[places[at]]++;
      sums.steps[to] = steps[at];
      sums.values[to] = values[at];
    }

    this.#sums = addUpEqualSteps(sums);
    this.#logged = 0;
    const cellCount = sums.starts[placeCount];
    if (cellCount > places.length / 2) this.#log = allocateLog(3 * cellCount);
  }
}

/** By x, then y. They are sorted as the halves of 64-bit numbers, which takes no comparing function. */
function sortedPairs(x: number[], y: number[]): Pick<CellSums, 'x' | 'y'> {
  const halves = new Int32Array(2 * x.length);
  for (let i = 0; i < x.length; i++) {
    // The low half counts as unsigned.
    halves[2 * i] = y[i] ^ SIGN_BIT;
    halves[2 * i + 1] = x[i];
  }
  new BigInt64Array(halves.buffer).sort();
  const sorted = { x: new Int32Array(x.length), y: new Int32Array(x.length) };
  for (let i = 0; i < x.length; i++) {
    sorted.y[i] = halves[2 * i] ^ SIGN_BIT;
    sorted.x[i] = halves[2 * i + 1];
  }
  return sorted;
}

function allocateLog(length: number) {
  return { places: new Int32Array(length), steps: new Int32Array(length), values: new Float64Array(length) };
}
