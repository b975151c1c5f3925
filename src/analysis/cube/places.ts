// The places of a study area, whatever their kind. A cube is these places by time steps.

import type { Buckets } from '../../base/arrays.js';
import type { Outline, Point } from '../geometry/geometry.js';

/** The result's columns that tell places apart, such as a cell's x and y. */
export type PlaceKey = (string | number)[];

/**
 * Places are numbered from 0, in the order in which results list them. Only those that hold a point have a series,
 * which is their index in the cube's sums.
 */
export interface Places {
  readonly kind: 'cell' | 'zone';
  readonly count: number;
  /** Whether they are bare positions, without an area. */
  readonly arePoints?: boolean;
  readonly keyColumns: string[];
  /** No block has more places than this. */
  readonly largestBlock: number;
  keyOf(place: number): PlaceKey;
  /** Takes a key, or a row that starts with one. */
  placeWithKey(key: PlaceKey): number;
  placeOfSeries(series: number): number;
  /** NO_SERIES for a place that holds no point. */
  seriesOf(place: number): number;
  centreOf(place: number): Point;
  outlineOf(place: number): Outline;
  /** Empty if it has none. */
  nameOf(place: number): string;
  km2Of(place: number): number;
  /** Of the whole study area. */
  totalKm2(): number;
  /** The places of its block, itself and the empty ones too. */
  placesInBlock(place: number): number[];
  /** Called once per place and pass over the cube, so it fills `into` and allocates nothing. */
  findBlock(place: number, into: Block): void;
  /** Of a place whose block is empty: how many places in a row after it (1) or before it (-1) have the like block. */
  emptyAlike?(place: number, direction: 1 | -1): number;
}

export const NO_SERIES = -1;

/** A place together with its neighbours. */
export class Block {
  /** How many places it has, empty ones too. */
  size = 0;
  /** The series of the place itself. */
  ownSeries = NO_SERIES;
  /** The first `seriesCount` entries are the series of all its places that have one. */
  readonly series: Int32Array;
  seriesCount = 0;

  constructor(places: Places) {
    this.series = new Int32Array(places.largestBlock);
  }
}

/** Blocks whose places are listed: each place itself, and then its neighbours. */
export class ListedBlocks {
  readonly largest: number;
  readonly #seriesOfPlace: Int32Array;

  constructor(
    private readonly neighbours: Buckets,
    places: Pick<Places, 'count' | 'seriesOf'>,
  ) {
    const { starts } = neighbours;
    this.#seriesOfPlace = Int32Array.from({ length: places.count }, (_, place) => places.seriesOf(place));
    this.largest = this.#seriesOfPlace.reduce(
      (most, _, place) => Math.max(most, 1 + starts[place + 1] - starts[place]),
      1,
    );
  }

  placesOf(place: number): number[] {
    const { starts, items } = this.neighbours;
    return [place, ...items.subarray(starts[place], starts[place + 1])];
  }

  find(place: number, into: Block): void {
    const { starts, items } = this.neighbours;
    const seriesOfPlace = this.#seriesOfPlace;
    let count = 0;
    into.ownSeries = seriesOfPlace[place];
    if (into.ownSeries !== NO_SERIES) into.series[count++] = into.ownSeries;
    for (let at = starts[place]; at < starts[place + 1]; at++) {
      const series = seriesOfPlace[items[at]];
      if (series !== NO_SERIES) into.series[count++] = series;
    }
    into.seriesCount = count;
    into.size = 1 + starts[place + 1] - starts[place];
  }
}
