// What a format gives of a file of polygons. zones/features.ts checks and gathers them.

import type { Polygon } from '../../analysis/geometry/geometry.js';
import { HotspotError } from '../../base/errors.js';

/** A number that a double would round, such as a 64-bit id, is given as its digits. */
export type PropertyValue = string | number | boolean | null;

export interface PolygonRow {
  /** Such as `zones.shp: feature 7`. */
  where: string;
  /** GeoJSON's own id of a feature. */
  id?: string;
  properties: Record<string, PropertyValue>;
  /** In the file's own coordinates. May throw a `BadGeometry`. */
  polygons(): Polygon[];
}

export interface PolygonTable {
  /** They are taken once. */
  rows: AsyncIterable<PolygonRow>;
  /** What the file states, by the time that the rows end: an EPSG code, a PROJ string, WKT or PROJJSON. */
  crs(): string | undefined;
  missingCrs: MissingCrs;
  /** Whether the format lets a polygon have no ring. */
  allowsEmpty?: boolean;
}

/** Its message goes on from "feature 7". */
export class BadGeometry extends Error {
  constructor(
    message: string,
    readonly remedy = 'Every zone is a polygon or a multipolygon: mend or remove this one.',
  ) {
    super(message);
  }
}

/** Thrown for a file of points or lines where zones are wanted. */
export class NoPolygons extends HotspotError {
  constructor(file: string) {
    super(`${file} holds no polygons\n  Check the order of the arguments: points come first, then zones.`);
  }
}

/** Why a file states no coordinate system, and how to give it one. */
export interface MissingCrs {
  cause: string;
  remedy: string;
}

/** A typed value as a property. Bytes, lists and the like have no use as one. */
export function propertyOf(value: unknown): PropertyValue {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  return value instanceof Date ? value.toJSON() : null;
}

/** A number's text as a property. */
export function numberProperty(text: string): PropertyValue {
  if (text === '') return null;
  const digits = /^(-?\d+)(\.0*)?$/.exec(text)?.[1];
  return propertyOf(digits === undefined ? Number(text) : BigInt(digits));
}
