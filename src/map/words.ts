// Places and times as a reader would say them.

import type { Places } from '../analysis/places/places.js';
import { nameOfPlace, whereInWords } from '../gazetteer/gazetteer.js';

/** A zone by its name or label, and a cell by the nearest town. Empty if none is near. */
export function shortName(places: Places, place: number): string {
  return isZones(places) ? places.nameOf(place) || `zone ${places.keyOf(place)[0]}` : nameOfPlace(places, place);
}

export function placeName(places: Places, place: number): string {
  return shortName(places, place) || whereInWords('', places.centreOf(place));
}

/** Such as "in Astoria" or "near Astoria". */
export function whereIs(places: Places, place: number): string {
  const name = shortName(places, place);
  return isZones(places) ? `in ${name}` : whereInWords(name, places.centreOf(place));
}

export function isZones(places: Places): boolean {
  return places.keyColumns[0] === 'zone';
}

/** Without the time of day, if all steps start at midnight. */
export function readableSteps(names: string[]): string[] {
  const onlyDates = names.every((name) => !name.includes('T') || name.endsWith('T00:00'));
  return names.map((name) => (onlyDates ? name.replace('T00:00', '') : name.replace('T', ' ')));
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
