// Searches a k-d tree for the points nearest to one of its own.

import { EARTH_RADIUS_KM } from '../geometry/geometry.js';
import { type KdTree, LEAF_SIZE } from './kd-tree.js';

/** Chords are compared in hundredths of a millimetre, so that rounding does not break the ties on a regular grid. */
const STEPS_PER_RADIUS = EARTH_RADIUS_KM * 1e8;

/** Returns a search for the ids of the `count` points nearest to that in a slot. It reuses the array it returns. */
export function nearestFinder(tree: KdTree, count: number): (slot: number) => Int32Array {
  const { positions, ids, boxes, lowestIds } = tree;
  // The best so far, as a heap with the worst of them first.
  const bestDistances = new Float64Array(count);
  const bestIds = new Int32Array(count);
  let origin = 0;

  const replaceWorst = (distance: number, id: number) => {
    let at = 0;
    for (let child = 1; child < count; child = 2 * at + 1) {
      const next = child + 1;
      if (next < count && precedes(bestDistances[child], bestIds[child], bestDistances[next], bestIds[next])) child++;
      if (!precedes(distance, id, bestDistances[child], bestIds[child])) break;
      bestDistances[at] = bestDistances[child];
      bestIds[at] = bestIds[child];
      at = child;
    }
    bestDistances[at] = distance;
    bestIds[at] = id;
  };

  const searchLeaf = (from: number, to: number) => {
    for (let slot = from; slot < to; slot++) {
      const dx = positions[3 * slot] - positions[3 * origin];
      const dy = positions[3 * slot + 1] - positions[3 * origin + 1];
      const dz = positions[3 * slot + 2] - positions[3 * origin + 2];
      const distance = inSteps(dx * dx + dy * dy + dz * dz);
      if (slot === origin || !precedes(distance, ids[slot], bestDistances[0], bestIds[0])) continue;
      replaceWorst(distance, ids[slot]);
    }
  };

  const distanceToBox = (node: number) => {
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const coordinate = positions[3 * origin + axis];
      const below = boxes[6 * node + axis] - coordinate;
      const above = coordinate - boxes[6 * node + axis + 3];
      if (below > 0) squared += below * below;
      else if (above > 0) squared += above * above;
    }
    return inSteps(squared);
  };

  // A node's lowest id rules it out even among points that all coincide.
  const search = (node: number, from: number, to: number) => {
    if (to - from <= LEAF_SIZE) return searchLeaf(from, to);
    const middle = (from + to) >> 1;
    const left = 2 * node;
    const right = left + 1;
    const toLeft = distanceToBox(left);
    const toRight = distanceToBox(right);
    const isLeftFirst = precedes(toLeft, lowestIds[left], toRight, lowestIds[right]);
    if (isLeftFirst && precedes(toLeft, lowestIds[left], bestDistances[0], bestIds[0])) search(left, from, middle);
    if (precedes(toRight, lowestIds[right], bestDistances[0], bestIds[0])) search(right, middle, to);
    if (!isLeftFirst && precedes(toLeft, lowestIds[left], bestDistances[0], bestIds[0])) search(left, from, middle);
  };

  return (slot) => {
    origin = slot;
    bestDistances.fill(Infinity);
    search(1, 0, ids.length);
    return bestIds;
  };
}

function inSteps(squaredChord: number): number {
  return Math.floor(Math.sqrt(squaredChord) * STEPS_PER_RADIUS + 0.5);
}

function precedes(distance: number, id: number, otherDistance: number, otherId: number): boolean {
  return distance < otherDistance || (distance === otherDistance && id < otherId);
}
