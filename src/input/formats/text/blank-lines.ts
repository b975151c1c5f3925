import { CR, LF } from './records.js';

const SPACE = 0x20;

/** The whole lines from `start` on that are blank, as `isBlank` means it: how many, and where they end. */
export function blankLinesAt(
  bytes: Uint8Array,
  start: number,
  limit: number,
  delimiter: number,
): { lines: number; end: number } {
  let lines = 0;
  let end = start;
  for (let at = start; at < limit; at++) {
    const byte = bytes[at];
    if (byte === LF || byte === CR) {
      if (byte === CR && at + 1 < limit && bytes[at + 1] === LF) at++;
      lines++;
      end = at + 1;
    } else if (byte > SPACE && byte !== delimiter) break;
  }
  return { lines, end };
}
