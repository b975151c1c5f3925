// The fullest circles of one radius that do not overlap: the fullest, then the fullest that overlaps none before it.

import { type Buckets, indexesByKey } from '../base/arrays.js';
import { inSlices, type OnProgress } from '../base/checkpoint.js';
import { PairTable } from './cube/pair-table.js';
import { KM_PER_DEGREE, type Point } from './geometry/geometry.js';
import type { Finder } from './indexes/finder.js';
import { buildNeighbourIndex, neighbourFinder } from './indexes/neighbours.js';

/** In degrees. Otherwise a block is as high as the radius. */
const SMALLEST_BLOCK = 1e-6;
const FIRST_BLOCKS = 256;

export interface Site extends Candidate {
  centre: Point;
}

interface Candidate {
  spot: number;
  value: number;
}

/**
 * Spots are positions with a value each, and any of them can be a centre. Few are worth trying, so they are grouped in
 * square blocks: no circle around a spot of a block holds more than the blocks within its reach do.
 */
export class SiteSearch {
  /** `spots` are lon, lat pairs. */
  static async build(spots: Float64Array, radiusKm: number): Promise<SiteSearch> {
    const side = Math.max(SMALLEST_BLOCK, radiusKm / KM_PER_DEGREE);
    const blocks = blocksOf(spots, side);
    const reachKm = radiusKm + Math.SQRT2 * side * KM_PER_DEGREE;
    return new SiteSearch(
      spots,
      radiusKm,
      blocks,
      await within(spots, radiusKm),
      await within(blocks.centres, reachKm),
    );
  }

  private constructor(
    private readonly spots: Float64Array,
    private readonly radiusKm: number,
    private readonly blocks: Blocks,
    private readonly nearSpots: Finder,
    private readonly nearBlocks: Finder,
  ) {}

  /** Takes a value for each spot. Tries twice as many blocks until no other can have a site that is wanted. */
  async fullest(values: Float64Array, most: number, onProgress?: OnProgress): Promise<Site[]> {
    const bounds = await this.#boundsOf(values, onProgress);
    const descending = bounds.toSorted().reverse();
    const candidates: Candidate[] = [];
    let ceiling = Infinity;
    for (let tried = FIRST_BLOCKS; ; tried *= 2) {
      const floor = descending[tried] ?? 0;
      await inSlices(
        bounds.length,
        (from, to) => {
          for (let block = from; block < to; block++) {
            if (bounds[block] > floor && bounds[block] <= ceiling) this.#tryBlock(block, values, candidates);
          }
        },
        onProgress,
      );
      // Of circles that are equally full, the one on the busiest spot is the one to go to.
      const settled = candidates.filter(({ value }) => value > floor);
      settled.sort((a, b) => b.value - a.value || values[b.spot] - values[a.spot] || a.spot - b.spot);
      const sites = await this.#withoutOverlaps(settled, most);
      if (sites.length === most || floor === 0) return sites;
      ceiling = floor;
    }
  }

  sumAround([lon, lat]: Point, values: Float64Array): number {
    return sumAround(this.nearSpots, lon, lat, values);
  }

  async #boundsOf(values: Float64Array, onProgress?: OnProgress): Promise<Float64Array> {
    const { centres, ofSpot } = this.blocks;
    const totals = new Float64Array(centres.length / 2);
    for (let spot = 0; spot < values.length; spot++) totals[ofSpot[spot]] += Math.max(0, values[spot]);
    const bounds = new Float64Array(totals.length);
    await inSlices(
      bounds.length,
      (from, to) => {
        for (let block = from; block < to; block++) {
          bounds[block] = sumAround(this.nearBlocks, centres[2 * block], centres[2 * block + 1], totals);
        }
      },
      onProgress,
    );
    return bounds;
  }

  #tryBlock(block: number, values: Float64Array, candidates: Candidate[]): void {
    const { starts, items } = this.blocks.spots;
    for (let at = starts[block]; at < starts[block + 1]; at++) {
      const spot = items[at];
      candidates.push({ spot, value: this.sumAround(this.#positionOf(spot), values) });
    }
  }

  async #withoutOverlaps(fullestFirst: Candidate[], most: number): Promise<Site[]> {
    const centres = fullestFirst.map(({ spot }) => this.#positionOf(spot));
    const { find, found } = await within(Float64Array.from(centres.flat()), 2 * this.radiusKm);
    const overlaps = new Uint8Array(centres.length);
    const sites: Site[] = [];
    await inSlices(centres.length, (from, to) => {
      for (let rank = from; rank < to && sites.length < most; rank++) {
        if (overlaps[rank]) continue;
        sites.push({ ...fullestFirst[rank], centre: centres[rank] });
        for (const other of found.subarray(0, find(...centres[rank]))) overlaps[other] = 1;
      }
    });
    return sites;
  }

  #positionOf(spot: number): Point {
    return [this.spots[2 * spot], this.spots[2 * spot + 1]];
  }
}

async function within(positions: Float64Array, km: number): Promise<Finder> {
  return neighbourFinder(await buildNeighbourIndex(positions, { metric: 'great circle', length: km }));
}

function sumAround({ find, found }: Finder, lon: number, lat: number, values: Float64Array): number {
  let sum = 0;
  for (let match = find(lon, lat) - 1; match >= 0; match--) sum += values[found[match]];
  return sum;
}

interface Blocks {
  centres: Float64Array;
  ofSpot: Int32Array;
  spots: Buckets;
}

/** `side` is in degrees each way, so a block is never wider than it is high. */
export function blocksOf(spots: Float64Array, side: number): Blocks {
  const numbers = new PairTable();
  const centres: number[] = [];
  const ofSpot = new Int32Array(spots.length / 2);
  for (let spot = 0; spot < ofSpot.length; spot++) {
    const x = Math.floor(spots[2 * spot] / side) | 0;
    const y = Math.floor(spots[2 * spot + 1] / side) | 0;
    const known = numbers.get(x, y);
    if (known === 0) centres.push((x + 0.5) * side, Math.max(-90, Math.min(90, (y + 0.5) * side)));
    ofSpot[spot] = (known || numbers.add(x, y, numbers.size + 1)) - 1;
  }
  return { centres: Float64Array.from(centres), ofSpot, spots: indexesByKey(ofSpot, numbers.size) };
}
