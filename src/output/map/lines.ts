// Makes outlines small enough for a page.

import { boxAround } from '../../analysis/geometry/geometry.js';
import type { Box, Line } from './data.js';

type Coordinates = ArrayLike<number>;

export function spanOf([west, south, east, north]: Box): number {
  return Math.max(east - west, north - south);
}

/** Douglas–Peucker takes quadratic time on a zigzag, so it works on stretches of this many vertices. */
const STRETCH = 2000;

/** Within `tolerance` of the line, and with no more decimals than that needs. */
export function simplified(line: Coordinates, tolerance: number): Line {
  const scale = 10 ** Math.ceil(-Math.log10(tolerance / 2));
  const kept: Line = [];
  const keep = (at: number) =>
    kept.push(Math.round(line[at] * scale) / scale, Math.round(line[at + 1] * scale) / scale);
  const keepAfter = (from: number, to: number) => {
    const furthest = furthestBetween(line, from, to, tolerance);
    if (furthest === undefined) {
      keep(to);
      return;
    }
    keepAfter(from, furthest);
    keepAfter(furthest, to);
  };
  const last = line.length - 2;
  if (last >= 0) keep(0);
  for (let from = 0; from < last; from += 2 * STRETCH) keepAfter(from, Math.min(last, from + 2 * STRETCH));
  return kept;
}

/** The vertex that is furthest from the segment between two others, if any is further than `tolerance`. */
function furthestBetween(line: Coordinates, from: number, to: number, tolerance: number): number | undefined {
  const runX = line[to] - line[from];
  const runY = line[to + 1] - line[from + 1];
  const squaredLength = runX * runX + runY * runY || 1;
  let furthest: number | undefined;
  let most = tolerance * tolerance;
  for (let at = from + 2; at < to; at += 2) {
    const x = line[at] - line[from];
    const y = line[at + 1] - line[from + 1];
    const along = Math.max(0, Math.min(1, (x * runX + y * runY) / squaredLength));
    const squaredDistance = (x - along * runX) ** 2 + (y - along * runY) ** 2;
    if (squaredDistance <= most) continue;
    furthest = at;
    most = squaredDistance;
  }
  return furthest;
}

/** The part of a ring that lies in a box, by Sutherland and Hodgman's method. */
export function clipped(ring: Coordinates, box: Box): Coordinates {
  let rest = ring;
  const extent = boxAround([ring]);
  for (const [side, limit] of box.entries()) {
    const inwards = side < 2 ? 1 : -1;
    const reachesBeyond = (extent[side] - limit) * inwards < 0;
    if (reachesBeyond) rest = cutAt(rest, side % 2, limit, inwards);
  }
  return rest;
}

function cutAt(ring: Coordinates, axis: number, limit: number, inwards: number): Line {
  const kept: Line = [];
  let last = ring.length - 2;
  for (let at = 0; at < ring.length; at += 2) {
    const depth = (ring[at + axis] - limit) * inwards;
    const lastDepth = (ring[last + axis] - limit) * inwards;
    if (depth * lastDepth < 0) {
      const share = lastDepth / (lastDepth - depth);
      kept.push(ring[last] + share * (ring[at] - ring[last]), ring[last + 1] + share * (ring[at + 1] - ring[last + 1]));
    }
    if (depth >= 0) kept.push(ring[at], ring[at + 1]);
    last = at;
  }
  return kept;
}

export function vertexCount(lines: Coordinates[]): number {
  return lines.reduce((sum, line) => sum + line.length / 2, 0);
}
