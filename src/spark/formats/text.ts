// Delimited text, which Spark reads as lines and SQL splits into fields.

import { failure } from '../../base/errors.js';
import type { PointRequest } from '../../engine/engine.js';
import { textEncoding } from '../../input/formats/text/encoding.js';
import { findTextLayout, type SampleSize } from '../../input/formats/text/find-layout.js';
import { refuseOtherKinds } from '../../input/formats/text/other-kinds.js';
import { splitRecord } from '../../input/formats/text/records.js';
import { text as embedded } from '../../input/recognise.js';
import type { Head } from '../../input/sources/bytes.js';
import { plainSql } from '../connect/protocol.js';
import type { Session } from '../connect/session.js';
import { OR_RUN_LOCALLY } from '../connect/target.js';
import type { ClusterFile, Content, Inspection, SparkFormat, Symptoms } from './format.js';
import { type FileHead, linesView, PLACE_OF_LINE, type TextLayout } from './text-records.js';
import { areMostlyOrdinary, openTextRows } from './text-rows.js';

export const text: SparkFormat<TextLayout> = {
  embedded,
  inspect: (_session, content, request) => inspectText(content, request),
  openRows: openTextRows,
  // Read line by line, the rows keep their order.
  previewLayout: (layout) => ({ ...layout, isMultiline: false }),
  reviseLayout: reviseTextLayout,
};

// Finds a text file's layout from its first lines, by the embedded engine's own code.

const SIGNATURE_BYTES = 4096;

async function inspectText(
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

  const { dialect, sample, findings } = found;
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

// What only a reading of the whole file shows: line breaks in quotes further down, or a last line that is cut off.

const CR = 0x0d;
const BYTE_ORDER_MARK_BYTES = 3;

async function reviseTextLayout(
  session: Session,
  file: ClusterFile<TextLayout>,
  { hasShortRow, hasOpenQuote }: Symptoms,
): Promise<TextLayout | undefined> {
  const { layout } = file;
  if (hasOpenQuote && layout.isMultiline) {
    throw failure(
      `${file.name}: a quote opens and is not closed`,
      'Run without Spark to learn the line, or to read tab-separated text with stray quotes.',
    );
  }
  // Which rows are short is known only once their lines are joined.
  if (hasOpenQuote) return { ...layout, isMultiline: true, cutOffLine: undefined };

  if (!hasShortRow || layout.cutOffLine) return undefined;
  const cutOffLine = await findCutOffLine(session, file);
  return cutOffLine && { ...layout, cutOffLine };
}

/** The last line, if it is short and has no line end. */
async function findCutOffLine(session: Session, file: ClusterFile<TextLayout>): Promise<Uint8Array | undefined> {
  const line = await unterminatedLastLine(session, file);
  if (!line) return undefined;
  const { delimiter, width } = file.layout.dialect;
  const fields = splitRecord(Buffer.from(line).toString(), delimiter);
  return fields && fields.length < width ? line : undefined;
}

/** Spark drops line ends, so the file's size has to tell whether the last line has one. */
async function unterminatedLastLine(session: Session, { path, size }: ClusterFile): Promise<Uint8Array | undefined> {
  // Split at LF alone, every line loses exactly one byte.
  const lines = await linesView(session, [path], { lineSep: '\n' });
  const query = plainSql(`
    SELECT
      double(sum(octet_length(value) + 1)) AS sizeIfTerminated,
      max_by(cast(value AS BINARY), struct(block, id)) AS tail
    FROM (SELECT value, ${PLACE_OF_LINE} FROM ${lines})`);
  const [{ sizeIfTerminated, tail }] = await session.rows<{ sizeIfTerminated: number; tail: Uint8Array }>(query);

  // Spark drops a byte-order mark too.
  const endsWithLf = size === sizeIfTerminated || size === sizeIfTerminated + BYTE_ORDER_MARK_BYTES;
  const lastLine = tail.subarray(tail.lastIndexOf(CR) + 1);
  const endsWithCr = lastLine.length === 0;
  return endsWithLf || endsWithCr ? undefined : lastLine;
}
