// A k-d tree of points on the unit sphere, in three dimensions, where neither the antimeridian nor a pole is special.
// Node 1 is the root. Node n gives the first half of its slots to node 2n, and the rest to node 2n + 1.

import { cosine, RADIANS_PER_DEGREE } from '../geometry/geometry.js';

export const LEAF_SIZE = 12;
const POINTS_PER_YIELD = 50_000;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

export interface KdTree {
  /** x, y, z in each slot. */
  positions: Float64Array;
  ids: Int32Array;
  /** The least x, y, z and then the greatest, in each node. */
  boxes: Float64Array;
  lowestIds: Int32Array;
}

/** From lon, lat pairs. Yields the share done. */
export function* buildKdTree(points: Float64Array): Generator<number, KdTree> {
  const count = points.length / 2;
  const levels = 1 + Math.ceil(Math.log2(Math.max(count / LEAF_SIZE, 1)));
  const tree = {
    positions: new Float64Array(3 * count),
    ids: new Int32Array(count),
    boxes: new Float64Array(6 * 2 ** levels),
    lowestIds: new Int32Array(2 ** levels),
  };
  for (let id = 0; id < count; id++) {
    const radius = cosine(points[2 * id + 1]);
    tree.positions[3 * id] = radius * cosine(points[2 * id]);
    tree.positions[3 * id + 1] = radius * Math.sin(points[2 * id] * RADIANS_PER_DEGREE);
    tree.positions[3 * id + 2] = Math.sin(points[2 * id + 1] * RADIANS_PER_DEGREE);
    tree.ids[id] = id;
    if (id % POINTS_PER_YIELD === 0) yield 0;
  }

  const waiting = [[1, 0, count]];
  let work = 0;
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [node, from, to] = next;
    const longestAxis = measure(tree, node, from, to);
    if (to - from <= LEAF_SIZE) continue;
    const middle = (from + to) >> 1;
    select(tree, longestAxis, from, to - 1, middle);
    waiting.push([2 * node + 1, middle, to], [2 * node, from, middle]);
    work += to - from;
    if (work < POINTS_PER_YIELD) continue;
    work = 0;
    yield from / count;
  }
  return tree;
}

/** Notes a node's box and lowest id, and returns the axis along which the box is longest. */
function measure({ positions, ids, boxes, lowestIds }: KdTree, node: number, from: number, to: number): number {
  let lowestId = ids.length;
  for (let slot = from; slot < to; slot++) lowestId = Math.min(lowestId, ids[slot]);
  lowestIds[node] = lowestId;

  let longestAxis = 0;
  let longest = 0;
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let greatest = -Infinity;
    for (let at = 3 * from + axis; at < 3 * to; at += 3) {
      if (positions[at] < least) least = positions[at];
      if (positions[at] > greatest) greatest = positions[at];
    }
    boxes[6 * node + axis] = least;
    boxes[6 * node + axis + 3] = greatest;
    if (greatest - least <= longest) continue;
    longest = greatest - least;
    longestAxis = axis;
  }
  return longestAxis;
}

/** Hoare's selection: afterwards no slot before `middle` is greater along the axis than one from there on. */
function select(tree: KdTree, axis: number, first: number, last: number, middle: number): void {
  const { positions } = tree;
  let left = first;
  let right = last;
  for (let round = 1; left < right; round++) {
    const pivotSlot = left + Math.floor(((round * GOLDEN_RATIO) % 1) * (right - left));
    const pivot = positions[3 * pivotSlot + axis];
    let low = left;
    let high = right;
    while (low <= high) {
      while (positions[3 * low + axis] < pivot) low++;
      while (positions[3 * high + axis] > pivot) high--;
      if (low <= high) swap(tree, low++, high--);
    }
    if (high < middle) left = low;
    if (middle < low) right = high;
  }
}

function swap({ positions, ids }: KdTree, one: number, other: number): void {
  const id = ids[one];
  ids[one] = ids[other];
  ids[other] = id;
  for (let axis = 0; axis < 3; axis++) {
    const coordinate = positions[3 * one + axis];
    positions[3 * one + axis] = positions[3 * other + axis];
    positions[3 * other + axis] = coordinate;
  }
}
