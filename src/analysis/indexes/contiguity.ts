// Finds the zones that touch.

import { type Buckets, sharedInts } from '../../base/arrays.js';
import { type ContactTest, sharedSideTest, touches } from '../geometry/contact.js';
import { longitudeTolerance, type Segments, segmentsOf, TOLERANCE } from '../geometry/segments.js';
import { partition, type Region } from '../neighbours/partition.js';
import { during } from '../neighbours/progress.js';
import type { Polygon } from '../zones.js';

const COMPARISONS_PER_YIELD = 50_000;
const NEIGHBOURS_PER_YIELD = 20_000;

interface Search {
  segments: Segments;
  test: ContactTest;
  /** Those found so far, for each zone that has any. */
  neighbours: (Set<number> | undefined)[];
  /** Comparisons since the last yield. */
  work: number;
}

/** One zone's segments in a region, and the box within which others can touch them. */
interface Run {
  zone: number;
  from: number;
  to: number;
  west: number;
  south: number;
  east: number;
  north: number;
}

/**
 * Each zone's neighbours, ascending. Queen neighbours have outlines that come within 10 cm; those of rook neighbours
 * stay that close, from corner to corner, for half a metre in all. Yields the share done.
 */
export function* contiguity(shapes: Polygon[][], rule: 'queen' | 'rook'): Generator<number, Buckets> {
  const segments = yield* during(0, 0.1, segmentsOf(shapes));
  const test = rule === 'queen' ? touches : sharedSideTest();
  const search: Search = { segments, test, neighbours: shapes.map(() => undefined), work: 0 };
  const comparisons = partition(segments, (region) => compareZones(search, region));
  yield* during(0.1, 0.95, comparisons);
  return yield* during(0.95, 1, packed(search.neighbours));
}

function* compareZones(search: Search, region: Region): Generator<void> {
  const { segments, neighbours } = search;
  const reach = longitudeTolerance(region.latitude);
  const runs = runsIn(segments, region, reach);
  for (let first = 0; first < runs.length; first++) {
    const one = runs[first];
    for (let second = first + 1; second < runs.length; second++) {
      const other = runs[second];
      const mayTouch = boxesMeet(one, other) && !neighbours[one.zone]?.has(other.zone);
      for (let i = one.from; mayTouch && i < one.to; i++) {
        if (joins(search, region.ids, i, other, reach)) {
          link(search, one.zone, other.zone);
          link(search, other.zone, one.zone);
          break;
        }
        if (isTimeToYield(search)) yield;
      }
      if (isTimeToYield(search)) yield;
    }
  }
}

function isTimeToYield(search: Search): boolean {
  if (++search.work < COMPARISONS_PER_YIELD) return false;
  search.work = 0;
  return true;
}

function runsIn({ ends, zones }: Segments, { ids, count }: Region, reach: number): Run[] {
  const runs: Run[] = [];
  for (let to = 0; to < count; ) {
    const from = to;
    const zone = zones[ids[from]];
    let west = Infinity;
    let south = Infinity;
    let east = -Infinity;
    let north = -Infinity;
    for (; to < count && zones[ids[to]] === zone; to++) {
      const at = 4 * ids[to];
      west = Math.min(west, ends[at], ends[at + 2]);
      south = Math.min(south, ends[at + 1], ends[at + 3]);
      east = Math.max(east, ends[at], ends[at + 2]);
      north = Math.max(north, ends[at + 1], ends[at + 3]);
    }
    runs.push({
      zone,
      from,
      to,
      west: west - reach,
      south: south - TOLERANCE,
      east: east + reach,
      north: north + TOLERANCE,
    });
  }
  return runs;
}

function boxesMeet(one: Run, other: Run): boolean {
  return one.west <= other.east && other.west <= one.east && one.south <= other.north && other.south <= one.north;
}

/** Whether the segment at `index` makes its zone a neighbour of the run's. */
function joins(search: Search, ids: Int32Array, index: number, run: Run, reach: number): boolean {
  const { ends, zones, wholes } = search.segments;
  const id = ids[index];
  const west = Math.min(ends[4 * id], ends[4 * id + 2]) - reach;
  const east = Math.max(ends[4 * id], ends[4 * id + 2]) + reach;
  if (west > run.east || east < run.west) return false;
  const south = Math.min(ends[4 * id + 1], ends[4 * id + 3]) - TOLERANCE;
  const north = Math.max(ends[4 * id + 1], ends[4 * id + 3]) + TOLERANCE;
  if (south > run.north || north < run.south) return false;

  const zonePair = zones[id] * search.neighbours.length + run.zone;
  search.work += run.to - run.from;
  for (let i = run.from; i < run.to; i++) {
    const at = 4 * ids[i];
    if ((ends[at] < west && ends[at + 2] < west) || (ends[at] > east && ends[at + 2] > east)) continue;
    if ((ends[at + 1] < south && ends[at + 3] < south) || (ends[at + 1] > north && ends[at + 3] > north)) continue;
    if (search.test(ends, 4 * wholes[id], 4 * wholes[ids[i]], zonePair)) return true;
  }
  return false;
}

function link({ neighbours }: Search, zone: number, neighbour: number): void {
  neighbours[zone] ??= new Set();
  neighbours[zone].add(neighbour);
}

function* packed(neighbours: Search['neighbours']): Generator<number, Buckets> {
  const starts = sharedInts(neighbours.length + 1);
  for (let zone = 0; zone < neighbours.length; zone++) starts[zone + 1] = starts[zone] + (neighbours[zone]?.size ?? 0);
  const items = sharedInts(starts[neighbours.length]);
  let filled = 0;
  let filledAtYield = 0;
  for (let zone = 0; zone < neighbours.length; zone++) {
    for (const neighbour of neighbours[zone] ?? []) items[filled++] = neighbour;
    items.subarray(starts[zone], filled).sort();
    if (filled - filledAtYield < NEIGHBOURS_PER_YIELD) continue;
    filledAtYield = filled;
    yield filled / items.length;
  }
  return { starts, items };
}
