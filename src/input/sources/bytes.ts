// From a source to bytes that the readers understand: unzipped, and UTF-8 or a code page that agrees with ASCII.

import { closeSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { errorCode, failure, HotspotError, reasonOf } from '../../base/errors.js';
import { Pipe } from './pipe.js';
import type { DiskFile, Source, Stamp } from './source.js';

const CHUNK_BYTES = 256 << 10;
const STAMPED_BYTES = 256;
/** So much of a file's start tells what it is. */
export const START_BYTES = 4096;

/** Sources no longer than that, as they were when first read. Opening or unpacking one again would be most of its cost. */
const smallSources = new WeakMap<Source, Buffer>();

/** What lies between a file's bytes and its content. */
export interface Packing {
  gzip: boolean;
  /** Set where the content is text that has to be converted to UTF-8. */
  encoding?: string;
}

export const UNPACKED: Packing = { gzip: false };

export function openFile(name: string): number {
  try {
    return openSync(name, 'r');
  } catch (error) {
    throw cannotRead(name, error);
  }
}

/** For a format that is not read from start to end. A pipe is first copied to a temporary file. */
export async function openSeekable(source: Source): Promise<{ fd: number; size: number; close(): void }> {
  if (source instanceof Pipe) return { ...(await source.toFile()), close() {} };
  const fd = openFile(source.name);
  return { fd, size: source.size, close: () => closeSync(fd) };
}

export function stampOf(name: string, { ino, mtimeMs }: Stats, size: number): Stamp {
  const tail = Buffer.alloc(Math.min(size, STAMPED_BYTES));
  const fd = openFile(name);
  try {
    readSync(fd, tail, 0, tail.length, size - tail.length);
    return { inode: ino, modified: mtimeMs, tail: tail.toString('latin1') };
  } finally {
    closeSync(fd);
  }
}

/** What was read of a file that has since been replaced or rewritten may be a mixture. A log may go on growing. */
export function checkUnchanged(source: Source): void {
  if (source instanceof Pipe || !source.stamp) return;
  const { name, size, stamp } = source;
  const now = statSync(name, { throwIfNoEntry: false });
  const isSame = now?.size === size && now.mtimeMs === stamp.modified;
  const hasGrown = now !== undefined && now.size > size && stampOf(name, now, size).tail === stamp.tail;
  if (now?.ino === stamp.inode && (isSame || hasGrown)) return;
  const what = now && now.size < size ? 'became shorter' : 'changed';
  throw failure(`${name} ${what} while it was read`, 'Run again once nothing is writing to it.');
}

export async function* chunksOf(source: Source, { gzip, encoding }: Packing): AsyncGenerator<Buffer> {
  let chunks = storedChunks(source);
  if (gzip) chunks = gunzipped(chunks);
  if (encoding) chunks = transcoded(chunks, encoding);
  try {
    yield* chunks;
  } catch (error) {
    if (error instanceof HotspotError) throw error;
    const isFromZlib = errorCode(error)?.startsWith('Z_');
    if (!isFromZlib) throw cannotRead(source.name, error);
    const state = errorCode(error) === 'Z_BUF_ERROR' ? 'cut off' : `damaged (${(error as Error).message})`;
    throw failure(`${source.name}: the gzip file is ${state}`, 'Download or compress it again.');
  }
}

/** The start of a source's content. */
export interface Head {
  bytes: Buffer;
  /** Whether the input ends here. */
  whole: boolean;
}

export async function readHead(source: Source, packing: Packing, length: number): Promise<Head> {
  const chunks: Buffer[] = [];
  let total = 0;
  for await (const chunk of chunksOf(source, packing)) {
    chunks.push(chunk);
    total += chunk.length;
    if (total > length) return { bytes: Buffer.concat(chunks, length), whole: false };
  }
  return { bytes: Buffer.concat(chunks), whole: true };
}

/** With any gzip still on. */
export async function firstBytesOf(source: Source): Promise<Buffer> {
  const known = smallSources.get(source);
  if (known) return known;
  const { bytes, whole } = await readHead(source, UNPACKED, START_BYTES);
  if (whole && bytes.length > 0) smallSources.set(source, bytes);
  return bytes;
}

async function* storedChunks(source: Source): AsyncGenerator<Buffer> {
  const small = smallSources.get(source);
  if (small) yield small;
  else yield* source instanceof Pipe ? source.chunks() : fileChunks(source);
}

async function* fileChunks(file: DiskFile): AsyncGenerator<Buffer> {
  const fd = openFile(file.name);
  try {
    for (let left = file.size; ; ) {
      // A byte more than is expected shows whether the file has grown.
      const chunk = Buffer.allocUnsafe(left < 0 ? CHUNK_BYTES : Math.min(CHUNK_BYTES, left + 1));
      const length = readSync(fd, chunk);
      if (length === 0) break;
      left -= length;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(fd);
  }
}

async function* gunzipped(chunks: AsyncGenerator<Buffer>): AsyncGenerator<Buffer> {
  const gunzip = await import('./gunzip.js');
  yield* gunzip.gunzipped(chunks);
}

async function* transcoded(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const decoder = await decoderOf(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.write(chunk));
  yield Buffer.from(decoder.end() ?? '');
}

/** Node's own euc-kr lacks the syllables that Windows added, and drops them. */
export async function decoderOf(
  encoding: string,
): Promise<{ write(bytes: Buffer): string; end(): string | undefined }> {
  if (encoding === 'euc-kr') return (await import('iconv-lite')).default.getDecoder('cp949');
  const decoder = new TextDecoder(encoding);
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}

export function isGzip(start: Buffer): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

export function cannotRead(name: string, error: unknown): HotspotError {
  return failure(`cannot read ${name}: ${reasonOf(error)}`);
}
