// The features of a file of polygons, whatever its format: checked, and in degrees.

import { isOnGlobe, type Point, type Polygon } from '../../analysis/geometry/geometry.js';
import { checkpoint, inSlices, isCheckpointDue } from '../../base/checkpoint.js';
import { failure, type HotspotError } from '../../base/errors.js';
import { couldBeAngles } from '../columns/position-candidates.js';
import { converter } from '../crs/conversion.js';
import { convertWithGdal, usableSystem } from '../crs/usable-system.js';
import { BadGeometry, type MissingCrs, type PolygonRow, type PolygonTable } from '../formats/polygons.js';

export interface ZoneFeature extends Pick<PolygonRow, 'id' | 'properties'> {
  /** The file, as messages name it, and the feature's place in it from 1. */
  file: string;
  number: number;
  /** Every ring is closed, and has at least four positions. */
  polygons: Polygon[];
}

export type Warn = (message: string) => void;

/** Gives them in the file's own coordinates. */
export async function readFeatures(file: string, table: PolygonTable): Promise<ZoneFeature[]> {
  const features: ZoneFeature[] = [];
  let offGlobe: HotspotError | undefined;
  for await (const row of table.rows) {
    const polygons = checkedPolygons(row, table);
    features.push({ file, number: features.length + 1, id: row.id, properties: row.properties, polygons });
    const position = offGlobe ? undefined : firstOffGlobe(polygons);
    if (position) offGlobe = projected(row.where, position, table.missingCrs);
    if (isCheckpointDue()) await checkpoint();
  }
  if (offGlobe && table.crs() === undefined) throw offGlobe;
  return features;
}

function projected(where: string, position: Point, { cause, remedy }: MissingCrs): HotspotError {
  return failure(`${where} has projected coordinates: ${position} are not degrees, and ${cause}`, remedy);
}

function checkedPolygons(row: PolygonRow, { allowsEmpty }: PolygonTable): Polygon[] {
  try {
    const polygons = row.polygons().filter((rings) => allowsEmpty || rings.length > 0);
    if (polygons.length === 0 && !allowsEmpty) throw new BadGeometry('has no geometry');
    for (const rings of polygons) rings.forEach(checkRing);
    return polygons;
  } catch (error) {
    throw error instanceof BadGeometry ? failure(`${row.where} ${error.message}`, error.remedy) : error;
  }
}

/** In place. `crs` is the system that their file states. */
export async function convertToDegrees(file: string, features: ZoneFeature[], crs: string, warn: Warn): Promise<void> {
  const { name, conversion } = usableSystem(crs, file, convertWithGdal(file));
  if (!conversion) return;
  if (conversion.isProjected && looksLikeDegrees(features)) {
    warn(`${file}: its coordinates are taken as degrees, although it states a projected system, ${name}`);
    return;
  }
  const convert = converter(conversion);
  for (const { number, polygons } of features) {
    for (const ring of polygons.flat()) {
      await inSlices(ring.length / 2, (from, to) => {
        for (let at = 2 * from; at < 2 * to; at += 2) {
          const place = convert(ring[at], ring[at + 1]);
          if (!place) throw cannotConvert(`${file}: feature ${number}`, [ring[at], ring[at + 1]], name);
          ring.set(place, at);
        }
      });
    }
  }
}

function looksLikeDegrees(features: ZoneFeature[]): boolean {
  // An empty polygon has no outline.
  const outlines = features.flatMap(({ polygons }) => polygons.flatMap((rings) => rings.slice(0, 1)));
  const isSmall = (ring: Float64Array) => ring.every((x, at) => at % 2 === 1 || couldBeAngles([x, ring[at + 1]]));
  return outlines.length > 0 && outlines.every(isSmall);
}

function cannotConvert(where: string, position: Point, system: string): HotspotError {
  return failure(
    `${where} has the position ${position}, which cannot be converted from ${system}`,
    'Check that the file states the right coordinate system.',
  );
}

export function textOf({ properties }: ZoneFeature, property: string): string {
  return Object.hasOwn(properties, property) ? String(properties[property] ?? '') : '';
}

function checkRing(ring: Float64Array): void {
  for (let at = 0; at < ring.length; at++) {
    if (!Number.isFinite(ring[at])) throw new BadGeometry('has a position that is not two numbers');
  }
  if (ring[0] !== ring.at(-2) || ring[1] !== ring.at(-1)) {
    throw new BadGeometry('has a ring that is not closed', 'End each ring with its first position.');
  }
  if (ring.length < 8) throw new BadGeometry('has a ring of fewer than four positions', 'Remove that ring.');
}

function firstOffGlobe(polygons: Polygon[]): Point | undefined {
  for (const ring of polygons.flat()) {
    for (let at = 0; at < ring.length; at += 2) {
      if (!isOnGlobe(ring[at], ring[at + 1])) return [ring[at], ring[at + 1]];
    }
  }
  return undefined;
}
