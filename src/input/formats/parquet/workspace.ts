// The memory of the WebAssembly loops. A thread has one, which keeps nothing from one use to the next: copying a batch
// in and out costs a small part of what the loops save.

import { allocate, instantiate } from '../../../base/wasm.js';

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

let loops: Loops | undefined;

/** It takes the place of the one before. Both parts are aligned for any type. */
export function workspace(inputLength: number, outputLength: number): Workspace {
  loops ??= instantiate<Loops>('parquet.wasm');
  const { input, output } = allocate(loops.memory, {
    output: [Uint8Array, outputLength],
    input: [Uint8Array, inputLength],
  });
  const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return { loops, input: asBuffer(input), output: asBuffer(output) };
}

/** The bytes of an array's first numbers. */
export function firstBytes(numbers: Int32Array | Float64Array, count: number): Uint8Array {
  return new Uint8Array(numbers.buffer, numbers.byteOffset, count * numbers.BYTES_PER_ELEMENT);
}
