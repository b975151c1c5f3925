// A strip tree, for outlines so spiky that a grid cannot tell their edges apart. A strip is a rectangle around a
// stretch of a ring, turned along its chord. From a point outside the strip, a ray crosses the stretch an odd number of
// times exactly if it crosses the chord, so only the few strips that hold the point are looked into.

import { joined, sharedInts } from '../../base/arrays.js';
import type { Polygon } from '../zones.js';
import { crossingOf, ON_EDGE } from './crossing.js';

const LEAF_EDGES = 16;
/** Of a strip's size. It far exceeds any rounding. */
const MARGIN = 1e-12;

/** Where each field of a strip lies. Its two halves follow it, and NEXT leads past them. */
const FIRST = 0;
const LAST = 1;
const NEXT = 2;
const COSINE = 3;
const SINE = 4;
const LEAST_ALONG = 5;
const MOST_ALONG = 6;
const LEAST_ACROSS = 7;
const MOST_ACROSS = 8;
const FIELDS = 9;

export interface Strips {
  /** Where each polygon's strips start in `fields`, and then where the last one's end. */
  starts: Int32Array;
  fields: Float64Array;
}

/** `vertices` holds the polygons' rings, one after the other. */
export function buildStrips(polygons: Polygon[], vertices: Float64Array, isWanted: boolean[]): Strips {
  const starts = sharedInts(polygons.length + 1);
  const fields: number[] = [];
  let first = 0;
  for (const [polygon, rings] of polygons.entries()) {
    for (const ring of rings) {
      if (isWanted[polygon] && ring.length > 2) addStrip(vertices, first, first + ring.length - 2, fields);
      first += ring.length;
    }
    starts[polygon + 1] = fields.length;
  }
  return { starts, fields: joined([fields]) };
}

function addStrip(vertices: Float64Array, first: number, last: number, fields: number[]): void {
  const angle = Math.atan2(vertices[last + 1] - vertices[first + 1], vertices[last] - vertices[first]);
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  let leastAlong = 0;
  let mostAlong = 0;
  let leastAcross = 0;
  let mostAcross = 0;
  for (let at = first + 2; at <= last; at += 2) {
    const dx = vertices[at] - vertices[first];
    const dy = vertices[at + 1] - vertices[first + 1];
    const along = dx * cosine + dy * sine;
    const across = dy * cosine - dx * sine;
    if (along < leastAlong) leastAlong = along;
    if (along > mostAlong) mostAlong = along;
    if (across < leastAcross) leastAcross = across;
    if (across > mostAcross) mostAcross = across;
  }
  const margin = MARGIN * (mostAlong - leastAlong + mostAcross - leastAcross);
  const strip = fields.length;
  fields.push(first, last, 0, cosine, sine);
  fields.push(leastAlong - margin, mostAlong + margin, leastAcross - margin, mostAcross + margin);

  const edges = (last - first) / 2;
  if (edges > LEAF_EDGES) {
    const middle = first + 2 * (edges >> 1);
    addStrip(vertices, first, middle, fields);
    addStrip(vertices, middle, last, fields);
  }
  fields[strip + NEXT] = fields.length;
}

/** Whether a polygon that has strips holds a point. A point on an edge is inside. */
export function stripsHold(strips: Strips, vertices: Float64Array, polygon: number, x: number, y: number): boolean {
  const { starts, fields } = strips;
  let crossings = 0;
  let strip = starts[polygon];
  while (strip < starts[polygon + 1]) {
    const first = fields[strip + FIRST] | 0;
    const last = fields[strip + LAST] | 0;
    const next = fields[strip + NEXT] | 0;
    if (!isInStrip(fields, strip, x - vertices[first], y - vertices[first + 1])) {
      crossings += crossingOf(vertices[first], vertices[first + 1], vertices[last], vertices[last + 1], x, y);
      strip = next;
      continue;
    }
    strip += FIELDS;
    const hasHalves = strip < next;
    if (hasHalves) continue;
    for (let at = first; at < last; at += 2) {
      const crossing = crossingOf(vertices[at], vertices[at + 1], vertices[at + 2], vertices[at + 3], x, y);
      if (crossing === ON_EDGE) return true;
      crossings += crossing;
    }
  }
  return crossings % 2 === 1;
}

/** The point is given from the strip's first vertex. */
function isInStrip(fields: Float64Array, strip: number, dx: number, dy: number): boolean {
  const along = dx * fields[strip + COSINE] + dy * fields[strip + SINE];
  if (along < fields[strip + LEAST_ALONG] || along > fields[strip + MOST_ALONG]) return false;
  const across = dy * fields[strip + COSINE] - dx * fields[strip + SINE];
  return across >= fields[strip + LEAST_ACROSS] && across <= fields[strip + MOST_ACROSS];
}
