// The entries of a zip archive, as streams. Nothing is unpacked under an entry's name.

import { isUtf8 } from 'node:buffer';
import { readSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import zlib from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { checkpoint } from '../../base/checkpoint.js';
import { failure, HotspotError, reasonOf } from '../../base/errors.js';
import { grouped, shellWord } from '../../base/phrases.js';

const CHUNK_BYTES = 256 << 10;
const MOST_ENTRIES = 10_000;
const GIB = 2 ** 30;
const MOST_UNPACKED_BYTES = 64 * GIB;
/** Tables shrink ten or twenty times. Only an archive that unpacks to over 1 GiB is held to this. */
const MOST_RATIO = 200;
/** The record that ends an archive, and that with its longest comment. */
const END_RECORD_BYTES = 22;
const LONGEST_END_BYTES = END_RECORD_BYTES + (1 << 16);
/** In these, the second byte of a character may be that of a backslash. */
const DOUBLE_BYTE_CODE_PAGES = ['shift_jis', 'big5', 'gb18030'];
const STORED = 0;
const DEFLATED = 8;

export interface ZipEntry {
  /** Inside the archive. */
  path: string;
  /** Unpacked. */
  size: number;
  chunks(): AsyncGenerator<Buffer>;
}

/** The caller keeps the file open for as long as entries are read. */
interface Archive {
  name: string;
  fd: number;
  size: number;
}

export async function zipEntries(archive: Archive): Promise<ZipEntry[]> {
  const entries: ZipEntry[] = [];
  try {
    // yauzl would refuse a name that leads out of a folder, which is harmless where names are only shown.
    const options = { autoClose: false, lazyEntries: true, decodeStrings: false };
    const zip = await yauzl.fromRandomAccessReaderPromise(new ArchiveReader(archive.fd), endOf(archive), options);
    if (zip.entryCount > MOST_ENTRIES) {
      throw failure(`${archive.name} has over ${grouped(MOST_ENTRIES)} members`, unpackRemedy(archive));
    }
    for await (const entry of zip.eachEntry()) {
      const path = pathOf(entry);
      if (path.endsWith('/')) continue;
      entries.push({ path, size: entry.uncompressedSize, chunks: () => checkedChunks(archive, zip, entry, path) });
    }
  } catch (error) {
    throw asDamage(archive, error);
  }
  checkUnpackedSize(archive, entries);
  return entries;
}

class ArchiveReader extends yauzl.RandomAccessReader {
  constructor(private readonly fd: number) {
    super();
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null) => void,
  ): void {
    // A member takes four small reads, and a trip to the thread pool would be most of each.
    try {
      process.nextTick(done, null, readSync(this.fd, buffer, offset, length, position));
    } catch (error) {
      process.nextTick(done, error);
    }
  }
}

/** Some servers add a line end to whatever they send, which yauzl refuses. */
function endOf({ fd, size }: Archive): number {
  const [tail = Buffer.alloc(0)] = rangeChunks(fd, Math.max(0, size - LONGEST_END_BYTES), size);
  const at = tail.lastIndexOf('PK\x05\x06', -END_RECORD_BYTES, 'latin1');
  if (at < 0) return size;
  const commentBytes = tail.readUInt16LE(at + END_RECORD_BYTES - 2);
  return Math.min(size, size - tail.length + at + END_RECORD_BYTES + commentBytes);
}

function unpackRemedy({ name }: Archive): string {
  return `Unpack it, and give the folder: unzip ${shellWord(name)} -d unpacked`;
}

function asDamage({ name }: Archive, error: unknown): HotspotError {
  if (error instanceof HotspotError) return error;
  const reason = reasonOf(error);
  const isCutOff = reason.startsWith('End of central directory');
  const state = isCutOff ? 'cut off (its list of members is missing)' : `damaged (${reason})`;
  return failure(`${name}: the zip archive is ${state}`, 'Download or write it again.');
}

/** Many archivers write UTF-8 without saying so. */
function pathOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: Entry): string {
  const path = isUtf8(fileNameRaw)
    ? fileNameRaw.toString()
    : (inDoubleBytes(fileNameRaw) ?? yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false));
  return path.replaceAll('\\', '/').replace(/\p{Cc}/gu, ' ');
}

/** Nothing for a Western name, whose accented letters stand alone. */
function inDoubleBytes(name: Buffer): string | undefined {
  if (!/[\x81-\xfe][\\\x80-\xfe]/.test(name.toString('latin1'))) return undefined;
  const readings = DOUBLE_BYTE_CODE_PAGES.map((codePage) => new TextDecoder(codePage).decode(name));
  // Other code pages come out of Shift JIS as half-width kana.
  return readings.find((text) => !/[\ufffd\uff61-\uff9f\ue000-\uf8ff]/.test(text));
}

function checkUnpackedSize(archive: Archive, entries: ZipEntry[]): void {
  const total = entries.reduce((sum, { size }) => sum + size, 0);
  if (total <= GIB) return;
  const unpacks = `${archive.name} unpacks to ${(total / GIB).toFixed(1)} GiB`;
  if (total > MOST_UNPACKED_BYTES) throw failure(`${unpacks}, past the limit of 64 GiB`, unpackRemedy(archive));
  if (total > MOST_RATIO * archive.size) {
    throw failure(`${unpacks}, past the limit of ${MOST_RATIO} times its own size`, unpackRemedy(archive));
  }
}

async function* checkedChunks(archive: Archive, zip: ZipFile, entry: Entry, path: string): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) throw failure(`${archive.name}/${path} is encrypted`, unpackRemedy(archive));
  if (entry.compressionMethod !== STORED && entry.compressionMethod !== DEFLATED) {
    throw failure(`${archive.name}/${path} is compressed in a way other than deflate`, unpackRemedy(archive));
  }
  let size = 0;
  let checksum = 0;
  try {
    const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    const packed = rangeChunks(archive.fd, fileDataStart, fileDataStart + entry.compressedSize);
    for await (const chunk of entry.compressionMethod === STORED ? packed : inflated(packed, entry)) {
      size += chunk.length;
      if (size > entry.uncompressedSize) throw new Error(`${path} unpacks past the size that it states`);
      // Node has had crc32 since 20.15.
      checksum = zlib.crc32 ? zlib.crc32(chunk, checksum) : entry.crc32;
      yield chunk;
      await checkpoint();
    }
    if (size < entry.uncompressedSize || checksum !== entry.crc32) throw new Error(`${path} fails its checksum`);
  } catch (error) {
    throw asDamage(archive, error);
  }
}

function* rangeChunks(fd: number, from: number, to: number): Generator<Buffer> {
  for (let position = from; position < to; ) {
    const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, to - position));
    const length = readSync(fd, chunk, 0, chunk.length, position);
    if (length === 0) return;
    position += length;
    yield chunk.subarray(0, length);
  }
}

/** yauzl's own stream comes in pieces of 16 KiB, too small for the scanner's pace. */
function inflated(packed: Iterable<Buffer>, entry: Entry): Iterable<Buffer> | AsyncIterable<Buffer> {
  // Setting a stream up takes twenty times as long as unpacking a small member.
  if (Math.max(entry.compressedSize, entry.uncompressedSize) < CHUNK_BYTES)
    return [zlib.inflateRawSync(Buffer.concat([...packed]), { maxOutputLength: CHUNK_BYTES })];
  const inflate = zlib.createInflateRaw({ chunkSize: CHUNK_BYTES });
  return pipeline(Readable.from(packed, { highWaterMark: 1 }), inflate, () => {});
}
