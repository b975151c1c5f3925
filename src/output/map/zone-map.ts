// Counts per zone as the page takes them.

import type { Outline } from '../../analysis/geometry/geometry.js';
import { sumOf } from '../../analysis/statistics/summaries.js';
import { counted, grouped } from '../../base/phrases.js';
import type { MapContent } from './data.js';
import { cornersOfOutline, MOST_ZONES, shapesOf } from './shapes.js';
import { viewOf } from './view.js';

/** By a zone's number. */
interface CountedZones {
  labels: string[];
  counts: Float64Array;
  outlineOf(zone: number): Outline;
}

export async function zoneMap(zones: number[], { labels, counts, outlineOf }: CountedZones): Promise<MapContent> {
  const kept = zones.toSorted((a, b) => counts[b] - counts[a]).slice(0, MOST_ZONES);
  const outlines = kept.map(outlineOf);
  const shapes = await shapesOf(outlines);
  const [fullest] = kept;
  const omission = `Showing the ${grouped(MOST_ZONES)} fullest of ${grouped(zones.length)} zones.`;
  return {
    title: 'Points per zone',
    headline: counts[fullest]
      ? `Of ${counted(zones.length, 'zone')}, the fullest is ${labels[fullest]}, with ${counted(counts[fullest], 'point')}.`
      : 'No point lies in a zone.',
    counted: `${counted(sumOf(zones.map((zone) => counts[zone])), 'point')} in zones`,
    notes: kept.length < zones.length ? [omission] : [],
    view: viewOf([], outlines.flatMap(cornersOfOutline)),
    layer: {
      kind: 'zones',
      labels: kept.map((zone) => labels[zone]),
      counts: kept.map((zone) => counts[zone]),
      shapes,
    },
  };
}
