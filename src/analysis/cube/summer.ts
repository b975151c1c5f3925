import { addUpEqualSteps, allocateSeries, type CellSums, copySeries } from './cell-sums.js';
import { PairTable } from './pair-table.js';

const SHORTEST_LOG = 1 << 18;

/**
 * Builds `CellSums`. Additions go to a log, which is sorted by place and folded into the sums whenever it has grown well
 * beyond them. Unlike a hash table of cells, that reads and writes memory mostly in order.
 */
export class CellSummer {
  /** Places are numbered as they first come. The table has each one's number plus one. */
  readonly #places = new PairTable();
  #log = allocateLog(SHORTEST_LOG);
  #logged = 0;
  /** The sums so far, by the places' numbers. */
  #sums = allocateSeries(0, 0);

  add(x: number, y: number, step: number, value: number): void {
    if (this.#logged === this.#log.places.length) this.#fold();
    let place = this.#places.get(x, y) - 1;
    if (place < 0) {
      place = this.#places.size;
      this.#places.add(x, y, place + 1);
    }
    const at = this.#logged++;
    this.#log.places[at] = place;
    this.#log.steps[at] = step;
    this.#log.values[at] = value;
  }

  finish(): CellSums {
    this.#fold();
    const { x, y, counts: numbers } = this.#places.entries();
    const order = new Int32Array(x.length).map((_, entry) => entry);
    order.sort((a, b) => x[a] - x[b] || y[a] - y[b]);

    const sorted = allocateSeries(order.length, this.#sums.starts[order.length]);
    for (let i = 0; i < order.length; i++) {
      sorted.starts[i + 1] = copySeries(this.#sums, numbers[order[i]] - 1, sorted, sorted.starts[i]);
    }
    return { x: order.map((entry) => x[entry]), y: order.map((entry) => y[entry]), ...sorted };
  }

  #fold(): void {
    const { places, steps, values } = this.#log;
    const logged = this.#logged;
    const old = this.#sums;
    const oldPlaceCount = old.starts.length - 1;
    const placeCount = this.#places.size;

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

function allocateLog(length: number) {
  return { places: new Int32Array(length), steps: new Int32Array(length), values: new Float64Array(length) };
}
