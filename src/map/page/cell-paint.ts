// The colour of each place in a view, and how it is drawn.

import type { Labels } from './canvas/labels.js';
import type { Viewport } from './canvas/viewport.js';
import type { CellContent, View } from './cell-content.js';
import type { CellModel } from './cell-model.js';
import { FAINT, MUTED, patternColour } from './colours.js';
import type { Geometry } from './places/geometry.js';

/** However far out the map is zoomed, a place is drawn this large. */
const LEAST_PIXELS = { grey: 4, coloured: 7 };
const PLACES_KEPT_CLEAR = 20;

/** Places to fill, by colour, in the order of drawing. */
export type Paint = Map<string, number[]>;

export function paintOf({ layer, byStep }: CellModel, content: CellContent, view: View): Paint {
  const { occupied, cells, patterns = [], places } = layer;
  const colours = occupied.map((isOccupied): string | undefined => {
    if (isOccupied) return view === undefined ? MUTED : FAINT;
    return places.kind === 'zones' ? FAINT : undefined;
  });
  // The greys come first, and the strongest colours last.
  const paint: Paint = new Map([FAINT, MUTED].map((grey) => [grey, []]));
  const colour = (place: number, value: string) => {
    colours[place] = value;
    if (!paint.has(value)) paint.set(value, []);
  };
  if (view === undefined) {
    for (const [place, [pattern]] of [...patterns.entries()].reverse()) colour(place, patternColour(pattern));
  } else {
    for (const cell of byStep[view] ?? []) {
      if (cells.value[cell] !== 0 || content.colourOf(cell) !== MUTED)
        colour(cells.place[cell], content.colourOf(cell));
    }
  }
  for (const [place, value] of colours.entries()) if (value) paint.get(value)?.push(place);
  return paint;
}

/** Keeps the names of towns off the strongest colours. */
export function reserveStrongest(viewport: Viewport, labels: Labels, geometry: Geometry, paint: Paint): void {
  const coloured = [...paint].flatMap(([colour, places]) => (isGrey(colour) ? [] : places));
  for (const place of coloured.slice(-PLACES_KEPT_CLEAR)) {
    const [lon, lat] = geometry.centreOf(place);
    labels.reserve([viewport.x(lon), viewport.y(lat), viewport.x(lon), viewport.y(lat)]);
  }
}

function isGrey(colour: string): boolean {
  return colour === FAINT || colour === MUTED;
}

export function drawPaint(viewport: Viewport, geometry: Geometry, paint: Paint): void {
  for (const [colour, places] of paint) {
    geometry.fill(viewport, places, colour, isGrey(colour) ? LEAST_PIXELS.grey : LEAST_PIXELS.coloured);
  }
}
