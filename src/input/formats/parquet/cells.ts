import { isoSeconds } from '../../../analysis/calendar.js';
import { fromEpoch } from '../../columns/values/time.js';
import { decodeText } from '../text/records.js';
import type { ParquetColumn } from './file.js';

/** A typed value as a CSV file would hold it, so that detection and the careful reader serve both formats. */
export function cellText(value: unknown, { kind, perSecond }: Omit<ParquetColumn, 'name'>): string {
  if (value === null || value === undefined) return '';
  if (kind === 'time' || kind === 'clock') {
    const seconds = secondsOf(Number(value), perSecond);
    return Number.isNaN(seconds) ? String(value) : isoSeconds(seconds).slice(kind === 'clock' ? 11 : 0);
  }
  if (value instanceof Uint8Array) {
    const bytes = Buffer.from(value.buffer, value.byteOffset, value.length);
    // WKB starts with its byte order, 0 or 1. Old writers store text as bare bytes too.
    return bytes[0] <= 1 ? bytes.toString('hex') : decodeText(bytes).trim();
  }
  if (typeof value === 'object' && 'x' in value && 'y' in value) {
    return Number.isNaN(value.x ?? Number.NaN) ? '' : `POINT (${value.x} ${value.y})`;
  }
  return String(value).trim();
}

export function secondsOf(value: number, perSecond: number): number {
  // A day is 1/86400 of a unit, which no double holds exactly.
  return perSecond < 1 ? fromEpoch(value * Math.round(1 / perSecond), 1) : fromEpoch(value, perSecond);
}
