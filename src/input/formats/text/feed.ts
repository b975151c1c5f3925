import { closeSync, readSync } from 'node:fs';
import type { TextFile } from '../../columns/columns.js';
import { chunksOf, openFile } from '../../sources/bytes.js';
import { Pipe } from '../../sources/pipe.js';
import { cannotRead } from '../../sources/sources.js';

/** Delivers a file's rows as bytes, straight into the reader's memory. */
export interface Feed {
  /** Fills `into` from `at` with `length` bytes, or fewer at the end, and returns how many. */
  read(into: Buffer, at: number, length: number): number | Promise<number>;
  close(): unknown;
}

/** Whether a byte range of the file can be read without what comes before it. */
export function isSeekable({ source, wrapping }: TextFile): boolean {
  return !(source instanceof Pipe) && !wrapping.gzip && !wrapping.encoding;
}

export function openFeed(file: TextFile, from: number, to: number): Feed {
  return isSeekable(file)
    ? rangeFeed(file.source.name, from, to)
    : streamFeed(chunksOf(file.source, file.wrapping), from);
}

function rangeFeed(name: string, from: number, to: number): Feed {
  const fd = openFile(name);
  let position = from;
  return {
    read(into, at, length) {
      try {
        const count = position < to ? readSync(fd, into, at, Math.min(length, to - position), position) : 0;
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
