// Where the places of a layer are, and how they are drawn: as cells of a grid, or as zones.

import type L from 'leaflet';
import { boxAround } from '../../../analysis/geometry/geometry.js';
import type { Box, GridShapes, Line, Shape } from '../data.js';
import { spanOf } from '../lines.js';
import { movedNear, southing, type Viewport, wrapped } from './viewport.js';

export type Position = [lon: number, lat: number];

export interface Geometry {
  readonly count: number;
  boxOf(place: number): Box;
  centreOf(place: number): Position;
  ringsOf(place: number): Line[];
  /** Takes an entry of a cell layer's `blocks`. */
  blockOutline(place: number, block: number[]): Line[];
  /** The lines around some places. */
  rimOf(places: number[]): Line[];
  /** The place at a position, if there is one. */
  placeAt(position: L.LatLng): number | undefined;
  /** A place that would be smaller than `leastPixels` is drawn that large. */
  fill(view: Viewport, places: number[], colour: string, leastPixels: number): void;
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

export class GridGeometry implements Geometry {
  readonly count: number;
  readonly #wests: Float64Array;
  /** As southings, which are slow to reckon for every frame. */
  readonly #tops: Float64Array;
  readonly #bottoms: Float64Array;

  constructor(
    private readonly grid: GridShapes,
    middle: number,
  ) {
    const { x, y, sizeX, sizeY } = grid;
    this.count = x.length;
    this.#wests = Float64Array.from(x, (column) => wrapped((column + 0.5) * sizeX, middle) - sizeX / 2);
    this.#tops = Float64Array.from(y, (row) => southing((row + 1) * sizeY));
    this.#bottoms = Float64Array.from(y, (row) => southing(row * sizeY));
  }

