// The rectangles of a join, by the scanner of points. The careful parser would add nearly half to the time of the join.

import { CR, LF } from '../formats/text/records.js';
import { Scanner } from '../formats/text/scanner.js';

const CHUNK_BYTES = 256 << 10;
const SHORTEST_LINE = '0,0,0,0\n';
const DIALECT = { delimiter: ',', width: 4, dataStart: 0, firstLine: 1 };

/** The corners of a file that is nothing but `x1,y1,x2,y2` lines, by the scanner. Nothing if it declines any part. */
export function scanCorners(text: Buffer): Float64Array | undefined {
  const mostLines = Math.ceil((text.length + 1) / SHORTEST_LINE.length);
  const corners = new Float64Array(4 * mostLines);
  const firstCount = scanPair(text, 0, corners);
  if (firstCount === undefined) return undefined;
  const secondCount = scanPair(text, 2, corners);
  return secondCount === firstCount ? corners.slice(0, 4 * firstCount) : undefined;
}

/** Reads the corner that starts in column `lon` of every line, and returns how many lines there are. */
function scanPair(text: Buffer, lon: number, corners: Float64Array): number | undefined {
  const scanner = Scanner.take(DIALECT, { position: { kind: 'two columns', lon, lat: lon + 1, decimalComma: false } });
  const { bytes, textStart, values } = scanner;
  let count = 0;
  try {
    for (let at = 0; at < text.length; ) {
      let end = textStart + text.copy(bytes, textStart, at, at + CHUNK_BYTES);
      const isLastChunk = at + CHUNK_BYTES >= text.length;
      // A chunk must not end between a CR and its LF, and the last line may lack its end.
      if (!isLastChunk && bytes[end - 1] === CR) end--;
      if (isLastChunk && bytes[end - 1] !== LF) bytes[end++] = LF;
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
