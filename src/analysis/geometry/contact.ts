// The outlines of zones as segments, which are straight in longitude and latitude, and which segments touch.

import { withRoomFor } from '../../base/arrays.js';
import { checkpoint } from '../../base/checkpoint.js';
import { sumOf } from '../statistics/summaries.js';
import { cosine, KM_PER_DEGREE, type Polygon } from './geometry.js';

/** A metre on the ground, in degrees of latitude. */
const METRE = 1 / (1000 * KM_PER_DEGREE);
/** Outlines this close touch. */
export const TOLERANCE = 0.1 * METRE;
/** A vertex this close to a straight side is no corner. */
const STRAIGHTNESS = 0.001 * METRE;
const TURNS = [-360, 0, 360];

export class Segments {
  count = 0;
  /** x1, y1, x2, y2 of each. */
  ends: Float64Array;
  zones: Int32Array;

  constructor(capacity: number) {
    this.ends = new Float64Array(4 * capacity);
    this.zones = new Int32Array(capacity);
  }

  add(x1: number, y1: number, x2: number, y2: number, zone: number): void {
    const id = this.count++;
    if (this.count > this.zones.length) {
      this.zones = withRoomFor(this.zones, this.count);
      this.ends = withRoomFor(this.ends, 4 * this.zones.length);
    }
    this.ends[4 * id] = x1;
    this.ends[4 * id + 1] = y1;
    this.ends[4 * id + 2] = x2;
    this.ends[4 * id + 3] = y2;
    this.zones[id] = zone;
  }
}

/** The most degrees of longitude that the tolerance spans, up to a latitude. */
export function longitudeTolerance(latitude: number): number {
  return TOLERANCE / cosine(Math.min(Math.abs(latitude) + TOLERANCE, 90));
}

/** The segments, zone by zone. */
export async function segmentsOf(shapes: Polygon[][]): Promise<Segments> {
  const ringsByZone = shapes.map((shape) => shape.flat());
  const segments = new Segments(sumOf(ringsByZone.flat().map((ring) => ring.length / 2)));
  for (const [zone, rings] of ringsByZone.entries()) {
    for (const ring of rings) if (ring.length > 0) addRing(segments, ring, zone);
    await checkpoint();
  }
  return segments;
}

/** Adds each straight side as one segment, so that it does not matter how finely the side was cut. */
function addRing(segments: Segments, ring: Float64Array, zone: number): void {
  let at = outermostVertex(ring);
  let startX = ring[at];
  let startY = ring[at + 1];
  let endX = startX;
  let endY = startY;
  // The side's first step, and the slopes against that step of the lines that pass all its vertices so far.
  let stepX = 0;
  let stepY = 0;
  let slack = 0;
  let reached = 0;
  let leastSlope = 0;
  let mostSlope = 0;
  for (let left = ring.length / 2; left > 0; left--) {
    at = at + 2 === ring.length ? 0 : at + 2;
    const x = ring[at];
    const y = ring[at + 1];
    if (x === endX && y === endY) continue;
    const along = (x - startX) * stepX + (y - startY) * stepY;
    const across = (y - startY) * stepX - (x - startX) * stepY;
    if (along > reached && across >= leastSlope * along && across <= mostSlope * along) {
      reached = along;
      leastSlope = Math.max(leastSlope, (across - slack) / along);
      mostSlope = Math.min(mostSlope, (across + slack) / along);
    } else {
      if (reached > 0) addSide(segments, startX, startY, endX, endY, zone);
      startX = endX;
      startY = endY;
      stepX = x - startX;
      stepY = y - startY;
      reached = stepX * stepX + stepY * stepY;
      slack = STRAIGHTNESS * Math.sqrt(reached);
      mostSlope = slack / reached;
      leastSlope = -mostSlope;
    }
    endX = x;
    endY = y;
  }
  addSide(segments, startX, startY, endX, endY, zone);
}

/** A true corner, which a ring's first vertex need not be: the farthest in a direction that sides seldom face. */
function outermostVertex(ring: Float64Array): number {
  const slant = Math.SQRT1_2;
  let best = 0;
  for (let at = 2; at < ring.length; at += 2) {
    if (ring[at] - ring[best] > slant * (ring[best + 1] - ring[at + 1])) best = at;
  }
  return best;
}

/** Adds the side wherever whole turns bring it between -180° and 180°, so one on the antimeridian is at both. */
function addSide(segments: Segments, x1: number, y1: number, x2: number, y2: number, zone: number): void {
  const west = Math.min(x1, x2);
  const east = Math.max(x1, x2);
  const latitude = Math.max(Math.abs(y1), Math.abs(y2));
  if (west > -179 && east < 179 && latitude < 89) {
    segments.add(x1, y1, x2, y2, zone);
    return;
  }
  const limit = 180 + longitudeTolerance(latitude);
  for (const turn of TURNS) {
    if (east + turn < -limit || west + turn > limit) continue;
    segments.add(x1 + turn, y1, x2 + turn, y2, zone);
  }
}

