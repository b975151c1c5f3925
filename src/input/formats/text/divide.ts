import { closeSync, readSync } from 'node:fs';
import { openFile } from '../../sources/bytes.js';
import { Pipe } from '../../sources/pipe.js';
import type { Dialect, TextFile } from './layout.js';
import { isSeekable } from './layout.js';
import { afterLineEnd } from './records.js';

const WINDOW_BYTES = 8 << 10;
const LINES_TRIED = 20;

/** Only a guess, as a line may start inside quotes. The reader of the part before finds out, at its end. */
export function likelyRecordStarts({ source, layout }: TextFile, partBytes: number): number[] {
  if (source instanceof Pipe || !isSeekable(source, layout.packing)) return [];
  const { dialect } = layout;
  const starts: number[] = [];
  const window = Buffer.allocUnsafe(WINDOW_BYTES);
  const fd = openFile(source.name);
  try {
    for (let offset = dialect.dataStart + partBytes; offset < source.size; offset += partBytes) {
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
function likelyRecordStart(window: Buffer, { delimiter, width }: Dialect): number | undefined {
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
