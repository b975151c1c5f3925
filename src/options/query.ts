import type { Distance } from '../analysis/geometry.js';
import type { Needs } from '../input/columns/columns.js';
import { usageError } from '../messages/errors.js';
import { inputOptions } from './input.js';
import type { ValuesOf } from './option.js';
import { toggle } from './option.js';
import { outputOptions } from './output.js';

export const queryOptions = {
  count: toggle('--count', "write the task's name and the number of rows, not the rows"),
  ...outputOptions,
  ...inputOptions,
};

export type QueryOptions = ValuesOf<typeof queryOptions>;

export const DISTANCE_HELP =
  "A bare distance is planar, in the coordinates' units. With m, km or mi it is along the globe.";

export function checkQueryOptions(taskName: string, { count, format }: QueryOptions): void {
  if (count && format === 'geojson') {
    throw usageError(`${taskName}: a count has no geometry`, 'Leave out --count or --format geojson.');
  }
}

/** What a query asks of its rows, given the distance that it measures, if any. */
export function queryNeeds(distance?: Distance): Needs {
  return { time: 'no', position: distance?.metric === 'great circle' ? 'degrees' : 'any' };
}
