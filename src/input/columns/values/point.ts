import type { Point } from '../../../analysis/geometry/geometry.js';
import { NUMBER } from './number.js';

// Spark runs these patterns too, so they keep to what Java and JavaScript read alike. Each captures two numbers.

/** `(a,b)`, `[a, b]` or a bare `a,b`, which do not say whether longitude or latitude is first. */
export const PAIR = String.raw`^[(\[]?\s*(${NUMBER})\s*,\s*(${NUMBER})\s*[)\]]?$`;
export const WKT = String.raw`^(?:SRID=\d+;)?(?:MULTI)?POINT\s*(?:ZM?|M)?\s*\(\(?\s*(${NUMBER})\s+(${NUMBER})(?:\s+${NUMBER}){0,2}\s*\)?\)$`;
export const GEOJSON = String.raw`^\{(?=[\s\S]*\}$)(?=.*Point).*coordinates["']\s*:\s*\[\s*(${NUMBER})\s*,\s*(${NUMBER})\s*[,\]].*\}$`;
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
const WKB_COUNT_BYTES = 4;
const WKB_XY_BYTES = 16;
const WKB_LITTLE_ENDIAN = 1;
const WKB_POINT = 1;
const WKB_MULTIPOINT = 4;
const WKB_SRID_FLAG = 0x2000_0000;

export function isPair(text: string): boolean {
  return pair.test(text);
}

/** A point of a typed format as a field of text. WKB and GeoArrow write an empty point as NaN, NaN. */
export function pointText(x: number | string, y: number | string): string {
  const isEmpty = x === '' || x === 'NaN' || Number.isNaN(x);
  return isEmpty ? '' : `POINT (${x} ${y})`;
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

function parseWkbPoint(bytes: Uint8Array): Point | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = findWkbPoint(view, 0, bytes.length);
  if (start === undefined) return undefined;
  const point: Point = [wkbCoordinate(view, start, 0), wkbCoordinate(view, start, 1)];
  return point.some((value) => Math.abs(value) === Number.POSITIVE_INFINITY) ? undefined : point;
}

/**
 * Where the point starts, in a geometry that is a point or a MultiPoint of one. Takes ISO WKB, where Z and M add
 * thousands to the type, and PostGIS's, where flags mark them and an SRID.
 */
export function findWkbPoint(view: DataView, start: number, end: number): number | undefined {
  if (isWkbOfType(WKB_POINT, view, start, end)) return start;
  if (!isWkbOfType(WKB_MULTIPOINT, view, start, end)) return undefined;
  const body = wkbBody(view, start);
  const member = body + WKB_COUNT_BYTES;
  const hasOne = view.getUint32(body, isLittleEndian(view, start)) === 1;
  return hasOne && isWkbOfType(WKB_POINT, view, member, end) ? member : undefined;
}

/** The x (0) or y (1) of the point that starts at `start`. */
export function wkbCoordinate(view: DataView, start: number, axis: number): number {
  return view.getFloat64(wkbBody(view, start) + 8 * axis, isLittleEndian(view, start));
}

/** Also whether it is long enough to hold an x and a y. */
function isWkbOfType(type: number, view: DataView, start: number, end: number): boolean {
  if (end - start < WKB_HEADER_BYTES || view.getUint8(start) > WKB_LITTLE_ENDIAN) return false;
  return (wkbType(view, start) & 0xffff) % 1000 === type && wkbBody(view, start) + WKB_XY_BYTES <= end;
}

function wkbBody(view: DataView, start: number): number {
  const hasSrid = wkbType(view, start) & WKB_SRID_FLAG;
  return start + WKB_HEADER_BYTES + (hasSrid ? WKB_SRID_BYTES : 0);
}

function wkbType(view: DataView, start: number): number {
  return view.getInt32(start + 1, isLittleEndian(view, start));
}

function isLittleEndian(view: DataView, start: number): boolean {
  return view.getUint8(start) === WKB_LITTLE_ENDIAN;
}
