// The search that every scan makes: the circles around each place, and the best of them that share no place.

import { EARTH_RADIUS_KM, haversineKm } from '../../analysis/geometry/geometry.js';
import type { Finder } from '../../analysis/indexes/finder.js';
import { buildNeighbourIndex, neighbourFinder } from '../../analysis/indexes/neighbours.js';
import { evenlySpaced, sumOf } from '../../analysis/statistics/summaries.js';
import { sharedInts } from '../../base/arrays.js';
import { checkpoint, type OnProgress } from '../../base/checkpoint.js';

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
  readonly #half: number;
  readonly #km: Float64Array;

  /** `centres` are lon, lat pairs, and `base` has what each place holds. */
  static async build(centres: Float64Array, base: Float64Array, mostKm: number): Promise<CircleFinder> {
    const reach = Math.min(mostKm, Math.PI * EARTH_RADIUS_KM + 1);
    const index = await buildNeighbourIndex(centres, { metric: 'great circle', length: reach });
    return new CircleFinder(centres, base, neighbourFinder(index));
  }

  private constructor(
    private readonly centres: Float64Array,
    private readonly base: Float64Array,
    private readonly finder: Finder,
  ) {
    this.#half = sumOf(base) / 2;
    this.#km = new Float64Array(base.length);
  }

  /** The largest circle that holds at most half of the base. */
  around(centre: number): { places: Int32Array; closes: Uint8Array } {
    const { find, found } = this.finder;
    const { centres } = this;
    const km = this.#km;
    const nearest = found.slice(0, find(centres[2 * centre], centres[2 * centre + 1]));
    for (const place of nearest) km[place] = kmBetween(centres, centre, place);
    nearest.sort((a, b) => km[a] - km[b] || a - b);

    const closes = new Uint8Array(nearest.length);
    let size = 0;
    let held = 0;
    for (let i = 0; i < nearest.length; i++) {
      held += this.base[nearest[i]];
      if (held > this.#half) break;
      if (i + 1 < nearest.length && km[nearest[i + 1]] <= km[nearest[i]] * (1 + SAME_DISTANCE)) continue;
      closes[i] = 1;
      size = i + 1;
    }
    return { places: nearest.slice(0, size), closes: closes.slice(0, size) };
  }

  /** From a sample of the centres. */
  estimateEntries(): number {
    const placeCount = this.base.length;
    const sampled = evenlySpaced(placeCount, 16);
    return (sumOf(sampled.map((centre) => this.around(centre).places.length)) / sampled.length) * placeCount;
  }

  async all(onProgress?: OnProgress): Promise<Circles> {
    const placeCount = this.base.length;
    const lists: ReturnType<CircleFinder['around']>[] = [];
    const starts = sharedInts(placeCount + 1);
    for (let centre = 0; centre < placeCount; centre++) {
      lists.push(this.around(centre));
      starts[centre + 1] = starts[centre] + lists[centre].places.length;
      onProgress?.(centre / placeCount);
      await checkpoint();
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

export interface ScoredCircle {
  centre: number;
  /** How many of the centre's nearest places it holds. */
  size: number;
  cases: number;
  expected: number;
  score: number;
}

export type Listed<Circle> = Circle & {
  places: number[];
  /** To the furthest of its places. */
  radiusKm: number;
};

/** Each centre's best circle, by score, without those that share a place with a better one. */
export async function bestCircles<Circle extends ScoredCircle>(
  { starts, places }: Circles,
  centres: Float64Array,
  bestAround: (centre: number) => Circle | undefined,
  most: number,
  onProgress?: OnProgress,
): Promise<Listed<Circle>[]> {
  const placeCount = centres.length / 2;
  const candidates: (Circle & { radiusKm: number })[] = [];
  for (let centre = 0; centre < placeCount; centre++) {
    const best = bestAround(centre);
    if (best)
      candidates.push({ ...best, radiusKm: kmBetween(centres, centre, places[starts[centre] + best.size - 1]) });
    onProgress?.(centre / placeCount);
    await checkpoint();
  }
  candidates.sort((a, b) => b.score - a.score || a.size - b.size || a.radiusKm - b.radiusKm || a.centre - b.centre);

  const isTaken = new Uint8Array(placeCount);
  const listed: Listed<Circle>[] = [];
  for (const candidate of candidates) {
    const members = places.subarray(starts[candidate.centre], starts[candidate.centre] + candidate.size);
    if (members.some((place) => isTaken[place])) continue;
    for (const place of members) isTaken[place] = 1;
    listed.push({ ...candidate, places: [...members] });
    if (listed.length === most) break;
  }
  return listed;
}
