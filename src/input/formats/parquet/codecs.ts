// Unpacks pages, in pieces where the codec allows it.

import { brotliDecompressSync, constants, unzipSync } from 'node:zlib';
import type { CompressionCodec } from 'hyparquet';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { instantiate } from '../../../base/wasm.js';
import { checkBytesHeld, type SeekableFile, Unsupported } from './file.js';
import { FAILED, type Workspace, workspace } from './workspace.js';

const STORED_PIECE_BYTES = 256 << 10;
/** So many packed bytes hold a sample's rows. */
const ZLIB_START_BYTES = 8 << 10;

const CODECS: Partial<Record<CompressionCodec, (page: Packed) => Pieces>> = {
  UNCOMPRESSED: readStored,
  SNAPPY: unpackSnappy,
  ZSTD: unpackZstd,
  LZ4: unpackLz4,
  LZ4_RAW: unpackRawLz4,
  GZIP: (page) => unpackWithZlib(page, unzipSync, constants.Z_SYNC_FLUSH),
  BROTLI: (page) => unpackWithZlib(page, brotliDecompressSync, constants.BROTLI_OPERATION_FLUSH),
};

export function* unpack(codec: CompressionCodec, page: Packed): Pieces {
  const unpackPage = CODECS[codec];
  if (!unpackPage) throw new Unsupported(`is compressed with ${codec ?? 'an unknown codec'}`);
  // A page of nulls may have no bytes at all, which is valid in no codec.
  if (page.unpackedLength === 0) return;
  let given = 0;
  for (const piece of unpackPage(page)) {
    given += piece.length;
    if (given > page.unpackedLength) throw new Error('a page is longer than its header says');
    yield piece;
  }
  if (given < page.unpackedLength) throw new Error('a page is shorter than its header says');
}

let storedPiece: Uint8Array | undefined;

function* readStored({ file, start, length }: Packed): Pieces {
  storedPiece ??= new Uint8Array(STORED_PIECE_BYTES);
  for (let given = 0; given < length; given += STORED_PIECE_BYTES) {
    const piece = storedPiece.subarray(0, length - given);
    file.readInto(piece, start + given);
    yield piece;
  }
}

/** Node unpacks only all at once. A sample takes no more than the start of a long page, so that comes by itself first. */
function* unpackWithZlib(
  page: Packed,
  decompress: typeof unzipSync | typeof brotliDecompressSync,
  flush: number,
): Pieces {
  const { file, start, length, unpackedLength: maxOutputLength } = page;
  checkWholePage(page);
  let given = 0;
  if (length > 64 * ZLIB_START_BYTES) {
    const first = decompress(file.read(start, ZLIB_START_BYTES), { finishFlush: flush, maxOutputLength });
    given = first.length;
    yield first;
  }
  // With room to spare in its first chunk, zlib has no chunks to join.
  const chunkSize = maxOutputLength + constants.Z_MIN_CHUNK;
  const whole = decompress(file.read(start, length), { chunkSize, maxOutputLength });
  for (; given < whole.length; given += PIECE_BYTES) yield whole.subarray(given, given + PIECE_BYTES);
}

/** The compressed bytes of a page. */
export interface Packed {
  file: SeekableFile;
  start: number;
  length: number;
  unpackedLength: number;
}

/** A page's bytes, some at a time. Pages share their buffers, so a piece has to be copied before any other is made. */
export type Pieces = Generator<Uint8Array, void, undefined>;

/** For a page that is unpacked in one go. `mostRatio` is the best that its codec can compress. */
function checkWholePage(
  { length, unpackedLength }: Pick<Packed, 'length' | 'unpackedLength'>,
  mostRatio = Number.POSITIVE_INFINITY,
): void {
  if (unpackedLength > length * mostRatio) throw new Error('a page claims more bytes than it can hold');
  checkBytesHeld(Math.max(length, unpackedLength), 'a page');
}

/** Nearly every compressor starts afresh each 64 KiB, so a multiple of that can be unpacked by itself. */
const PIECE_BYTES = 256 << 10;
/** Data that does not compress grows by a sixth at most. */
const PACKED_PIECE_BYTES = 304 << 10;
const MOST_PREAMBLE_BYTES = 5;
/** Three bytes can repeat 64. */
const MOST_SNAPPY_RATIO = 22;

