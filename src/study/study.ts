// The cube that the user describes for the general statistics: any place, grid and period.

import { isoMinutes } from '../analysis/calendar.js';
import { blockSizesOf } from '../analysis/cube/block-sizes.js';
import type { Series } from '../analysis/cube/cell-sums.js';
import { overAllSteps, stepRange } from '../analysis/cube/cell-sums.js';
import { buildCube } from '../analysis/cube/cube.js';
import { stepStart } from '../analysis/cube/period.js';
import type { Grid } from '../analysis/places/grid.js';
import { placesIn } from '../analysis/places/grid.js';
import { GridPlaces } from '../analysis/places/grid-places.js';
import type { Context } from '../engine/context.js';
import type { Deferred, PointSet } from '../engine/engine.js';
import { failure, HotspotError } from '../messages/errors.js';
import type { StudyOptions } from '../options/study.js';
import type { Scale, ScaleChoice } from './auto/scale.js';
import { chooseScale } from './auto/scale.js';
import { checkSize, checkStepCount, checkSurvey, checkVariation } from './checks.js';
import { cubeStatistics, reportLeftOut } from './coverage.js';
import type { StudyDesign } from './design.js';
import { needsOf } from './design.js';
import { gridMaker } from './grid.js';
import { warnIfMetres } from './looks-like-metres.js';
import type { Limits } from './period.js';
import { periodOf, statedSteps } from './period.js';
import type { StudyFacts } from './warnings/facts.js';
import { studyWarnings } from './warnings/warnings.js';

export interface Study extends StudyFacts {
  /** As shown to the user. */
  path: string;
  grid: Grid;
  /** The sums by the period's steps, even where the cube takes all of them as one. */
  series: Series;
  /** The period without its stray dates, where those were looked for. The cube may still hold them. */
  usualPeriod?: Limits;
  /** When a step of the cube starts; empty without time. */
  stepName(step: number): string;
  statistics: Record<string, unknown>;
  /** For a map's legend. */
  valueName: string;
}

export async function prepareStudy(
  context: Context,
  path: string,
  options: StudyOptions,
  design: StudyDesign,
): Promise<Deferred<Study>> {
  const points = await openPoints(context, path, options, design);
  if (options.cellSize !== 'auto') await warnIfMetres(context, points, options.cellSize, '--cell-size');
  const gridOf = await gridMaker(points, options);
  const { cellSize, timeStep, from, to } = options;
  if (cellSize !== 'auto' && timeStep !== 'auto' && !options.auto) {
    return prepareCube(context, points, options, design, gridOf(cellSize), { cellSize, timeStep, from, to });
  }

  const period = points.rules.time ? periodOf('none', options) : undefined;
  const takeSurvey = points.survey({ bounds: options.bounds, period });
  return async () => {
    const survey = await takeSurvey();
    checkSurvey(points.path, survey, options);
    const choice = chooseScale(survey, options, design, gridOf);
    reportChoice(context, choice, design);
    const { scale, flags, usualPeriod } = choice;
    // The chosen flags have to give the same rows, and may ask more or less of a row's time than `auto` did.
    const needs = needsOf({ ...options, ...scale }, design);
    const readsAlike =
      (needs.time !== 'no') === points.rules.time && needs.timeOfDay === needsOf(options, design).timeOfDay;
    const finalPoints = readsAlike ? points : await context.reopen(points, { path, options, needs });
    const finalGridOf = readsAlike ? gridOf : await gridMaker(finalPoints, options);
    const study = await prepareCube(context, finalPoints, options, design, finalGridOf(scale.cellSize), scale)();
    return { ...study, usualPeriod, statistics: { ...study.statistics, chosen: flags.join(' ') } };
  };
}

async function openPoints(
  context: Context,
  path: string,
  options: StudyOptions,
  design: StudyDesign,
): Promise<PointSet> {
  const needs = needsOf(options, design);
  const points = await context.open({ path, options, needs }).catch(async (error) => {
    if (needs.time !== 'if readable' || options.time || options.timeFormat || !(error instanceof HotspotError))
      throw error;
    // If this fails too, the time was not at fault.
    const timeless = await context.open({ path, options, needs: { ...needs, time: 'no' } });
    context.warn(`there are no trends, as the time cannot be read. ${error.message}`);
    return timeless;
  });
  if (points.files.length === 0) throw failure(`${points.path} has no rows, so there is nothing to score`);
  if (!points.rules.time && needs.time === 'if present') {
    const message = `${points.path} has no time column, so all of it is one step. If it has one, name it with --time.`;
    if (options.timeStep === 'auto') context.note(message);
    else context.warn(message);
  }
  return points;
}

function reportChoice(context: Context, { flags, dropsTime }: ScaleChoice, design: StudyDesign): void {
  if (flags.length > 0) context.note(`chose ${flags.join(' ')}`);
  if (dropsTime && design.time === 'if present') {
    context.note('the points are too few to divide by both place and time, so all of them are one step');
  }
}

function prepareCube(
  context: Context,
  points: PointSet,
  options: StudyOptions,
  design: StudyDesign,
  grid: Grid,
  scale: Scale,
): Deferred<Study> {
  const time = points.rules.time ? periodOf(scale.timeStep, scale) : 'none';
  const period = time !== 'none' && scale.timeStep !== 'none' ? time : undefined;
  const stated = statedSteps(period);
  const scoresSteps = design.time !== 'for trends';
  const leastSteps = stated.first !== undefined && stated.last !== undefined ? stated.last - stated.first + 1 : 1;
  if (grid.box) checkSize(placesIn(grid.box), scoresSteps ? leastSteps : 1);
  const sumCells = points.sumCells({ space: grid, time });

  return async () => {
    const { sums, ...coverage } = await sumCells();
    reportLeftOut(context, points.path, coverage, options, scale);
    const places = new GridPlaces(grid, sums);
    const [firstOccupied, lastOccupied] = stepRange(sums.steps);
    const firstStep = stated.first ?? firstOccupied;
    const stepCount = (stated.last ?? lastOccupied) - firstStep + 1;
    checkSize(places.count, scoresSteps ? stepCount : 1, period && coverage);
    const cube = scoresSteps
      ? buildCube(places, sums, firstStep, stepCount)
      : buildCube(places, overAllSteps(sums), 0, 1);
    checkStepCount(points.path, stepCount, design, options);
    checkVariation(points.path, cube);

    const stepName = (step: number) => (period && scoresSteps ? isoMinutes(stepStart(period, firstStep + step)) : '');
    const study: Study = {
      path: points.path,
      options,
      design,
      grid,
      cube,
      series: sums,
      blockSizes: blockSizesOf(places),
      coverage,
      period,
      stepName,
      statistics: {
        points: coverage.kept,
        outsideBounds: coverage.outsideArea,
        outsidePeriod: coverage.outsidePeriod,
        cellSize: [grid.sizeX, grid.sizeY],
        start: stepName(0),
        ...cubeStatistics(cube),
        fdr: options.fdr,
      },
      valueName: options.weight ?? 'points',
    };
    for (const warning of studyWarnings(study)) context.warn(warning);
    return study;
  };
}
