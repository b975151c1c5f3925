import type { BlockScore } from '../statistics/exact-test.js';
import type { PlaceOrder, ScoredPlace } from './scorer.js';

export interface RankedCell extends BlockScore {
  place: number;
  /** From 0. */
  step: number;
  value: number;
}

export type RankOrder = 'hottest' | 'coldest' | 'most extreme';

/** Where each field of a cell lies in the flat array. */
const PLACE = 0;
const STEP = 1;
const VALUE = 2;
const Z = 3;
const SUM = 4;
const WEIGHT = 5;
const FIELDS = 6;

/** Larger ranks first. */
const MERIT: Record<RankOrder, (z: number) => number> = {
  hottest: (z) => z,
  coldest: (z) => -z,
  'most extreme': Math.abs,
};

/**
 * Keeps the cells that rank first, in a flat array that is pruned whenever it doubles. Of equal cells the one
 * offered first wins, so the order of the visit is the order of ties.
 */
export class Ranking {
  /** The order in which places have to be offered. */
  readonly placeOrder: PlaceOrder;
  readonly #meritOf: (z: number) => number;
  #cells = new Float64Array(FIELDS * 128);
  #count = 0;
  /** A cell must beat this merit to be worth keeping. */
  #floor = -Infinity;

  constructor(
    private readonly most: number,
    order: RankOrder,
    private readonly occupiedOnly = false,
  ) {
    this.placeOrder = order === 'coldest' ? 'ascending' : 'descending';
    this.#meritOf = MERIT[order];
  }

  offer(scored: ScoredPlace): void {
    const { values, z, lowest, highest } = scored;
    const meritOf = this.#meritOf;
    if (Math.max(meritOf(highest), meritOf(lowest)) <= this.#floor) return;
    const ascending = this.placeOrder === 'ascending';
    for (let visited = 0; visited < z.length; visited++) {
      const step = ascending ? visited : z.length - 1 - visited;
      if (meritOf(z[step]) <= this.#floor) continue;
      if (this.occupiedOnly && values[step] === 0) continue;
      this.#keep(scored, step);
    }
  }

  *cells(): Generator<RankedCell> {
    const cells = this.#cells;
    for (const index of this.#ranked()) {
      const at = FIELDS * index;
      yield {
        place: cells[at + PLACE],
        step: cells[at + STEP],
        value: cells[at + VALUE],
        z: cells[at + Z],
        sum: cells[at + SUM],
        weight: cells[at + WEIGHT],
      };
    }
  }

  #keep({ place, values, z, sums, weights }: ScoredPlace, step: number): void {
    if (FIELDS * this.#count === this.#cells.length) this.#makeRoom();
    const at = FIELDS * this.#count++;
    this.#cells[at + PLACE] = place;
    this.#cells[at + STEP] = step;
    this.#cells[at + VALUE] = values[step];
    this.#cells[at + Z] = z[step];
    this.#cells[at + SUM] = sums[step];
    this.#cells[at + WEIGHT] = weights[step];
  }

  #makeRoom(): void {
    const old = this.#cells;
    if (this.#count < 2 * this.most) {
      this.#cells = new Float64Array(old.length * 2);
      this.#cells.set(old);
      return;
    }
    const ranked = this.#ranked();
    this.#floor = this.#meritAt(ranked[this.most - 1]);
    this.#count = ranked.length;
    this.#cells = new Float64Array(old.length);
    for (let rank = 0; rank < ranked.length; rank++) {
      for (let field = 0; field < FIELDS; field++)
        this.#cells[FIELDS * rank + field] = old[FIELDS * ranked[rank] + field];
    }
  }

  #meritAt(index: number): number {
    return this.#meritOf(this.#cells[FIELDS * index + Z]);
  }

  /** The indexes of the best cells, best first. */
  #ranked(): Uint32Array {
    const order = new Uint32Array(this.#count).map((_, index) => index);
    order.sort((a, b) => this.#meritAt(b) - this.#meritAt(a) || a - b);
    return order.subarray(0, this.most);
  }
}
