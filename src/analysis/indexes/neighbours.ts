// Finds the points within a distance of a point. They lie in a hashed grid whose cells are as wide as the distance,
// so a stray coordinate costs nothing. For great circles the grid is in three dimensions, around the unit sphere,
// where neither the antimeridian nor a pole is special.

import { indexesByKey, sharedDoubles } from '../../base/arrays.js';
import { inSlices, SLICE_LENGTH } from '../../base/checkpoint.js';
import { type Distance, isWithin, straightLength, toUnitVector } from '../geometry/geometry.js';
import { buildCrowds, type Crowds, crowdCounter, LARGEST_PLAIN_BUCKET, type Slots } from './crowds.js';
import { type Counter, type Finder, MOST_ITEMS_IN_CACHE } from './finder.js';

/** Far more than any rounding. Pairs this close to the distance are decided by the plain formula. */
const RELATIVE_TOLERANCE = 1e-9;
/** Cell numbers stay small integers. */
const LAST_CELL = 2 ** 30 - 8;
/** However short the distance, a coordinate of typical size lies no more cells than this from the origin. */
const MOST_CELLS_TO_TYPICAL = 2 ** 26;
/** Beyond this, a length's square is close to overflowing. */
const LONGEST_SQUARABLE = 1e150;
const FEWEST_BUCKETS = 1024;
const SIZE_SAMPLES = 101;

interface Space {
  distance: Distance;
  /** 2 in the plane, 3 around the sphere. */
  dimensions: number;
  /** Straight-line distances up to the inner radius match; those beyond the outer do not. */
  innerRadius: number;
  outerRadius: number;
  cellsPerUnit: number;
  /** A cell's bucket is `(x + y·strideY + z·strideZ) & mask`, so that a row of cells is a run of buckets. */
  mask: number;
  strideY: number;
  strideZ: number;
}

export interface NeighbourIndex extends Space, Slots {
  kind: 'neighbours';
  /** Only in an index for counting. */
  crowds?: Crowds;
}

/** Makes an index fit for counting, however its points crowd together. */
export async function withCrowds(index: NeighbourIndex): Promise<NeighbourIndex> {
  return { ...index, crowds: await buildCrowds(index) };
}

export async function buildNeighbourIndex(points: Float64Array, distance: Distance): Promise<NeighbourIndex> {
  const count = points.length / 2;
  const space = spaceFor(points, distance);
  const { dimensions } = space;
  const position = new Float64Array(3);

  const bucketOfPoint = new Int32Array(count);
  await inSlices(count, (from, to) => {
    for (let id = from; id < to; id++) {
      toPosition(space, points[2 * id], points[2 * id + 1], position);
      const cellX = cellOf(space, position[0]);
      const cellY = cellOf(space, position[1]);
      const cellZ = cellOf(space, position[2]);
      bucketOfPoint[id] = bucketOf(space, cellX, cellY, cellZ);
    }
  });
  const { starts, items: ids } = indexesByKey(bucketOfPoint, space.mask + 1);

  // Positions are stored in bucket order, so that a lookup reads them in sequence.
  const positions = sharedDoubles(count * dimensions);
  await inSlices(count, (from, to) => {
    for (let slot = from; slot < to; slot++) {
      toPosition(space, points[2 * ids[slot]], points[2 * ids[slot] + 1], position);
      for (let axis = 0; axis < dimensions; axis++) positions[slot * dimensions + axis] = position[axis];
    }
  });
  return { kind: 'neighbours', ...space, points, starts, positions, ids };
}

