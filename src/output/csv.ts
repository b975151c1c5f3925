// A table as CSV.

import { csvStringify } from '../base/libraries.js';
import { NUMBER } from '../input/columns/values/number.js';
import type { Row, Table } from './table.js';

const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;
const NUMBERS = new RegExp(`^${NUMBER}(,${NUMBER})*$`);

/** An apostrophe keeps a spreadsheet from running a label. Numbers and rectangles cannot run, and stay as they are. */
function escapeFormula(text: string): string {
  return FORMULA.test(text) && !NUMBERS.test(text) ? `'${text}` : text;
}

export async function* csvText({ columns, header, rows }: Table): AsyncGenerator<string> {
  if (header) yield textLines([columns]);
  for await (const batch of rows) {
    if (batch.length === 0) continue;
    const onlyNumbers = batch[0].every((value) => typeof value === 'number');
    yield onlyNumbers ? numberLines(batch as number[][]) : textLines(batch);
  }
}

function textLines(rows: Row[]): string {
  return csvStringify().stringify(rows, { cast: { string: escapeFormula }, quoted_match: /\r/ });
}

// Joins write millions of rows of coordinates, and `String(number)` would take most of their time.

const LF = 0x0a;
const COMMA = 0x2c;
const MINUS = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
/** As in `-0.0000012345678901234567,`. */
const LONGEST_FIELD = 26;

let bytes = Buffer.alloc(0);

/** The characters of each number below 1000, with leading zeros, as a little-endian word. */
const THREE_DIGITS = new Int32Array(1000).map((_, value) => {
  const hundreds = Math.floor(value / 100);
  const tens = Math.floor(value / 10) % 10;
  return (ZERO + hundreds) | ((ZERO + tens) << 8) | ((ZERO + (value % 10)) << 16);
});

/** Rows of numbers as CSV, each number as `String` would write it. */
export function numberLines(rows: number[][]): string {
  const room = rows.length * rows[0].length * LONGEST_FIELD;
  if (bytes.length < room) bytes = Buffer.alloc(room);
  let at = 0;
  // A join lists one point with each of its matches, so a row mostly starts as the one before does.
  const isJoin = rows[0].length > 2;
  let lastX = Number.NaN;
  let lastY = Number.NaN;
  let pointStart = 0;
  let pointLength = 0;
  const view = new DataView(bytes.buffer);
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const start = at;
    const repeatsPoint = isJoin && row[0] === lastX && row[1] === lastY;
    if (repeatsPoint) {
      for (let i = 0; i < pointLength; i += 4) view.setInt32(at + i, view.getInt32(pointStart + i, true), true);
      at += pointLength;
    }
    for (let column = repeatsPoint ? 2 : 0; column < row.length; column++) {
      at = writeNumber(bytes, view, at, row[column]);
      bytes[at++] = COMMA;
      if (column === 1) pointLength = at - start;
    }
    bytes[at - 1] = LF;
    pointStart = start;
    lastX = row[0];
    if (isJoin) lastY = row[1];
  }
  return bytes.toString('latin1', 0, at);
}

/**
 * Returns where the number ends. No two doubles share a decimal of fifteen digits, so if six whole digits and nine
 * places give this double, they are its shortest form. Below 1e-6, `String` writes an exponent.
 */
function writeNumber(into: Buffer, view: DataView, start: number, value: number): number {
  const size = Math.abs(value);
  const billionths = Math.round(size * 1e9);
  const isShortDecimal = size >= 1e-6 && size < 1e6 && billionths / 1e9 === size;
  if (!isShortDecimal) return start + into.write(String(value), start, 'latin1');

  let at = start;
  if (value < 0) into[at++] = MINUS;
  const whole = size | 0;
  if (whole < 1000) at = writeLeadingGroup(view, at, whole);
  else at = writeGroup(view, writeLeadingGroup(view, at, (whole / 1000) | 0), whole % 1000);
  if (whole === size) return at;

  const fraction = (billionths - whole * 1e9) | 0;
  const thousandths = (fraction / 1e6) | 0;
  const millionths = (fraction / 1000) | 0;
  const rest = fraction - millionths * 1000;
  into[at] = DOT;
  at = writeGroup(view, at + 1, thousandths);
  at = writeGroup(view, at, millionths - thousandths * 1000);
  if (rest > 0) at = writeGroup(view, at, rest);
  while (into[at - 1] === ZERO) at--;
  return at;
}

/** Three digits. The fourth byte is written over by what follows. */
function writeGroup(view: DataView, at: number, group: number): number {
  view.setInt32(at, THREE_DIGITS[group], true);
  return at + 3;
}

function writeLeadingGroup(view: DataView, at: number, group: number): number {
  const zeros = +(group < 100) + +(group < 10);
  view.setInt32(at, THREE_DIGITS[group] >> (8 * zeros), true);
  return at + 3 - zeros;
}
