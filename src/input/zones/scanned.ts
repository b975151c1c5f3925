import { CR, LF } from '../formats/text/records.js';
import { Scanner } from '../formats/text/scanner/scanner.js';

const PIECE_BYTES = 256 << 10;
const DIALECT = { delimiter: ',', width: 4, dataStart: 0, firstLine: 1 };

/** The corners of a file that is nothing but `x1,y1,x2,y2` lines, by the scanner. Nothing if it declines any part. */
export function scanCorners(text: Buffer): Float64Array | undefined {
  // No line is shorter than `0,0,0,0` and its end.
  const corners = new Float64Array(4 * Math.ceil((text.length + 1) / 8));
  const count = scanPair(text, 0, corners);
  return count !== undefined && scanPair(text, 2, corners) === count ? corners.slice(0, 4 * count) : undefined;
}

/** Reads one corner of every line, and returns how many lines there are. */
function scanPair(text: Buffer, lon: number, corners: Float64Array): number | undefined {
  const scanner = Scanner.take(DIALECT, { position: { kind: 'two columns', lon, lat: lon + 1, decimalComma: false } });
  const { bytes, textStart, values } = scanner;
  let count = 0;
  try {
    for (let at = 0; at < text.length; ) {
      let end = textStart + text.copy(bytes, textStart, at, at + PIECE_BYTES);
      // A piece must not end between a CR and its LF, and the last line may lack its end.
      if (at + PIECE_BYTES < text.length) end -= Number(bytes[end - 1] === CR);
      else if (bytes[end - 1] !== LF) bytes[end++] = LF;
      const rows = scanner.scan(textStart, end);
      if (rows === 0 || scanner.declined.length > 0) return undefined;
      for (let row = 0; row < rows; row++, count++) {
        corners[4 * count + lon] = values.x[row];
        corners[4 * count + lon + 1] = values.y[row];
      }
      at += scanner.rowStart(rows) - textStart;
    }
    return count;
  } finally {
    scanner.release();
  }
}
