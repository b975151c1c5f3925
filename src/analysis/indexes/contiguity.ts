// Finds the zones that touch, by an R-tree over the segments of their outlines.

import Flatbush from 'flatbush';
import { type Buckets, packBuckets } from '../../base/arrays.js';
import { checkpoint, isCheckpointDue, type OnProgress } from '../../base/checkpoint.js';
import {
  type ContactTest,
  longitudeTolerance,
  type Segments,
  segmentsOf,
  sharedSideTest,
  TOLERANCE,
  touches,
} from '../geometry/contact.js';
import { boxAround, normalised, type Polygon, type Rectangle, rectangleAt } from '../geometry/geometry.js';

/** So many segments in a row share a box in the tree. With a box for each, searching takes five times as long. */
const LONGEST_RUN = 8;

/** Some segments of one zone. */
interface Run {
  zone: number;
  first: number;
  end: number;
}

/**
 * Each zone's neighbours, ascending. Queen neighbours have outlines that come within 10 cm; those of rook neighbours
 * stay that close, from corner to corner, for half a metre in all.
 */
export async function contiguity(
  shapes: Polygon[][],
  rule: 'queen' | 'rook',
  onProgress?: OnProgress,
): Promise<Buckets> {
  const segments = await segmentsOf(shapes);
  const { ends } = segments;
  const runs = runsOf(segments);
  if (runs.length === 0) return packBuckets(shapes.length, () => {});
  const boxOf = ({ first, end }: Run) => boxAround([ends.subarray(4 * first, 4 * end)]);
  const tree = new Flatbush(runs.length);
  for (const run of runs) tree.add(...boxOf(run));
  tree.finish();

  const isContact = rule === 'queen' ? touches : sharedSideTest();
  const laterNeighbours = shapes.map(() => new Set<number>());
  for (const [index, run] of runs.entries()) {
    const found = laterNeighbours[run.zone];
    for (const near of tree.search(...reachOf(boxOf(run)), (each) => runs[each].zone > run.zone)) {
      const other = runs[near];
      const zonePair = run.zone * shapes.length + other.zone;
      if (!found.has(other.zone) && meet(ends, run, other, isContact, zonePair)) found.add(other.zone);
    }
    onProgress?.(index / runs.length);
    if (isCheckpointDue()) await checkpoint();
  }
  return bothWays(laterNeighbours);
}

function runsOf({ count, zones }: Segments): Run[] {
  const runs: Run[] = [];
  for (let segment = 0; segment < count; segment++) {
    const run = runs.at(-1);
    if (run?.zone === zones[segment] && run.end - run.first < LONGEST_RUN) run.end++;
    else runs.push({ zone: zones[segment], first: segment, end: segment + 1 });
  }
  return runs;
}

/** The box within which a segment can touch what is in this one. */
function reachOf([west, south, east, north]: Rectangle): Rectangle {
  const sideways = longitudeTolerance(Math.max(-south, north));
  return [west - sideways, south - TOLERANCE, east + sideways, north + TOLERANCE];
}

function meet(ends: Float64Array, one: Run, other: Run, isContact: ContactTest, zonePair: number): boolean {
  for (let segment = one.first; segment < one.end; segment++) {
    const [west, south, east, north] = reachOf(normalised(rectangleAt(ends, segment)));
    for (let at = 4 * other.first; at < 4 * other.end; at += 4) {
      if (Math.max(ends[at], ends[at + 2]) < west || Math.min(ends[at], ends[at + 2]) > east) continue;
      if (Math.max(ends[at + 1], ends[at + 3]) < south || Math.min(ends[at + 1], ends[at + 3]) > north) continue;
      if (isContact(ends, 4 * segment, at, zonePair)) return true;
    }
  }
  return false;
}

function bothWays(laterNeighbours: Set<number>[]): Buckets {
  const ascending = laterNeighbours.map((later) => [...later].sort((a, b) => a - b));
  return packBuckets(ascending.length, (add) => {
    for (const [zone, later] of ascending.entries()) {
      for (const other of later) {
        add(zone, other);
        add(other, zone);
      }
    }
  });
}
