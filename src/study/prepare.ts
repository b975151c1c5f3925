// From the user's options to a study: finds the places and the scale, and has the engine sum the points.

import type { BusyPart } from '../analysis/cube/binning.js';
import type { Deferred, PointSet } from '../engine/engine.js';
import { PolygonsNotPoints } from '../input/columns/find-position.js';
import { checkPeriod, checkSize } from './checks.js';
import type { Context } from './context.js';
import { noteOutsidePeriod } from './coverage.js';
import { type StudyDesign, timeNeedsOf } from './design.js';
import { openPoints } from './open-points.js';
import type { StudyOptions } from './options.js';
import { periodOf, statedSteps, type Timing } from './period.js';
import type { Layout } from './places/kind.js';
import { placeKindFor } from './places/list.js';
import { preparePolygonStudy } from './polygon-study.js';
import { chooseScale, noChoice, type ScaleChoice } from './scale.js';
import { assembleStudy, type Study, type StudyBrief } from './study.js';

export async function prepareStudy(
  context: Context,
  path: string,
  options: StudyOptions,
  design: StudyDesign,
): Promise<Deferred<Study>> {
  const brief = { context, options, design };
  const plan = await placeKindFor(options).prepare(context, options, design);
  const timelessNeeds = { ...plan.needs, wholeCases: design.use === 'scanned' };
  const needs = { ...timelessNeeds, ...timeNeedsOf(options, design) };
  let points: PointSet;
  try {
    points = await openPoints(context, path, options, needs);
  } catch (error) {
    if (error instanceof PolygonsNotPoints && options.zones === undefined) return preparePolygonStudy(brief, path);
    throw error;
  }

  const area = await plan.layOver(points);
  const { timeStep, from, to } = options;
  if (!area.isOpen && timeStep !== 'auto' && !options.auto) {
    return prepareSums(brief, points, area.layoutFor(), { timeStep, from, to });
  }

  const takeSurvey = points.survey({
    ...area.surveyScope,
    period: points.rules.time ? periodOf('none', options) : undefined,
  });
  return async () => {
    const survey = await takeSurvey();
    // With nothing to go by, summing the points is what tells why there are none.
    const choice =
      survey.points > 0 ? chooseScale(survey, await area.choicesFrom(survey), options, design) : noChoice(options);
    reportChoice(context, choice, design);

    // The chosen flags have to give the same rows, and may ask more or less of a row's time than `auto` did.
    const chosenNeeds = { ...timelessNeeds, ...timeNeedsOf(choice.timing, design) };
    const readsAlike = (chosenNeeds.time !== 'no') === points.rules.time && chosenNeeds.timeOfDay === needs.timeOfDay;
    const finalPoints = readsAlike ? points : await context.reopen(points, { path, options, needs: chosenNeeds });
    const finalArea = readsAlike ? area : await plan.layOver(finalPoints);
    const layout = finalArea.layoutFor(choice.cellSize);
    const busy = layout.busyArea && { points: survey.points, area: layout.busyArea, times: choice.usualTimes };
    const study = await prepareSums(brief, finalPoints, layout, choice.timing, busy)();
    return {
      ...study,
      usualPeriod: choice.usualPeriod,
      statistics: { ...study.statistics, chosen: choice.flags.join(' ') },
    };
  };
}

function reportChoice(context: Context, { flags, dropsTime }: ScaleChoice, design: StudyDesign): void {
  context.chose(flags);
  if (dropsTime && design.time === 'if present') {
    context.note('the points are too few to divide by both place and time, so all of them are one step');
  }
}

function prepareSums(
  brief: StudyBrief,
  points: PointSet,
  layout: Layout,
  timing: Timing,
  busy?: BusyPart,
): Deferred<Study> {
  const { context, options, design } = brief;
  const time = points.rules.time ? periodOf(timing.timeStep, timing) : 'none';
  const period = time !== 'none' && timing.timeStep !== 'none' ? time : undefined;
  const { first, last } = statedSteps(design.time === 'for trends' ? undefined : period);
  checkSize(layout.placeCount ?? 1, first === undefined || last === undefined ? 1 : last - first + 1);
  const sumCells = points.sumCells({ space: layout.space, time, busy });

  return async () => {
    const { sums, ...coverage } = await sumCells();
    checkPeriod(points.path, coverage);
    layout.reportOutside(coverage);
    noteOutsidePeriod(context, coverage, options, timing);
    return assembleStudy(brief, { path: points.path, layout, sums, coverage, period });
  };
}
