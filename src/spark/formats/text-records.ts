// From text files on the cluster to lines, and from lines to records.

import { type Dialect, MAX_RECORD_BYTES } from '../../input/formats/text/records.js';
import { escapeGlob, plainSql } from '../connect/protocol.js';
import type { Session } from '../connect/session.js';
import type { Bind } from '../sql/query.js';

// The rules of input/formats/text/records.ts as Java regular expressions. `*+` and `++` never backtrack.

export interface TextLayout {
  dialect: Dialect;
  /** The lines above the rows, byte for byte. Spark does not number lines, so they are skipped by their content. */
  preamble: Uint8Array[];
  /** Whether quoted fields run over line breaks. Joining their lines costs a sort, so it is not done otherwise. */
  isMultiline: boolean;
  /** Whether most of the first rows need no care. */
  isMostlyOrdinary: boolean;
  /** The last line, if it is cut off. */
  cutOffLine?: Uint8Array;
}

interface RecordPatterns {
  delimiter: string;
  /** Captures the next field, with its quotes, in a record to which a last delimiter has been added. */
  nextField: string;
  /** Matches text that ends inside a quoted field. */
  endsInQuotes: string;
  /** Matches a record with a quote that has taken in later lines, and does not close where a field ends. */
  runawayQuote: string;
  /** Matches a record of nothing but white space and delimiters. */
  blank: string;
}

export function recordPatterns(delimiterCharacter: string): RecordPatterns {
  const hexCode = delimiterCharacter.charCodeAt(0).toString(16).padStart(2, '0');
  const delimiter = `\\x${hexCode}`;

  // Spaces and tabs may come before the quote, unless they are the delimiter.
  const openingQuote = `[ \\t&&[^${delimiter}]]*+"`;
  const quotedText = '(?:[^"]++|"")*+';
  const field = `(?:${openingQuote}${quotedText}"|(?!${openingQuote}))[^${delimiter}]*+`;

  const spansLines = '(?=(?:[^"\\n]++|"")*+\\n)';
  const closesImproperly = `${quotedText}(?!" *(?:${delimiter}|\\z))`;
  const spansTab = '(?:[^"\\t]++|"")*+\\t';
  // The embedded engine takes a quote that spans lines and tabs for an ordinary character. Here the file is refused.
  const runsAway = delimiterCharacter === '\t' ? `${closesImproperly}|${spansTab}` : closesImproperly;

  return {
    delimiter,
    nextField: `\\G(${field})${delimiter}`,
    endsInQuotes: `^(?:${field}${delimiter})*+${openingQuote}${quotedText}\\z`,
    runawayQuote: `^(?:${field}${delimiter})*?${openingQuote}${spansLines}(?:${runsAway})`,
    blank: `^[\\x00-\\x20${delimiter}]*\\z`,
  };
}

// From files to lines, and from lines to records.

/** A window over a file's lines, from its first up to the current one. */
const UP_TO_THIS_LINE = 'OVER (PARTITION BY file ORDER BY block, id ROWS UNBOUNDED PRECEDING)';

/** The columns that say where a line stands: its `file`, the offset of its `block` there, and its `id` in that. */
export const PLACE_OF_LINE =
  'input_file_name() AS file, input_file_block_start() AS block, monotonically_increasing_id() AS id';

/** A view with the `value` of each line. */
export function linesView(session: Session, paths: string[], options?: Record<string, string>): Promise<string> {
  return session.view(session.files('text', paths.map(escapeGlob), options));
}

/** A query with the `value` of each record, and the `file` of those that are joined. `lines` is a `linesView`. */
export function recordsQuery(lines: string, { dialect, preamble, isMultiline }: TextLayout, bind: Bind): string {
  const dataLines = `${lines} WHERE ${isNotPreamble(preamble, bind)}`;
  if (isMultiline) return joinQuotedLines(dataLines, dialect.delimiter, bind);
  return `SELECT value FROM ${dataLines}`;
}

function isNotPreamble(preamble: Uint8Array[], bind: Bind): string {
  if (preamble.length === 0) return 'true';
  return `cast(value AS BINARY) NOT IN (${preamble.map(bind).join(', ')})`;
}

/**
 * Whether a line ends inside quotes depends on whether it starts inside them, so it is tried both ways. A line then
 * flips that state, leaves it as it was, or resets it whatever it was. The state after any line follows from the last
 * reset and the number of flips since.
 */
function joinQuotedLines(dataLines: string, delimiter: string, bind: Bind): string {
  const endsInQuotes = bind(recordPatterns(delimiter).endsInQuotes);
  const triedBothWays = `
    SELECT value, ${PLACE_OF_LINE},
      value RLIKE ${endsInQuotes} AS openFromOutside,
      concat('"', value) RLIKE ${endsInQuotes} AS openFromInside
    FROM ${dataLines}`;

  const withFlips = `
    SELECT *, sum(int(openFromOutside AND NOT openFromInside)) ${UP_TO_THIS_LINE} AS flips
    FROM (${triedBothWays})`;

  // The flips before a reset are added twice, and so cancel out.
  const reset = 'IF(openFromOutside = openFromInside, int(openFromInside) + flips, NULL)';
  const lastReset = `coalesce(last(${reset}, true) ${UP_TO_THIS_LINE}, 0)`;
  const withState = `
    SELECT *, (flips + ${lastReset}) % 2 AS endsOpen
    FROM (${withFlips})`;

  // A line that ends inside quotes belongs to the record that is completed next.
  const withRecordNumbers = `
    SELECT *, sum(1 - endsOpen) ${UP_TO_THIS_LINE} + endsOpen AS record
    FROM (${withState})`;

  const linesInOrder = 'transform(array_sort(collect_list(struct(block, id, value))), line -> line.value)';
  return `
    SELECT file, array_join(${linesInOrder}, ${bind('\n')}) AS value
    FROM (${withRecordNumbers})
    GROUP BY file, record`;
}

// The start of a file on the cluster. It is fetched as lines, whatever the format, since Spark's only other way to
// give a file's bytes is to load all of them.

const INITIAL_LINES = 200;
/** For a header and whatever stands above it. */
const SPARE_LINES = 100;
const LINE_END = Buffer.from('\n');

export class FileHead {
  #lines: Uint8Array[] = [];
  #linesRequested = 0;

  static async fetch(session: Session, path: string): Promise<FileHead> {
    const view = await linesView(session, [path]);
    const head = new FileHead(session, view);
    await head.#fetchLines(INITIAL_LINES);
    return head;
  }

  private constructor(
    private readonly session: Session,
    private readonly view: string,
  ) {}

  /** Without their line ends. */
  get lines(): Uint8Array[] {
    return this.#lines;
  }

  get isWholeFile(): boolean {
    return this.#lines.length < this.#linesRequested;
  }

  /** Every line end comes out as LF, even where the file has CR or is no text. */
  bytes(): Buffer {
    return Buffer.concat(this.#lines.flatMap((line) => [line, LINE_END]));
  }

  async extendTo(rowCount: number): Promise<void> {
    if (this.isWholeFile || rowCount <= this.#linesRequested) return;
    await this.#fetchLines(rowCount + SPARE_LINES);
  }

  async #fetchLines(count: number): Promise<void> {
    // One byte beyond the limit shows that a line is too long.
    const query = plainSql(`
      SELECT substr(cast(value AS BINARY), 1, ${MAX_RECORD_BYTES + 1}) AS line
      FROM ${this.view}
      LIMIT ${count}`);
    const rows = await this.session.rows<{ line: Uint8Array }>(query);
    this.#lines = rows.map(({ line }) => line);
    this.#linesRequested = count;
  }
}