function spaceFor(points: Float64Array, distance: Distance): Space {
  const planar = distance.metric === 'planar';
  const straight = straightLength(distance);
  // In the plane, squares of gaps below 1e-160 vanish. On the sphere, positions are good to about 1e-16.
  const tolerance = straight * RELATIVE_TOLERANCE + (planar ? 1e-150 : 1e-14);
  const outerRadius = straight + tolerance;
  const buckets = 2 ** Math.ceil(Math.log2(Math.max(points.length / 4, FEWEST_BUCKETS)));
  const typicalCoordinate = planar ? typicalSize(points) : 1;
  const cellWidth = Math.max(outerRadius * 1.001, typicalCoordinate / MOST_CELLS_TO_TYPICAL);
  return {
    distance,
    dimensions: planar ? 2 : 3,
    innerRadius: straight < LONGEST_SQUARABLE ? straight - tolerance : LONGEST_SQUARABLE,
    outerRadius,
    cellsPerUnit: 1 / cellWidth,
    mask: buckets - 1,
    // Steps by these fractions (from the plastic number) spread evenly, and keep a query's rows from overlapping.
    strideY: Math.round(buckets * 0.7548776662) | 1,
    strideZ: Math.round(buckets * 0.5698402909) | 1,
  };
}

/** The median magnitude of some of the coordinates. */
function typicalSize(points: Float64Array): number {
  const picks = Math.min(points.length / 2, SIZE_SAMPLES);
  const sizes = Float64Array.from({ length: picks }, (_, pick) => {
    const at = 2 * Math.floor((pick * points.length) / 2 / picks);
    return Math.max(Math.abs(points[at]), Math.abs(points[at + 1]));
  });
  const median = sizes.sort()[picks >> 1];
  return median || 1;
}

/** A point's position in the grid's space: itself in the plane, or its unit vector on the sphere. */
function toPosition({ dimensions }: Space, x: number, y: number, into: Float64Array): void {
  if (dimensions === 3) {
    toUnitVector(x, y, into);
    return;
  }
  into[0] = x;
  into[1] = y;
}

function cellOf({ cellsPerUnit }: Space, coordinate: number): number {
  const cell = Math.floor(coordinate * cellsPerUnit);
  return (Math.abs(cell) <= LAST_CELL ? cell : Math.sign(cell) * LAST_CELL) | 0;
}

function bucketOf({ mask, strideY, strideZ }: Space, x: number, y: number, z: number): number {
  return (x + Math.imul(y, strideY) + Math.imul(z, strideZ)) & mask;
}

/** What listing matches by their slots takes. There, points that are near each other lie together in memory. */
interface SlotTables {
  /** x, y of the point in each slot. */
  pointsBySlot: Float64Array;
  slotOfId: Int32Array;
}

export function slotTablesOf({ dimensions, positions, points, ids }: NeighbourIndex): SlotTables {
  const isPlanar = dimensions === 2;
  const pointsBySlot = isPlanar ? positions : new Float64Array(points.length);
  const slotOfId = new Int32Array(ids.length);
  for (let slot = 0; slot < ids.length; slot++) {
    slotOfId[ids[slot]] = slot;
    if (isPlanar) continue;
    pointsBySlot[2 * slot] = points[2 * ids[slot]];
    pointsBySlot[2 * slot + 1] = points[2 * ids[slot] + 1];
  }
  return { pointsBySlot, slotOfId };
}

/** It finds slots, and the index's `ids` say which points those hold. */
export function slotFinder(index: NeighbourIndex): Finder {
  return searchOf(index, undefined);
}

/** It finds the points' own numbers. */
export function neighbourFinder(index: NeighbourIndex): Finder {
  const { find: findSlots, found } = slotFinder(index);
  const find = (x: number, y: number) => {
    const count = findSlots(x, y);
    for (let match = 0; match < count; match++) found[match] = index.ids[found[match]];
    return count;
  };
  return { find, found };
}

export function neighbourCounter(index: NeighbourIndex): Counter {
  const { find, prefetch } = searchOf(index, index.crowds);
  return { count: find, prefetch };
}