// Whether two segments touch, and whether zones share a side. Segments are given by their offsets in `ends`.

/** Well above what two corners have in common when they overlap by the tolerance. */
const SHORTEST_SIDE = 0.5 * METRE;
/** Keeps rounding from choosing between segments of one length. */
const CLEARLY_SHORTER = 0.999;

/** Whether two segments, with what was seen of their zones before, make the zones neighbours. */
export type ContactTest = (ends: Float64Array, a: number, b: number, zonePair: number) => boolean;

export function touches(ends: Float64Array, a: number, b: number): boolean {
  return (
    isNear(ends, a, ends[b], ends[b + 1]) ||
    isNear(ends, a, ends[b + 2], ends[b + 3]) ||
    isNear(ends, b, ends[a], ends[a + 1]) ||
    isNear(ends, b, ends[a + 2], ends[a + 3]) ||
    (straddles(ends, a, b) && straddles(ends, b, a) && boxesMeet(ends, a, b))
  );
}

/** A test for a shared side. It adds up short stretches, since a winding side may have no others. */
export function sharedSideTest(): ContactTest {
  const lengthSoFar = new Map<number, number>();
  return (ends, a, b, zonePair) => {
    const isShorter = squaredLength(ends, b) < CLEARLY_SHORTER * squaredLength(ends, a);
    const stretch = isShorter ? sharedStretch(ends, b, a) : sharedStretch(ends, a, b);
    if (!stretch) return false;
    if (stretch.length >= SHORTEST_SIDE) return true;

    // A stretch on the antimeridian comes up at both ends of the map.
    if (stretch.longitude < -180 || stretch.longitude >= 180) return false;
    const length = (lengthSoFar.get(zonePair) ?? 0) + stretch.length;
    lengthSoFar.set(zonePair, length);
    return length >= SHORTEST_SIDE;
  };
}

/**
 * The part of the shorter segment that lies beside the longer, if it is near at both its ends. The sides of a corner,
 * however acute, are near at only one.
 */
function sharedStretch(ends: Float64Array, shorter: number, longer: number) {
  const x = ends[shorter];
  const y = ends[shorter + 1];
  const dx = ends[shorter + 2] - x;
  const dy = ends[shorter + 3] - y;
  const scale = cosine(y + dy / 2);
  const first = shareAlong(ends, shorter, ends[longer], ends[longer + 1], scale);
  const last = shareAlong(ends, shorter, ends[longer + 2], ends[longer + 3], scale);
  if (first === last) return undefined;
  if (!isNear(ends, longer, x + first * dx, y + first * dy)) return undefined;
  if (!isNear(ends, longer, x + last * dx, y + last * dy)) return undefined;
  return {
    length: Math.abs(last - first) * Math.hypot(dx * scale, dy),
    longitude: x + (dx * (first + last)) / 2,
  };
}

function isNear(ends: Float64Array, segment: number, x: number, y: number): boolean {
  const scale = cosine(y);
  const share = shareAlong(ends, segment, x, y, scale);
  const east = (ends[segment] - x + share * (ends[segment + 2] - ends[segment])) * scale;
  const north = ends[segment + 1] - y + share * (ends[segment + 3] - ends[segment + 1]);
  return east * east + north * north <= TOLERANCE * TOLERANCE;
}

/** Where a segment is nearest to a point, from 0 to 1, when a degree of longitude is `scale` degrees of latitude. */
function shareAlong(ends: Float64Array, segment: number, x: number, y: number, scale: number): number {
  const dx = (ends[segment + 2] - ends[segment]) * scale;
  const dy = ends[segment + 3] - ends[segment + 1];
  const along = (x - ends[segment]) * scale * dx + (y - ends[segment + 1]) * dy;
  return along <= 0 ? 0 : Math.min(along / (dx * dx + dy * dy), 1);
}

function squaredLength(ends: Float64Array, segment: number): number {
  return (ends[segment + 2] - ends[segment]) ** 2 + (ends[segment + 3] - ends[segment + 1]) ** 2;
}

/** Whether the ends of `b` lie on opposite sides of the line through `a`. */
function straddles(ends: Float64Array, a: number, b: number): boolean {
  const dx = ends[a + 2] - ends[a];
  const dy = ends[a + 3] - ends[a + 1];
  const first = dx * (ends[b + 1] - ends[a + 1]) - dy * (ends[b] - ends[a]);
  const last = dx * (ends[b + 3] - ends[a + 1]) - dy * (ends[b + 2] - ends[a]);
  return first * last < 0;
}

/** Rounding can make segments that lie apart on one line seem to straddle each other. */
function boxesMeet(ends: Float64Array, a: number, b: number): boolean {
  for (let axis = 0; axis < 2; axis++) {
    if (Math.min(ends[a + axis], ends[a + axis + 2]) > Math.max(ends[b + axis], ends[b + axis + 2])) return false;
    if (Math.min(ends[b + axis], ends[b + axis + 2]) > Math.max(ends[a + axis], ends[a + axis + 2])) return false;
  }
  return true;
}