  boxOf(place: number): Box {
    const { y, sizeX, sizeY } = this.grid;
    return [this.#wests[place], y[place] * sizeY, this.#wests[place] + sizeX, (y[place] + 1) * sizeY];
  }

  centreOf(place: number): Position {
    const { y, sizeX, sizeY } = this.grid;
    return [this.#wests[place] + sizeX / 2, (y[place] + 0.5) * sizeY];
  }

  ringsOf(place: number): Line[] {
    const [west, south, east, north] = this.boxOf(place);
    return [[west, south, east, south, east, north, west, north, west, south]];
  }

  /** The sides that no two of its cells share. */
  blockOutline(place: number, offsets: number[]): Line[] {
    const { sizeX, sizeY } = this.grid;
    const [west, south] = this.boxOf(place);
    const sides = new Map<string, number[]>();
    for (let at = 0; at < offsets.length; at += 2) {
      const [x, y] = offsets.slice(at, at + 2);
      for (const side of [
        [x, y, x + 1, y],
        [x, y + 1, x + 1, y + 1],
        [x, y, x, y + 1],
        [x + 1, y, x + 1, y + 1],
      ]) {
        if (!sides.delete(side.join())) sides.set(side.join(), side);
      }
    }
    const inDegrees = (steps: number, at: number) => (at % 2 === 0 ? west + steps * sizeX : south + steps * sizeY);
    return [...sides.values()].map((side) => side.map(inDegrees));
  }

  rimOf(places: number[]): Line[] {
    const { y, sizeX } = this.grid;
    const [first] = places;
    const offsetOf = (place: number) => [
      Math.round((this.#wests[place] - this.#wests[first]) / sizeX),
      y[place] - y[first],
    ];
    return places.length > 0 ? this.blockOutline(first, places.flatMap(offsetOf)) : [];
  }

  placeAt({ lng, lat }: L.LatLng): number | undefined {
    const { y, sizeX, sizeY } = this.grid;
    const row = Math.floor(lat / sizeY);
    const place = this.#wests.findIndex((west, each) => y[each] === row && lng >= west && lng < west + sizeX);
    return place < 0 ? undefined : place;
  }

  fill(view: Viewport, places: number[], colour: string, leastPixels: number): void {
    const { context } = view;
    const width = this.grid.sizeX * view.pixelsPerDegree;
    const growX = Math.max(0, leastPixels - width) / 2;
    context.fillStyle = colour;
    for (const place of places) {
      const x = view.x(this.#wests[place]);
      const y = view.yOfSouthing(this.#tops[place]);
      const height = view.yOfSouthing(this.#bottoms[place]) - y;
      const growY = Math.max(0, leastPixels - height) / 2;
      // On whole pixels, neighbours meet without a seam.
      const left = Math.round(x - growX);
      const top = Math.round(y - growY);
      const right = Math.round(x + width + growX);
      const bottom = Math.round(y + height + growY);
      if (left > view.width || top > view.height || right < 0 || bottom < 0) continue;
      context.fillRect(left, top, right - left, bottom - top);
    }
  }
}

export class ZoneGeometry implements Geometry {
  readonly count: number;
  readonly all: number[];
  readonly #shapes: Shape[];
  readonly #boxes: Box[];
  readonly #centres: Position[] = [];

  constructor(shapes: Shape[], middle: number) {
    this.count = shapes.length;
    this.all = [...shapes.keys()];
    this.#shapes = shapes.map((rings) => rings.map((ring) => movedNear(ring, middle)));
    this.#boxes = this.#shapes.map((rings) => boxAround(rings));
  }

  boxOf(zone: number): Box {
    return this.#boxes[zone];
  }

  /** A point inside it, even if it is bent or in parts: the middle of the widest stretch across its largest ring. */
  centreOf(zone: number): Position {
    this.#centres[zone] ??= insidePoint(this.#shapes[zone]);
    return this.#centres[zone];
  }

  ringsOf(zone: number): Line[] {
    return this.#shapes[zone];
  }

  blockOutline(_: number, members: number[]): Line[] {
    return this.rimOf(members);
  }

  rimOf(zones: number[]): Line[] {
    return zones.flatMap((zone) => this.#shapes[zone]);
  }

  /** Where zones overlap, the first. */
  placeAt({ lng, lat }: L.LatLng): number | undefined {
    return this.all.find((zone) => {
      const [west, south, east, north] = this.#boxes[zone];
      if (lng < west || lng > east || lat < south || lat > north) return false;
      return crossingsAt(this.#shapes[zone], lat).filter((lon) => lon > lng).length % 2 === 1;
    });
  }

  fill(view: Viewport, zones: number[], colour: string, leastPixels: number): void {
    for (const path of this.#pathsOf(view, zones, leastPixels)) {
      view.fill(path, colour, 'evenodd');
      view.stroke(path, '#59606a55', 0.6);
    }
  }

  outline(view: Viewport, zones: number[], colour: string, width: number): void {
    for (const path of this.#pathsOf(view, zones, 0)) view.stroke(path, colour, width);
  }

  *#pathsOf(view: Viewport, zones: number[], leastPixels: number): Generator<Path2D> {
    for (const zone of zones) {
      const box = this.#boxes[zone];
      if (!view.meets(box)) continue;
      if (spanOf(box) * view.pixelsPerDegree >= leastPixels) {
        yield view.pathOf(this.#shapes[zone]);
        continue;
      }
      const dot = new Path2D();
      dot.arc(view.x((box[0] + box[2]) / 2), view.y((box[1] + box[3]) / 2), leastPixels / 2, 0, 2 * Math.PI);
      yield dot;
    }
  }
}

/** The longitudes at which some rings cross a parallel. */
function crossingsAt(rings: Line[], lat: number): number[] {
  const crossings: number[] = [];
  for (const ring of rings) {
    for (let at = 2; at < ring.length; at += 2) {
      if (ring[at - 1] > lat === ring[at + 1] > lat) continue;
      const share = (lat - ring[at - 1]) / (ring[at + 1] - ring[at - 1]);
      crossings.push(ring[at - 2] + share * (ring[at] - ring[at - 2]));
    }
  }
  return crossings;
}

function insidePoint(rings: Line[]): Position {
  const boxes = rings.map((ring) => boxAround([ring])).sort((a, b) => spanOf(b) - spanOf(a));
  const [west, south, east, north] = boxes[0] ?? [0, 0, 0, 0];
  const lat = (south + north) / 2;
  const crossings = crossingsAt(rings, lat).sort((a, b) => a - b);
  let lon = (west + east) / 2;
  let widest = 0;
  for (let at = 1; at < crossings.length; at += 2) {
    if (crossings[at] - crossings[at - 1] <= widest) continue;
    widest = crossings[at] - crossings[at - 1];
    lon = crossings[at] - widest / 2;
  }
  return [lon, lat];
}
