// Counts the neighbours among crowded points without listing them. Each crowded bucket of a neighbour index gets a
// k-d tree, whose nodes count as a whole where they lie wholly within the distance, or hold one place many times.
// A city's pickups need it: each has tens of thousands of others within a kilometre.

import { joined, sharedInts } from '../../base/arrays.js';
import { checkpoint } from '../../base/checkpoint.js';

/** A bucket with more points than this gets a tree. */
export const LARGEST_PLAIN_BUCKET = 256;
const LEAF_SIZE = 32;

/** Where each field of a node lies. Its box has a least and a greatest value for each of three axes. */
const FROM = 0;
const TO = 1;
const FIRST_CHILD = 2;
const LEAST = 3;
const GREATEST = 6;
const FIELDS = 9;
/** In place of a first child. */
const LEAF = -1;
const ONE_PLACE = -2;

/** Points in the order of their buckets. */
export interface Slots {
  dimensions: number;
  /** x, y pairs in their original order. */
  points: Float64Array;
  /** Where each bucket starts in the two arrays below. */
  starts: Int32Array;
  positions: Float64Array;
  ids: Int32Array;
}

export interface Crowds {
  /** By bucket: where its first node is, if it is crowded. */
  roots: Int32Array;
  nodes: Float64Array;
}

/** Reorders the points within crowded buckets. Nothing, if there is no such bucket. */
export async function buildCrowds(slots: Slots): Promise<Crowds | undefined> {
  const { starts } = slots;
  const nodes: number[] = [];
  const addNode = (from: number, to: number) => nodes.push(from, to, LEAF, 0, 0, 0, 0, 0, 0) - FIELDS;
  let roots: Int32Array | undefined;
  for (let bucket = 0; bucket + 1 < starts.length; bucket++) {
    if (starts[bucket + 1] - starts[bucket] <= LARGEST_PLAIN_BUCKET) continue;
    roots ??= sharedInts(starts.length);
    roots[bucket] = addNode(starts[bucket], starts[bucket + 1]);
  }

  for (let node = 0; node < nodes.length; node += FIELDS) {
    const from = nodes[node + FROM];
    const to = nodes[node + TO];
    const axis = measure(slots, nodes, node);
    const least = nodes[node + LEAST + axis];
    const greatest = nodes[node + GREATEST + axis];
    if (least === greatest) {
      if (isOnePlace(slots, from, to)) nodes[node + FIRST_CHILD] = ONE_PLACE;
    } else if (to - from > LEAF_SIZE) {
      // A cut by value keeps coincident points together.
      const halfway = Math.max(least, least / 2 + greatest / 2);
      const middle = partition(slots, from, to, axis, halfway < greatest ? halfway : least);
      const firstChild = addNode(from, middle);
      addNode(middle, to);
      nodes[node + FIRST_CHILD] = firstChild;
    }
    await checkpoint();
  }
  return roots && { roots, nodes: joined([nodes]) };
}

/** Notes a node's box, and returns the axis along which it is longest. */
function measure({ dimensions, positions }: Slots, nodes: number[], node: number): number {
  const end = nodes[node + TO] * dimensions;
  let longestAxis = 0;
  let longest = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    let least = Infinity;
    let greatest = -Infinity;
    for (let at = nodes[node + FROM] * dimensions + axis; at < end; at += dimensions) {
      if (positions[at] < least) least = positions[at];
      if (positions[at] > greatest) greatest = positions[at];
    }
    nodes[node + LEAST + axis] = least;
    nodes[node + GREATEST + axis] = greatest;
    if (greatest - least <= longest) continue;
    longest = greatest - least;
    longestAxis = axis;
  }
  return longestAxis;
}

/** On the sphere, different coordinates may round to one position. */
function isOnePlace({ points, ids }: Slots, from: number, to: number): boolean {
  const x = points[2 * ids[from]];
  const y = points[2 * ids[from] + 1];
  return ids.subarray(from, to).every((id) => points[2 * id] === x && points[2 * id + 1] === y);
}

/** Moves the slots at or below `cut` to the front, and returns where the others start. */
function partition({ dimensions, positions, ids }: Slots, from: number, to: number, axis: number, cut: number): number {
  let middle = from;
  for (let slot = from; slot < to; slot++) {
    if (positions[slot * dimensions + axis] > cut) continue;
    const id = ids[slot];
    ids[slot] = ids[middle];
    ids[middle] = id;
    for (let each = 0; each < dimensions; each++) {
      const coordinate = positions[slot * dimensions + each];
      positions[slot * dimensions + each] = positions[middle * dimensions + each];
      positions[middle * dimensions + each] = coordinate;
    }
    middle++;
  }
  return middle;
}

/** The point being looked up, and how its neighbours are told. */
interface Probe {
  position: Float64Array;
  dimensions: number;
  /** Squared distances up to the inner one match; those beyond the outer do not. */
  innerSquared: number;
  outerSquared: number;
  /** Tests a run of slots one by one. */
  countAmong(from: number, to: number): number;
}

/** Gives a function that counts the probe's neighbours in a crowded bucket. */
export function crowdCounter({ roots, nodes }: Crowds, probe: Probe): (bucket: number) => number {
  const { position, dimensions, innerSquared, outerSquared, countAmong } = probe;
  const waiting = new Int32Array(nodes.length / FIELDS);
  return (bucket) => {
    let count = 0;
    let waitingCount = 1;
    waiting[0] = roots[bucket];
    while (waitingCount > 0) {
      const node = waiting[--waitingCount];
      let nearest = 0;
      let farthest = 0;
      for (let axis = 0; axis < dimensions; axis++) {
        const below = nodes[node + LEAST + axis] - position[axis];
        const above = position[axis] - nodes[node + GREATEST + axis];
        const outward = Math.max(below, above);
        const inward = Math.min(below, above);
        if (outward > 0) nearest += outward * outward;
        farthest += inward * inward;
      }
      if (nearest > outerSquared) continue;

      const from = nodes[node + FROM] | 0;
      const to = nodes[node + TO] | 0;
      const firstChild = nodes[node + FIRST_CHILD] | 0;
      if (farthest <= innerSquared) count += to - from;
      else if (firstChild === ONE_PLACE) count += (to - from) * countAmong(from, from + 1);
      else if (firstChild === LEAF) count += countAmong(from, to);
      else {
        waiting[waitingCount++] = firstChild;
        waiting[waitingCount++] = firstChild + FIELDS;
      }
    }
    return count;
  };
}
