// A point file in parts that threads can read side by side.

import { closeSync, readSync } from 'node:fs';
import { breathe } from '../../runtime/event-loop.js';
import type { PointFile, TextFile } from '../columns/columns.js';
import type { RawBatch } from '../rows/batch.js';
import { openFile } from '../sources/bytes.js';
import { Pipe } from '../sources/pipe.js';
import { isSeekable } from './text/feed.js';
import { readText } from './text/read.js';
import { afterLineEnd } from './text/records.js';

const WINDOW_BYTES = 8 << 10;
const LINES_TRIED = 20;

/** Bytes of a text file, or row groups of a Parquet file. `to` is infinite in a file's last part. */
export interface Part {
  file: PointFile;
  from: number;
  to: number;
  /** Set in a file's first part: the line, or the Parquet row, that it starts with. */
  firstLine?: number;
}

export function wholeFile(file: PointFile): Part & { firstLine: number } {
  const { dataStart, firstLine } = file.format === 'text' ? file.dialect : { dataStart: 0, firstLine: 1 };
  return { file, from: dataStart, to: Infinity, firstLine };
}

export function divide(file: PointFile, partBytes: number): Part[] {
  const whole = wholeFile(file);
  if (file.source instanceof Pipe) return [whole];
  let seams: number[] = [];
  if (file.format === 'parquet') seams = Array.from({ length: file.rowGroups - 1 }, (_, group) => group + 1);
  else if (isSeekable(file)) seams = likelyRecordStarts(file, file.source.size, partBytes);
  const rest = seams.map((from, i) => ({ file, from, to: seams[i + 1] ?? Infinity }));
  return [{ ...whole, to: seams[0] ?? Infinity }, ...rest];
}

export async function* readPart({ file, from, to }: Part, pieceBytes?: number): AsyncGenerator<RawBatch> {
  const batches =
    file.format === 'text'
      ? readText(file, from, to, pieceBytes)
      : (await import('./parquet/read.js')).readParquet(file, from, to);
  for await (const batch of batches) {
    yield batch;
    await breathe();
  }
}

/** Only a guess, as a line may start inside quotes. The reader of the part before finds out, at its end. */
function likelyRecordStarts({ source, dialect }: TextFile, size: number, partBytes: number): number[] {
  const starts: number[] = [];
  const window = Buffer.allocUnsafe(WINDOW_BYTES);
  const fd = openFile(source.name);
  try {
    for (let offset = dialect.dataStart + partBytes; offset < size; offset += partBytes) {
      const start = likelyRecordStart(window.subarray(0, readSync(fd, window, 0, window.length, offset)), dialect);
      if (start === undefined) continue;
      offset += start;
      starts.push(offset);
    }
  } finally {
    closeSync(fd);
  }
  return starts;
}

/** Prefers a line that is a whole record by itself: enough fields, and quotes only around them. */
function likelyRecordStart(window: Buffer, { delimiter, width }: TextFile['dialect']): number | undefined {
  const text = window.toString('latin1');
  const lineEnds = /[\r\n]/g;
  let first: number | undefined;
  let start: number | undefined;
  for (let tried = 0; tried < LINES_TRIED && lineEnds.test(text) && lineEnds.lastIndex < text.length; tried++) {
    if (start !== undefined) {
      const fields = text
        .slice(start, lineEnds.lastIndex - 1)
        .replace(/"(?:[^"]|"")*"/g, '\0')
        .split(delimiter);
      if (fields.length >= width && fields.every((field) => field === '\0' || !/["\0]/.test(field))) return start;
    }
    start = lineEnds.lastIndex = afterLineEnd(window, lineEnds.lastIndex - 1);
    first ??= start;
  }
  return first;
}
