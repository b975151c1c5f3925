// The RLE and bit-packing hybrid, in which levels, dictionary indices and booleans are stored.

import type { PageBytes } from './page-bytes.js';

const MOST_WIDTH = 32;
/** So many bits lie within one 32-bit word, wherever in its first byte they start. */
const MOST_WIDTH_IN_WORD = 25;
const MOST_HEADER_BITS = 35;

export function bitWidthOf(most: number): number {
  return 32 - Math.clz32(most);
}

export class HybridDecoder {
  #width = 0;
  #leftInRun = 0;
  #isPacked = false;
  #repeated = 0;
  /** Those of the current byte that are already read. */
  #bitsTaken = 0;

  constructor(private readonly page: PageBytes) {}

  start(width: number): void {
    if (width > MOST_WIDTH) throw new Error('a page has numbers of over 32 bits');
    this.#width = width;
    this.#bitsTaken = 0;
    this.#isPacked = false;
    this.#repeated = 0;
    // Numbers of no bits are all 0, and some writers give them no runs.
    this.#leftInRun = width === 0 ? Number.POSITIVE_INFINITY : 0;
  }

  /** Plain booleans are one packed run without a header. */
  startBits(): void {
    this.start(1);
    this.#isPacked = true;
    this.#leftInRun = Number.POSITIVE_INFINITY;
  }

  /** Passes over the next `count` numbers if they are all `value` in one run, and says whether it did. */
  skipRepeats(value: number, count: number): boolean {
    this.#findRun();
    if (this.#isPacked || this.#repeated !== value || this.#leftInRun < count) return false;
    this.#leftInRun -= count;
    return true;
  }

  read(into: Int32Array, count: number): void {
    for (let done = 0; done < count; ) {
      this.#findRun();
      const end = done + (Math.min(this.#leftInRun, count - done) | 0);
      if (this.#isPacked) this.#unpack(into, done, end);
      else into.fill(this.#repeated, done, end);
      this.#leftInRun -= end - done;
      done = end;
    }
  }

  #findRun(): void {
    while (this.#leftInRun === 0) {
      const header = this.#varint();
      const length = Math.floor(header / 2);
      this.#isPacked = (header & 1) === 1;
      this.#leftInRun = this.#isPacked ? 8 * length : length;
      if (this.#isPacked) continue;
      this.#repeated = 0;
      for (let bits = 0; bits < this.#width; bits += 8) this.#repeated |= this.page.byte() << bits;
    }
  }

  #varint(): number {
    let value = 0;
    for (let bits = 0; bits < MOST_HEADER_BITS; bits += 7) {
      const byte = this.page.byte();
      value += (byte & 0x7f) * (1 << bits);
      if (byte < 0x80) return value;
    }
    throw new Error('a page has a run without an end');
  }

  #unpack(into: Int32Array, start: number, end: number): void {
    const { page } = this;
    const bits = this.#bitsTaken + (end - start) * this.#width;
    page.need((bits + 7) >> 3);
    const unpack = this.#width <= MOST_WIDTH_IN_WORD ? unpackNarrow : unpackWide;
    unpack(page.view, page.at, this.#bitsTaken, this.#width, into, start, end);
    page.at += bits >> 3;
    this.#bitsTaken = bits & 7;
  }
}

type Unpack = (
  view: DataView,
  at: number,
  bit: number,
  width: number,
  into: Int32Array,
  i: number,
  end: number,
) => void;

const unpackNarrow: Unpack = (view, at, firstBit, width, into, start, end) => {
  const mask = (1 << width) - 1;
  for (let i = start, bit = firstBit; i < end; i++, bit += width) {
    into[i] = (view.getInt32(at + (bit >> 3), true) >> (bit & 7)) & mask;
  }
};

const unpackWide: Unpack = (view, at, firstBit, width, into, start, end) => {
  const mask = -1 >>> (MOST_WIDTH - width);
  for (let i = start, bit = firstBit; i < end; i++, bit += width) {
    const byte = at + (bit >> 3);
    const fiveBytes = view.getUint32(byte, true) + view.getUint8(byte + 4) * 2 ** 32;
    into[i] = Math.floor(fiveBytes / (1 << (bit & 7))) & mask;
  }
};
