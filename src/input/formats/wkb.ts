// Well-known binary: ISO's, where Z and M add thousands to the type, and PostGIS's, where flags mark them and an SRID.

import type { Polygon } from '../../analysis/geometry/geometry.js';
import { joined } from '../../base/arrays.js';
import { pointText } from '../columns/values/point.js';
import { BadGeometry } from './polygons.js';

const KINDS = ['POINT', 'LINESTRING', 'POLYGON', 'MULTIPOINT', 'MULTILINESTRING', 'MULTIPOLYGON', 'GEOMETRYCOLLECTION'];
const CURVED_KINDS = ['CIRCULARSTRING', 'COMPOUNDCURVE', 'CURVEPOLYGON', 'MULTICURVE', 'MULTISURFACE'];
const ALL_KINDS = [...KINDS, ...CURVED_KINDS];
const COLLECTIONS = ['MULTIPOLYGON', 'MULTISURFACE', 'GEOMETRYCOLLECTION'];
const Z_FLAG = 0x8000_0000;
const M_FLAG = 0x4000_0000;
const SRID_FLAG = 0x2000_0000;
/** By the thousands of an ISO type: XY, Z, M and ZM. */
const ISO_DIMENSIONS = [2, 3, 3, 4];
const MOST_NESTING = 8;

class WkbReader {
  srid: number | undefined;
  readonly #view: DataView;
  #at = 0;
  #littleEndian = true;
  #dimensions = 2;

  constructor(bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Reads the header of a geometry. */
  kind(): string {
    const byteOrder = this.#view.getUint8(this.#take(1));
    this.#littleEndian = byteOrder === 1;
    const type = this.count();
    const isoType = type & 0xfff_ffff;
    const kind = ALL_KINDS[(isoType % 1000) - 1];
    const dimensions = ISO_DIMENSIONS[Math.floor(isoType / 1000)];
    if (byteOrder > 1 || !kind || !dimensions) throw new BadGeometry('has a geometry of an unknown type');
    this.#dimensions = dimensions + (type & Z_FLAG ? 1 : 0) + (type & M_FLAG ? 1 : 0);
    if (type & SRID_FLAG) this.srid = this.count();
    return kind;
  }

  count(): number {
    return this.#view.getUint32(this.#take(4), this.#littleEndian);
  }

  /** As x, y pairs. */
  positions(count: number): Float64Array {
    const stride = 8 * this.#dimensions;
    const start = this.#take(count * stride);
    const pairs = new Float64Array(2 * count);
    for (let i = 0; i < count; i++) {
      pairs[2 * i] = this.#view.getFloat64(start + i * stride, this.#littleEndian);
      pairs[2 * i + 1] = this.#view.getFloat64(start + i * stride + 8, this.#littleEndian);
    }
    return pairs;
  }

  #take(length: number): number {
    const start = this.#at;
    this.#at += length;
    if (this.#at > this.#view.byteLength) throw new BadGeometry('has a geometry that is cut off');
    return start;
  }
}

export function wkbPolygons(bytes: Uint8Array): Polygon[] {
  return readPolygons(new WkbReader(bytes), 0);
}

function readPolygons(reader: WkbReader, depth: number): Polygon[] {
  const kind = reader.kind();
  if (kind === 'POLYGON' || kind === 'CURVEPOLYGON') {
    const rings: Polygon = [];
    for (let left = reader.count(); left > 0; left--) {
      rings.push(kind === 'POLYGON' ? reader.positions(reader.count()) : readStraightLine(reader, depth));
    }
    return [rings];
  }
  if (!COLLECTIONS.includes(kind)) throw new BadGeometry(`is a ${kind}, not a polygon`);
  if (depth === MOST_NESTING) throw new BadGeometry('has collections that are nested too deeply');
  const parts: Polygon[][] = [];
  for (let left = reader.count(); left > 0; left--) parts.push(readPolygons(reader, depth + 1));
  return parts.flat();
}

/** Many layers have a type that allows curves, and no curve. */
function readStraightLine(reader: WkbReader, depth: number): Float64Array {
  const kind = reader.kind();
  if (kind === 'LINESTRING') return reader.positions(reader.count());
  if (kind !== 'COMPOUNDCURVE' || depth === MOST_NESTING) {
    throw new BadGeometry('has curves', 'Straighten them with: ogr2ogr -nlt CONVERT_TO_LINEAR straight.gpkg FILE');
  }
  const pieces: Float64Array[] = [];
  for (let left = reader.count(); left > 0; left--) pieces.push(readStraightLine(reader, depth + 1));
  return joined(pieces);
}

/** The coordinate system that PostGIS states in a geometry, if any. */
export function wkbCrs(bytes: Uint8Array): string | undefined {
  const reader = new WkbReader(bytes);
  reader.kind();
  return crsOfSrid(reader.srid);
}

/** An SRID of 0 stands for none. */
export function crsOfSrid(srid: number | undefined): string | undefined {
  return srid ? `EPSG:${srid}` : undefined;
}

/** A point as WKT, nothing for an empty one, and of any other geometry only its kind. */
export function wkbText(bytes: Uint8Array): string {
  try {
    const reader = new WkbReader(bytes);
    let kind = reader.kind();
    if (kind === 'MULTIPOINT' || kind === 'GEOMETRYCOLLECTION') {
      const count = reader.count();
      if (count === 0) return '';
      const firstKind = reader.kind();
      if (count === 1 || firstKind.endsWith('POLYGON')) kind = firstKind;
    }
    if (kind === 'CURVEPOLYGON' || kind === 'MULTISURFACE') kind = 'POLYGON';
    if (kind !== 'POINT') return `${kind} (…)`;
    const [x, y] = reader.positions(1);
    return pointText(x, y);
  } catch (error) {
    if (error instanceof BadGeometry) return 'a damaged geometry';
    throw error;
  }
}
