import { closeSync, readSync } from 'node:fs';
import { openFile } from '../../sources/bytes.js';
import { cannotRead } from '../../sources/cannot-read.js';
import { Pipe } from '../../sources/pipe.js';
import type { Source } from '../../sources/source.js';

/** A file that can be read at any offset. */
export class SeekableFile {
  static async open(source: Source): Promise<SeekableFile> {
    if (!(source instanceof Pipe)) return new SeekableFile(source, openFile(source.name), source.size);
    const { fd, size } = await source.toFile();
    return new SeekableFile(source, fd, size);
  }

  private constructor(
    private readonly source: Source,
    private readonly fd: number,
    readonly size: number,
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

  close(): void {
    if (!(this.source instanceof Pipe)) closeSync(this.fd);
  }

  #readSome(target: Uint8Array, start: number): number {
    try {
      return readSync(this.fd, target, 0, target.length, start);
    } catch (error) {
      throw cannotRead(this.source.name, error);
    }
  }

  #checkRange(start: number, length: number): void {
    const isInside = start >= 0 && length >= 0 && start + length <= this.size;
    if (!isInside) throw new Error('it refers to bytes that it does not have');
  }
}
