// A study's cells, steps and period. What is left to `auto` is chosen from a survey of the whole input, in one way for
// cells that are scored, one for areas, and one for a scan.

import type { BusyPart } from '../analysis/cube/binning.js';
import { averageBlock, measureBlocks, ONE_STEP, type TimeWindow } from '../analysis/cube/blocks.js';
import type { CellSums } from '../analysis/cube/cell-sums.js';
import type { Grid } from '../analysis/cube/grid.js';
import type { TimeStep } from '../analysis/cube/period.js';
import { type Distance, KM_PER_DEGREE } from '../analysis/geometry/geometry.js';
import { LEAST_DENSE_BLOCK } from '../analysis/statistics/exact-test.js';
import { Footprint, type Occupancy } from '../analysis/survey/footprint.js';
import { findStrayDates } from '../analysis/survey/stray-dates.js';
import type { Survey } from '../analysis/survey/survey.js';
import { resolutionOf, spanOfTimes, type Timeline, timelineOf, within } from '../analysis/survey/timeline.js';
import { usageError } from '../base/errors.js';
import { orWord, readAs } from '../base/options.js';
import { quoted } from '../base/phrases.js';
import { distance } from '../input/syntax.js';
import {
  type CellLimits,
  COMPARED_CELLS,
  cellSizeChoices,
  JOINED_CELLS,
  type PlaceChoice,
  SCANNED_CELLS,
  SHOWN_CELLS,
} from './cell-sizes.js';
import { checkSize } from './checks.js';
import type { Context } from './context.js';
import { endOfFeed } from './feed.js';
import { reopenFor, type StudyInput } from './open.js';
import { type BlockRule, isPerArea, type StudyOptions } from './options.js';
import {
  dateText,
  filterCycleOf,
  type Limits,
  periodOf,
  statedSteps,
  stepCountOf,
  stepText,
  type Timing,
} from './period.js';
import { emptyCellsOf, type Ground, gridOf, leastPlacesOf, placesWithBlocks } from './places.js';
import { type StepChoice, scanStepChoices, timeStepChoices } from './time-steps.js';

/** A survey only estimates the average block, and less well once its bins have been widened. */
const BLOCK_MARGIN = { finestBins: 1.03, widerBins: 1.2 };
/** Time is not worth having fewer places than this. */
const FEWEST_PLACES_WITH_TIME = 150;
/** Up to this many positions are scanned as they are. */
const MOST_POSITIONS = 2000;
/** Where a survey found no point to choose by. */
const ANY_SIZE = '1km';

export interface Scale {
  input: StudyInput;
  ground: Ground;
  timing: Timing;
  /** These are known after a survey: the flags that give this scale without `auto`, and where most points lie. */
  chosen?: string;
  busy?: BusyPart;
  /** The period without its stray dates. `timing` may still hold them. */
  usualPeriod?: Limits;
  survey?: Survey;
  /** The cells of a study area that is no box, which are places even if they hold nothing. */
  emptyCells?: CellSums;
}

export interface Surveyed {
  survey: Survey;
  /** Missing where the places are zones. */
  footprint?: Footprint;
  usualPeriod: Limits;
  /** Of that period. */
  timeline: Timeline;
}

interface Choice {
  /** As `--cell-size` takes it. Missing where there was nothing to choose. */
  cellSize?: string;
  /** Missing where all is one step. */
  step?: TimeStep;
  limits: Limits;
}

