// What a thread does with its batches. A plan is plain data, so it can be sent to one.

import type { Axes } from '../../analysis/cube/binning.js';
import { type Binned, gridBinner } from '../../analysis/cube/binning.js';
import { type Finder, PREFETCH_BATCH } from '../../analysis/indexes/finder.js';
import { orderedBoxes } from '../../analysis/indexes/frame.js';
import { type NeighbourIndex, neighbourFinder } from '../../analysis/indexes/neighbours.js';
import { buildPolygonIndex, type PolygonIndex, polygonFinder } from '../../analysis/indexes/polygons.js';
import { buildRectangleIndex, type RectangleIndex, rectangleFinder } from '../../analysis/indexes/rectangles.js';
import { buildSlabIndex, MOST_SLAB_RECTANGLES, type SlabIndex } from '../../analysis/indexes/slabs.js';
import type { Points } from '../../analysis/points.js';
import type { Survey, SurveyScope } from '../../analysis/survey/survey.js';
import { Surveyor } from '../../analysis/survey/survey.js';
import type { Zones } from '../../analysis/zones.js';
import { dayCounter } from './counters/day-counter.js';
import { slabCounter } from './counters/slab-counter.js';

export type CountPlan =
  SlabIndex | RectangleIndex | PolygonIndex | { kind: 'matches'; index: RectangleIndex | NeighbourIndex };
export type Plan =
  CountPlan | { kind: 'cells'; axes: Axes; weighted: boolean } | { kind: 'survey'; scope: SurveyScope };

interface ResultsByKind extends Record<CountPlan['kind'], Float64Array> {
  cells: Binned;
  survey: Survey;
}

/** What one thread found. */
export type PartialResult<P extends Plan = Plan> = ResultsByKind[P['kind']];

export interface Reducer {
  add(batch: Points): void;
  finish(): PartialResult;
}

export function zonePlan(zones: Zones): CountPlan {
  if (zones.kind === 'polygons') return buildPolygonIndex(zones.shapes);
  const boxes = orderedBoxes(zones.corners);
  const few = boxes.length > 0 && boxes.length <= 4 * MOST_SLAB_RECTANGLES;
  return (few ? buildSlabIndex(boxes) : undefined) ?? buildRectangleIndex(boxes);
}

export function reducerFor(plan: Plan): Reducer {
  switch (plan.kind) {
    case 'cells':
      return binnerFor(plan.axes, plan.weighted);
    case 'survey':
      return new Surveyor(plan.scope);
    case 'slabs':
      return slabCounter(plan);
    case 'rectangles':
      return zoneCounter(rectangleFinder(plan), plan.boxes.length / 4);
    case 'polygons':
      return zoneCounter(polygonFinder(plan), plan.zoneCount);
    case 'matches':
      return matchCounter(plan.index.kind === 'rectangles' ? rectangleFinder(plan.index) : neighbourFinder(plan.index));
  }
}

export function sumCounts([total, ...others]: Float64Array[]): Float64Array {
  for (const counts of others) for (let i = 0; i < total.length; i++) total[i] += counts[i];
  return total;
}

function binnerFor({ space, time }: Axes, weighted: boolean): Reducer {
  if (time === 'day of month' && space.box) return dayCounter(space, space.box);
  return gridBinner(space, typeof time === 'object' ? time : undefined, weighted);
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

function matchCounter({ find, prefetch }: Finder): Reducer {
  const total = new Float64Array(1);
  return {
    add({ x, y, count }) {
      for (let i = 0; i < count; i++) {
        if (i % PREFETCH_BATCH === 0) prefetch?.(x, y, i, Math.min(count, i + PREFETCH_BATCH));
        total[0] += find(x[i], y[i]);
      }
    },
    finish: () => total,
  };
}
