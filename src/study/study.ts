// The cube that the user describes for the general statistics: any place, grid and period.

import { isoMinutes } from '../analysis/calendar.js';
import { stepRange } from '../analysis/cube/cell-sums.js';
import type { Cube } from '../analysis/cube/cube.js';
import { buildCube } from '../analysis/cube/cube.js';
import { stepStart } from '../analysis/cube/period.js';
import type { Grid } from '../analysis/places/grid.js';
import { placesIn } from '../analysis/places/grid.js';
import { GridPlaces } from '../analysis/places/grid-places.js';
import type { Context } from '../engine/context.js';
import type { Deferred } from '../engine/engine.js';
import type { Needs } from '../input/columns/columns.js';
import { failure } from '../messages/errors.js';
import type { StudyOptions } from '../options/study.js';
import { checkSize, checkVariation } from './checks.js';
import { cubeStatistics, reportLeftOut } from './coverage.js';
import { gridFor } from './grid.js';
import { needsTimeOfDay, periodOf, statedSteps } from './period.js';
import { studyWarnings } from './warnings.js';

export interface Study {
  grid: Grid;
  cube: Cube;
  /** When a step of the cube starts; empty without time. */
  stepName(step: number): string;
  statistics: Record<string, unknown>;
  /** For a map's legend. */
  valueName: string;
  method: string;
}

export async function prepareStudy(
  context: Context,
  path: string,
  options: StudyOptions,
  time: 'yes' | 'if present',
): Promise<Deferred<Study>> {
  const points = await context.open({ path, options, needs: needsOf(options, time) });
  if (points.files.length === 0) throw failure(`${points.path} has no rows, so there is nothing to score`);
  const hasTime = points.rules.time;
  if (!hasTime && options.timeStep !== 'none') {
    context.warn(`${points.path} has no time column, so all of it is one step. If it has one, name it with --time.`);
  }

  const grid = await gridFor(points, options);
  const period = hasTime && options.timeStep !== 'none' ? periodOf(options) : undefined;
  const stated = statedSteps(period);
  const leastSteps = stated.first !== undefined && stated.last !== undefined ? stated.last - stated.first + 1 : 1;
  if (grid.box) checkSize(placesIn(grid.box), leastSteps);
  const sumCells = points.sumCells({ space: grid, time: hasTime ? periodOf(options) : 'none' });

  return async () => {
    const binned = await sumCells();
    reportLeftOut(context, points.path, binned);
    const places = new GridPlaces(grid, binned.sums);
    const [firstOccupied, lastOccupied] = stepRange(binned.sums.steps);
    const firstStep = stated.first ?? firstOccupied;
    const stepCount = (stated.last ?? lastOccupied) - firstStep + 1;
    checkSize(places.count, stepCount, period && binned);
    const cube = buildCube(places, binned.sums, firstStep, stepCount);
    checkVariation(points.path, cube);
    for (const warning of studyWarnings(cube, binned, period)) context.warn(warning);

    const stepName = (step: number) => (period ? isoMinutes(stepStart(period, firstStep + step)) : '');
    return {
      grid,
      cube,
      stepName,
      statistics: {
        points: binned.kept,
        outsideBounds: binned.outsideArea,
        outsidePeriod: binned.outsidePeriod,
        cellSize: [grid.sizeX, grid.sizeY],
        start: stepName(0),
        ...cubeStatistics(cube),
        fdr: options.fdr,
      },
      valueName: options.weight ?? 'points',
      method: options.fdr ? 'Gi*, with false discovery rate control' : 'Gi*, not corrected for multiple testing',
    };
  };
}

function needsOf(options: StudyOptions, time: 'yes' | 'if present'): Needs {
  const position = options.bounds ? 'degrees' : 'real places';
  const timeOfDay = needsTimeOfDay(options);
  if (options.from !== undefined || options.to !== undefined) return { position, timeOfDay, time: 'yes' };
  return { position, timeOfDay, time: options.timeStep === 'none' ? 'no' : time };
}