/** For a cube whose blocks are to hold enough points. A task that needs several steps cannot do without time. */
export async function scaleForCells(
  context: Context,
  input: StudyInput,
  window: TimeWindow,
  fewestSteps = 1,
): Promise<Scale> {
  const { options } = input;
  const choose = async (surveyed: Surveyed) => {
    const placeChoices = await placeChoicesOf(context, input, surveyed, SHOWN_CELLS);
    const stepChoices = cellStepChoices(surveyed, options, fewestSteps);
    const canDropTime = options.timeStep === 'auto' && fewestSteps === 1;
    const { places, steps } = bestCombination(
      placeChoices,
      stepChoices,
      densityIn(surveyed.survey, window),
      canDropTime,
    );
    if (stepChoices.length > 0 && !steps) {
      context.note('the points are too few to divide by both place and time, so all of them are one step');
    }
    return { cellSize: places.cellSize, step: steps?.step, limits: options.auto ? surveyed.usualPeriod : options };
  };
  const scale = await withStudyArea(
    await (leavesChoice(input) ? chosenScale(context, input, choose) : givenScale(context, input)),
  );
  checkSize(leastPlacesOf(scale.ground), statedStepCount(scale));
  return scale;
}

/** For a cube of one step. Its time steps serve only for trends, which go by the steps that hold points. */
export async function scaleForAreas(context: Context, input: StudyInput): Promise<Scale> {
  const { options } = input;
  const choose = async (surveyed: Surveyed) => {
    const { survey, timeline, usualPeriod } = surveyed;
    const placeChoices = await placeChoicesOf(context, input, surveyed, JOINED_CELLS);
    const { places } = finestDense(placeChoices, [undefined], densityIn(survey, ONE_STEP));
    const [steps] = timeStepChoices(timeline, usualPeriod, { withinData: true });
    return { cellSize: places.cellSize, step: steps?.step, limits: options.auto ? usualPeriod : options };
  };
  const scale = await withStudyArea(
    await (leavesChoice(input) ? chosenScale(context, input, choose) : givenScale(context, input)),
  );
  checkSize(leastPlacesOf(scale.ground), 1);
  return scale;
}

/** A circle gathers as many places and steps as it needs, so both are as fine as can be afforded. */
export async function scaleForScan(
  context: Context,
  input: StudyInput,
  { recent, byWeekday }: Record<'recent' | 'byWeekday', boolean>,
): Promise<Scale> {
  const choose = async (surveyed: Surveyed) => {
    const { timeline, usualPeriod } = surveyed;
    const [steps] = timeline.times.length > 0 ? scanStepChoices(timeline, usualPeriod, recent || byWeekday) : [];
    return { cellSize: scannedCellSize(input, surveyed, SCANNED_CELLS), step: steps?.step, limits: usualPeriod };
  };
  const scale = await chosenScale(context, input, choose, recent);
  checkSize(input.zoning?.zones.length ?? 1, statedStepCount(scale));
  return scale;
}

/** For cases against a base. `limitsOf` may keep dates that look stray. */
export async function scaleForComparison(
  context: Context,
  input: StudyInput,
  limitsOf = (usualPeriod: Limits) => usualPeriod,
): Promise<Scale> {
  const choose = async (surveyed: Surveyed) => ({
    cellSize: scannedCellSize(input, surveyed, COMPARED_CELLS),
    limits: limitsOf(surveyed.usualPeriod),
  });
  return chosenScale(context, input, choose);
}

function scannedCellSize(input: StudyInput, { survey, footprint }: Surveyed, limits: CellLimits): string | undefined {
  if (!footprint || input.options.cellSize !== 'auto') return undefined;
  if (survey.shift === 0 && survey.bins.counts.length <= MOST_POSITIONS) return 'none';
  const [finest] = cellSizeChoices(footprint, (size) => footprint.occupancyOf(gridOf(size, input, footprint)), limits);
  return finest.cellSize;
}

function leavesChoice({ options, zoning }: StudyInput): boolean {
  return Boolean(options.auto) || options.timeStep === 'auto' || (options.cellSize === 'auto' && !zoning);
}

async function givenScale(context: Context, input: StudyInput): Promise<Scale> {
  const { cellSize, timeStep = 'none', from, to } = input.options;
  // Such cells are square at the latitude of all the points, which the first rows need not show.
  const isLength = typeof cellSize === 'object' && cellSize.metric === 'great circle';
  const surveyed = isLength && !input.bounds && !input.zoning ? await surveyOf(context, input) : undefined;
  return {
    input,
    ground: groundOf(input, surveyed?.footprint),
    timing: { timeStep: timeStep === 'auto' ? 'none' : timeStep, from, to },
    busy: surveyed && learntFrom(surveyed).busy,
  };
}