/** With `crowds`, the matches are counted, and not all of them are left in `found`. */
function searchOf(index: NeighbourIndex, crowds: Crowds | undefined): Finder {
  const { dimensions, outerRadius, mask, distance, points, starts, positions, ids } = index;
  const innerSquared = index.innerRadius < 0 ? -1 : index.innerRadius ** 2;
  const outerSquared = outerRadius ** 2;
  const found = new Int32Array(ids.length + 1);
  /** The point being looked up: its position, then its own x and y. */
  const query = new Float64Array(5);
  const upcoming = new Int32Array(3 * SLICE_LENGTH);

  /** Appends the matches among a run of slots to `found`, and returns the new count. */
  const collect = (from: number, to: number, countSoFar: number) => {
    const x = query[0];
    const y = query[1];
    let count = countSoFar;
    for (let slot = from; slot < to; slot++) {
      const dx = positions[slot * dimensions] - x;
      const dy = positions[slot * dimensions + 1] - y;
      const dz = dimensions === 3 ? positions[slot * 3 + 2] - query[2] : 0;
      const squared = dx * dx + dy * dy + dz * dz;
      // No branch: every candidate is written, and only a match moves the count past it.
      const withinInner = +(squared <= innerSquared);
      const withinOuter = +(squared <= outerSquared);
      found[count] = slot;
      count += withinInner;
      if (withinOuter !== withinInner) {
        const at = 2 * ids[slot];
        count += +isWithin(distance, query[3], query[4], points[at], points[at + 1]);
      }
    }
    return count;
  };

  const countAmong = (from: number, to: number) => collect(from, to, 0);
  const probe = { position: query, dimensions, innerSquared, outerSquared, countAmong };
  const countInCrowd = crowds && crowdCounter(crowds, probe);

  /** Adds the matches in a run of buckets to the count. */
  const searchBuckets = (first: number, end: number, countSoFar: number) => {
    const from = starts[first];
    const to = starts[end];
    if (!countInCrowd || to - from <= LARGEST_PLAIN_BUCKET) return collect(from, to, countSoFar);
    let count = countSoFar;
    for (let bucket = first; bucket < end; bucket++) {
      const isCrowded = starts[bucket + 1] - starts[bucket] > LARGEST_PLAIN_BUCKET;
      count += isCrowded ? countInCrowd(bucket) : countAmong(starts[bucket], starts[bucket + 1]);
    }
    return count;
  };

  // `upcoming` holds buckets, then their first slots, then sums that are stored only so that the reads happen.
  const prefetch = (xs: Float64Array, ys: Float64Array, from: number, to: number) => {
    let filled = 0;
    for (let i = from; i < to && dimensions === 2; i++) {
      const x = cellOf(index, xs[i]);
      const y = cellOf(index, ys[i]);
      for (let row = y - 1; row <= y + 1; row++) upcoming[filled++] = bucketOf(index, x, row, 0);
    }
    for (let i = 0; i < filled; i++) upcoming[i] = Math.min(starts[upcoming[i]], ids.length - 2);
    for (let i = 0; i < filled; i++) {
      const slot = upcoming[i];
      upcoming[i] = positions[2 * slot] + positions[2 * slot + 2] + ids[slot];
    }
  };

  const find = (x: number, y: number) => {
    toPosition(index, x, y, query);
    query[3] = x;
    query[4] = y;
    const left = cellOf(index, query[0] - outerRadius);
    const width = cellOf(index, query[0] + outerRadius) - left + 1;
    const lastY = cellOf(index, query[1] + outerRadius);
    const firstZ = dimensions === 3 ? cellOf(index, query[2] - outerRadius) : 0;
    const lastZ = dimensions === 3 ? cellOf(index, query[2] + outerRadius) : 0;
    let count = 0;
    for (let z = firstZ; z <= lastZ; z++) {
      for (let row = cellOf(index, query[1] - outerRadius); row <= lastY; row++) {
        const first = bucketOf(index, left, row, z);
        // A run of buckets that passes the last one goes on from the first.
        const wrapped = first + width - (mask + 1);
        const end = wrapped > 0 ? mask + 1 : first + width;
        count = searchBuckets(first, end, count);
        if (wrapped > 0) count = searchBuckets(0, wrapped, count);
      }
    }
    return count;
  };
  return { found, find, prefetch: ids.length > MOST_ITEMS_IN_CACHE ? prefetch : undefined };
}
