// The encodings that hyparquet decodes, a whole page at a time. Its decoders trust a page's counts, so those are
// checked first.

import type { DataReader, DecodedArray, Encoding } from 'hyparquet';
import { alpDecode } from 'hyparquet/src/alp.js';
import { deltaBinaryUnpack } from 'hyparquet/src/delta.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { checkBytesHeld, Unsupported } from '../problems.js';
import type { Leaf } from '../schema.js';
import { LENGTH_BYTES } from './plain.js';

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
