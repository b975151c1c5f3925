// Delimited text: how a file is laid out, and where it can be divided.

import { isUtf8 } from 'node:buffer';
import { closeSync, readSync } from 'node:fs';
import type { InputOptions, Needs } from '../../columns/columns.js';
import { openFile, type Packing, readHead } from '../../sources/bytes.js';
import { Pipe } from '../../sources/pipe.js';
import type { Content, FormatReader, Inspection } from '../format.js';
import { mentionsPolygon } from '../wkt.js';
import { findCodePage, textEncoding } from './encoding.js';
import { findTextLayout, type SampleSize } from './find-layout.js';
import { refuseOtherKinds } from './other-kinds.js';
import { readText } from './read.js';
import {
  afterLineEnd,
  type Dialect,
  isSeekable,
  LF,
  MAX_RECORD_BYTES,
  type TextFile,
  type TextLayout,
} from './records.js';

export const textReader: FormatReader<TextLayout> = {
  inspect: inspectText,
  divide: likelyRecordStarts,
  read: readText,
  readAsText: (content, mostBytes) => readHead(content.source, packingOf(content), mostBytes),
};

function packingOf(content: Content, statedEncoding?: string): Packing {
  const { source, gzip, start } = content;
  refuseOtherKinds(source.name, start.toString('latin1'), content);
  return { gzip, encoding: textEncoding(source.name, start, statedEncoding) };
}

async function inspectText(
  content: Content,
  options: InputOptions,
  needs: Needs,
): Promise<Inspection<TextLayout> | undefined> {
  const { source } = content;
  const packing = packingOf(content, options.encoding);
  let encoding = packing.encoding;
  const fetchHead = async ({ bytes }: SampleSize) => {
    const head = await readHead(source, packing, bytes);
    const codePage = (packing.encoding ?? options.encoding) ? undefined : await findCodePage(head.bytes);
    encoding = codePage ?? encoding ?? apparentEncoding(head.bytes);
    if (!codePage) return head;
    packing.encoding = codePage;
    return readHead(source, packing, bytes);
  };
  const delimiter = options.delimiter ?? (await delimiterBesidePolygons(content, packing));
  const found = await findTextLayout(source.name, fetchHead, { ...options, delimiter }, needs);
  if (!found) return undefined;

  const { dialect, findings } = found;
  const isPlain = isSeekable(source, packing);
  return {
    findings,
    description: `${packing.gzip ? 'gzip, ' : ''}${encoding} text, delimiter ${JSON.stringify(dialect.delimiter)}`,
    layout: { packing, dialect },
    start: dialect.dataStart,
    firstLine: dialect.firstLine,
    isCompressed: !isPlain,
    knowsSize: isPlain,
  };
}

/** The many numbers of a polygon would pass for fields between spaces. */
async function delimiterBesidePolygons({ source, start }: Content, packing: Packing): Promise<string | undefined> {
  const decoded = packing.encoding ? new TextDecoder(packing.encoding).decode(start) : start.toString('latin1');
  if (!mentionsPolygon(decoded)) return undefined;
  const { findPolygonColumn } = await import('./polygons.js');
  const { bytes } = await readHead(source, packing, MAX_RECORD_BYTES);
  const table = await findPolygonColumn(bytes);
  return table?.delimiter;
}

/** The last line may end in the middle of a character, so it is not judged. */
function apparentEncoding(head: Buffer): string {
  const wholeLines = head.subarray(0, head.lastIndexOf(LF) + 1);
  return isUtf8(wholeLines) ? 'utf-8' : 'windows-1252';
}

const WINDOW_BYTES = 8 << 10;
const LINES_TRIED = 20;
const QUOTED_TEXT = /"(?:[^"]|"")*"/g;

/** Only a guess, as a line may start inside quotes. The reader of the part before finds out, at its end. */
function likelyRecordStarts({ source, layout }: TextFile, partBytes: number): number[] {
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