/** Polygons take the place of the box around them. */
async function withStudyArea(scale: Scale): Promise<Scale> {
  const { input, ground } = scale;
  if (!input.area || ground.kind !== 'grid') return scale;
  return { ...scale, ground: { ...ground, box: undefined }, emptyCells: await emptyCellsOf(input.area, ground) };
}

function groundOf(input: StudyInput, footprint?: Footprint, chosenSize = ANY_SIZE): Ground {
  const { cellSize = 'auto', per } = input.options;
  if (input.zoning) return input.zoning;
  if (per !== undefined && !isPerArea(per)) {
    throw usageError(
      `--per ${quoted(per)} is a property of zones, and ${input.points.path} holds points`,
      'Give --zones, or --per area.',
    );
  }
  return gridOf(
    cellSize === 'auto' ? readAs(orWord(distance, 'none'), '--cell-size', chosenSize) : cellSize,
    input,
    footprint,
  );
}

/** 1, unless --from and --to are both given. */
function statedStepCount({ input, timing }: Scale): number {
  if (!input.points.rules.time || timing.timeStep === 'none') return 1;
  const { first, last } = statedSteps(periodOf(timing.timeStep, timing));
  return first === undefined || last === undefined ? 1 : last - first + 1;
}

/** With `watchesEnd`, the last step is what matters, however little of it the data covers yet. */
async function chosenScale(
  context: Context,
  opened: StudyInput,
  choose: (surveyed: Surveyed) => Promise<Choice>,
  watchesEnd = false,
): Promise<Scale> {
  const { options } = opened;
  const surveyed = await surveyOf(context, opened, watchesEnd);
  if (!surveyed) {
    // With nothing to go by, summing the points is what tells why there are none.
    const timing: Timing = { timeStep: 'none', from: options.from, to: options.to };
    const input = options.timeStep === undefined ? opened : await reopenFor(context, opened, timing);
    return { input, ground: groundOf(input), timing, chosen: '' };
  }

  const { cellSize, step, limits } = await choose(surveyed);
  const timeStep = options.timeStep === 'auto' ? (step ?? 'none') : (options.timeStep ?? 'none');
  const timing = { timeStep, from: limits.from, to: limits.to };

  const flags = chosenFlags(options, cellSize, timing);
  context.chose(flags);
  const input = options.timeStep === undefined ? opened : await reopenFor(context, opened, timing);
  return {
    ...learntFrom(surveyed),
    input,
    ground: groundOf(input, surveyed.footprint, cellSize),
    timing,
    chosen: flags.join(' '),
  };
}

/** Nothing, if no point is within the bounds and the period. */
export async function surveyOf(
  context: Context,
  { options, points, zoning, bounds }: StudyInput,
  watchesEnd = false,
): Promise<Surveyed | undefined> {
  const period = points.rules.time ? periodOf('none', options) : undefined;
  const survey = await context.inTurn(points.survey({ bounds, zones: zoning?.space, period }));
  if (survey.points === 0) return undefined;
  const allTimes = timelineOf(survey);
  const usualPeriod = withoutStrayDates(allTimes, options);
  if (watchesEnd && options.to === undefined)
    usualPeriod.to = endOfFeed(context, within(allTimes, { from: usualPeriod.from }));
  const footprint = zoning ? undefined : new Footprint(survey);
  return { survey, footprint, usualPeriod, timeline: within(allTimes, usualPeriod) };
}

/** What a survey adds to a scale. */
export function learntFrom(surveyed: Surveyed): Pick<Scale, 'survey' | 'busy' | 'usualPeriod'> {
  const { survey, footprint, timeline, usualPeriod } = surveyed;
  const busy = footprint && { points: survey.points, area: footprint.core, times: spanOfTimes(timeline) };
  return { survey, busy, usualPeriod };
}

