// Where the page's places are, whether they are cells or zones.

import type L from 'leaflet';
import type { Box, Line } from '../../data.js';
import type { Viewport } from '../canvas/viewport.js';

export type Position = [lon: number, lat: number];

export interface Geometry {
  readonly count: number;
  boxOf(place: number): Box;
  centreOf(place: number): Position;
  ringsOf(place: number): Line[];
  /** Takes an entry of a cell layer's `blocks`. */
  blockOutline(place: number, block: number[]): Line[];
  /** The place at a position, if there is one. */
  placeAt(position: L.LatLng): number | undefined;
  /** A place that would be smaller than `leastPixels` is drawn that large. */
  fill(view: Viewport, places: number[], colour: string, leastPixels: number): void;
  outline(view: Viewport, places: number[], colour: string, width: number, leastPixels?: number): void;
}

/** The place of least distance, if that is under `within`. */
export function nearest(places: Iterable<number>, distanceTo: (place: number) => number, within: number) {
  let found: number | undefined;
  let least = within;
  for (const place of places) {
    const distance = distanceTo(place);
    if (distance >= least) continue;
    found = place;
    least = distance;
  }
  return found;
}

export function latLngsOf(line: Line): L.LatLngTuple[] {
  return Array.from({ length: line.length / 2 }, (_, i) => [line[2 * i + 1], line[2 * i]]);
}
