// Delimited text. Offsets are bytes.

import { isUtf8 } from 'node:buffer';
import type { InputOptions, Needs } from '../../columns/columns.js';
import type { Packing } from '../../sources/bytes.js';
import { readHead } from '../../sources/bytes.js';
import type { Content, Format, FormatReader, Inspection } from '../format.js';
import { textEncoding } from './content.js';
import { likelyRecordStarts } from './divide.js';
import { findCodePage } from './find-encoding.js';
import type { SampleSize } from './find-layout.js';
import { findTextLayout } from './find-layout.js';
import type { TextLayout } from './layout.js';
import { isSeekable } from './layout.js';
import { readText } from './read.js';
import { LF } from './records.js';

const reader: FormatReader<TextLayout> = {
  inspect: inspectText,
  divide: likelyRecordStarts,
  read: readText,
  readAsText: (content, mostBytes) => readHead(content.source, packingOf(content), mostBytes),
};

export const text: Format = {
  name: 'text',
  recognise: () => true,
  isSequential: true,
  load: async () => reader,
};

function packingOf({ source, gzip, start }: Content, statedEncoding?: string): Packing {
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
  const found = await findTextLayout(source.name, fetchHead, options, needs);
  if (!found) return undefined;

  const { dialect, sample, ...findings } = found;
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

/** The last line may end in the middle of a character, so it is not judged. */
function apparentEncoding(head: Buffer): string {
  const wholeLines = head.subarray(0, head.lastIndexOf(LF) + 1);
  return isUtf8(wholeLines) ? 'utf-8' : 'windows-1252';
}
