import type { Buckets } from '../buckets.js';
import type { Places } from './places.js';
import { type Block, NO_SERIES } from './places.js';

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
