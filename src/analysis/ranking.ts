import { type CellScore, KeptCells } from './cube/kept-cells.js';
import type { PlaceOrder, ScoredPlace, ScoredSpan } from './gi-star.js';

export interface RankedCell extends CellScore {
  place: number;
  /** From 0. */
  step: number;
}

export type RankOrder = 'hottest' | 'coldest' | 'most extreme';

const FEWEST_CELLS_PRUNED = 128;

/** Larger ranks first. */
const MERIT: Record<RankOrder, (z: number) => number> = {
  hottest: (z) => z,
  coldest: (z) => -z,
  'most extreme': Math.abs,
};

/**
 * Keeps the cells that rank first, and prunes them whenever they double. Of equal cells the one
 * offered first wins, so the order of the visit is the order of ties.
 */
export class Ranking {
  /** The order in which places have to be offered. */
  readonly placeOrder: PlaceOrder;
  readonly #meritOf: (z: number) => number;
  #kept = new KeptCells();
  #stepCount = 1;
  /** A cell must beat this merit to be worth keeping. */
  #floor = -Infinity;

  constructor(
    readonly most: number,
    order: RankOrder,
    private readonly occupiedOnly = false,
  ) {
    this.placeOrder = order === 'coldest' ? 'ascending' : 'descending';
    this.#meritOf = MERIT[order];
  }

  offer(scored: ScoredPlace): void {
    if (!this.wantsAnyOf(scored)) return;
    this.#stepCount = scored.z.length;
    const spans = this.placeOrder === 'ascending' ? scored.spans : scored.spans.toReversed();
    for (const span of spans) if (this.wantsAnyOf(span)) this.#offerSpan(scored, span);
  }

  wantsAnyOf({ lowest, highest }: Pick<ScoredSpan, 'lowest' | 'highest'>): boolean {
    return Math.max(this.#meritOf(highest), this.#meritOf(lowest)) > this.#floor;
  }

  *cells(): Generator<RankedCell> {
    for (const index of this.#ranked()) {
      const number = this.#kept.numberAt(index);
      const { value, z, sum, weight } = this.#kept.scoreAt(index);
      yield { place: Math.floor(number / this.#stepCount), step: number % this.#stepCount, value, z, sum, weight };
    }
  }

  #offerSpan({ place, values, z, sums, weights }: ScoredPlace, { first, end }: ScoredSpan): void {
    const meritOf = this.#meritOf;
    const ascending = this.placeOrder === 'ascending';
    const pruneAt = Math.max(2 * this.most, FEWEST_CELLS_PRUNED);
    for (let visited = 0; visited < end - first; visited++) {
      const step = ascending ? first + visited : end - 1 - visited;
      if (meritOf(z[step]) <= this.#floor) continue;
      if (this.occupiedOnly && values[step] === 0) continue;
      this.#kept.add(place * z.length + step, values[step], z[step], sums[step], weights[step]);
      if (this.#kept.count >= pruneAt) this.#prune();
    }
  }

  #prune(): void {
    const best = new KeptCells();
    for (const index of this.#ranked()) {
      const { value, z, sum, weight } = this.#kept.scoreAt(index);
      best.add(this.#kept.numberAt(index), value, z, sum, weight);
      this.#floor = this.#meritOf(z);
    }
    this.#kept = best;
  }

  /** The indexes of the best cells, best first. */
  #ranked(): Uint32Array {
    return this.#kept.ranked(this.#meritOf).subarray(0, this.most);
  }
}
