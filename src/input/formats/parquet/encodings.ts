// The encodings of a page other than the plain one.

import type { DataReader, DecodedArray, Encoding } from 'hyparquet';
import { alpDecode } from 'hyparquet/src/alp.js';
import { deltaBinaryUnpack } from 'hyparquet/src/delta.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { MOST_POINTS } from '../../../analysis/geometry/points.js';
import { checkBytesHeld, Unsupported } from './file.js';
import { LENGTH_BYTES, PageBytes } from './pages.js';
import type { Leaf } from './schema.js';
import { firstBytes, workspace } from './workspace.js';

// The RLE and bit-packing hybrid, in which levels, dictionary indices and booleans are stored.

const MOST_WIDTH = 32;
const MOST_HEADER_BITS = 35;
const RUN_WORDS = 3;

/** The runs of the numbers being read, as assembly/exports.ts takes them. */
const runs = new Int32Array(RUN_WORDS * MOST_POINTS);

function bitWidthOf(most: number): number {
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

/** A page's definition or repetition levels. They come before all of its values, so they are held apart. */
export class Levels {
  /** Of the entries last read, unless all of those are `most`. */
  readonly levels: Int32Array;
  readonly #bytes = new PageBytes();
  readonly #runs = new HybridDecoder(this.#bytes);

  constructor(
    readonly most: number,
    capacity: number,
  ) {
    this.levels = new Int32Array(most > 0 ? capacity : 0);
  }

  start(bytes: Uint8Array): void {
    this.#bytes.hold(bytes);
    this.rewind();
  }

  rewind(): void {
    this.#bytes.at = 0;
    this.#runs.start(bitWidthOf(this.most));
  }

  /** Reads the next levels, and returns how many of them are `most`. */
  read(count: number): number {
    if (this.most === 0 || this.#runs.skipRepeats(this.most, count)) return count;
    const { levels, most } = this;
    this.#runs.read(levels, count);
    let found = 0;
    for (let i = 0; i < count; i++) {
      if (levels[i] >>> 0 > most) throw new Error('a page has a level that its column cannot have');
      found += Number(levels[i] === most);
    }
    return found;
  }
}

// The encodings that hyparquet decodes, a whole page at a time. Its decoders trust a page's counts, so those are
// checked first.

/** The `count` values of a page, in the plain encoding. */
export function toPlain(bytes: Buffer, encoding: Encoding, leaf: Leaf, count: number): Uint8Array {
  if (count === 0) return new Uint8Array();
  checkBytesHeld(count * (leaf.width || LENGTH_BYTES), `a ${encoding} page`);
  const reader = { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
  const { physical } = leaf;
  const isBytes = physical === 'BYTE_ARRAY' || physical === 'FIXED_LEN_BYTE_ARRAY';

  if (encoding === 'BYTE_STREAM_SPLIT' && leaf.width > 0) return joinStreams(bytes, leaf.width, count);
  if (encoding === 'ALP') return asBytes(alpDecode(reader, count, physical));
  if (encoding === 'DELTA_BINARY_PACKED' && physical === 'INT32') return asBytes(deltas(reader, count, Int32Array));
  if (encoding === 'DELTA_BINARY_PACKED' && physical === 'INT64') return asBytes(deltas(reader, count, BigInt64Array));
  if (isBytes && (encoding === 'DELTA_BYTE_ARRAY' || encoding === 'DELTA_LENGTH_BYTE_ARRAY')) {
    const prefixes = encoding === 'DELTA_BYTE_ARRAY' ? deltas(reader, count, Int32Array) : undefined;
    const suffixes = deltas(reader, count, Int32Array);
    return joinByteArrays(bytes.subarray(reader.offset), prefixes ?? new Int32Array(count), suffixes, leaf.width);
  }
  throw new Unsupported(`has ${physical} values in ${encoding ?? 'an unknown'} encoding`);
}

function asBytes(numbers: DecodedArray): Uint8Array {
  return new Uint8Array((numbers as Float64Array).buffer);
}

function deltas<Numbers extends Int32Array | BigInt64Array>(
  reader: DataReader,
  count: number,
  NumberArray: new (length: number) => Numbers,
): Numbers {
  const header = { ...reader };
  const blockSize = readVarInt(header);
  const miniblocks = readVarInt(header);
  const statedCount = readVarInt(header);
  const hasBlocks = miniblocks > 0 && blockSize >= miniblocks && miniblocks < 1 << 16;
  if (!hasBlocks || statedCount !== count) throw new Error('a page of deltas has a wrong header');
  const numbers = new NumberArray(count);
  deltaBinaryUnpack(reader, count, numbers);
  return numbers;
}

/** The page has the first bytes of all values, then the second bytes, and so on. */
function joinStreams(streams: Buffer, width: number, count: number): Uint8Array {
  if (streams.length < count * width) throw new Error('a page ends before its values do');
  const plain = new Uint8Array(count * width);
  for (let byte = 0; byte < width; byte++) {
    for (let i = 0; i < count; i++) plain[i * width + byte] = streams[byte * count + i];
  }
  return plain;
}

/** Each value is a prefix of the one before, and a suffix out of `bytes`. */
function joinByteArrays(bytes: Buffer, prefixes: Int32Array, suffixes: Int32Array, width: number): Uint8Array {
  const lengthBytes = width > 0 ? 0 : LENGTH_BYTES;
  const total = checkedLength(bytes, prefixes, suffixes, width) + lengthBytes * suffixes.length;
  checkBytesHeld(total, 'a page');
  const plain = Buffer.alloc(total);
  let taken = 0;
  let previous = 0;
  for (let i = 0, at = 0; i < suffixes.length; i++) {
    if (lengthBytes > 0) at = plain.writeUInt32LE(prefixes[i] + suffixes[i], at);
    plain.copyWithin(at, previous, previous + prefixes[i]);
    previous = at;
    at += prefixes[i];
    for (const end = taken + suffixes[i]; taken < end; taken++) plain[at++] = bytes[taken];
  }
  return plain;
}

/** Of all values together. */
function checkedLength(bytes: Buffer, prefixes: Int32Array, suffixes: Int32Array, width: number): number {
  let total = 0;
  let taken = 0;
  let length = 0;
  for (let i = 0; i < suffixes.length; i++) {
    const isPrefix = prefixes[i] >= 0 && prefixes[i] <= length;
    length = prefixes[i] + suffixes[i];
    taken += suffixes[i];
    const isSuffix = suffixes[i] >= 0 && taken <= bytes.length;
    const fitsWidth = width === 0 || length === width;
    if (!isPrefix || !isSuffix || !fitsWidth) throw new Error('a page of deltas has a wrong length');
    total += length;
  }
  return total;
}
