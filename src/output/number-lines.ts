// Joins write millions of rows of coordinates, and `String(number)` would take most of their time.

const LF = 0x0a;
const COMMA = 0x2c;
const MINUS = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
/** As in `-0.0000012345678901234567,`. */
const LONGEST_FIELD = 26;

let bytes = Buffer.alloc(0);

/** Rows of numbers as CSV, each number as `String` would write it. */
export function numberLines(rows: number[][]): string {
  const room = rows.length * rows[0].length * LONGEST_FIELD;
  if (bytes.length < room) bytes = Buffer.allocUnsafe(room);
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  // A join lists one point with each of its matches, so a row mostly starts as the one before does.
  let before: number[] = [];
  let pointStart = 0;
  let pointLength = 0;
  for (const row of rows) {
    const start = at;
    const repeatsPoint = row.length > 2 && row[0] === before[0] && row[1] === before[1];
    if (repeatsPoint) {
      for (let i = 0; i < pointLength; i += 4) words.setUint32(at + i, words.getUint32(pointStart + i, true), true);
      at += pointLength;
    }
    for (let column = repeatsPoint ? 2 : 0; column < row.length; column++) {
      at = writeNumber(bytes, at, row[column]);
      bytes[at++] = COMMA;
      if (column === 1) pointLength = at - start;
    }
    bytes[at - 1] = LF;
    pointStart = start;
    before = row;
  }
  return bytes.toString('latin1', 0, at);
}

/**
 * Returns where the number ends. No two doubles share a decimal of fifteen digits, so if six whole digits and nine
 * places give this double, they are its shortest form. Below 1e-6, `String` writes an exponent.
 */
function writeNumber(into: Buffer, start: number, value: number): number {
  const size = Math.abs(value);
  const billionths = Math.round(size * 1e9);
  const isShortDecimal = size >= 1e-6 && size < 1e6 && billionths / 1e9 === size;
  if (!isShortDecimal) return start + into.write(String(value), start, 'latin1');

  let at = start;
  if (value < 0) into[at++] = MINUS;
  const whole = size | 0;
  let width = 1;
  for (let limit = 10; limit <= whole; limit *= 10) width++;
  at = writeDigits(into, at, whole, width);
  if (whole === size) return at;

  const fraction = (billionths - whole * 1e9) | 0;
  into[at] = DOT;
  at = writeDigits(into, at + 1, fraction, 9);
  while (into[at - 1] === ZERO) at--;
  return at;
}

/** Writes from the last digit to the first, with leading zeros up to `width`. */
function writeDigits(into: Buffer, start: number, value: number, width: number): number {
  let rest = value;
  for (let at = start + width - 1; at >= start; at--) {
    const next = (rest / 10) | 0;
    into[at] = ZERO + rest - next * 10;
    rest = next;
  }
  return start + width;
}
