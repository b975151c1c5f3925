// What the library's functions take. A consumer compiles these types, so they need none of Node's.

import type { Point, Rectangle } from '../analysis/geometry.js';

/** Numbers, or their text as on the command line. */
export type PointArgument = Readonly<Point> | string;
export type RectangleArgument = Readonly<Rectangle> | string;
/** Planar if it is a bare number; along the globe with a unit, as in `'2km'`. */
export type DistanceArgument = number | string;

/** A FeatureCollection, a Feature or a geometry. */
interface GeoJson {
  type: string;
  features?: unknown;
  geometry?: unknown;
  properties?: unknown;
  coordinates?: unknown;
  geometries?: unknown;
  id?: unknown;
  name?: unknown;
  bbox?: unknown;
  crs?: unknown;
}

/** A path, a list of paths, rows or features, or GeoJSON. */
export type Input = string | readonly string[] | Iterable<object> | AsyncIterable<object> | GeoJson;
