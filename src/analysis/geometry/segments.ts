// The outlines of zones as one table of segments, which are straight in longitude and latitude.

import type { Polygon } from '../zones.js';
import { cosine, KM_PER_DEGREE } from './geometry.js';

/** A metre on the ground, in degrees of latitude. */
export const METRE = 1 / (1000 * KM_PER_DEGREE);
/** Outlines this close touch. */
export const TOLERANCE = 0.1 * METRE;
/** A vertex this close to a straight side is no corner. */
const STRAIGHTNESS = 0.001 * METRE;
const TURNS = [-360, 0, 360];
const COORDINATES_PER_YIELD = 50_000;

export class Segments {
  count = 0;
  /** x1, y1, x2, y2 of each. */
  ends: Float64Array;
  zones: Int32Array;
  /** The segment that each was cut from, or itself. */
  wholes: Int32Array;

  constructor(capacity: number) {
    this.ends = new Float64Array(4 * capacity);
    this.zones = new Int32Array(capacity);
    this.wholes = new Int32Array(capacity);
  }

  add(x1: number, y1: number, x2: number, y2: number, zone: number, whole: number): number {
    if (this.count === this.zones.length) this.grow();
    const id = this.count++;
    this.ends[4 * id] = x1;
    this.ends[4 * id + 1] = y1;
    this.ends[4 * id + 2] = x2;
    this.ends[4 * id + 3] = y2;
    this.zones[id] = zone;
    this.wholes[id] = whole;
    return id;
  }

  private grow(): void {
    const larger = new Segments(2 * this.count + 1);
    larger.ends.set(this.ends);
    larger.zones.set(this.zones);
    larger.wholes.set(this.wholes);
    this.ends = larger.ends;
    this.zones = larger.zones;
    this.wholes = larger.wholes;
  }
}

/** The most degrees of longitude that the tolerance spans, up to a latitude. */
export function longitudeTolerance(latitude: number): number {
  return TOLERANCE / cosine(Math.min(Math.abs(latitude) + TOLERANCE, 90));
}

/** The segments, zone by zone. Yields the share of the zones that are done. */
export function* segmentsOf(shapes: Polygon[][]): Generator<number, Segments> {
  let vertices = 0;
  for (const shape of shapes) {
    for (const polygon of shape) {
      for (const ring of polygon) vertices += ring.length / 2;
    }
  }
  // The room to spare is for the pieces that are cut later.
  const segments = new Segments(Math.ceil(1.1 * vertices));
  let work = 0;
  for (let zone = 0; zone < shapes.length; zone++) {
    for (const polygon of shapes[zone]) {
      for (const ring of polygon) {
        if (ring.length > 0) addRing(segments, ring, zone);
        work += ring.length;
        if (work < COORDINATES_PER_YIELD) continue;
        work = 0;
        yield zone / shapes.length;
      }
    }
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
    segments.add(x1, y1, x2, y2, zone, segments.count);
    return;
  }
  const limit = 180 + longitudeTolerance(latitude);
  for (const turn of TURNS) {
    if (east + turn < -limit || west + turn > limit) continue;
    segments.add(x1 + turn, y1, x2 + turn, y2, zone, segments.count);
  }
}