export function chosenFlags(
  options: StudyOptions,
  cellSize: string | undefined,
  { timeStep, from, to }: Timing,
): string[] {
  const flags: string[] = [];
  if (cellSize) flags.push(`--cell-size ${cellSize}`);
  if (options.timeStep === 'auto') flags.push(`--time-step ${stepText(timeStep)}`);
  if (from !== undefined && options.from === undefined) flags.push(`--from ${dateText(from)}`);
  if (to !== undefined && options.to === undefined) flags.push(`--to ${dateText(to)}`);
  return flags;
}

/** An end that the user has set stays where it is. */
function withoutStrayDates(timeline: Timeline, { from, to }: Limits): Limits {
  const strays = timeline.times.length > 0 ? findStrayDates(timeline, resolutionOf(timeline)) : undefined;
  return { from: from ?? strays?.from, to: to ?? strays?.to };
}

/** Finest first. */
async function placeChoicesOf(
  context: Context,
  input: StudyInput,
  { footprint }: Surveyed,
  limits: CellLimits,
): Promise<PlaceChoice[]> {
  const { cellSize = 'auto', block = 'queen' } = input.options;
  if (!footprint) {
    const none = new Int32Array(0);
    const places = await placesWithBlocks(context, groundOf(input), { x: none, y: none }, block);
    const { mean } = measureBlocks(places, ONE_STEP);
    return [{ places: places.count, corePlaces: places.count, meanBlockSize: mean, isolatedShare: 0, hotShare: 0 }];
  }
  const occupancyOf = (size: Distance | 'none') => {
    const grid = gridOf(size, input, footprint);
    return withBlockRule(footprint.occupancyOf(grid), grid, block);
  };
  return cellSize === 'auto' ? cellSizeChoices(footprint, occupancyOf, limits) : [occupancyOf(cellSize)];
}

/** A survey counts the places of 3×3 blocks. Any other block is taken to be as full as those are. */
function withBlockRule(occupancy: Occupancy, { sizeY }: Grid, rule: BlockRule): Occupancy {
  if (rule === 'queen') return occupancy;
  if (rule !== 'rook' && 'nearest' in rule) return { ...occupancy, meanBlockSize: 1 + rule.nearest };
  const neighbours = rule === 'rook' ? 4 : Math.max(0, Math.PI * (rule.withinKm / (sizeY * KM_PER_DEGREE)) ** 2 - 1);
  return { ...occupancy, meanBlockSize: 1 + ((occupancy.meanBlockSize - 1) * neighbours) / 8 };
}

/** Best first. */
function cellStepChoices(
  { timeline, usualPeriod }: Surveyed,
  options: StudyOptions,
  fewestSteps: number,
): StepChoice[] {
  const { timeStep = 'none' } = options;
  if (timeStep === 'none' || timeline.times.length === 0) return [];
  if (timeStep !== 'auto')
    return [{ step: timeStep, stepCount: stepCountOf(timeline, periodOf(timeStep, usualPeriod)) }];
  const filled = timeStepChoices(timeline, usualPeriod, { cycle: filterCycleOf(options) });
  const willDo = (filled[0]?.stepCount ?? 1) >= fewestSteps;
  return willDo ? filled : timeStepChoices(timeline, usualPeriod);
}

interface Combination {
  places: PlaceChoice;
  /** Missing where all is one step. */
  steps?: StepChoice;
}

/** 1 where the average block holds just enough points. */
type Density = (combination: Combination) => number;

function densityIn({ points, shift }: Survey, window: TimeWindow): Density {
  const wantedBlock = LEAST_DENSE_BLOCK * (shift === 0 ? BLOCK_MARGIN.finestBins : BLOCK_MARGIN.widerBins);
  return ({ places, steps }) =>
    averageBlock(points, places.places, steps?.stepCount ?? 1, places.meanBlockSize, window) / wantedBlock;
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
