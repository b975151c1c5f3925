// The cube that the user describes for hotspotanalysis and emerginganalysis: any place, grid and period.

import { DAY, isoMinutes } from '../analysis/calendar.js';
import type { Binned } from '../analysis/cube/binning.js';
import { stepRange } from '../analysis/cube/cell-sums.js';
import { buildCube, type Cube, MOST_CELLS } from '../analysis/cube/cube.js';
import { cosine, EARTH_RADIUS_KM, isOnGlobe, RADIANS_PER_DEGREE } from '../analysis/geometry.js';
import {
  cellsOverlapping,
  type Grid,
  NUDGE,
  type Period,
  placesIn,
  stepFinder,
  stepStart,
} from '../analysis/places/grid.js';
import type { Deferred, PointSet } from '../engine/engine.js';
import { failure, usageError } from '../messages/errors.js';
import { counted } from '../messages/phrases.js';
import { anyText, defaulted, optional, toggle, type ValuesOf } from '../options/option.js';
import { cellSize, moment, rectangle, timeStep } from '../options/syntax.js';
import { checkVariation, cubeStatistics, whereOutsidersLie } from '../tasks/cube-steps.js';
import type { Context } from '../tasks/task.js';
import { studyWarnings } from './warnings.js';

export const studyOptions = {
  cellSize: defaulted('--cell-size <size>', 'degrees, or a length such as 200m', cellSize, '0.01'),
  timeStep: defaulted('--time-step <step>', 'such as 6h, 1d, 2w or 1mo, or none', timeStep, '1d'),
  bounds: optional('--bounds <x1,y1,x2,y2>', 'the study area (default: the places that hold a point)', rectangle),
  from: optional('--from <date>', 'where the first step starts, such as 2015-01-01', moment),
  to: optional('--to <date>', 'leave out this time and later', moment),
  weight: optional('--weight <column>', 'sum this column instead of counting', anyText),
  fdr: toggle('--no-fdr', 'judge each p alone, without false discovery rate control'),
};

type StudyOptions = ValuesOf<typeof studyOptions>;

export interface Study {
  grid: Grid;
  cube: Cube;
  /** When a step of the cube starts; empty without time. */
  startOf(step: number): string;
  statistics: Record<string, unknown>;
  /** For a map's legend. */
  valueName: string;
  method: string;
}

export function checkStudyOptions({ bounds, from, to }: StudyOptions): void {
  if (bounds && !(isOnGlobe(bounds[0], bounds[1]) && isOnGlobe(bounds[2], bounds[3]))) {
    throw usageError('--bounds is not in degrees', `Write ${rectangle.form}, with longitude as x.`);
  }
  if (bounds && (bounds[0] === bounds[2] || bounds[1] === bounds[3]))
    throw usageError('--bounds has no area', `Write ${rectangle.form}.`);
  if (from !== undefined && to !== undefined && from >= to) throw usageError('--to must be later than --from');
}

