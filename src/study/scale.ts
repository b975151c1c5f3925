// Chooses the cell size, the time step and the period from a survey of the whole input.

import { averageBlock } from '../analysis/cube/blocks.js';
import { LEAST_DENSE_BLOCK } from '../analysis/statistics/exact-test.js';
import { findStrayDates } from '../analysis/survey/stray-dates.js';
import type { Survey } from '../analysis/survey/survey.js';
import { resolutionOf, spanOf, type Timeline, timelineOf, within } from '../analysis/survey/timeline.js';
import { DAY } from '../base/calendar.js';
import type { StudyDesign } from './design.js';
import type { StudyOptions } from './options.js';
import { dateText, filterCycleOf, type Limits, periodOf, stepCountOf, stepText, type Timing } from './period.js';
import type { PlaceChoice } from './places/kind.js';
import { type StepChoice, scanStepChoices, timeStepChoices } from './time-steps.js';

/** A survey only estimates the average block, and less well once its bins have been widened. */
const BLOCK_MARGIN = { finestBins: 1.03, widerBins: 1.2 };
/** Time is not worth having fewer places than this. */
const FEWEST_PLACES_WITH_TIME = 150;
const LATE_REPORT_DAYS = 7;

export interface ScaleChoice {
  /** As `--cell-size` takes it, if it was to be chosen. */
  cellSize?: string;
  timing: Timing;
  /** Options that give the same scale without `auto`. */
  flags: string[];
  /** Whether the data has times, but is too thin to be divided by them. */
  dropsTime: boolean;
  /** The period that is left without the stray dates. */
  usualPeriod: Limits;
  /** The first and the last time of the points in that period. */
  usualTimes?: [number, number];
}

interface Combination {
  places: PlaceChoice;
  /** Missing where all is one step. */
  steps?: StepChoice;
}

export function chooseScale(
  survey: Survey,
  placeChoices: PlaceChoice[],
  options: StudyOptions,
  design: StudyDesign,
): ScaleChoice {
  const timeline = timelineOf(survey);
  const usualPeriod = withoutStrayDates(timeline, options, design);
  const usualTimeline = within(timeline, usualPeriod);
  const stepChoices = stepChoicesFor(usualTimeline, options, design, usualPeriod);

  const wantedBlock = LEAST_DENSE_BLOCK * (survey.shift === 0 ? BLOCK_MARGIN.finestBins : BLOCK_MARGIN.widerBins);
  const densityOf = ({ places, steps }: Combination) =>
    averageBlock(survey.points, places.places, steps?.stepCount ?? 1, places.meanBlockSize, design.window) /
    wantedBlock;
  const { places, steps } = combine(placeChoices, stepChoices, densityOf, options, design);

  const timing = {
    timeStep: options.timeStep === 'auto' ? (steps?.step ?? 'none') : options.timeStep,
    ...(options.auto ? usualPeriod : { from: options.from, to: options.to }),
  };
  const flags: string[] = [];
  if (places.cellSize) flags.push(`--cell-size ${places.cellSize}`);
  if (options.timeStep === 'auto') flags.push(`--time-step ${stepText(timing.timeStep)}`);
  if (timing.from !== undefined && options.from === undefined) flags.push(`--from ${dateText(timing.from)}`);
  if (timing.to !== undefined && options.to === undefined) flags.push(`--to ${dateText(timing.to)}`);
  const dropsTime = stepChoices.length > 0 && !steps;
  return { cellSize: places.cellSize, timing, flags, dropsTime, usualPeriod, usualTimes: spanOf(usualTimeline) };
}

/** Where there is no point to choose by. */
export function noChoice({ from, to }: Limits): ScaleChoice {
  return { timing: { timeStep: 'none', from, to }, flags: [], dropsTime: false, usualPeriod: {} };
}

