// What a thread does with its batches. A plan is plain data, so it can be sent to one.

import { buildSlabIndex, MOST_SLAB_RECTANGLES, type SlabIndex } from '../../analysis/count-in-rectangles.js';
import type { Axes, Binned } from '../../analysis/cube/binning.js';
import type { Grid } from '../../analysis/cube/grid.js';
import { gridBinner } from '../../analysis/cube/grid-binner.js';
import { hoursStep } from '../../analysis/cube/period.js';
import type { Points } from '../../analysis/geometry/points.js';
import { type Counter, type Finder, PREFETCH_BATCH } from '../../analysis/indexes/finder.js';
import { orderedBoxes } from '../../analysis/indexes/frame.js';
import { mostNeighbourTests, type NeighbourIndex, neighbourCounter } from '../../analysis/indexes/points.js';
import { buildPolygonIndex, type PolygonIndex, polygonFinder } from '../../analysis/indexes/polygons.js';
import { buildRectangleIndex, type RectangleIndex, rectangleCounter } from '../../analysis/indexes/rectangles.js';
import { type Survey, type SurveyScope, surveyOfHours } from '../../analysis/survey/survey.js';
import type { Zones } from '../../analysis/zones.js';
import { complete } from '../../base/checkpoint.js';
import { busyBinner } from './busy-binner.js';
import { dayCounter } from './day-counter.js';
import { slabCounter } from './slab-counter.js';
import { Surveyor } from './surveyor.js';
import { binnerOfZones, type ZoneLookup, zoneLookupFor } from './zone-binners.js';

export type CountPlan = SlabIndex | RectangleIndex | PolygonIndex | NeighbourIndex;
export type CellPlan = { kind: 'cells'; places: Grid | ZoneLookup; weighted: boolean } & Omit<Axes, 'space'>;
export type SurveyPlan = { kind: 'survey'; scope: Omit<SurveyScope, 'zones'>; zones?: ZoneLookup };
export type Plan = CountPlan | CellPlan | SurveyPlan;

interface ResultsByKind extends Record<CountPlan['kind'], Float64Array> {
  cells: Binned;
  survey: Survey;
}

/** What one thread found. */
export type PartialResult<P extends Plan = Plan> = ResultsByKind[P['kind']];

export interface Reducer {
  add(batch: Points): void;
  /** Does, with pauses, the long work that adding so many points would do without. Before `finish`, give Infinity. */
  makeRoom?(upcoming: number): Generator<void, void>;
  finish(): PartialResult;
}

export async function zonePlan(zones: Zones): Promise<CountPlan> {
  if (zones.kind === 'polygons') return buildPolygonIndex(zones.shapes);
  const boxes = orderedBoxes(zones.corners);
  const few = boxes.length > 0 && boxes.length <= 4 * MOST_SLAB_RECTANGLES;
  return (few ? buildSlabIndex(boxes) : undefined) ?? complete(buildRectangleIndex(boxes));
}

export function cellPlan({ space, ...axes }: Axes, weighted: boolean): CellPlan {
  return { kind: 'cells', places: space.kind === 'zones' ? zoneLookupFor(space) : space, weighted, ...axes };
}

export function surveyPlan({ zones, ...scope }: SurveyScope): SurveyPlan {
  return { kind: 'survey', scope, zones: zones && zoneLookupFor(zones) };
}

export function reducerFor(plan: Plan): Reducer {
  switch (plan.kind) {
    case 'cells':
      return binnerFor(plan);
    case 'survey':
      return surveyorFor(plan);
    case 'slabs':
      return slabCounter(plan);
    case 'rectangles':
      return rectangleCounter(plan);
    case 'polygons':
      return zoneCounter(polygonFinder(plan), plan.zoneCount);
    case 'neighbours':
      return matchCounter(neighbourCounter(plan));
  }
}

/** How many tests one point may take, where the input decides that. */
export function mostTestsPerPoint(plan: Plan): number {
  if (plan.kind === 'neighbours') return mostNeighbourTests(plan);
  if (plan.kind === 'polygons') return plan.mostTests;
  if (plan.kind === 'cells' && plan.places.kind === 'polygons') return plan.places.mostTests;
  if (plan.kind === 'survey' && plan.zones?.kind === 'polygons') return plan.zones.mostTests;
  return 1;
}

export function sumCounts([total, ...others]: Float64Array[]): Float64Array {
  for (const counts of others) for (let i = 0; i < total.length; i++) total[i] += counts[i];
  return total;
}

function binnerFor({ places, time, weighted, busy }: CellPlan): Reducer {
  const period = typeof time === 'object' ? time : undefined;
  if (places.kind !== 'grid') return binnerOfZones(places, period, { weighted });
  if (time === 'day of month' && places.box) return dayCounter(places, places.box);
  return busy ? busyBinner(places, period, weighted, busy) : gridBinner(places, period, weighted);
}

function surveyorFor({ scope, zones }: SurveyPlan): Reducer {
  if (!zones) return new Surveyor(scope);
  const hours = scope.period && { ...scope.period, ...hoursStep(1) };
  const { add, finish } = binnerOfZones(zones, hours, { asOne: true });
  return { add, finish: () => surveyOfHours(finish()) };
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

function matchCounter({ count: countNear, prefetch }: Counter): Reducer {
  const total = new Float64Array(1);
  return {
    add({ x, y, count }) {
      for (let i = 0; i < count; i++) {
        if (i % PREFETCH_BATCH === 0) prefetch?.(x, y, i, Math.min(count, i + PREFETCH_BATCH));
        total[0] += countNear(x[i], y[i]);
      }
    },
    finish: () => total,
  };
}
