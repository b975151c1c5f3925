import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../../resources/synthetic.js';
import { unpack } from '../../../../src/input/formats/parquet/codecs.ts';
import { SeekableFile } from '../../../../src/input/formats/parquet/file.ts';
import { layerAt } from '../../../support/gis.js';
import { fileWith } from '../../../support/run.js';
import { COMPRESSORS, hadoopLz4, lz4Block } from './compressors.js';
import { pick, strings } from './support.js';
import { parquetFile } from './writer.js';

/** Noise between repeats, near and far, short and long. */
function repetitiveBytes(seed, length) {
  const random = seededRandom(seed);
  const bytes = Buffer.alloc(length);
  const alphabet = pick(random, [3, 40, 256]);
  for (let at = 0; at < length; ) {
    const end = Math.min(length, at + Math.ceil(random() * pick(random, [4, 4, 20, 20, 100, 3000])));
    const distance = Math.ceil(random() * Math.min(at, pick(random, [0, 0, 8, 20, 2000, 1e6])));
    for (; at < end; at++) bytes[at] = distance > 0 ? bytes[at - distance] : random() * random() * alphabet;
  }
  return bytes;
}

async function piecesOf(codec, packed, unpackedLength) {
  const file = await SeekableFile.open({ name: fileWith(packed), size: packed.length });
  try {
    const pieces = unpack(codec, { file, start: 0, length: packed.length, unpackedLength });
    return Array.from(pieces, (piece) => Buffer.from(piece));
  } finally {
    file.close();
  }
}

async function expectUnpacked(codec, packed, bytes) {
  expect(Buffer.concat(await piecesOf(codec, packed, bytes.length)).equals(bytes)).toBe(true);
}

describe.each(Object.entries(COMPRESSORS))('%s', (codec, compress) => {
  test('gives back what was compressed', async () => {
    for (const [seed, length] of [1, 2, 17, 500, 5000, 1 << 16, 1 << 18, 900_001].entries()) {
      const bytes = repetitiveBytes(seed, length);
      await expectUnpacked(codec, compress(bytes), bytes);
    }
  });

  test('refuses a mutated page, or gives as many bytes as it says', async () => {
    const random = seededRandom(6);
    const original = compress(repetitiveBytes(2, 600));
    for (let round = 0; round < 200; round++) {
      const packed = Buffer.from(original);
      packed[Math.floor(random() * packed.length)] = pick(random, [0, 255, 256 * random()]);
      const outcome = await piecesOf(codec, packed, 600).catch((error) => error);
      if (Array.isArray(outcome)) expect(Buffer.concat(outcome)).toHaveLength(600);
      else expect(outcome).not.toBeInstanceOf(WebAssembly.RuntimeError);
    }
  });

  test('refuses a page that is cut off, or not as long as it says', async () => {
    const packed = compress(repetitiveBytes(1, 5000));
    await expect(piecesOf(codec, packed.subarray(0, packed.length >> 1), 5000)).rejects.toThrow();
    await expect(piecesOf(codec, packed, 4999)).rejects.toThrow();
    await expect(piecesOf(codec, packed, 5001)).rejects.toThrow();
  });
});

/** As Google's compressor does it, afresh for each 64 KiB of a page of 6 MiB. */
function snappyInBlocks(bytes) {
  const parts = [Buffer.from([0x80, 0x80, 0x80, 0x03])];
  const preambleOfBlock = 3;
  for (let at = 0; at < bytes.length; at += 1 << 16) {
    parts.push(COMPRESSORS.SNAPPY(bytes.subarray(at, at + (1 << 16))).subarray(preambleOfBlock));
  }
  return Buffer.concat(parts);
}

test.each([
  ['UNCOMPRESSED', COMPRESSORS.UNCOMPRESSED],
  ['SNAPPY', snappyInBlocks],
  ['ZSTD', COMPRESSORS.ZSTD],
])('a long %s page comes in short pieces', async (codec, compress) => {
  const bytes = repetitiveBytes(3, 6 << 20);
  const pieces = await piecesOf(codec, compress(bytes), bytes.length);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThanOrEqual(256 << 10);
  expect(Buffer.concat(pieces).equals(bytes)).toBe(true);
});

test('Snappy may copy from further back than any usual compressor does', async () => {
  const literal = repetitiveBytes(4, 1 << 18);
  const preamble = [0xc0, 0x80, 0x10];
  const literalTag = [62 << 2, 0xff, 0xff, 0x03];
  const copyFromStart = [(63 << 2) | 3, 0, 0, 4, 0];
  const packed = Buffer.concat([Buffer.from([...preamble, ...literalTag]), literal, Buffer.from(copyFromStart)]);
  await expectUnpacked('SNAPPY', packed, Buffer.concat([literal, literal.subarray(0, 64)]));
});

test("LZ4 may be in several of Hadoop's frames, each of several blocks, or in none", async () => {
  const bytes = repetitiveBytes(5, 9000);
  const frames = [bytes.subarray(0, 5000), bytes.subarray(5000)].map((frame) => hadoopLz4(frame, 1500));
  await expectUnpacked('LZ4', Buffer.concat(frames), bytes);
  await expectUnpacked('LZ4', lz4Block(bytes), bytes);
});

test('zones may be in LZ4 frames of several blocks too', async () => {
  const stored = { codec: 'LZ4', compress: (page) => hadoopLz4(page, 100) };
  const zones = parquetFile([strings('wkt', Array(20).fill('POLYGON ((0 0, 1 0, 1 1, 0 0))'), stored)]);
  const { features } = await layerAt(fileWith(zones));
  expect(features.map(({ polygons }) => polygons.join())).toEqual(Array(20).fill('0,0,1,0,1,1,0,0'));
});