/** An end that the user has set stays where it is. */
function withoutStrayDates(timeline: Timeline, { from, to }: Limits, design: StudyDesign): Limits {
  const strays = timeline.times.length > 0 ? findStrayDates(timeline, resolutionOf(timeline)) : undefined;
  const end = strays?.to !== undefined && design.watchesEnd ? afterLatestRows(timeline, strays.to) : strays?.to;
  return { from: from ?? strays?.from, to: to ?? end };
}

/** A few rows just after the busy days are today's first, or reports that come in slowly, and no strays. */
function afterLatestRows({ times }: Timeline, usualEnd: number): number | undefined {
  const latest = times.findLast((time) => time < usualEnd + LATE_REPORT_DAYS * DAY) as number;
  if (latest === times.at(-1)) return undefined;
  return Math.max(usualEnd, (Math.floor(latest / DAY) + 1) * DAY);
}

function stepChoicesFor(timeline: Timeline, options: StudyOptions, design: StudyDesign, limits: Limits): StepChoice[] {
  const { timeStep } = options;
  if (timeStep === 'none' || timeline.times.length === 0) return [];
  if (timeStep === 'auto' && design.use === 'scanned') return scanStepChoices(timeline, limits, design.wantsDays);
  if (timeStep !== 'auto') return [{ step: timeStep, stepCount: stepCountOf(timeline, periodOf(timeStep, limits)) }];
  // A trend goes by the steps that hold points.
  if (design.time === 'for trends') return timeStepChoices(timeline, limits, { withinData: true });
  const filled = timeStepChoices(timeline, limits, { cycle: filterCycleOf(options) });
  const willDo = filled.length === 0 ? design.time !== 'yes' : filled[0].stepCount >= design.fewestSteps;
  return willDo ? filled : timeStepChoices(timeline, limits);
}

/** 1 where the average block holds just enough points. */
type Density = (combination: Combination) => number;

function combine(
  placeChoices: PlaceChoice[],
  stepChoices: StepChoice[],
  densityOf: Density,
  options: StudyOptions,
  design: StudyDesign,
): Combination {
  // A circle gathers as many places and steps as it needs.
  if (design.use === 'scanned') return { places: placeChoices[0], steps: stepChoices[0] };
  if (design.time === 'for trends')
    return { ...finestDense(placeChoices, [undefined], densityOf), steps: stepChoices[0] };
  const canDropTime = options.timeStep === 'auto' && design.time !== 'yes';
  return bestCombination(placeChoices, stepChoices, densityOf, canDropTime);
}

/** Larger cells are a fair price for better steps, or for any steps, as long as enough places are left. */
function bestCombination(
  placeChoices: PlaceChoice[],
  stepChoices: StepChoice[],
  densityOf: Density,
  canDropTime: boolean,
): Combination {
  const timeless = finestDense(placeChoices, [undefined], densityOf);
  if (stepChoices.length === 0) return timeless;
  const fewestPlaces = Math.min(FEWEST_PLACES_WITH_TIME, timeless.places.corePlaces);
  const willDo = (combination: Combination) =>
    densityOf(combination) >= 1 && combination.places.corePlaces >= fewestPlaces;

  const bestSteps = stepChoices.filter(({ isSecondBest }) => !isSecondBest);
  const withBestSteps = finestDense(placeChoices, bestSteps, densityOf);
  if (willDo(withBestSteps)) return withBestSteps;
  const withAnySteps = finestDense(placeChoices, stepChoices, densityOf);
  return willDo(withAnySteps) || !canDropTime ? withAnySteps : timeless;
}

/** The finest places, and with them the best step, that are dense enough. Failing that, whatever comes nearest. */
function finestDense(
  placeChoices: PlaceChoice[],
  stepChoices: (StepChoice | undefined)[],
  densityOf: Density,
): Combination {
  const combinations = placeChoices.flatMap((places) => stepChoices.map((steps) => ({ places, steps })));
  const denseEnough = combinations.find((combination) => densityOf(combination) >= 1);
  return denseEnough ?? combinations.reduce((best, other) => (densityOf(other) > densityOf(best) ? other : best));
}
