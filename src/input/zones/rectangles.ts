import { checkpoint, isCheckpointDue } from '../../base/checkpoint.js';
import { quoted } from '../../base/phrases.js';
import { axisOf, wordsOf } from '../columns/names.js';
import type { Axis } from '../columns/values/degrees.js';
import { NUMBER, parseNumber } from '../columns/values/number.js';
import { decodeText, splitRecord } from '../formats/text/records.js';
import { LineError } from '../rows/batch.js';

const PLAIN = new RegExp(`^(${NUMBER}),(${NUMBER}),(${NUMBER}),(${NUMBER})$`);
/** A line above the first rectangle is a title or a header, unless one of its fields is a number. */
const NUMERIC = /(^|[,;|\t])[ "]*-?[\d.]+[ "]*($|[,;|\t])|^[ "]*-?\d+\.\d/;
const BLANK = /^[\s,;|"]*$/;
const QUOTED_FIELDS = /(?<!")"[^"]*(""[^"]*)*"(?=\s*([,;|\t]|$))/g;
const OPEN_QUOTE = /(^|[,;|\t])[^\S\t]*"[^"]*(""[^"]*)*$/;
/** Tabs stay, as they may part fields. */
const OUTER_SPACES = /^[ \ufeff]+|(?<! ) +$/g;
/** How many further lines a quoted name may run over. */
const MOST_JOINED_LINES = 20;
/** In a header, the name of x2 or y2. */
const SECOND_CORNER = /max|east|north|right|top|2/i;
const DELIMITERS = ['\t', ';', '|', ','];
const FORM = 'Write each rectangle as x1,y1,x2,y2, such as -74.02,40.70,-73.97,40.76.';

/** In two columns, not as `Zone`s, for there may be millions. */
export interface Rectangles {
  /** Each rectangle's four numbers as written, joined by commas. */
  labels: string[];
  corners: Float64Array;
}

/** Where a header says that x1, y1, x2 and y2 are. */
interface Header {
  delimiter: string;
  width: number;
  columns: number[];
}

export async function parseRectangles(bytes: Buffer): Promise<Rectangles> {
  const labels: string[] = [];
  const allCorners: number[] = [];
  let header: Header | undefined;
  // A title is an error only if neither a header nor a rectangle follows.
  let titleError: LineError | undefined;
  const lines = await linesOf(decodeText(bytes));
  for (const { line, text } of records(lines, bytes.includes('"'))) {
    if (isCheckpointDue()) await checkpoint();
    const plain = header ? null : PLAIN.exec(text);
    const texts = plain ? plain.slice(1) : cornerTexts(text, header);
    const corners = texts?.map(Number);
    if (texts && corners?.every(Number.isFinite)) {
      labels.push(plain ? text : texts.join(','));
      allCorners.push(...corners);
      continue;
    }
    if (BLANK.test(text)) continue;

    const notARectangle = new LineError(line, `${quoted(text)} is not a rectangle`, FORM);
    if (labels.length > 0 || NUMERIC.test(text)) throw notARectangle;
    header = readHeader(text) ?? header;
    titleError ??= notARectangle;
  }
  if (titleError && !header && labels.length === 0) throw titleError;
  return { labels, corners: Float64Array.from(allCorners) };
}

async function linesOf(content: string): Promise<string[]> {
  const lines: string[] = [];
  let start = 0;
  for (const { 0: lineEnd, index } of content.matchAll(/\r\n|\r|\n/g)) {
    lines.push(content.slice(start, index));
    start = index + lineEnd.length;
    if (isCheckpointDue()) await checkpoint();
  }
  lines.push(content.slice(start));
  return lines;
}

/** Trimmed lines, joined where a quoted name runs over several. */
function* records(lines: string[], hasQuotes: boolean): Generator<{ line: number; text: string }> {
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let text = lines[index];
    const lastIndex = Math.min(index + MOST_JOINED_LINES, lines.length - 1);
    while (hasQuotes && index < lastIndex && continuesOn(text, lines[index + 1])) {
      index++;
      text += `\n${lines[index]}`;
    }
    yield { line, text: text.replace(OUTER_SPACES, '') };
  }
}

/** Whether a quote is still open, and the next line is no rectangle of its own. */
function continuesOn(text: string, nextLine: string): boolean {
  if (!OPEN_QUOTE.test(text.replace(QUOTED_FIELDS, ''))) return false;
  const [firstField] = nextLine.split('\t');
  return !PLAIN.test(firstField);
}

/** The four numbers of a line, with decimal points. */
function cornerTexts(text: string, header: Header | undefined): string[] | undefined {
  if (header) {
    const fields = splitRecord(text, header.delimiter) ?? [];
    if (fields.slice(header.width).some(Boolean)) return undefined;
    return numbersOf(header.columns.map((column) => fields[column] ?? ''));
  }
  for (const delimiter of DELIMITERS) {
    const fields = splitRecord(text, delimiter) ?? [];
    const withoutEmptyEnd = fields.slice(0, fields.findLastIndex(Boolean) + 1);
    // The numbers are four fields, or are all in the first.
    const found = numbersOf(withoutEmptyEnd) ?? numbersOf(splitRecord(fields[0] ?? '', ',') ?? []);
    if (found) return found;
  }
  return numbersOf(text.split(/\s+/));
}

function numbersOf(fields: string[]): string[] | undefined {
  const texts = fields.map((field) => field.replace(',', '.').replace('−', '-'));
  return texts.length === 4 && texts.every((text) => !Number.isNaN(parseNumber(text))) ? texts : undefined;
}

/** Finds two x and two y columns, in whatever order they stand: `xmin,xmax,ymin,ymax`, or `north,south,east,west`. */
function readHeader(text: string): Header | undefined {
  for (const delimiter of DELIMITERS) {
    const names = splitRecord(text, delimiter) ?? [];
    const xs = columnsAlong('lon', names);
    const ys = columnsAlong('lat', names);
    if (xs.length === 2 && ys.length === 2) {
      return { delimiter, width: names.length, columns: [xs[0], ys[0], xs[1], ys[1]] };
    }
  }
  return undefined;
}

/** The columns of one axis, with those of the first corner first. */
function columnsAlong(axis: Axis, names: string[]): number[] {
  const columns = [...names.keys()].filter((column) => axisOfEdge(names[column]) === axis);
  const ofFirstCorner = columns.filter((column) => !SECOND_CORNER.test(names[column]));
  const ofSecondCorner = columns.filter((column) => SECOND_CORNER.test(names[column]));
  return [...ofFirstCorner, ...ofSecondCorner];
}

function axisOfEdge(name: string): Axis | undefined {
  const words = wordsOf(name).map((word) => word.replace(/^(min|max)|(min|max)$/, ''));
  const named = words.map(axisOf).find(Boolean);
  if (named) return named;
  if (words.includes('x')) return 'lon';
  if (words.includes('y')) return 'lat';
  if (words.some((word) => /^(west|east|left|right)$/.test(word))) return 'lon';
  if (words.some((word) => /^(south|north|bottom|top)$/.test(word))) return 'lat';
  return undefined;
}
