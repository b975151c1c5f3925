// What a page opens on.

import { boxAround, type Point } from '../../analysis/geometry/geometry.js';
import type { Box } from './data.js';
import { spanOf } from './lines.js';

const WORLD: Box = [-180, -58, 180, 70];
/** About 300 m. */
const LEAST_SPAN = 0.003;
/** Data that circles the globe with no wider gap than this is shown with Greenwich in the middle. */
const NARROWEST_GAP = 10;
/** Web Mercator stretches the poles so much that a view taller than this, in degrees, leaves them out. */
const TALLEST_WITH_POLES = 90;
/** The points beyond this share at either end may be strays. */
const OUTER_SHARE = 0.05;

/** Around `wanted` and nearly all of `points`, so that a few strays do not shrink a city to a dot. */
export function viewOf(points: Point[], wanted: Point[] = []): Box {
  const all = [...points, ...wanted];
  if (all.length === 0) return WORLD;
  const start = westernEnd(all);
  const unwrapped = (lon: number) => lon + 360 * Math.ceil((start - lon) / 360 - 1e-9);
  const ordinary = points.length > 0 ? points : wanted;
  const [west, east] = coreRange(ordinary.map(([lon]) => unwrapped(lon)));
  const [south, north] = coreRange(ordinary.map(([, lat]) => lat));
  const [low, high] = north - south > TALLEST_WITH_POLES ? withoutPoles(south, north) : [south, north];
  const box = boxAround([[west, low, east, high], ...wanted.map(([lon, lat]) => [unwrapped(lon), lat])]);
  const margin = Math.max(0, LEAST_SPAN - spanOf(box)) / 2;
  const turn = box[0] >= 180 ? -360 : 0;
  return [box[0] - margin + turn, box[1] - margin, box[2] + margin + turn, box[3] + margin];
}

function withoutPoles(south: number, north: number): [south: number, north: number] {
  return [Math.max(south, WORLD[1]), Math.min(north, WORLD[3])];
}

/** The longitude that follows the widest gap. */
function westernEnd(points: Point[]): number {
  const sorted = Float64Array.from(points, ([lon]) => lon - 360 * Math.floor((lon + 180) / 360)).sort();
  let start = sorted[0];
  let widest = Math.max(NARROWEST_GAP, sorted[0] + 360 - sorted[sorted.length - 1]);
  for (let at = 1; at < sorted.length; at++) {
    if (sorted[at] - sorted[at - 1] <= widest) continue;
    start = sorted[at];
    widest = sorted[at] - sorted[at - 1];
  }
  return start;
}

/** From the least to the greatest of the values that lie near the bulk of them. */
function coreRange(values: number[]): [from: number, to: number] {
  const sorted = Float64Array.from(values).sort();
  const outer = Math.floor(OUTER_SHARE * sorted.length);
  const low = sorted[outer];
  const high = sorted[sorted.length - 1 - outer];
  const reach = (high - low) / 2;
  const near = sorted.filter((value) => value >= low - reach && value <= high + reach);
  return [near[0], near[near.length - 1]];
}

export function cornersOf([west, south, east, north]: Box): Point[] {
  // With the middle, a box that is wider than half the globe is not taken for the gap.
  return [
    [west, south],
    [(west + east) / 2, south],
    [east, north],
  ];
}
