// Finds a text file's layout from its first lines, by the embedded engine's own code.

import { textEncoding } from '../../../../input/formats/text/content.js';
import type { SampleSize } from '../../../../input/formats/text/find-layout.js';
import { findTextLayout } from '../../../../input/formats/text/find-layout.js';
import { refuseOtherKinds } from '../../../../input/formats/text/other-kinds.js';
import type { Head } from '../../../../input/sources/bytes.js';
import { failure } from '../../../../messages/errors.js';
import type { PointRequest } from '../../../engine.js';
import type { FileHead } from '../../file-head.js';
import { OR_RUN_LOCALLY } from '../../remedies.js';
import type { Content, Inspection } from '../format.js';
import type { TextLayout } from './layout.js';
import { areMostlyOrdinary } from './ordinary-rows.js';

const SIGNATURE_BYTES = 4096;

export async function inspectText(
  { file, head }: Content,
  { options, needs }: PointRequest,
): Promise<Inspection<TextLayout> | undefined> {
  refuseOtherKinds(file.name, head.bytes().toString('latin1', 0, SIGNATURE_BYTES));
  const encoding = textEncoding(file.name, head.bytes(), options.encoding);
  if (encoding && encoding !== 'windows-1252') {
    throw failure(
      `${file.name} is ${encoding}, which Spark cannot split into lines`,
      `Convert it to UTF-8, ${OR_RUN_LOCALLY}.`,
    );
  }

  const found = await findTextLayout(file.name, (look) => fetchHead(head, look), options, needs);
  if (!found) return undefined;

  const { dialect, sample, ...findings } = found;
  const linesAboveRows = head.lines.slice(0, dialect.firstLine - 1);
  const preamble = linesAboveRows.filter((line) => line.length > 0);
  const firstRows = head.lines.slice(dialect.firstLine - 1);
  const isMultiline = sample.rows.some((row) => row.some((field) => field.includes('\n')));
  const isMostlyOrdinary = areMostlyOrdinary(firstRows, dialect, findings.columns);
  return {
    findings,
    description: `text, delimiter ${JSON.stringify(dialect.delimiter)}`,
    layout: { dialect, preamble, isMultiline, isMostlyOrdinary },
  };
}

async function fetchHead(head: FileHead, look: SampleSize): Promise<Head> {
  await head.extendTo(look.rows);
  const bytes = head.bytes();
  return { bytes: bytes.subarray(0, look.bytes), whole: head.isWholeFile && bytes.length <= look.bytes };
}
