// Zones as places. All of them are the study area.

import { type Buckets, lowerBound } from '../../base/arrays.js';
import type { Outline, Point, Polygon } from '../geometry/geometry.js';
import { centroidOf, km2Of } from '../geometry/measures.js';
import { sumOf } from '../statistics/summaries.js';
import { type Block, ListedBlocks, NO_SERIES, type PlaceKey, type Places } from './places.js';

/** Which zones hold a row. */
export interface ZoneSpace {
  kind: 'zones';
  shapes: Polygon[][];
  /** Set where the rows give ids instead of positions. */
  zoneOfId?: Map<string, number>;
}

export class ZonePlaces implements Places {
  readonly kind = 'zone';
  readonly count: number;
  readonly keyColumns = ['zone', 'name'];
  readonly largestBlock: number;
  readonly #blocks: ListedBlocks;
  readonly #placeOfLabel: Map<string, number>;
  readonly #centres: Point[] = [];

  /** `occupied` are the zones that have a series, ascending. */
  constructor(
    private readonly zones: { label: string; name: string; shape: Polygon[] }[],
    private readonly occupied: Int32Array,
    neighbours: Buckets,
  ) {
    this.count = zones.length;
    this.#placeOfLabel = new Map(zones.map(({ label }, place) => [label, place]));
    this.#blocks = new ListedBlocks(neighbours, this);
    this.largestBlock = this.#blocks.largest;
  }

  keyOf(place: number): PlaceKey {
    return [this.zones[place].label, this.zones[place].name];
  }

  placeWithKey([label]: PlaceKey): number {
    return this.#placeOfLabel.get(String(label)) as number;
  }

  placeOfSeries(series: number): number {
    return this.occupied[series];
  }

  seriesOf(place: number): number {
    const series = lowerBound(this.occupied, place, 0, this.occupied.length);
    return this.occupied[series] === place ? series : NO_SERIES;
  }

  /** To about a centimetre, beyond which the digits are noise. */
  centreOf(place: number): Point {
    this.#centres[place] ??= centroidOf(this.zones[place].shape).map((degrees) => Number(degrees.toFixed(7))) as Point;
    return this.#centres[place];
  }

  outlineOf(place: number): Outline {
    return { kind: 'polygons', polygons: this.zones[place].shape };
  }

  nameOf(place: number): string {
    return this.zones[place].name;
  }

  km2Of(place: number): number {
    return km2Of(this.zones[place].shape);
  }

  totalKm2(): number {
    return sumOf(this.zones.map(({ shape }) => km2Of(shape)));
  }

  placesInBlock(place: number): number[] {
    return this.#blocks.placesOf(place);
  }

  findBlock(place: number, into: Block): void {
    this.#blocks.find(place, into);
  }
}
