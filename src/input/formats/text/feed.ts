import { closeSync, readSync } from 'node:fs';
import { checkNotShrunk, chunksOf, openFile } from '../../sources/bytes.js';
import { cannotRead } from '../../sources/cannot-read.js';
import { Pipe } from '../../sources/pipe.js';
import type { DiskFile } from '../../sources/source.js';
import type { TextFile } from './layout.js';
import { isSeekable } from './layout.js';

/** Delivers a file's rows as bytes, straight into the reader's memory. */
export interface Feed {
  /** Fills `into` from `at` with `length` bytes, or fewer at the end, and returns how many. */
  read(into: Buffer, at: number, length: number): number | Promise<number>;
  close(): unknown;
}

export function openFeed({ source, layout }: TextFile, from: number, to: number): Feed {
  if (!(source instanceof Pipe) && isSeekable(source, layout.packing)) return rangeFeed(source, from, to);
  return streamFeed(chunksOf(source, layout.packing), from);
}

function rangeFeed(file: DiskFile, from: number, to: number): Feed {
  const fd = openFile(file.name);
  let position = from;
  return {
    read(into, at, length) {
      if (position >= to) return 0;
      let count: number;
      try {
        count = readSync(fd, into, at, Math.min(length, to - position), position);
      } catch (error) {
        throw cannotRead(file.name, error);
      }
      if (count === 0) checkNotShrunk(file, fd);
      position += count;
      return count;
    },
    close: () => closeSync(fd),
  };
}

function streamFeed(chunks: AsyncGenerator<Buffer>, from: number): Feed {
  let chunk: Buffer = Buffer.alloc(0);
  // Counts from the start of `chunk`, and lies beyond it while the bytes before `from` are being skipped.
  let offset = from;
  return {
    async read(into, at, length) {
      let count = 0;
      while (count < length) {
        if (offset < chunk.length) {
          const copied = chunk.copy(into, at + count, offset, Math.min(chunk.length, offset + length - count));
          offset += copied;
          count += copied;
          continue;
        }
        const next = await chunks.next();
        if (next.done) break;
        offset -= chunk.length;
        chunk = next.value;
      }
      return count;
    },
    close: () => chunks.return(undefined),
  };
}
