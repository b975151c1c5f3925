import { closeSync, readSync } from 'node:fs';
import { openFile } from '../../sources/bytes.js';
import { Pipe } from '../../sources/pipe.js';
import type { Dialect, TextFile } from './layout.js';
import { isSeekable } from './layout.js';
import { afterLineEnd } from './records.js';

const WINDOW_BYTES = 8 << 10;
const LINES_TRIED = 20;
const QUOTED_TEXT = /"(?:[^"]|"")*"/g;

/** Only a guess, as a line may start inside quotes. The reader of the part before finds out, at its end. */
export function likelyRecordStarts({ source, layout }: TextFile, partBytes: number): number[] {
  if (source instanceof Pipe || !isSeekable(source, layout.packing)) return [];
  const { dialect } = layout;
  const starts: number[] = [];
  const window = Buffer.allocUnsafe(WINDOW_BYTES);
  const fd = openFile(source.name);
  try {
    for (let offset = dialect.dataStart + partBytes; offset < source.size; offset += partBytes) {
      const length = readSync(fd, window, 0, window.length, offset);
      const start = likelyRecordStart(window.subarray(0, length), dialect);
      if (start === undefined) continue;
      offset += start;
      starts.push(offset);
    }
  } finally {
    closeSync(fd);
  }
  return starts;
}

/** Prefers a line that is a whole record by itself, and else takes the first. */
function likelyRecordStart(window: Buffer, dialect: Dialect): number | undefined {
  const text = window.toString('latin1');
  const lineEnds = /[\r\n]/g;
  let firstStart: number | undefined;
  let start: number | undefined;
  for (let tried = 0; tried < LINES_TRIED; tried++) {
    const end = lineEnds.exec(text)?.index;
    // A line end in the very last byte may be the first half of a CR LF.
    if (end === undefined || end === text.length - 1) break;
    if (start !== undefined && isWholeRecord(text.slice(start, end), dialect)) return start;
    start = afterLineEnd(window, end);
    firstStart ??= start;
    lineEnds.lastIndex = start;
  }
  return firstStart;
}

/** Whether a line has enough fields, and quotes only around them. */
function isWholeRecord(line: string, { delimiter, width }: Dialect): boolean {
  // A NUL stands in for quoted text, which hides the delimiters inside it.
  const fields = line.replace(QUOTED_TEXT, '\0').split(delimiter);
  return fields.length >= width && fields.every((field) => field === '\0' || !/["\0]/.test(field));
}
