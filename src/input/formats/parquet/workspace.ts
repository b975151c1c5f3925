// The memory of the WebAssembly loops. A thread has one, which keeps nothing from one use to the next: copying a batch
// in and out costs a small part of what the loops save.

import { instantiate } from '../../../base/package.js';

type Unpack = (input: number, inputLength: number, output: number, outputLength: number) => number;

/** See assembly/. Arrays are given by their addresses. */
interface Loops {
  memory: WebAssembly.Memory;
  unpackSnappy: Unpack;
  unpackLz4: Unpack;
  expandRuns(runs: number, runCount: number, bytes: number, width: number, output: number): void;
  lookUp(dictionary: number, size: number, indices: number, count: number, output: number): number;
  toSeconds(values: number, count: number, perSecond: number, earliest: number, latest: number): number;
  clearInfinities(values: number, count: number): number;
}

export interface Workspace {
  loops: Loops;
  input: Buffer;
  output: Buffer;
}

export const FAILED = -1;
const SPARE_BYTES = 64;
const WASM_PAGE_BYTES = 1 << 16;

let loops: Loops | undefined;

/** It takes the place of the one before. Both parts are aligned for any type. */
export function workspace(inputLength: number, outputLength: number): Workspace {
  loops ??= instantiate<Loops>('parquet.wasm');
  const { memory } = loops;
  const inputStart = (Math.ceil(outputLength / SPARE_BYTES) + 1) * SPARE_BYTES;
  const lacking = inputStart + inputLength + SPARE_BYTES - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil(lacking / WASM_PAGE_BYTES));
  const input = Buffer.from(memory.buffer, inputStart, inputLength);
  return { loops, input, output: Buffer.from(memory.buffer, 0, outputLength) };
}

/** The bytes of an array's first numbers. */
export function firstBytes(numbers: Int32Array | Float64Array, count: number): Uint8Array {
  return new Uint8Array(numbers.buffer, numbers.byteOffset, count * numbers.BYTES_PER_ELEMENT);
}
