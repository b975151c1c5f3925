// A Parquet file as bytes that can be read anywhere.

import { readSync } from 'node:fs';
import { failure, HotspotError } from '../../../base/errors.js';
import { cannotRead, openSeekable } from '../../sources/bytes.js';
import type { DiskFile, Source } from '../../sources/source.js';

/** A file that can be read at any offset. */
export class SeekableFile {
  static async open(source: Source): Promise<SeekableFile> {
    const { fd, size, close } = await openSeekable(source);
    return new SeekableFile(source.name, fd, size, close, 'tableColumns' in source ? source.tableColumns : undefined);
  }

  private constructor(
    private readonly name: string,
    private readonly fd: number,
    readonly size: number,
    readonly close: () => void,
    readonly tableColumns: DiskFile['tableColumns'],
  ) {}

  read(start: number, length: number): Buffer {
    this.#checkRange(start, length);
    const bytes = Buffer.allocUnsafe(length);
    this.readInto(bytes, start);
    return bytes;
  }

  /** Fills all of `target`. */
  readInto(target: Uint8Array, start: number): void {
    this.#checkRange(start, target.length);
    for (let filled = 0; filled < target.length; ) {
      const count = this.#readSome(target.subarray(filled), start + filled);
      if (count === 0) throw new Error('it shrank while it was read');
      filled += count;
    }
  }

  #readSome(target: Uint8Array, start: number): number {
    try {
      return readSync(this.fd, target, 0, target.length, start);
    } catch (error) {
      throw cannotRead(this.name, error);
    }
  }

  #checkRange(start: number, length: number): void {
    const isInside = start >= 0 && length >= 0 && start + length <= this.size;
    if (!isInside) throw new Error('it refers to bytes that it does not have');
  }
}

// What can be wrong with a Parquet file, and the limits that keep its claims from exhausting memory.

/** Of a footer, a dictionary, or a page that cannot be read piece by piece. */
const MOST_BYTES_HELD = 256 << 20;

/** A file that may be sound, but that is past a limit or uses something unknown. The message follows "it". */
export class Unsupported extends Error {}

export function checkBytesHeld(bytes: number, what: string): void {
  if (bytes > MOST_BYTES_HELD) throw new Unsupported(`has ${what} of over ${MOST_BYTES_HELD >> 20} MiB`);
}

/** hyparquet reports damage as errors of any class, so whatever decoding throws is blamed on the file. */
export function blameFile(name: string, error: unknown): HotspotError {
  if (error instanceof HotspotError) return error;
  const reason = (error as Error).message;
  if (error instanceof Unsupported) {
    return failure(
      `${name}: the Parquet file ${reason}, which hotspot cannot read`,
      'Write it again with Snappy or zstd, the default encodings, and smaller row groups.',
    );
  }
  return failure(`${name}: the Parquet file is cut off or damaged (${reason})`, 'Download or write it again.');
}
