// The circles around each place: its neighbours, nearest first.

import { EARTH_RADIUS_KM, haversineKm } from '../../analysis/geometry/geometry.js';
import type { Finder } from '../../analysis/indexes/finder.js';
import { buildNeighbourIndex, neighbourFinder } from '../../analysis/indexes/points.js';
import { evenlySpaced, sumOf } from '../../analysis/statistics/summaries.js';
import { sharedInts } from '../../base/arrays.js';
import type { ScanSetting } from './cases.js';

/** Places this close to being equally far away enter a circle together. */
const SAME_DISTANCE = 1e-9;

/** Centre `c` has the entries from `starts[c]` up to `starts[c + 1]`. */
export interface Circles {
  starts: Int32Array;
  places: Int32Array;
  /** 1 where a circle can end with this entry, because the next place lies further out. */
  closes: Uint8Array;
}

export class CircleFinder {
  readonly #finder: Finder;
  readonly #placeTotals: Float64Array;
  readonly #km: Float64Array;

  /** `centres` are lon, lat pairs. */
  static *build(centres: Float64Array, setting: ScanSetting, mostKm: number): Generator<number, CircleFinder> {
    const reach = Math.min(mostKm, Math.PI * EARTH_RADIUS_KM + 1);
    const index = yield* buildNeighbourIndex(centres, { metric: 'great circle', length: reach });
    return new CircleFinder(centres, setting, neighbourFinder(index));
  }

  private constructor(
    private readonly centres: Float64Array,
    private readonly setting: ScanSetting,
    finder: Finder,
  ) {
    const { placeCount, placeTotals, stratumCount } = setting;
    this.#finder = finder;
    this.#placeTotals = Float64Array.from({ length: placeCount }, (_, place) =>
      sumOf(placeTotals.subarray(place * stratumCount, (place + 1) * stratumCount)),
    );
    this.#km = new Float64Array(placeCount);
  }

  /** The largest circle that holds at most half of the cases. */
  around(centre: number): { places: Int32Array; closes: Uint8Array } {
    const { find, found } = this.#finder;
    const { centres } = this;
    const km = this.#km;
    const nearest = found.slice(0, find(centres[2 * centre], centres[2 * centre + 1]));
    for (const place of nearest) km[place] = kmBetween(centres, centre, place);
    nearest.sort((a, b) => km[a] - km[b] || a - b);

    const closes = new Uint8Array(nearest.length);
    let size = 0;
    let cases = 0;
    for (let i = 0; i < nearest.length; i++) {
      cases += this.#placeTotals[nearest[i]];
      if (cases > this.setting.total / 2) break;
      if (i + 1 < nearest.length && km[nearest[i + 1]] <= km[nearest[i]] * (1 + SAME_DISTANCE)) continue;
      closes[i] = 1;
      size = i + 1;
    }
    return { places: nearest.slice(0, size), closes: closes.slice(0, size) };
  }

  /** From a sample of the centres. */
  estimateEntries(): number {
    const { placeCount } = this.setting;
    const sampled = evenlySpaced(placeCount, 16);
    return (sumOf(sampled.map((centre) => this.around(centre).places.length)) / sampled.length) * placeCount;
  }

  /** Yields the share done. */
  *all(): Generator<number, Circles> {
    const lists: ReturnType<CircleFinder['around']>[] = [];
    const starts = sharedInts(this.setting.placeCount + 1);
    for (let centre = 0; centre < this.setting.placeCount; centre++) {
      lists.push(this.around(centre));
      starts[centre + 1] = starts[centre] + lists[centre].places.length;
      yield centre / this.setting.placeCount;
    }
    const entries = starts[lists.length];
    const circles = { starts, places: sharedInts(entries), closes: new Uint8Array(new SharedArrayBuffer(entries)) };
    for (const [centre, { places, closes }] of lists.entries()) {
      circles.places.set(places, starts[centre]);
      circles.closes.set(closes, starts[centre]);
    }
    return circles;
  }
}

export function kmBetween(centres: Float64Array, one: number, other: number): number {
  return haversineKm(centres[2 * one], centres[2 * one + 1], centres[2 * other], centres[2 * other + 1]);
}
