import { closeSync, readSync } from 'node:fs';
import { chunksOf, openFile } from '../../sources/bytes.js';
import { cannotRead } from '../../sources/cannot-read.js';
import type { TextFile } from './layout.js';
import { isSeekable } from './layout.js';

/** Delivers a file's rows as bytes, straight into the reader's memory. */
export interface Feed {
  /** Fills `into` from `at` with `length` bytes, or fewer at the end, and returns how many. */
  read(into: Buffer, at: number, length: number): number | Promise<number>;
  close(): unknown;
}

export function openFeed({ source, layout }: TextFile, from: number, to: number): Feed {
  if (isSeekable(source, layout.packing)) return rangeFeed(source.name, from, to);
  return streamFeed(chunksOf(source, layout.packing), from);
}

function rangeFeed(name: string, from: number, to: number): Feed {
  const fd = openFile(name);
  let position = from;
  return {
    read(into, at, length) {
      if (position >= to) return 0;
      try {
        const count = readSync(fd, into, at, Math.min(length, to - position), position);
        position += count;
        return count;
      } catch (error) {
        throw cannotRead(name, error);
      }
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
