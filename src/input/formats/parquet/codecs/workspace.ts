// The memory in which Snappy and LZ4 are unpacked. A thread has one.

import { instantiate } from '../../../../runtime/built-files.js';

type Unpack = (input: number, inputLength: number, output: number, outputLength: number) => number;

interface CodecExports {
  memory: WebAssembly.Memory;
  unpackSnappy: Unpack;
  unpackLz4: Unpack;
}

export interface Workspace {
  codecs: CodecExports;
  input: Buffer;
  output: Buffer;
}

export const FAILED = -1;
const SPARE_BYTES = 64;
const WASM_PAGE_BYTES = 1 << 16;

let codecs: CodecExports | undefined;

/** It takes the place of the one before. */
export function workspace(inputLength: number, outputLength: number): Workspace {
  codecs ??= instantiate<CodecExports>('codecs.wasm');
  const { memory } = codecs;
  const inputStart = outputLength + SPARE_BYTES;
  const lacking = inputStart + inputLength + SPARE_BYTES - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil(lacking / WASM_PAGE_BYTES));
  const input = Buffer.from(memory.buffer, inputStart, inputLength);
  return { codecs, input, output: Buffer.from(memory.buffer, 0, outputLength) };
}
