// A table as GeoJSON, by RFC 7946: longitude first, outlines counter-clockwise, holes clockwise, and nothing across the
// antimeridian.

import type { Geometry, Position } from 'geojson';
import type { Places } from '../analysis/cube/places.js';
import {
  boxAround,
  circleRing,
  isOnGlobe,
  normalised,
  type Outline,
  type Point,
  type Rectangle,
  rectangleRing,
  signedArea,
} from '../analysis/geometry/geometry.js';
import { failure } from '../base/errors.js';
import { polyclip } from '../base/libraries.js';
import { type Row, rowObject, type Table } from './table.js';

export async function* geoJsonText({ columns, rows, geometry }: Table): AsyncGenerator<string> {
  let index = 0;
  yield '{"type":"FeatureCollection","features":[';
  for await (const batch of rows) {
    let text = '';
    for (const row of batch) {
      const properties = rowObject(columns, row);
      const feature = { type: 'Feature', properties, geometry: geometry?.(row, index) ?? null };
      text += `${index === 0 ? '' : ','}\n${JSON.stringify(feature)}`;
      index++;
    }
    yield text;
  }
  yield '\n]}\n';
}

export function checkDegrees(x: number, y: number): void {
  if (isOnGlobe(x, y)) return;
  throw failure(
    `GeoJSON and maps are in degrees, and ${x},${y} is not a longitude and latitude`,
    'Convert the input to EPSG:4326, or write CSV without a map.',
  );
}

/** What to add to a longitude, such as one counted from 0 to 360, to bring it within ±180. */
function wrapOffset(longitude: number): number {
  return Math.abs(longitude) > 180 ? -360 * Math.sign(longitude) : 0;
}

function position(x: number, y: number): Position {
  checkDegrees(x, y);
  return [x + wrapOffset(x), y];
}

export function pointGeometry(x: number, y: number): Geometry {
  return { type: 'Point', coordinates: position(x, y) };
}

/** The short way round, in two parts if that crosses the antimeridian. */
export function lineGeometry(fromX: number, fromY: number, toX: number, toY: number): Geometry {
  const from = position(fromX, fromY);
  const to = position(toX, toY);
  if (Math.abs(to[0] - from[0]) <= 180) return { type: 'LineString', coordinates: [from, to] };
  const edge = 180 * Math.sign(from[0]);
  const rise = to[1] - from[1];
  const run = to[0] + 2 * edge - from[0];
  // A line along the antimeridian itself gives 0 / 0.
  const riseToEdge = (rise * (edge - from[0])) / run || 0;
  const crossing = from[1] + riseToEdge;
  return {
    type: 'MultiLineString',
    coordinates: [
      [from, [edge, crossing]],
      [[-edge, crossing], to],
    ],
  };
}

/** Polygons, each within ±180. */
type Parts = Point[][][];

function rectangleParts(rectangle: Rectangle): Parts {
  const [minX, south, maxX, north] = normalised(rectangle);
  checkDegrees(minX, south);
  checkDegrees(maxX, north);
  const offset = wrapOffset((minX + maxX) / 2);
  const west = minX + offset;
  const east = maxX + offset;
  const box = (left: number, right: number) => boxRings(left, south, right, north);
  if (east > 180) return [box(west, 180), box(-180, east - 360)];
  if (west < -180) return [box(west + 360, 180), box(-180, east)];
  return [box(west, east)];
}

function boxRings(west: number, south: number, east: number, north: number): Point[][] {
  return [positionsOf(rectangleRing([west, south, east, north]))];
}

export function outlineGeometry(outline: Outline): Geometry {
  return polygonGeometry(partsOf(outline));
}

/** For rows that start with a place's key. */
export function placeGeometry(places: Places): (row: Row) => Geometry {
  return (row) => outlineGeometry(places.outlineOf(places.placeWithKey(row)));
}

function partsOf(outline: Outline): Parts {
  if (outline.kind === 'rectangle') return rectangleParts(outline.corners);
  const polygons = outline.polygons.map((polygon) => polygon.map((ring, index) => wound(ring, index === 0)));
  return polygons.flatMap(cutAtAntimeridian);
}

function polygonGeometry(parts: Parts): Geometry {
  return parts.length === 1 ? { type: 'Polygon', coordinates: parts[0] } : { type: 'MultiPolygon', coordinates: parts };
}

function cutAtAntimeridian(rings: Point[][]): Parts {
  const [west, , east] = boxAround(rings.flat());
  if (west >= -180 && east <= 180) return [rings];
  if (west >= 180) return [shifted(rings, -360)];
  if (east <= -180) return [shifted(rings, 360)];
  return [0, -360, 360].flatMap((offset) => {
    const parts = polyclip().intersection(rings, boxRings(-180 - offset, -90, 180 - offset, 90));
    return parts.map((part) => shifted(part, offset));
  });
}

function shifted(rings: Point[][], offset: number): Point[][] {
  return rings.map((ring) => ring.map(([x, y]) => [x + offset, y]));
}

function positionsOf(ring: Float64Array): Point[] {
  return Array.from({ length: ring.length / 2 }, (_, i): Point => [ring[2 * i], ring[2 * i + 1]]);
}

function wound(ring: Float64Array, counterClockwise: boolean): Point[] {
  const isCounterClockwise = signedArea(ring) > 0;
  return isCounterClockwise === counterClockwise ? positionsOf(ring) : positionsOf(ring).reverse();
}

/** One outline around some places, with holes where they enclose others. */
export function mergedGeometry(places: Places, members: number[]): Geometry {
  const [first, ...others] = members.map((place) => partsOf(places.outlineOf(place)));
  return polygonGeometry(polyclip().union(first, ...others));
}

/** A point, if it has no radius. */
export function circleGeometry(centre: Point, radiusKm: number): Geometry {
  if (radiusKm === 0) return pointGeometry(...centre);
  return outlineGeometry({ kind: 'polygons', polygons: [[circleRing(centre, radiusKm)]] });
}
