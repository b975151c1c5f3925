// The RLE and bit-packing hybrid, in which levels, dictionary indices and booleans are stored.

import { MOST_POINTS } from '../../../../analysis/points.js';
import { firstBytes, workspace } from '../workspace.js';
import type { PageBytes } from './page-bytes.js';

const MOST_WIDTH = 32;
const MOST_HEADER_BITS = 35;
const RUN_WORDS = 3;

/** The runs of the numbers being read, as assembly/runs.ts takes them. */
const runs = new Int32Array(RUN_WORDS * MOST_POINTS);

export function bitWidthOf(most: number): number {
  return 32 - Math.clz32(most);
}

export class HybridDecoder {
  #width = 0;
  #leftInRun = 0;
  #isPacked = false;
  #repeated = 0;
  /** How far reading has come, after the page's `at`. */
  #bit = 0;

  constructor(private readonly page: PageBytes) {}

  start(width: number): void {
    if (width > MOST_WIDTH) throw new Error('a page has numbers of over 32 bits');
    this.#width = width;
    this.#bit = 0;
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
    const { page } = this;
    const runCount = this.#listRuns(count);
    const length = Math.ceil(this.#bit / 8);
    page.need(length);
    const listed = firstBytes(runs, RUN_WORDS * runCount);
    const { loops, input, output } = workspace(listed.length + length, 4 * count);
    input.set(listed);
    page.bytes.copy(input, listed.length, page.at, page.at + length);
    loops.expandRuns(input.byteOffset, runCount, input.byteOffset + listed.length, this.#width, output.byteOffset);
    firstBytes(into, count).set(output);
    page.at += Math.floor(this.#bit / 8);
    this.#bit %= 8;
  }

  #listRuns(count: number): number {
    let runCount = 0;
    for (let left = count; left > 0; runCount++) {
      this.#findRun();
      const length = Math.min(this.#leftInRun, left);
      runs[RUN_WORDS * runCount] = length;
      runs[RUN_WORDS * runCount + 1] = Number(this.#isPacked);
      runs[RUN_WORDS * runCount + 2] = this.#isPacked ? this.#bit : this.#repeated;
      if (this.#isPacked) this.#bit += length * this.#width;
      this.#leftInRun -= length;
      left -= length;
    }
    return runCount;
  }

  #findRun(): void {
    while (this.#leftInRun === 0) {
      const header = this.#varint();
      const length = Math.floor(header / 2);
      this.#isPacked = (header & 1) === 1;
      this.#leftInRun = this.#isPacked ? 8 * length : length;
      if (this.#isPacked) continue;
      this.#repeated = 0;
      for (let bits = 0; bits < this.#width; bits += 8) this.#repeated |= this.#byte() << bits;
    }
  }

  #varint(): number {
    let value = 0;
    for (let bits = 0; bits < MOST_HEADER_BITS; bits += 7) {
      const byte = this.#byte();
      value += (byte & 0x7f) * (1 << bits);
      if (byte < 0x80) return value;
    }
    throw new Error('a page has a run without an end');
  }

  /** Between runs, reading is at the start of a byte. */
  #byte(): number {
    const { page } = this;
    const offset = this.#bit / 8;
    page.need(offset + 1);
    this.#bit += 8;
    return page.bytes[page.at + offset];
  }
}
