import { normalised } from '../analysis/geometry.js';
import { type Polygon, rectangleAt, type Zones } from '../analysis/zones.js';
import { grouped } from '../messages/phrases.js';
import { checkDegrees } from '../output/geometry.js';
import type { ZoneLayer } from './data.js';

const MOST_ZONES = 20_000;
const MOST_VERTICES = 300_000;
/** A small ring keeps about this many, so that it still has a shape. */
const FEWEST_RING_VERTICES = 8;
/** About 10 cm. */
const DECIMALS = 6;

export interface ZoneCount {
  label: string;
  count: number;
  /** Its index among the zones. */
  zone: number;
}

export function zoneLayer(zones: Zones, counts: ZoneCount[]): ZoneLayer {
  const kept = counts.toSorted((a, b) => b.count - a.count).slice(0, MOST_ZONES);
  const shapes = kept.map(({ zone }) => shapeOf(zones, zone));
  const vertices = shapes.flat(2).reduce((sum, ring) => sum + ring.length / 2, 0);
  const stride = Math.ceil(vertices / MOST_VERTICES);
  const omissions: string[] = [];
  if (kept.length < counts.length) {
    omissions.push(`Showing the ${grouped(MOST_ZONES)} fullest of ${grouped(counts.length)} zones.`);
  }
  if (stride > 1) omissions.push('Outlines are simplified; the counts used them in full.');
  return {
    kind: 'zones',
    zones: kept.map(({ label, count }, i) => ({
      label,
      count,
      polygons: shapes[i].map((polygon) => polygon.map((ring) => thinned(ring, stride))),
    })),
    omission: omissions.join(' ') || undefined,
  };
}

function shapeOf(zones: Zones, zone: number): Polygon[] {
  if (zones.kind === 'polygons') return zones.shapes[zone];
  const [west, south, east, north] = normalised(rectangleAt(zones.corners, zone));
  checkDegrees(west, south);
  checkDegrees(east, north);
  return [[Float64Array.of(west, south, east, south, east, north, west, north, west, south)]];
}

/** Every nth vertex, rounded, without the last, which repeats the first. */
function thinned(ring: Float64Array, stride: number): number[] {
  const vertices = ring.length / 2;
  const longestStride = Math.floor(vertices / FEWEST_RING_VERTICES);
  const ringStride = Math.max(1, Math.min(stride, longestStride));
  const kept: number[] = [];
  for (let vertex = 0; vertex < vertices - 1; vertex += ringStride) {
    kept.push(rounded(ring[2 * vertex]), rounded(ring[2 * vertex + 1]));
  }
  return kept;
}

function rounded(degrees: number): number {
  return Number(degrees.toFixed(DECIMALS));
}
