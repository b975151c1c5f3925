import type { Point } from '../../../analysis/geometry.js';
import { NUMBER } from './number.js';

// Spark runs these patterns too, so they keep to what Java and JavaScript read alike. Each captures two numbers.

/** `(a,b)`, `[a, b]` or a bare `a,b`, which do not say whether longitude or latitude is first. */
export const PAIR = String.raw`^[(\[]?\s*(${NUMBER})\s*,\s*(${NUMBER})\s*[)\]]?$`;
export const WKT = String.raw`^(?:SRID=\d+;)?(?:MULTI)?POINT\s*(?:ZM?|M)?\s*\(\(?\s*(${NUMBER})\s+(${NUMBER})(?:\s+${NUMBER}){0,2}\s*\)?\)$`;
export const GEOJSON = String.raw`^\{(?=.*Point).*coordinates["']\s*:\s*\[\s*(${NUMBER})\s*,\s*(${NUMBER})\s*[,\]].*\}$`;
export const HEX_WKB = '^0[01](?:[0-9A-F]{2}){20,40}$';
export const EMPTY_WKT = String.raw`^POINT\s+EMPTY$`;

const pair = new RegExp(PAIR, 'i');
const wkt = new RegExp(WKT, 'i');
const geoJson = new RegExp(GEOJSON, 'i');
const hexWkb = new RegExp(HEX_WKB, 'i');
const emptyWkt = new RegExp(EMPTY_WKT, 'i');
/** Spares most other text the patterns above. */
const roughlyAPoint = /[,(]|^(0[01]|P)/i;

// WKB is a byte for the byte order, four for the type, perhaps four for an SRID, and then the coordinates.
const WKB_HEADER_BYTES = 5;
const WKB_SRID_BYTES = 4;
const WKB_XY_BYTES = 16;
const WKB_LITTLE_ENDIAN = 1;
const WKB_POINT = 1;
const WKB_SRID_FLAG = 0x2000_0000;

export function isPair(text: string): boolean {
  return pair.test(text);
}

/** An empty point comes back as NaN, NaN, which is how WKB stores one. */
export function parsePoint(text: string, latitudeFirst = false): Point | undefined {
  if (!roughlyAPoint.test(text)) return undefined;
  const paired = pair.exec(text);
  const match = paired ?? wkt.exec(text) ?? geoJson.exec(text);
  if (!match) {
    if (emptyWkt.test(text)) return [Number.NaN, Number.NaN];
    return hexWkb.test(text) ? parseWkbPoint(Buffer.from(text, 'hex')) : undefined;
  }
  const first = Number(match[1]);
  const second = Number(match[2]);
  if (!Number.isFinite(first) || !Number.isFinite(second)) return undefined;
  return paired && latitudeFirst ? [second, first] : [first, second];
}

/** Takes ISO WKB, where Z and M add thousands to the type, and PostGIS's, where flags mark them and an SRID. */
export function parseWkbPoint(bytes: Uint8Array): Point | undefined {
  if (bytes.length < WKB_HEADER_BYTES + WKB_XY_BYTES || bytes[0] > WKB_LITTLE_ENDIAN) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const littleEndian = bytes[0] === WKB_LITTLE_ENDIAN;
  const type = view.getUint32(1, littleEndian);
  const start = type & WKB_SRID_FLAG ? WKB_HEADER_BYTES + WKB_SRID_BYTES : WKB_HEADER_BYTES;
  const geometryType = (type & 0xffff) % 1000;
  if (geometryType !== WKB_POINT || bytes.length < start + WKB_XY_BYTES) return undefined;
  const point: Point = [view.getFloat64(start, littleEndian), view.getFloat64(start + 8, littleEndian)];
  return point.some((value) => Math.abs(value) === Number.POSITIVE_INFINITY) ? undefined : point;
}
