// Neighbours by the distance between centres, which are lon, lat pairs. Each list is ascending and leaves its own
// centre out.

import { around } from 'geokdbush';
import KDBush from 'kdbush';
import type { Buckets } from '../../base/arrays.js';
import { checkpoint, inSlices, isCheckpointDue, type OnProgress } from '../../base/checkpoint.js';
import { EARTH_RADIUS_KM, toUnitVector, withinHalfTurn } from '../geometry/geometry.js';
import { buildNeighbourIndex, neighbourCounter, neighbourFinder, withCrowds } from './neighbours.js';

/** Chords are compared in hundredths of a millimetre, so that rounding does not break the ties on a regular grid. */
const STEPS_PER_RADIUS = EARTH_RADIUS_KM * 1e8;
const TREE_NODE_SIZE = 8;

/** The `count` nearest along the globe, or all the others if they are fewer. Ties go to the lower index. */
export async function nearestCentres(centres: Float64Array, count: number, onProgress?: OnProgress): Promise<Buckets> {
  const total = centres.length / 2;
  const longitudeOf = (centre: number) => withinHalfTurn(centres[2 * centre]);
  const stepsBetween = chordMeasure(centres);
  const tree = new KDBush(total, TREE_NODE_SIZE);
  for (let centre = 0; centre < total; centre++) tree.add(longitudeOf(centre), centres[2 * centre + 1]);
  tree.finish();

  const nearestTo = (centre: number) => {
    // The tree breaks ties anyhow, so it is asked for more until the last that it gives is clearly too far away.
    for (let asked = count + 2; ; asked *= 2) {
      const found = around(tree, longitudeOf(centre), centres[2 * centre + 1], asked);
      const others = found.filter((id) => id !== centre).map((id) => ({ id, steps: stepsBetween(centre, id) }));
      others.sort((a, b) => a.steps - b.steps || a.id - b.id);
      const hasAllTies = asked >= total || others[others.length - 1].steps > others[count - 1].steps + 1;
      if (hasAllTies) return others.slice(0, count).map(({ id }) => id);
    }
  };
  return listNeighbours(total, total * Math.min(count, total - 1), nearestTo, onProgress);
}

function chordMeasure(centres: Float64Array): (one: number, other: number) => number {
  const vectors = new Float64Array(1.5 * centres.length);
  for (let centre = 0; centre < centres.length / 2; centre++) {
    toUnitVector(centres[2 * centre], centres[2 * centre + 1], vectors.subarray(3 * centre));
  }
  return (one, other) => {
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) squared += (vectors[3 * other + axis] - vectors[3 * one + axis]) ** 2;
    return Math.round(Math.sqrt(squared) * STEPS_PER_RADIUS);
  };
}

/** Those at most `km` away along the globe, or nothing if the lists would hold more than `mostPairs` in all. */
export async function centresWithin(
  centres: Float64Array,
  km: number,
  mostPairs: number,
  onProgress?: OnProgress,
): Promise<Buckets | undefined> {
  const total = centres.length / 2;
  const index = await buildNeighbourIndex(centres, { metric: 'great circle', length: km });
  // Counting takes no room, and far less time than listing and sorting.
  const { count } = neighbourCounter(await withCrowds(index));
  let pairs = 0;
  await inSlices(total, (from, to) => {
    for (let centre = from; centre < to && pairs <= mostPairs; centre++)
      pairs += count(centres[2 * centre], centres[2 * centre + 1]) - 1;
  });
  if (pairs > mostPairs) return undefined;

  const { find, found } = neighbourFinder(index);
  const within = (centre: number) => {
    const matches = found.subarray(0, find(centres[2 * centre], centres[2 * centre + 1]));
    // The last takes the place of the centre itself.
    matches[matches.indexOf(centre)] = matches[matches.length - 1];
    return matches.subarray(0, -1);
  };
  return listNeighbours(total, pairs, within, onProgress);
}

async function listNeighbours(
  count: number,
  pairs: number,
  neighboursOf: (centre: number) => ArrayLike<number>,
  onProgress?: OnProgress,
): Promise<Buckets> {
  const starts = new Int32Array(count + 1);
  const items = new Int32Array(pairs);
  for (let centre = 0; centre < count; centre++) {
    const neighbours = neighboursOf(centre);
    const end = starts[centre] + neighbours.length;
    items.set(neighbours, starts[centre]);
    items.subarray(starts[centre], end).sort();
    starts[centre + 1] = end;
    onProgress?.(centre / count);
    if (isCheckpointDue()) await checkpoint();
  }
  return { starts, items };
}
