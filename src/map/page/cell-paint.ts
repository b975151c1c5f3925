// The colour of each place in a view, and how it is drawn.

import type { Viewport } from './canvas/viewport.js';
import type { CellContent, View } from './cell-content.js';
import type { CellModel } from './cell-model.js';
import { FAINT, MUTED, patternColour } from './colours.js';
import type { Geometry } from './places/geometry.js';

/** However far out the map is zoomed, a place is drawn this large. */
const LEAST_PIXELS = { grey: 3, coloured: 7 };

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

export function drawPaint(viewport: Viewport, geometry: Geometry, paint: Paint): void {
  for (const [colour, places] of paint) {
    const isGrey = colour === FAINT || colour === MUTED;
    geometry.fill(viewport, places, colour, isGrey ? LEAST_PIXELS.grey : LEAST_PIXELS.coloured);
  }
}