function* unpackSnappy(page: Packed): Pieces {
  const elements = afterPreamble(page);
  let taken = 0;
  for (let given = 0; given < page.unpackedLength; given += PIECE_BYTES) {
    const length = Math.min(PACKED_PIECE_BYTES, elements.length - taken);
    const unpackedLength = Math.min(PIECE_BYTES, page.unpackedLength - given);
    const piece = unpackElements({ file: page.file, start: elements.start + taken, length, unpackedLength });
    if (!piece) {
      yield unpackWhole(elements).subarray(given);
      return;
    }
    taken += piece.taken;
    yield piece.output;
  }
}

function afterPreamble(page: Packed): Packed {
  const bytes = page.file.read(page.start, Math.min(MOST_PREAMBLE_BYTES, page.length));
  const reader = { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
  if (readVarInt(reader) !== page.unpackedLength) throw new Error('a Snappy page has two different lengths');
  return { ...page, start: page.start + reader.offset, length: page.length - reader.offset };
}

function unpackWhole(elements: Packed): Uint8Array {
  checkWholePage(elements, MOST_SNAPPY_RATIO);
  const whole = unpackElements(elements);
  if (!whole) throw new Error('a page is not valid Snappy');
  return whole.output;
}

function unpackElements({
  file,
  start,
  length,
  unpackedLength,
}: Packed): { output: Uint8Array; taken: number } | undefined {
  const { loops, input, output } = workspace(length, unpackedLength);
  file.readInto(input, start);
  const taken = loops.unpackSnappy(input.byteOffset, length, output.byteOffset, unpackedLength);
  return taken === FAILED ? undefined : { output, taken };
}

const MOST_LZ4_RATIO = 255;
const LENGTH_BYTES = 4;

function* unpackRawLz4(page: Packed): Pieces {
  yield unpackBlock(load(page));
}

/** Hadoop and Spark frame the blocks. Other writers have used the same codec's name for one bare block. */
function* unpackLz4(page: Packed): Pieces {
  const space = load(page);
  yield unpackHadoopFrames(space) ?? unpackBlock(space);
}

/** As hyparquet takes a codec. Its own LZ4 cannot read a frame of several blocks, which Spark writes. */
export function unpackHeldLz4(packed: Uint8Array, unpackedLength: number): Uint8Array {
  checkWholePage({ length: packed.length, unpackedLength }, MOST_LZ4_RATIO);
  const space = workspace(packed.length, unpackedLength);
  space.input.set(packed);
  return new Uint8Array(unpackHadoopFrames(space) ?? unpackBlock(space));
}

function load(page: Packed): Workspace {
  checkWholePage(page, MOST_LZ4_RATIO);
  const space = workspace(page.length, page.unpackedLength);
  page.file.readInto(space.input, page.start);
  return space;
}

function unpackBlock({ loops, input, output }: Workspace): Uint8Array {
  const given = loops.unpackLz4(input.byteOffset, input.length, output.byteOffset, output.length);
  if (given !== output.length) throw new Error('a page is not valid LZ4');
  return output;
}

/** A frame is its unpacked length, and then as many blocks as it takes, each after its own packed length. */
function unpackHadoopFrames({ loops, input, output }: Workspace): Uint8Array | undefined {
  let taken = 0;
  let given = 0;
  let frameEnd = 0;
  while (given < output.length) {
    if (taken + LENGTH_BYTES > input.length) return undefined;
    const length = input.readUInt32BE(taken);
    taken += LENGTH_BYTES;
    if (given === frameEnd) {
      frameEnd += length;
      continue;
    }
    if (frameEnd > output.length || taken + length > input.length) return undefined;
    const count = loops.unpackLz4(input.byteOffset + taken, length, output.byteOffset + given, frameEnd - given);
    if (count === FAILED) return undefined;
    taken += length;
    given += count;
  }
  return output;
}

// The streaming interface of the reference zstd decoder. It holds only the window that the compressor used, a few
// megabytes, however long a page is.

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

function* unpackZstd(page: Packed): Pieces {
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
