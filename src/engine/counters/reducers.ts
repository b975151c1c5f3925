// What a thread does with its batches. A plan is plain data, so it can be sent to one.

import { type RectangleIndex, rectangleCounter, type SlabIndex } from '../../analysis/count-in-rectangles.js';
import type { Axes, Binned } from '../../analysis/cube/binning.js';
import { hoursStep } from '../../analysis/cube/period.js';
import type { Reducer } from '../../analysis/geometry/points.js';
import { type NeighbourIndex, neighbourCounter } from '../../analysis/indexes/neighbours.js';
import { type Survey, type SurveyScope, surveyOfHours } from '../../analysis/survey/survey.js';
import { inSlices } from '../../base/checkpoint.js';
import type { Columns } from '../../input/columns/columns.js';
import type { RowRules } from '../../input/rows/rules.js';
import { Binner, type PlaceIndex, zoneIndexOf } from './binner.js';
import { type FindingGround, type IndexedGround, indexedGround } from './findings.js';
import { dayCounter, slabCounter } from './kernels.js';
import { type Profile, Profiler } from './profiler.js';
import { Surveyor } from './surveyor.js';

type CellPlan = { kind: 'cells'; places: PlaceIndex; weighted: boolean } & Omit<Axes, 'space'>;
type SurveyPlan = { kind: 'survey'; scope: Omit<SurveyScope, 'zones'>; zones?: PlaceIndex };
type ProfilePlan = { kind: 'profiles'; ground: IndexedGround; rules: RowRules };
export type Plan = SlabIndex | RectangleIndex | NeighbourIndex | CellPlan | SurveyPlan | ProfilePlan;

/** A reducer that reads more of a row than its point is told which columns each file has. */
export type RowReducer = Reducer<PartialResult> & { startFile?(columns: Columns): void };

interface ResultsByKind {
  slabs: Float64Array;
  rectangles: Float64Array;
  neighbours: number;
  cells: Binned;
  survey: Survey;
  profiles: Profile[];
}

/** What one thread found. */
export type PartialResult<P extends Plan = Plan> = ResultsByKind[P['kind']];

export async function cellPlan({ space, ...axes }: Axes, weighted: boolean): Promise<CellPlan> {
  return { kind: 'cells', places: space.kind === 'grid' ? space : await zoneIndexOf(space), weighted, ...axes };
}

export async function surveyPlan({ zones, ...scope }: SurveyScope): Promise<SurveyPlan> {
  return { kind: 'survey', scope, zones: zones && (await zoneIndexOf(zones)) };
}

export async function profilePlan(ground: FindingGround, rules: RowRules): Promise<ProfilePlan> {
  return { kind: 'profiles', ground: await indexedGround(ground), rules };
}

export function reducerFor(plan: Plan): RowReducer {
  switch (plan.kind) {
    case 'slabs':
      return slabCounter(plan);
    case 'rectangles':
      return rectangleCounter(plan);
    case 'neighbours':
      return pairCounter(plan);
    case 'cells':
      return binnerFor(plan);
    case 'survey':
      return surveyorFor(plan);
    case 'profiles':
      return new Profiler(plan.ground, plan.rules);
  }
}

export function sumCounts([total, ...others]: Float64Array[]): Float64Array {
  for (const counts of others) for (let i = 0; i < total.length; i++) total[i] += counts[i];
  return total;
}

function binnerFor({ places, time, weighted, busy }: CellPlan): Reducer<Binned> {
  if (time === 'day of month' && places.kind === 'grid' && places.box) return dayCounter(places, places.box);
  return new Binner({ places, period: typeof time === 'object' ? time : undefined, weighted, busy });
}

function surveyorFor({ scope, zones }: SurveyPlan): Reducer<Survey> {
  if (!zones) return new Surveyor(scope);
  const hours = scope.period && { ...scope.period, ...hoursStep(1) };
  const binner = new Binner({ places: zones, period: hours, asOne: true });
  return { add: (points, onProgress) => binner.add(points, onProgress), finish: () => surveyOfHours(binner.finish()) };
}

function pairCounter(index: NeighbourIndex): Reducer<number> {
  const { count: countNear, prefetch } = neighbourCounter(index);
  let total = 0;
  return {
    add({ x, y, count }, onProgress) {
      const addSlice = (from: number, to: number) => {
        prefetch?.(x, y, from, to);
        let pairs = 0;
        for (let i = from; i < to; i++) pairs += countNear(x[i], y[i]);
        total += pairs;
      };
      return inSlices(count, addSlice, onProgress);
    },
    finish: () => total,
  };
}
