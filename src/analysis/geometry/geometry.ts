// Points, rectangles and rings, in the plane and on the globe.

export type Point = [x: number, y: number];

/** Two opposite corners, in either order. */
export type Rectangle = [x1: number, y1: number, x2: number, y2: number];

/** Closed rings of x, y pairs: the outline, then the holes. */
export type Polygon = Float64Array[];

export type Outline = { kind: 'rectangle'; corners: Rectangle } | { kind: 'polygons'; polygons: Polygon[] };

/** Planar, in the coordinates' own units, or along a great circle, in kilometres. */
export interface Distance {
  metric: 'planar' | 'great circle';
  length: number;
}

/** The mean radius that the IUGG recommends. */
export const EARTH_RADIUS_KM = 6371.0088;
export const RADIANS_PER_DEGREE = Math.PI / 180;
export const KM_PER_DEGREE = EARTH_RADIUS_KM * RADIANS_PER_DEGREE;

/** Longitudes may run from 0 to 360 as well. */
export function isOnGlobe(longitude: number, latitude: number): boolean {
  return Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90;
}

/** A longitude, such as one counted from 0 to 360, as one from -180 to 180. */
export function withinHalfTurn(longitude: number): number {
  return Math.abs(longitude) > 180 ? longitude - 360 * Math.sign(longitude) : longitude;
}

export function normalised([x1, y1, x2, y2]: Rectangle): Rectangle {
  return [Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)];
}

/** Of a list that has x1, y1, x2, y2 for each. */
export function rectangleAt(corners: Float64Array, index: number): Rectangle {
  return [corners[4 * index], corners[4 * index + 1], corners[4 * index + 2], corners[4 * index + 3]];
}

export function contains(rectangle: Rectangle, [x, y]: Point): boolean {
  const [minX, minY, maxX, maxY] = normalised(rectangle);
  return x >= minX && x <= maxX && y >= minY && y <= maxY;
}

export function isWithin({ metric, length }: Distance, x1: number, y1: number, x2: number, y2: number): boolean {
  if (metric === 'great circle') return haversineKm(x1, y1, x2, y2) <= length;
  const dx = x1 - x2;
  const dy = y1 - y2;
  return Math.sqrt(dx * dx + dy * dy) <= length;
}

/** The distance as a straight line: on the globe, the chord through a sphere of radius 1. */
export function straightLength({ metric, length }: Distance): number {
  if (metric === 'planar') return length;
  const angle = Math.min(length / EARTH_RADIUS_KM, Math.PI);
  return 2 * Math.sin(angle / 2);
}

export function haversineKm(lon1: number, lat1: number, lon2: number, lat2: number): number {
  // Whole turns are taken out, and a pole's cosine is 0, so that one place under two names is at distance 0.
  const lonGap = lon2 - lon1 - 360 * Math.round((lon2 - lon1) / 360);
  const touchesPole = Math.abs(lat1) === 90 || Math.abs(lat2) === 90;
  const cosines = touchesPole ? 0 : cosine(lat1) * cosine(lat2);
  const across = Math.sin((lonGap * RADIANS_PER_DEGREE) / 2);
  const along = Math.sin(((lat2 - lat1) * RADIANS_PER_DEGREE) / 2);
  const halfChord = Math.sqrt(along * along + cosines * across * across);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, halfChord));
}

export function cosine(degrees: number): number {
  return Math.cos(degrees * RADIANS_PER_DEGREE);
}

/** Makes `extent` hold another rectangle too. Both have their least corner first. */
export function widen(extent: Rectangle, minX: number, minY: number, maxX: number, maxY: number): void {
  extent[0] = Math.min(extent[0], minX);
  extent[1] = Math.min(extent[1], minY);
  extent[2] = Math.max(extent[2], maxX);
  extent[3] = Math.max(extent[3], maxY);
}

/** The least rectangle around lists of x, y pairs. Around none, it is one that `widen` can start from. */
export function boxAround(lines: Iterable<ArrayLike<number>>): Rectangle {
  const box: Rectangle = [Infinity, Infinity, -Infinity, -Infinity];
  for (const line of lines) {
    for (let at = 0; at < line.length; at += 2) widen(box, line[at], line[at + 1], line[at], line[at + 1]);
  }
  return box;
}

/** Positive if the ring runs counter-clockwise. Heights count from its first vertex, which keeps a small area precise. */
export function signedArea(ring: ArrayLike<number>): number {
  let sum = 0;
  let previous = ring.length - 2;
  for (let at = 0; at < ring.length; at += 2) {
    const width = ring[previous] - ring[at];
    const heights = ring[previous + 1] + ring[at + 1] - 2 * ring[1];
    sum += width * heights;
    previous = at;
  }
  return sum / 2;
}

export function rectangleRing(rectangle: Rectangle): Float64Array {
  const [west, south, east, north] = normalised(rectangle);
  return Float64Array.of(west, south, east, south, east, north, west, north, west, south);
}

/** Where a position lies on a sphere of radius 1, on which neither the antimeridian nor a pole is special. */
export function toUnitVector(lon: number, lat: number, into: Float64Array): void {
  const radius = cosine(lat);
  into[0] = radius * cosine(lon);
  into[1] = radius * Math.sin(lon * RADIANS_PER_DEGREE);
  into[2] = Math.sin(lat * RADIANS_PER_DEGREE);
}

const CIRCLE_SIDES = 64;

/** A closed ring around a circle on the globe. It touches the circle from outside, so it holds whatever that holds. */
export function circleRing([lon, lat]: Point, radiusKm: number): Float64Array {
  const angle = radiusKm / EARTH_RADIUS_KM / Math.cos(Math.PI / CIRCLE_SIDES);
  const sinLat = Math.sin(lat * RADIANS_PER_DEGREE);
  const ring = new Float64Array(2 * (CIRCLE_SIDES + 1));
  for (let corner = 0; corner <= CIRCLE_SIDES; corner++) {
    const bearing = (-2 * Math.PI * (corner % CIRCLE_SIDES)) / CIRCLE_SIDES;
    const sinNewLat = sinLat * Math.cos(angle) + cosine(lat) * Math.sin(angle) * Math.cos(bearing);
    const east = Math.atan2(Math.sin(bearing) * Math.sin(angle) * cosine(lat), Math.cos(angle) - sinLat * sinNewLat);
    ring[2 * corner] = Number((lon + east / RADIANS_PER_DEGREE).toFixed(7));
    ring[2 * corner + 1] = Number((Math.asin(sinNewLat) / RADIANS_PER_DEGREE).toFixed(7));
  }
  return ring;
}
