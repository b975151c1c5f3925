// A compressor for each codec that hotspot reads.

import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import zstd from '@bokuweb/zstd-wasm';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';

await zstd.init();

const longLength = (length) =>
  length < 15 ? [] : [...Array(Math.floor((length - 15) / 255)).fill(255), (length - 15) % 255];

export function lz4Block(input) {
  const bytes = Buffer.from(input);
  const parts = [];
  const lastSeen = new Map();
  let literalStart = 0;
  const addLiterals = (end, matchCode) => {
    const count = end - literalStart;
    parts.push(Buffer.from([(Math.min(count, 15) << 4) | Math.min(matchCode, 15), ...longLength(count)]));
    parts.push(bytes.subarray(literalStart, end));
  };
  for (let at = 0; at + 12 < bytes.length; ) {
    const earlier = lastSeen.get(bytes.readInt32LE(at)) ?? -Infinity;
    lastSeen.set(bytes.readInt32LE(at), at);
    const distance = at - earlier;
    if (distance > 0xffff) {
      at++;
      continue;
    }
    let length = 4;
    while (at + length + 5 < bytes.length && bytes[earlier + length] === bytes[at + length]) length++;
    addLiterals(at, length - 4);
    parts.push(Buffer.from([distance & 0xff, distance >> 8, ...longLength(length - 4)]));
    at += length;
    literalStart = at;
  }
  addLiterals(bytes.length, 0);
  return Buffer.concat(parts);
}

/** One frame, in blocks of `blockBytes`. */
export function hadoopLz4(bytes, blockBytes = Infinity) {
  const bigEndian = (number) => Buffer.from(Uint32Array.of(number).buffer).reverse();
  const parts = [bigEndian(bytes.length)];
  for (let at = 0; at === 0 || at < bytes.length; at += blockBytes) {
    const block = lz4Block(bytes.subarray(at, at + blockBytes));
    parts.push(bigEndian(block.length), block);
  }
  return Buffer.concat(parts);
}

export const COMPRESSORS = {
  UNCOMPRESSED: (bytes) => bytes,
  SNAPPY: snappyCompress,
  ZSTD: (bytes, level = 3) => zstd.compress(bytes, level),
  GZIP: (bytes) => gzipSync(bytes),
  BROTLI: (bytes) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } }),
  LZ4: hadoopLz4,
  LZ4_RAW: lz4Block,
};
