// What is said about a cube, and about the points that it leaves out.

import type { Coverage } from '../analysis/cube/binning.js';
import type { Cube } from '../analysis/cube/cube.js';
import { counted } from '../base/phrases.js';
import type { Context } from './context.js';
import type { Limits } from './period.js';

export function cubeStatistics({ cellCount, places, stepCount, sums, mean, deviation }: Cube) {
  return {
    cells: cellCount,
    places: places.count,
    steps: stepCount,
    occupiedCells: sums.values.length,
    mean,
    standardDeviation: deviation,
  };
}

export function whereOutsidersLie({ outsideExtent }: Coverage): string {
  const [west, south, east, north] = outsideExtent.map((degrees) => Number(degrees.toFixed(4)));
  return Number.isFinite(west) ? `from longitude ${west} to ${east} and latitude ${south} to ${north}` : 'at 0,0';
}

export function noteOutsidePeriod(context: Context, { outsidePeriod }: Coverage, given: Limits, chosen: Limits): void {
  if (outsidePeriod === 0) return;
  const causes: string[] = [];
  if (given.from !== undefined || given.to !== undefined) causes.push('outside --from and --to');
  if (chosen.from !== given.from || chosen.to !== given.to) causes.push('with stray dates');
  context.note(`left out ${counted(outsidePeriod, 'point')} ${causes.join(' or ')}`);
}

/** What a cube's cells are called: with one step, each is just a place. */
export function cellNoun({ places, stepCount }: Cube): string {
  return stepCount === 1 ? places.kind : 'cell';
}
