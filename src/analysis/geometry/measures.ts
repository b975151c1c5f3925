// The centre and the area of a zone, whose edges are straight in longitude and latitude.

import { boxAround, EARTH_RADIUS_KM, type Point, type Polygon, RADIANS_PER_DEGREE } from './geometry.js';

/** In degrees. A shape that is thinner on average has only the area that rounding gave it. */
const LEAST_WIDTH = 1e-12;

/** A sum of weights, and of the positions that they weigh. */
interface Moments {
  weight: number;
  x: number;
  y: number;
}

/**
 * The centroid in plain longitude and latitude. Parts that lie closer together across the antimeridian are taken
 * together there. A shape without area has the centroid of its outlines, and one without a vertex has NaN.
 */
export function centroidOf(shape: Polygon[]): Point {
  const polygons = shape.filter((polygon) => polygon[0]?.length > 0);
  const seam = seamOf(polygons);
  const area = { weight: 0, x: 0, y: 0 };
  const outline = { weight: 0, x: 0, y: 0 };
  const spots = { weight: 0, x: 0, y: 0 };
  for (const polygon of polygons) {
    const turn = polygon[0][0] < seam ? 360 : 0;
    for (const [index, ring] of polygon.entries()) {
      addArea(area, ring, turn, index === 0 ? 1 : -1);
      addOutline(outline, ring, turn);
    }
    add(spots, 1, polygon[0][0] + turn, polygon[0][1]);
  }

  let chosen = spots;
  if (area.weight > LEAST_WIDTH * outline.weight) chosen = area;
  else if (outline.weight > 0) chosen = outline;
  const longitude = chosen.x / chosen.weight;
  const hasGoneRound = seam > -Infinity && longitude > 180;
  return [hasGoneRound ? longitude - 360 : longitude, chosen.y / chosen.weight];
}

/** Parts west of this longitude belong a turn further east. It ends the widest gap, unless that is round the back. */
function seamOf(polygons: Polygon[]): number {
  if (polygons.length < 2) return -Infinity;
  const boxes = polygons.map(([outline]) => boxAround([outline])).sort(([oneWest], [otherWest]) => oneWest - otherWest);
  const [firstWest, , firstEast] = boxes[0];
  let reached = firstEast;
  let widestGap = 0;
  let seam = -Infinity;
  for (const [west, , east] of boxes) {
    if (west - reached > widestGap) {
      widestGap = west - reached;
      seam = west;
    }
    reached = Math.max(reached, east);
  }
  return widestGap > firstWest + 360 - reached ? seam : -Infinity;
}

function add(moments: Moments, weight: number, x: number, y: number): void {
  moments.weight += weight;
  moments.x += weight * x;
  moments.y += weight * y;
}

function addArea(moments: Moments, ring: Float64Array, turn: number, sign: number): void {
  // Triangles that fan out from the first vertex, and are measured from it so that a small ring loses no digits.
  const fan = { weight: 0, x: 0, y: 0 };
  for (let at = 2; at + 2 < ring.length; at += 2) {
    const x1 = ring[at] - ring[0];
    const y1 = ring[at + 1] - ring[1];
    const x2 = ring[at + 2] - ring[0];
    const y2 = ring[at + 3] - ring[1];
    add(fan, (x1 * y2 - x2 * y1) / 2, (x1 + x2) / 3, (y1 + y2) / 3);
  }
  if (fan.weight === 0) return;
  add(moments, sign * Math.abs(fan.weight), ring[0] + turn + fan.x / fan.weight, ring[1] + fan.y / fan.weight);
}

function addOutline(moments: Moments, ring: Float64Array, turn: number): void {
  for (let at = 0; at + 2 < ring.length; at += 2) {
    const dx = ring[at + 2] - ring[at];
    const dy = ring[at + 3] - ring[at + 1];
    add(moments, Math.sqrt(dx * dx + dy * dy), ring[at] + turn + dx / 2, ring[at + 1] + dy / 2);
  }
}

/** The area on the sphere. */
export function km2Of(shape: Polygon[]): number {
  let steradians = 0;
  for (const polygon of shape) {
    const [outline = 0, ...holes] = polygon.map(steradiansOf);
    const remaining = holes.reduce((rest, hole) => rest - hole, outline);
    steradians += Math.max(remaining, 0);
  }
  return steradians * EARTH_RADIUS_KM ** 2;
}

/** The integral of sin(latitude) over longitude, round the ring. */
function steradiansOf(ring: Float64Array): number {
  // A constant adds nothing round a closed ring, and taking this one out keeps the terms small.
  const baseline = Math.sin(ring[1] * RADIANS_PER_DEGREE);
  let sum = 0;
  for (let at = 0; at + 2 < ring.length; at += 2) {
    const halfRise = ((ring[at + 3] - ring[at + 1]) * RADIANS_PER_DEGREE) / 2;
    const middleSine = Math.sin(ring[at + 1] * RADIANS_PER_DEGREE + halfRise);
    const meanSine = halfRise === 0 ? middleSine : middleSine * (Math.sin(halfRise) / halfRise);
    sum += (ring[at + 2] - ring[at]) * RADIANS_PER_DEGREE * (meanSine - baseline);
  }
  return Math.abs(sum);
}
