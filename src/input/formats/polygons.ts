// What the readers of zones share: a feature's polygons, checked, and gathered into a layer.

import { isOnGlobe, type Point } from '../../analysis/geometry/geometry.js';
import type { Polygon } from '../../analysis/zones.js';
import { failure, HotspotError } from '../../base/errors.js';
import type { PolygonLayer, PropertyValue, ZoneFeature } from '../zones/layer.js';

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

/** `place` is such as `zones.shp: feature 7`. */
export function zoneFeature(place: string, properties: ZoneFeature['properties'], read: () => Polygon[]): ZoneFeature {
  try {
    const polygons = read().filter((rings) => rings.length > 0);
    if (polygons.length === 0) throw new BadGeometry('has no geometry');
    for (const ring of polygons.flat()) checkRing(ring);
    return { properties, polygons };
  } catch (error) {
    throw blameFeature(place, error);
  }
}

/** A `BadGeometry` as the failure that names its feature. Any other error stays as it is. */
export function blameFeature(place: string, error: unknown): unknown {
  return error instanceof BadGeometry ? failure(`${place} ${error.message}`, error.remedy) : error;
}

export function checkRing(ring: Float64Array): void {
  if (!ring.every(Number.isFinite)) throw new BadGeometry('has a position that is not two numbers');
  if (ring[0] !== ring.at(-2) || ring[1] !== ring.at(-1)) {
    throw new BadGeometry('has a ring that is not closed', 'End each ring with its first position.');
  }
  if (ring.length < 8) throw new BadGeometry('has a ring of fewer than four positions', 'Remove that ring.');
}

export function firstOffGlobe({ polygons }: ZoneFeature): Point | undefined {
  for (const ring of polygons.flat()) {
    for (let at = 0; at < ring.length; at += 2) {
      if (!isOnGlobe(ring[at], ring[at + 1])) return [ring[at], ring[at + 1]];
    }
  }
  return undefined;
}

/** Why a file states no coordinate system, and how to give it one. */
export interface MissingCrs {
  cause: string;
  remedy: string;
}

export function notDegrees(name: string, [x, y]: Point, { cause, remedy }: MissingCrs): HotspotError {
  return failure(`${name}: coordinates such as ${x},${y} are not degrees, and ${cause}`, remedy);
}

/** Refuses a layer that states no coordinate system and is not in degrees. */
export function checkedLayer(layer: PolygonLayer, missing: MissingCrs): PolygonLayer {
  if (layer.crs !== undefined) return layer;
  for (const feature of layer.features) {
    const position = firstOffGlobe(feature);
    if (position) throw notDegrees(layer.name, position, missing);
  }
  return layer;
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
