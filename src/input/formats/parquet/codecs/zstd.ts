// The streaming interface of the reference zstd decoder. It holds only the window that the compressor used, a few
// megabytes, however long a page is.

import { instantiate } from '../../../../runtime/built-files.js';
import type { Packed, Pieces } from './packed.js';

interface ZstdExports {
  memory: WebAssembly.Memory;
  malloc(bytes: number): number;
  free(address: number): void;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): number;
  /** Negative for an error, and 0 at the end of a frame. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const INPUT_BYTES = 256 << 10;
const OUTPUT_BYTES = 128 << 10;
/** `ZSTD_inBuffer` and `ZSTD_outBuffer` are both an address, a size and a position. */
const STRUCT_WORDS = 3;
const STRUCT_BYTES = 4 * STRUCT_WORDS;

let instance: ZstdExports | undefined;

/** The decoder's memory may grow during any call, so no view of it is kept. */
class StreamBuffer {
  readonly address: number;

  constructor(
    private readonly zstd: ZstdExports,
    readonly capacity: number,
  ) {
    this.address = zstd.malloc(STRUCT_BYTES + capacity);
    if (this.address === 0) throw new Error('the zstd decoder ran out of memory');
  }

  get position(): number {
    return this.#struct()[2];
  }

  rewind(size: number): void {
    this.#struct().set([this.address + STRUCT_BYTES, size, 0]);
  }

  bytes(length: number): Uint8Array {
    return new Uint8Array(this.zstd.memory.buffer, this.address + STRUCT_BYTES, length);
  }

  #struct(): Uint32Array {
    return new Uint32Array(this.zstd.memory.buffer, this.address, STRUCT_WORDS);
  }
}

export function* unpackZstd(page: Packed): Pieces {
  instance ??= instantiate<ZstdExports>('zstd.wasm', { env: { emscripten_notify_memory_growth() {} } });
  const zstd = instance;
  const input = new StreamBuffer(zstd, INPUT_BYTES);
  const output = new StreamBuffer(zstd, OUTPUT_BYTES);
  const context = zstd.ZSTD_createDCtx();
  try {
    for (let taken = 0; taken < page.length; taken += input.capacity) {
      const length = Math.min(input.capacity, page.length - taken);
      page.file.readInto(input.bytes(length), page.start + taken);
      input.rewind(length);
      // The decoder leaves a frame's last byte untaken until it has given all output.
      while (input.position < length) {
        output.rewind(output.capacity);
        const status = zstd.ZSTD_decompressStream(context, output.address, input.address);
        if (status < 0) throw new Error('a page is not valid zstd');
        yield output.bytes(output.position);
      }
    }
  } finally {
    zstd.ZSTD_freeDCtx(context);
    zstd.free(output.address);
    zstd.free(input.address);
  }
}
