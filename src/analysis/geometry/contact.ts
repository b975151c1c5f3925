// Whether two segments touch, and whether zones share a side. Segments are given by their offsets in `ends`.

import { cosine } from './geometry.js';
import { METRE, TOLERANCE } from './segments.js';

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
  const partial = new Map<number, { length: number; counted: Set<string> }>();
  return (ends, a, b, zonePair) => {
    const isShorter = squaredLength(ends, b) < CLEARLY_SHORTER * squaredLength(ends, a);
    const stretch = isShorter ? sharedStretch(ends, b, a) : sharedStretch(ends, a, b);
    if (!stretch) return false;
    if (stretch.length >= SHORTEST_SIDE) return true;

    // A stretch comes up again in each region that it reaches, and at both ends of the map.
    if (stretch.longitude < -180 || stretch.longitude >= 180) return false;
    const side = partial.get(zonePair) ?? { length: 0, counted: new Set() };
    const segmentPair = `${a} ${b}`;
    if (side.counted.has(segmentPair)) return false;
    side.counted.add(segmentPair);
    side.length += stretch.length;
    if (side.length >= SHORTEST_SIDE) partial.delete(zonePair);
    else partial.set(zonePair, side);
    return side.length >= SHORTEST_SIDE;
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
