// Neighbours by the distance between centres, which are lon, lat pairs. Each list is ascending and leaves its own
// centre out. Both searches yield the share done.

import { type Buckets, sharedInts } from '../../base/arrays.js';
import { buildKdTree } from '../neighbours/kd-tree.js';
import { nearestFinder } from '../neighbours/nearest.js';
import { during } from '../neighbours/progress.js';
import { buildNeighbourIndex, neighbourFinder } from './points.js';

const NEIGHBOURS_PER_YIELD = 8192;
/** About the share of the time that building the tree takes. */
const TREE_SHARE = 0.2;

/** The `count` nearest along the globe, or all the others if they are fewer. Ties go to the lower index. */
export function* nearestCentres(centres: Float64Array, count: number): Generator<number, Buckets> {
  const total = centres.length / 2;
  const each = Math.min(count, total - 1);
  const starts = sharedInts(total + 1);
  if (each <= 0) return { starts, items: sharedInts(0) };

  const tree = yield* during(0, TREE_SHARE, buildKdTree(centres));
  const nearestTo = nearestFinder(tree, each);
  const items = sharedInts(total * each);
  const centresPerYield = Math.ceil(NEIGHBOURS_PER_YIELD / each);
  // In the tree's order, each search finds in the cache what the last one read.
  for (let slot = 0; slot < total; slot++) {
    const id = tree.ids[slot];
    items.set(nearestTo(slot).sort(), id * each);
    starts[id + 1] = (id + 1) * each;
    if (slot % centresPerYield === 0) yield TREE_SHARE + ((1 - TREE_SHARE) * slot) / total;
  }
  return { starts, items };
}

/** Those at most `km` away along the globe, or undefined if the lists would hold more than `mostPairs` in all. */
export function* centresWithin(
  centres: Float64Array,
  km: number,
  mostPairs: number,
): Generator<number, Buckets | undefined> {
  const total = centres.length / 2;
  const index = yield* during(0, 0, buildNeighbourIndex(centres, { metric: 'great circle', length: km }));
  const { find, found } = neighbourFinder(index);
  const starts = sharedInts(total + 1);
  let gathered = new Int32Array(total);
  let filled = 0;
  let work = 0;
  for (let id = 0; id < total; id++) {
    const matches = find(centres[2 * id], centres[2 * id + 1]);
    // One of the matches is the centre itself.
    const needed = filled + matches - 1;
    if (needed > mostPairs) return undefined;
    if (needed > gathered.length) {
      const larger = new Int32Array(Math.min(2 * needed, mostPairs));
      larger.set(gathered);
      gathered = larger;
    }
    found.subarray(0, matches).sort();
    for (let match = 0; match < matches; match++) {
      if (found[match] !== id) gathered[filled++] = found[match];
    }
    starts[id + 1] = filled;
    work += matches;
    if (work < NEIGHBOURS_PER_YIELD) continue;
    work = 0;
    yield id / total;
  }
  const items = sharedInts(filled);
  items.set(gathered.subarray(0, filled));
  return { starts, items };
}
