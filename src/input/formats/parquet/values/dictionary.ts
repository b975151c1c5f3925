import { checkedIndex, type PlainValues } from '../pages/plain.js';
import { FAILED, firstBytes, workspace } from '../workspace.js';
import type { Decoder } from './decoder.js';

/** A dictionary with more entries than this for each row of a batch is not worth copying to WebAssembly. */
const MOST_ENTRIES_PER_ROW = 4;

/** The numbers for a dictionary's entries, each decoded once. */
export class DecodedDictionary {
  #entries: PlainValues | undefined;
  #numbers = new Float64Array();
  #isComplete = false;

  constructor(private readonly decode: Decoder) {}

  /** Gives the number for each index, and returns true only if none is NaN. */
  lookUp(entries: PlainValues, indices: Int32Array, count: number, into: Float64Array): boolean {
    const size = entries.count;
    if (entries !== this.#entries) {
      if (this.#numbers.length < size) this.#numbers = new Float64Array(size);
      this.#isComplete = this.decode(entries, this.#numbers);
      this.#entries = entries;
    }
    const isDone = size <= MOST_ENTRIES_PER_ROW * count && this.#lookUpInWasm(size, indices, count, into);
    if (!isDone) for (let i = 0; i < count; i++) into[i] = this.#numbers[checkedIndex(indices[i], size)];
    return this.#isComplete;
  }

  /** Returns whether every index was in the dictionary. */
  #lookUpInWasm(size: number, indices: Int32Array, count: number, into: Float64Array): boolean {
    const numbers = firstBytes(this.#numbers, size);
    const { loops, input, output } = workspace(numbers.length + 4 * count, 8 * count);
    input.set(numbers);
    input.set(firstBytes(indices, count), numbers.length);
    const status = loops.lookUp(input.byteOffset, size, input.byteOffset + numbers.length, count, output.byteOffset);
    firstBytes(into, count).set(output);
    return status !== FAILED;
  }
}
