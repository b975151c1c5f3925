import type { ScoredPlace } from './scorer.js';

export interface RankedCell {
  x: number;
  y: number;
  /** From 0. */
  step: number;
  value: number;
  z: number;
}

const FIELDS = 5;

/**
 * Keeps the cells that rank first, in a flat array that is pruned whenever it doubles. Of equal cells the one
 * offered first wins, so the order of the visit is the order of ties.
 */
export class Ranking {
  #cells = new Float64Array(FIELDS * 128);
  #count = 0;
  /** A cell must beat this to be worth keeping. */
  #floor = -Infinity;

  constructor(
    private readonly most: number,
    private readonly first: 'hottest' | 'coldest' | 'most extreme',
    private readonly occupiedOnly = false,
  ) {}

  /** The order in which places have to be offered. */
  get order(): 'ascending' | 'descending' {
    return this.first === 'coldest' ? 'ascending' : 'descending';
  }

  offer({ x, y, values, z, lowest, highest }: ScoredPlace): void {
    const ascending = this.first === 'coldest';
    // The merit of a score is the larger of these two multiples of it.
    const up = ascending ? -1 : 1;
    const down = this.first === 'hottest' ? 1 : -1;
    if (Math.max(up * highest, down * lowest) <= this.#floor) return;
    for (let i = 0; i < z.length; i++) {
      const step = ascending ? i : z.length - 1 - i;
      const beats = up * z[step] > this.#floor || down * z[step] > this.#floor;
      if (beats && !(this.occupiedOnly && values[step] === 0)) this.#keep(x, y, step, values[step], z[step]);
    }
  }

  *cells(): Generator<RankedCell> {
    const cells = this.#cells;
    for (const index of this.#ranked()) {
      const at = FIELDS * index;
      yield { x: cells[at], y: cells[at + 1], step: cells[at + 2], value: cells[at + 3], z: cells[at + 4] };
    }
  }

  #keep(x: number, y: number, step: number, value: number, z: number): void {
    if (FIELDS * this.#count === this.#cells.length) this.#makeRoom();
    const at = FIELDS * this.#count++;
    this.#cells[at] = x;
    this.#cells[at + 1] = y;
    this.#cells[at + 2] = step;
    this.#cells[at + 3] = value;
    this.#cells[at + 4] = z;
  }

  #makeRoom(): void {
    const old = this.#cells;
    if (this.#count < 2 * this.most) {
      this.#cells = new Float64Array(old.length * 2);
      this.#cells.set(old);
      return;
    }
    const ranked = this.#ranked();
    this.#floor = this.#merit(ranked[this.most - 1]);
    this.#cells = new Float64Array(old.length);
    this.#count = ranked.length;
    for (let at = 0; at < FIELDS * ranked.length; at++)
      this.#cells[at] = old[FIELDS * ranked[(at / FIELDS) | 0] + (at % FIELDS)];
  }

  #merit(index: number): number {
    const z = this.#cells[FIELDS * index + 4];
    return this.first === 'most extreme' ? Math.abs(z) : this.first === 'hottest' ? z : -z;
  }

  #ranked(): Uint32Array {
    const order = new Uint32Array(this.#count).map((_, index) => index);
    return order.sort((a, b) => this.#merit(b) - this.#merit(a) || a - b).subarray(0, this.most);
  }
}
