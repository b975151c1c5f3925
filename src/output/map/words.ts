// Places and times as a reader would say them.

import type { Places } from '../../analysis/cube/places.js';
import { largestTowns, nameOfPlace, whereInWords } from '../../study/gazetteer.js';

/** A cell of more km² than this is known by its largest town, and not by the village at its middle. */
const WIDE_CELL = 2500;

/** A zone by its name or label, and a cell by a town. Empty if none is near. */
export function shortName(places: Places, place: number): string {
  const outline = places.outlineOf(place);
  if (outline.kind === 'polygons') return places.nameOf(place) || `zone ${places.keyOf(place)[0]}`;
  const largest = places.km2Of(place) > WIDE_CELL ? largestTowns(outline.corners, 1)[0] : undefined;
  return largest?.name ?? nameOfPlace(places, place);
}

/** Never empty. */
export function placeName(places: Places, place: number, name = shortName(places, place)): string {
  return name || whereIs(places, place, '').replace(/^(at|in) /, '');
}

/** Such as "in Astoria" or "near Astoria". */
export function whereIs(places: Places, place: number, name = shortName(places, place)): string {
  if (places.kind === 'zone') return `in ${name || shortName(places, place)}`;
  return whereInWords(name, places.centreOf(place));
}

/** Without the time of day, if all steps start at midnight. */
export function readableSteps(names: string[]): string[] {
  const onlyDates = names.every((name) => !name.includes('T') || name.endsWith('T00:00'));
  return names.map((name) => (onlyDates ? name.replace('T00:00', '') : name.replace('T', ' ')));
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
