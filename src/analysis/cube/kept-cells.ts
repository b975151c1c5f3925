import { countUpTo } from '../../base/arrays.js';
import type { BlockScore } from '../statistics/exact-test.js';

export interface CellScore extends BlockScore {
  value: number;
}

/** Where each field of a score lies in the flat array. */
const VALUE = 0;
const Z = 1;
const SUM = 2;
const WEIGHT = 3;
const FIELDS = 4;

const FIRST_CAPACITY = 128;
const RECENT_SCORES = 1024;

/** Cells in the order in which they were added. Most cells of a large cube score alike, so they share their figures. */
export class KeptCells {
  count = 0;
  #numbers: Uint32Array = new Uint32Array(FIRST_CAPACITY);
  #scoreOfCell: Uint32Array = new Uint32Array(FIRST_CAPACITY);
  #scores = new Float64Array(FIELDS * FIRST_CAPACITY);
  #scoreCount = 0;
  /** By a hash of its figures: the score that last had it. */
  readonly #recent = new Int32Array(RECENT_SCORES).fill(-1);

  /** `number` tells the cell from the cube's others. */
  add(number: number, value: number, z: number, sum: number, weight: number): void {
    if (this.count === this.#numbers.length) {
      this.#numbers = doubled(this.#numbers);
      this.#scoreOfCell = doubled(this.#scoreOfCell);
    }
    const slot = (Math.imul(value, 397) + Math.imul(sum, 31) + weight) & (RECENT_SCORES - 1);
    const at = FIELDS * this.#recent[slot];
    const scores = this.#scores;
    // The sum and the weight decide z.
    const isKnown =
      at >= 0 && scores[at + VALUE] === value && scores[at + SUM] === sum && scores[at + WEIGHT] === weight;
    if (!isKnown) this.#recent[slot] = this.#addScore(value, z, sum, weight);
    this.#numbers[this.count] = number;
    this.#scoreOfCell[this.count++] = this.#recent[slot];
  }

  numberAt(index: number): number {
    return this.#numbers[index];
  }

  scoreAt(index: number): CellScore {
    const scores = this.#scores;
    const at = FIELDS * this.#scoreOfCell[index];
    return { value: scores[at + VALUE], z: scores[at + Z], sum: scores[at + SUM], weight: scores[at + WEIGHT] };
  }

  /** The cells' indexes, by falling merit and then in their own order. A counting sort, by the rank of each score. */
  ranked(meritOf: (z: number) => number): Uint32Array {
    const merits = new Float64Array(this.#scoreCount).map((_, score) => meritOf(this.#scores[FIELDS * score + Z]));
    const rankOfScore = ranksOf(merits);
    const starts = new Uint32Array(merits.length + 1);
    for (let index = 0; index < this.count; index++) starts[rankOfScore[this.#scoreOfCell[index]] + 1]++;
    for (let rank = 1; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
    const order = new Uint32Array(this.count);
    for (let index = 0; index < this.count; index++) order[starts[rankOfScore[this.#scoreOfCell[index]]]++] = index;
    return order;
  }

  #addScore(value: number, z: number, sum: number, weight: number): number {
    const at = FIELDS * this.#scoreCount;
    if (at === this.#scores.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.#scores);
      this.#scores = larger;
    }
    this.#scores[at + VALUE] = value;
    this.#scores[at + Z] = z;
    this.#scores[at + SUM] = sum;
    this.#scores[at + WEIGHT] = weight;
    return this.#scoreCount++;
  }
}

/** For each merit, how many are greater. */
function ranksOf(merits: Float64Array): Uint32Array {
  const ascending = merits.slice().sort();
  return new Uint32Array(merits.length).map((_, score) => merits.length - countUpTo(ascending, merits[score]));
}

function doubled(array: Uint32Array): Uint32Array {
  const larger = new Uint32Array(2 * array.length);
  larger.set(array);
  return larger;
}
