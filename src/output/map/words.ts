// Places and times as a reader would say them.

import type { Places } from '../../analysis/cube/places.js';
import type { NamedFinding } from '../../study/descriptions.js';
import { extentAround, nameOf, whereInWords } from '../../study/names.js';

/** A zone by its name or label, and a cell by a town. Empty if none is near. */
export function shortName(places: Places, place: number): string {
  if (places.kind === 'zone') return places.nameOf(place) || `zone ${places.keyOf(place)[0]}`;
  return nameOf(extentAround(places, place));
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

/** Pairs of a name and a value, of what is known. */
export function descriptionFigures({ address, kind, peak }: NamedFinding): string[][] {
  const pairs = [
    ['Address', address],
    ['Most often', kind],
    ['Busiest hours', peak],
  ];
  return pairs.filter(([, value]) => value);
}

/** Without the time of day, if all steps start at midnight. */
export function readableSteps(names: string[]): string[] {
  const onlyDates = names.every((name) => !name.includes('T') || name.endsWith('T00:00'));
  return names.map((name) => (onlyDates ? name.replace('T00:00', '') : name.replace('T', ' ')));
}
