// The cells that rank first, among all that are scored.

import { countUpTo, indexesByKey, withRoomFor } from '../base/arrays.js';
import { inSlices } from '../base/checkpoint.js';
import type { PlaceScores } from './gi-star.js';
import type { BlockScore } from './statistics/exact-test.js';
import type { ScoreRange } from './statistics/significance.js';
import type { Visitor } from './visit-scores.js';

export interface RankedCell extends BlockScore {
  place: number;
  /** From 0. */
  step: number;
  value: number;
}

type RankOrder = 'hottest' | 'coldest' | 'most extreme';

const FEWEST_CELLS_PRUNED = 128;

/** Larger ranks first. */
const MERIT: Record<RankOrder, (z: number) => number> = {
  hottest: (z) => z,
  coldest: (z) => -z,
  'most extreme': Math.abs,
};

/** Where each figure of a cell lies in a flat array. As objects, millions of them would overflow the heap. */
const NUMBER = 0;
const VALUE = 1;
const Z = 2;
const SUM = 3;
const WEIGHT = 4;
const FIELDS = 5;

/**
 * Keeps the cells that rank first, and prunes them whenever they double. Of equal cells the one offered first wins, so
 * the order of the visit is the order of ties.
 */
export class Ranking implements Visitor {
  readonly order: Visitor['order'];
  readonly #meritOf: (z: number) => number;
  /** In the order in which they were offered. */
  #kept = new Float64Array(0);
  #count = 0;
  #stepCount = 1;
  /** A cell must beat this merit to be worth keeping. */
  #floor = -Infinity;

  constructor(
    readonly most: number,
    rankOrder: RankOrder,
    readonly occupiedOnly = false,
  ) {
    this.order = rankOrder === 'coldest' ? 'ascending' : 'descending';
    this.#meritOf = MERIT[rankOrder];
  }

  wantsAnyOf({ lowest, highest }: ScoreRange): boolean {
    return Math.max(this.#meritOf(highest), this.#meritOf(lowest)) > this.#floor;
  }

  visit(scores: PlaceScores): void {
    if (!this.wantsAnyOf(scores)) return;
    this.#stepCount = scores.z.length;
    const isAscending = this.order === 'ascending';
    for (const { first, end } of isAscending ? scores.spans : scores.spans.toReversed()) {
      for (let passed = 0; passed < end - first; passed++) {
        const step = isAscending ? first + passed : end - 1 - passed;
        if (this.#meritOf(scores.z[step]) > this.#floor) this.#keep(scores, step);
      }
    }
  }

  /** The cells, best first. They can be gone through more than once. */
  async finish(): Promise<Iterable<RankedCell>> {
    const ascending = this.#sortedMerits();
    const ranks = new Int32Array(this.#count);
    await inSlices(ranks.length, (from, to) => {
      for (let cell = from; cell < to; cell++) ranks[cell] = ranks.length - countUpTo(ascending, this.#meritAt(cell));
    });
    const best = indexesByKey(ranks, ranks.length).items.subarray(0, this.most);
    return { [Symbol.iterator]: () => this.#cellsAt(best) };
  }

  *#cellsAt(cells: Int32Array): Generator<RankedCell> {
    const kept = this.#kept;
    for (const cell of cells) {
      const at = FIELDS * cell;
      yield {
        place: Math.floor(kept[at + NUMBER] / this.#stepCount),
        step: kept[at + NUMBER] % this.#stepCount,
        value: kept[at + VALUE],
        z: kept[at + Z],
        sum: kept[at + SUM],
        weight: kept[at + WEIGHT],
      };
    }
  }

  #keep({ place, values, z, sums, weights }: PlaceScores, step: number): void {
    if (this.occupiedOnly && values[step] === 0) return;
    const at = FIELDS * this.#count++;
    this.#kept = withRoomFor(this.#kept, at + FIELDS);
    const kept = this.#kept;
    kept[at + NUMBER] = place * this.#stepCount + step;
    kept[at + VALUE] = values[step];
    kept[at + Z] = z[step];
    kept[at + SUM] = sums[step];
    kept[at + WEIGHT] = weights[step];
    if (this.#count >= Math.max(2 * this.most, FEWEST_CELLS_PRUNED)) this.#prune();
  }

  #prune(): void {
    const ascending = this.#sortedMerits();
    const floor = ascending[ascending.length - this.most];
    let tiesLeft = this.most - (ascending.length - countUpTo(ascending, floor));
    let count = 0;
    for (let cell = 0; cell < this.#count; cell++) {
      const merit = this.#meritAt(cell);
      if (merit < floor || (merit === floor && tiesLeft === 0)) continue;
      if (merit === floor) tiesLeft--;
      this.#kept.copyWithin(FIELDS * count, FIELDS * cell, FIELDS * (cell + 1));
      count++;
    }
    this.#count = count;
    this.#floor = floor;
  }

  #sortedMerits(): Float64Array {
    return new Float64Array(this.#count).map((_, cell) => this.#meritAt(cell)).sort();
  }

  #meritAt(cell: number): number {
    return this.#meritOf(this.#kept[FIELDS * cell + Z]);
  }
}
