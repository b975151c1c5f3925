import type { Geometry } from 'geojson';
import { type Geom, union } from 'polyclip-ts';
import type { Point } from '../analysis/geometry.js';
import { circleRing } from '../analysis/geometry.js';
import type { Places } from '../analysis/places/places.js';
import { outlineGeometry, pointGeometry } from './geometry.js';

/** One outline around some places, with holes where they enclose others. */
export function mergedGeometry(places: Places, members: number[]): Geometry {
  const [first, ...others] = members.map((place) => coordinatesOf(outlineGeometry(places.outlineOf(place))));
  const polygons = union(first, ...others);
  return polygons.length === 1
    ? { type: 'Polygon', coordinates: polygons[0] }
    : { type: 'MultiPolygon', coordinates: polygons };
}

function coordinatesOf(geometry: Geometry): Geom {
  return 'coordinates' in geometry ? (geometry.coordinates as Geom) : [];
}

/** A point, if it has no radius. */
export function circleGeometry(centre: Point, radiusKm: number): Geometry {
  if (radiusKm === 0) return pointGeometry(...centre);
  return outlineGeometry({ kind: 'polygons', polygons: [[circleRing(centre, radiusKm)]] });
}
