// Counts per zone as the page takes them.

import type { Outline } from '../../analysis/geometry/geometry.js';
import { counted, grouped } from '../../base/phrases.js';
import type { MapContent } from './data.js';
import { cornersOfOutline, MOST_ZONES, shapesOf } from './shapes.js';
import { viewOf } from './view.js';

export interface ZoneCount {
  label: string;
  count: number;
  /** Its index among the zones. */
  zone: number;
}

export async function zoneMap(counts: ZoneCount[], outlineOf: (zone: number) => Outline): Promise<MapContent> {
  const kept = counts.toSorted((a, b) => b.count - a.count).slice(0, MOST_ZONES);
  const outlines = kept.map(({ zone }) => outlineOf(zone));
  const shapes = await shapesOf(outlines);
  const [fullest] = kept;
  const omission = `Showing the ${grouped(MOST_ZONES)} fullest of ${grouped(counts.length)} zones.`;
  return {
    title: 'Points per zone',
    headline: fullest?.count
      ? `Of ${counted(counts.length, 'zone')}, the fullest is ${fullest.label}, with ${counted(fullest.count, 'point')}.`
      : 'No point lies in a zone.',
    notes: kept.length < counts.length ? [omission] : [],
    view: viewOf([], outlines.flatMap(cornersOfOutline)),
    layer: { kind: 'zones', labels: kept.map(({ label }) => label), counts: kept.map(({ count }) => count), shapes },
  };
}