export async function prepareStudy(
  context: Context,
  path: string,
  options: StudyOptions,
  time: 'yes' | 'if present',
): Promise<Deferred<Study>> {
  const hasPeriod = options.from !== undefined || options.to !== undefined;
  const points = await context.open({
    path,
    options,
    needs: {
      timeOfDay: needsTimeOfDay(options),
      time: hasPeriod ? 'yes' : options.timeStep === 'none' ? 'no' : time,
      position: options.bounds ? 'degrees' : 'real places',
    },
  });
  if (points.files.length === 0) throw failure(`${points.path} has no rows, so there is nothing to score`);
  const hasTime = points.files[0].columns.time !== undefined;
  if (!hasTime && options.timeStep !== 'none') {
    context.warn(`${points.path} has no time column, so all of it is one step. If it has one, name it with --time.`);
  }

  const [sizeX, sizeY] = await cellSizes(points, options);
  const box = options.bounds && cellsOverlapping(options.bounds, sizeX, sizeY);
  const grid: Grid = { sizeX, sizeY, nudge: NUDGE, box, steps: hasTime ? periodOf(options) : 'none' };
  const period = typeof grid.steps === 'object' && options.timeStep !== 'none' ? grid.steps : undefined;
  const stated = period && statedSteps(period);
  if (box)
    checkSize(
      placesIn(box),
      stated?.first !== undefined && stated.last !== undefined ? stated.last - stated.first + 1 : 1,
    );
  const sumCells = points.sumCells(grid);

  return async () => {
    const binned = await sumCells();
    reportLeftOut(context, points.path, binned);
    const [firstOccupied, lastOccupied] = stepRange(binned.sums.steps);
    const firstStep = stated?.first ?? firstOccupied;
    const stepCount = (stated?.last ?? lastOccupied) - firstStep + 1;
    checkSize(box ? placesIn(box) : binned.sums.x.length, stepCount, period && binned);
    const cube = buildCube(binned.sums, box, firstStep, stepCount);
    checkVariation(points.path, cube);
    for (const warning of studyWarnings(cube, binned, period)) context.warn(warning);

    const startOf = (step: number) => (period ? isoMinutes(stepStart(period, firstStep + step)) : '');
    const { kept, outsideBox, outsidePeriod } = binned;
    return {
      grid,
      cube,
      startOf,
      statistics: {
        points: kept,
        outsideBounds: outsideBox,
        outsidePeriod,
        cellSize: [sizeX, sizeY],
        start: startOf(0),
        ...cubeStatistics(cube),
        fdr: options.fdr,
      },
      valueName: options.weight ?? 'points',
      method: options.fdr ? 'Gi*, with false discovery rate control' : 'Gi*, not corrected for multiple testing',
    };
  };
}

function needsTimeOfDay({ timeStep, from = 0, to = 0 }: StudyOptions): boolean {
  const step = timeStep !== 'none' && timeStep.unit === 'seconds' ? timeStep.length : 0;
  return [step, from, to].some((seconds) => seconds % DAY !== 0);
}

/** A length gives cells that are square on the ground, at one latitude. */
async function cellSizes(points: PointSet, { cellSize, bounds }: StudyOptions): Promise<[number, number]> {
  if (cellSize.metric === 'planar') return [cellSize.length, cellSize.length];
  const latitude = bounds
    ? (bounds[1] + bounds[3]) / 2
    : Math.round(median((await points.first(1000)).map(({ y }) => y)));
  const sizeY = cellSize.length / (EARTH_RADIUS_KM * RADIANS_PER_DEGREE);
  return [Math.min(360, sizeY / cosine(latitude)), sizeY];
}

function median(values: number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2 || 0;
}

function periodOf({ timeStep, from, to }: StudyOptions): Period {
  const limits = { from: from ?? -Infinity, to: to ?? Infinity };
  // One step that outlasts the calendar lets --from and --to select rows where time is otherwise ignored.
  if (timeStep === 'none') return { unit: 'seconds', length: 1e12, origin: -1e11, ...limits };
  return { ...timeStep, origin: from ?? timeStep.origin, ...limits };
}

/** The steps that --from and --to make the first and the last. */
function statedSteps(period: Period): { first?: number; last?: number } {
  return {
    first: Number.isFinite(period.from) ? 0 : undefined,
    last: Number.isFinite(period.to) ? stepFinder(period)(period.to - 1) : undefined,
  };
}

function checkSize(places: number, steps: number, times?: Binned): void {
  if (places * steps <= MOST_CELLS) return;
  const span = times ? `, from ${isoMinutes(times.earliest)} to ${isoMinutes(times.latest)}` : '';
  throw failure(
    `the cube would have more than 2³¹ cells: ${counted(places, 'place')} by ${counted(steps, 'step')}${span}`,
    'Use a larger --cell-size or --time-step, or narrow it with --bounds, --from and --to.',
  );
}

function reportLeftOut(context: Context, path: string, binned: Binned): void {
  const { kept, outsideBox, outsidePeriod } = binned;
  if (kept === 0 && outsidePeriod > 0) {
    throw failure(`${path}: no point is in the period given by --from and --to`, 'See the times with --dry-run.');
  }
  if (kept === 0) {
    throw failure(
      `${path}: no point is inside --bounds. They lie ${whereOutsidersLie(binned)}`,
      'Bounds are longitude,latitude,longitude,latitude.',
    );
  }
  if (outsideBox > 0) context.note(`left out ${counted(outsideBox, 'point')} outside --bounds`);
  if (outsidePeriod > 0) context.note(`left out ${counted(outsidePeriod, 'point')} outside --from and --to`);
}
