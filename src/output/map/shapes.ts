// Places and zones as the page draws them.

import type { Cube } from '../../analysis/cube/cube.js';
import { GridPlaces } from '../../analysis/cube/grid-places.js';
import type { Places } from '../../analysis/cube/places.js';
import { boxAround, normalised, type Outline, type Point, rectangleRing } from '../../analysis/geometry/geometry.js';
import { checkpoint } from '../../base/checkpoint.js';
import { checkDegrees } from '../geojson.js';
import type { PlaceShapes, Shape } from './data.js';
import { simplified, spanOf, vertexCount } from './lines.js';
import { cornersOf } from './view.js';

export const MOST_ZONES = 20_000;
export const MOST_PLACES_SAMPLED = 50_000;
const MOST_GRID_PLACES = 200_000;
const MOST_VERTICES = 150_000;
/** How far an outline may stray, as a share of its zone's width: at first, and at worst. */
const FINEST = 1 / 500;
const COARSEST = 1 / 4;
/** About 10 cm. */
const LEAST_TOLERANCE = 1e-6;

export function mostPlacesOf(places: Places): number {
  return places.kind === 'cell' ? MOST_GRID_PLACES : MOST_ZONES;
}

export async function placeShapes(places: Places, shown: number[]): Promise<PlaceShapes> {
  if (!(places instanceof GridPlaces)) {
    return { kind: 'zones', shapes: await shapesOf(shown.map((place) => places.outlineOf(place))) };
  }
  const keys = shown.map((place) => places.keyOf(place));
  const { sizeX, sizeY } = places.grid;
  return { kind: 'grid', sizeX, sizeY, x: keys.map(([x]) => x), y: keys.map(([, y]) => y) };
}

/** As fine as the page has room for. */
export async function shapesOf(outlines: Outline[]): Promise<Shape[]> {
  const whole = outlines.map(ringsOf);
  for (let share = FINEST; ; share *= 3) {
    const shapes: Shape[] = [];
    for (const rings of whole) {
      shapes.push(simplifiedShape(rings, share));
      await checkpoint();
    }
    if (share >= COARSEST || vertexCount(shapes.flat()) <= MOST_VERTICES) return shapes;
  }
}

function simplifiedShape(rings: Float64Array[], share: number): Shape {
  const widest = rings.reduce((most, ring) => Math.max(most, spanOf(boxAround([ring]))), 0);
  const tolerance = Math.max(LEAST_TOLERANCE, share * widest);
  const lines = rings.map((ring) => simplified(ring, tolerance));
  // Specks go, but a zone that is only a sliver keeps its line.
  const withArea = lines.filter((line) => line.length > 6);
  return withArea.length > 0 ? withArea : lines.slice(0, 1);
}

function ringsOf(outline: Outline): Float64Array[] {
  if (outline.kind === 'polygons') return outline.polygons.flat();
  const [west, south, east, north] = normalised(outline.corners);
  checkDegrees(west, south);
  checkDegrees(east, north);
  return [rectangleRing(outline.corners)];
}

/** Points that span some places. */
export function extentOf(places: Places, members: number[]): Point[] {
  return members.flatMap((place) => cornersOfOutline(places.outlineOf(place)));
}

export function cornersOfOutline(outline: Outline): Point[] {
  if (outline.kind === 'rectangle') return cornersOf(normalised(outline.corners));
  return outline.polygons.flatMap(([ring]) => cornersOf(boxAround([ring])));
}

/** The places that hold points draw the city's shape. Of very many, an even sample is given. */
export function occupiedPlaces({ places, sums }: Cube): number[] {
  const seriesCount = sums.starts.length - 1;
  const stride = Math.ceil(seriesCount / MOST_PLACES_SAMPLED);
  const occupied: number[] = [];
  for (let series = 0; series < seriesCount; series += stride) occupied.push(places.placeOfSeries(series));
  return occupied;
}

/** Zones are drawn even where they are empty, and cells are not. */
export function emptyZones(places: Places): number[] {
  return places.kind === 'cell' ? [] : Array.from({ length: places.count }, (_, place) => place);
}

export function numbered(items: number[]): Map<number, number> {
  return new Map(items.map((item, index) => [item, index]));
}
