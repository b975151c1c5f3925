// What a thread does with its batches. A plan is plain data, so it can be sent to one.

import { type Binned, binner } from '../../analysis/cube/binning.js';
import type { Grid } from '../../analysis/grid.js';
import { orderedBoxes } from '../../analysis/indexes/frame.js';
import { type NeighbourIndex, neighbourFinder } from '../../analysis/indexes/neighbours.js';
import { buildPolygonIndex, type PolygonIndex, polygonFinder } from '../../analysis/indexes/polygons.js';
import {
  buildRectangleIndex,
  type Finder,
  type RectangleIndex,
  rectangleFinder,
} from '../../analysis/indexes/rectangles.js';
import {
  buildSlabIndex,
  countInSlabs,
  MOST_SLAB_RECTANGLES,
  newSlabCounts,
  type SlabIndex,
  sumSlabs,
} from '../../analysis/indexes/slabs.js';
import type { Zones } from '../../analysis/zones.js';
import type { Batch } from '../../input/batch.js';

export type CountPlan = SlabIndex | RectangleIndex | PolygonIndex | NeighbourIndex;
export type Plan = CountPlan | { kind: 'cells'; grid: Grid; weighted: boolean };

/** One thread's share of a result. */
export type Share<P extends Plan = Plan> = P extends CountPlan ? Float64Array : Binned;

export interface Reducer {
  add(batch: Batch): void;
  finish(): Share;
}

export function zonePlan(zones: Zones): CountPlan {
  if (zones.kind === 'polygons') return buildPolygonIndex(zones.shapes);
  const boxes = orderedBoxes(zones.corners);
  const few = zones.labels.length > 0 && zones.labels.length <= MOST_SLAB_RECTANGLES;
  return (few ? buildSlabIndex(boxes) : undefined) ?? buildRectangleIndex(boxes);
}

export function reducerFor(plan: Plan): Reducer {
  switch (plan.kind) {
    case 'cells':
      return binner(plan.grid, plan.weighted);
    case 'slabs':
      return slabCounter(plan);
    case 'rectangles':
      return zoneCounter(rectangleFinder(plan), plan.boxes.length / 4);
    case 'polygons':
      return zoneCounter(polygonFinder(plan), plan.zoneCount);
    case 'neighbours':
      return matchCounter(neighbourFinder(plan));
  }
}

export function sumCounts([total, ...others]: Float64Array[]): Float64Array {
  for (const counts of others) for (let i = 0; i < total.length; i++) total[i] += counts[i];
  return total;
}

function slabCounter(index: SlabIndex): Reducer {
  const counts = newSlabCounts(index);
  return { add: ({ x, y, count }) => countInSlabs(index, x, y, count, counts), finish: () => sumSlabs(index, counts) };
}

function zoneCounter({ find, found }: Finder, zoneCount: number): Reducer {
  const counts = new Float64Array(zoneCount);
  return {
    add({ x, y, count }) {
      for (let i = 0; i < count; i++) for (let match = find(x[i], y[i]); match-- > 0; ) counts[found[match]]++;
    },
    finish: () => counts,
  };
}

function matchCounter({ find }: Finder): Reducer {
  const total = new Float64Array(1);
  return {
    add({ x, y, count }) {
      for (let i = 0; i < count; i++) total[0] += find(x[i], y[i]);
    },
    finish: () => total,
  };
}
