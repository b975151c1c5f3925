const FIRST_CAPACITY = 1 << 10;
/** About the root of a large table's slots. With a power of two, columns would compete for the same cache lines. */
const SLOTS_PER_COLUMN = 557;

/** Counts per pair of whole numbers, side by side. */
export interface CountedPairs {
  x: Int32Array;
  y: Int32Array;
  counts: Float64Array;
}

/** A hash table of a positive count for each pair, with open addressing. */
export class PairTable {
  size = 0;
  /** Two views of one memory: a slot is x, y, and then its count, which is 0 while it is free. */
  #pairs: Int32Array;
  #counts: Float64Array;

  /** `slots` is a power of two. */
  constructor(slots = FIRST_CAPACITY) {
    this.#pairs = new Int32Array(4 * slots);
    this.#counts = new Float64Array(this.#pairs.buffer);
  }

  /** Returns the pair's count so far. */
  add(x: number, y: number, count: number): number {
    const slot = this.#slotFor(x, y);
    const earlier = this.#counts[2 * slot + 1];
    this.#counts[2 * slot + 1] = earlier + count;
    if (earlier > 0) return earlier + count;
    this.#pairs[4 * slot] = x;
    this.#pairs[4 * slot + 1] = y;
    this.size++;
    const isOverHalfFull = 8 * this.size > this.#pairs.length;
    if (isOverHalfFull) this.#grow();
    return count;
  }

  get(x: number, y: number): number {
    return this.#counts[2 * this.#slotFor(x, y) + 1];
  }

  /** In no fixed order. */
  entries(): CountedPairs {
    const { size } = this;
    const entries = { x: new Int32Array(size), y: new Int32Array(size), counts: new Float64Array(size) };
    for (let slot = 0, entry = 0; entry < size; slot++) {
      if (this.#counts[2 * slot + 1] === 0) continue;
      entries.x[entry] = this.#pairs[4 * slot];
      entries.y[entry] = this.#pairs[4 * slot + 1];
      entries.counts[entry] = this.#counts[2 * slot + 1];
      entry++;
    }
    return entries;
  }

  /** A cell's first choice of slot lies beside its neighbours', which keeps a city in the cache. */
  #slotFor(x: number, y: number): number {
    const pairs = this.#pairs;
    const counts = this.#counts;
    const mask = (pairs.length >> 2) - 1;
    let slot = (Math.imul(x, SLOTS_PER_COLUMN) + y) & mask;
    while ((pairs[4 * slot] !== x || pairs[4 * slot + 1] !== y) && counts[2 * slot + 1] !== 0) {
      slot = (slot + (hashOfPair(x, y) | 1)) & mask;
    }
    return slot;
  }

  #grow(): void {
    const { x, y, counts } = this.entries();
    // Fresh memory that is first read and then written costs the system twice.
    this.#pairs = new Int32Array(2 * this.#pairs.length).fill(0);
    this.#counts = new Float64Array(this.#pairs.buffer);
    this.size = 0;
    for (let i = 0; i < counts.length; i++) this.add(x[i], y[i], counts[i]);
  }
}

/** Multiplying by large odd numbers mixes the high bits best, so those are folded into the low ones. */
export function hashOfPair(x: number, y: number): number {
  const mixed = Math.imul(Math.imul(x, 0x9e3779b1) + y, 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}
