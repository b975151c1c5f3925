import { brotliDecompressSync, constants, unzipSync } from 'node:zlib';
import type { CompressionCodec } from 'hyparquet';
import { Unsupported } from '../problems.js';
import { unpackLz4, unpackRawLz4 } from './lz4.js';
import { checkWholePage, type Packed, type Pieces } from './packed.js';
import { unpackSnappy } from './snappy.js';
import { unpackZstd } from './zstd.js';

const STORED_PIECE_BYTES = 256 << 10;
const MOST_ZLIB_CHUNK_BYTES = 16 << 20;

const CODECS: Partial<Record<CompressionCodec, (page: Packed) => Pieces>> = {
  UNCOMPRESSED: readStored,
  SNAPPY: unpackSnappy,
  ZSTD: unpackZstd,
  LZ4: unpackLz4,
  LZ4_RAW: unpackRawLz4,
  GZIP: (page) => unpackWithZlib(page, unzipSync),
  BROTLI: (page) => unpackWithZlib(page, brotliDecompressSync),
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

function* unpackWithZlib(page: Packed, decompress: typeof unzipSync | typeof brotliDecompressSync): Pieces {
  checkWholePage(page);
  // With room to spare in its first chunk, zlib has no chunks to join.
  const chunkSize = Math.min(page.unpackedLength + constants.Z_MIN_CHUNK, MOST_ZLIB_CHUNK_BYTES);
  yield decompress(page.file.read(page.start, page.length), { chunkSize, maxOutputLength: page.unpackedLength });
}
