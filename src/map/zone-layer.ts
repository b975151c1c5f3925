import { normalised } from '../analysis/geometry.js';
import { type Polygon, rectangleAt, type Zones } from '../analysis/zones.js';
import { grouped } from '../messages/phrases.js';
import { checkDegrees } from '../output/geometry.js';
import type { ZoneLayer } from './data.js';

const MOST_ZONES = 20_000;
const MOST_VERTICES = 300_000;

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
  const omissions = [
    kept.length < counts.length && `Showing the ${grouped(MOST_ZONES)} fullest of ${grouped(counts.length)} zones.`,
    stride > 1 && 'Outlines are simplified; the counts used them in full.',
  ];
  return {
    kind: 'zones',
    zones: kept.map(({ label, count }, i) => ({
      label,
      count,
      polygons: shapes[i].map((polygon) => polygon.map((ring) => thinned(ring, stride))),
    })),
    omission: omissions.filter(Boolean).join(' ') || undefined,
  };
}

function shapeOf(zones: Zones, zone: number): Polygon[] {
  if (zones.kind === 'polygons') return zones.shapes[zone];
  const [west, south, east, north] = normalised(rectangleAt(zones.corners, zone));
  checkDegrees(west, south);
  checkDegrees(east, north);
  return [[Float64Array.of(west, south, east, south, east, north, west, north, west, south)]];
}

/** Every nth vertex, to the nearest 10 cm. A small ring keeps enough of them to have a shape. */
function thinned(ring: Float64Array, stride: number): number[] {
  const step = 2 * Math.max(1, Math.min(stride, Math.floor(ring.length / 16)));
  const kept: number[] = [];
  for (let at = 0; at < ring.length - 2; at += step)
    kept.push(Number(ring[at].toFixed(6)), Number(ring[at + 1].toFixed(6)));
  return kept;
}
