// The radius of sites, the grid on which their centres are sought, and the time that divides the points for the check.

import type { Grid } from '../analysis/cube/grid.js';
import { stepStart, type TimeStep } from '../analysis/cube/period.js';
import { KM_PER_DEGREE, normalised } from '../analysis/geometry/geometry.js';
import { sumOf } from '../analysis/statistics/summaries.js';
import type { Footprint } from '../analysis/survey/footprint.js';
import type { Survey } from '../analysis/survey/survey.js';
import { calendarUnitOf, countPerStep, type Timeline } from '../analysis/survey/timeline.js';
import { lengthText } from '../base/phrases.js';
import type { Context } from './context.js';
import type { StudyInput } from './open.js';
import type { Timing } from './period.js';
import { gridOf } from './places.js';
import { chosenFlags, learntFrom, type Scale, surveyOf } from './scale.js';

const ROUND_RADII_KM = [0.025, 0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 25, 50, 100, 250, 500, 1000];
const CITY_RADIUS_KM = 0.1;
/** How many radii the middle of the points is wide. Between these two, the radius is a city's. */
const RADII_ACROSS = { fewest: 10, most: 600 };
/** And beyond a city, about this many. */
const RADII_ACROSS_REGION = 300;
/** The radius is widened until so many squares of a circle's width hold so many points each. */
const FULLEST = { squares: 10, points: 4 };

/** Every position is tried as a centre, unless they are more than this, or more pairs of them are within reach. */
const MOST_POSITIONS = 1_000_000;
const MOST_PAIRS = 3e8;
const CELLS_PER_RADIUS = { few: 16, many: 3 };
const SMALLEST_CELL_KM = 0.0002;

const EARLY_SHARE = { wanted: 2 / 3, least: 0.4, most: 0.9 };
/** In seconds. All dates lie within one such step of the division, and `UNDATED` does not. */
const AGE = 5e10;

/** Divides the points into the early ones, in step -1, and the late ones, in step 0. */
export interface Division {
  steps: TimeStep;
  /** How long each part is, in seconds. */
  early: number;
  late: number;
}

export interface SiteScale extends Scale {
  ground: Grid;
  radiusKm: number;
  /** Missing where the times allow none. */
  division?: Division;
}

export async function scaleForSites(context: Context, input: StudyInput, radius: number | 'auto'): Promise<SiteScale> {
  const { options } = input;
  const surveyed = await surveyOf(context, input);
  const { from, to } = surveyed?.usualPeriod ?? options;
  const timing: Timing = { timeStep: 'none', from, to };
  const clip = input.bounds && normalised(input.bounds);
  // With nothing to go by, summing the points is what tells why there are none.
  if (!surveyed?.footprint) return { input, timing, ground: { ...gridOf('none', input), clip }, radiusKm: 0 };

  const { survey, footprint, timeline } = surveyed;
  const gridOfSize = (km: number) => gridOf({ metric: 'great circle', length: km }, input, footprint);
  const radiusKm = radius === 'auto' ? automaticRadiusKm(footprint, gridOfSize) : radius;
  const cellKm = cellKmFor(radiusKm, survey, footprint, gridOfSize);
  const ground = { ...(cellKm < SMALLEST_CELL_KM ? gridOf('none', input) : gridOfSize(cellKm)), clip };

  const flags = chosenFlags(options, undefined, timing);
  if (radius === 'auto') flags.unshift(`--radius ${lengthText(radiusKm)}`);
  context.chose(flags);
  const division = divisionOf(timeline);
  return { ...learntFrom(surveyed), input, timing, ground, radiusKm, division, chosen: flags.join(' ') };
}

function automaticRadiusKm(footprint: Footprint, gridOfSize: (km: number) => Grid): number {
  const { spanKm, points } = footprint;
  const atLeast = (km: number) => ROUND_RADII_KM.find((round) => round >= km) ?? km;
  const widest = ROUND_RADII_KM.findLast((km) => km <= spanKm / RADII_ACROSS.fewest) ?? ROUND_RADII_KM[0];
  const isRegion = spanKm > RADII_ACROSS.most * CITY_RADIUS_KM;
  const usual = isRegion ? atLeast(spanKm / RADII_ACROSS_REGION) : Math.min(widest, CITY_RADIUS_KM);

  const squares = Math.min(FULLEST.squares, Math.ceil(points / (5 * FULLEST.points)));
  const holdsEnough = (km: number) =>
    footprint.fullestCells(gridOfSize(2 * km), 'points')[squares - 1] >= FULLEST.points;
  const full = ROUND_RADII_KM.find((km) => km >= usual && (km >= widest || holdsEnough(km))) ?? usual;
  return atLeast(Math.max(full, (footprint.rounding() ?? 0) * KM_PER_DEGREE));
}

/** 0 for the positions themselves. */
function cellKmFor(radiusKm: number, survey: Survey, footprint: Footprint, gridOfSize: (km: number) => Grid): number {
  // Wider bins do not tell how many positions they hold.
  const binsArePositions = survey.shift === 0;
  if (!binsArePositions && survey.points > MOST_POSITIONS) return radiusKm / CELLS_PER_RADIUS.many;
  if (radiusKm === 0) return 0;
  const squares = footprint.fullestCells(gridOfSize(2 * radiusKm), binsArePositions ? 'bins' : 'points');
  return sumOf(squares.map((positions) => positions ** 2)) > MOST_PAIRS ? radiusKm / CELLS_PER_RADIUS.few : 0;
}

function divisionOf(timeline: Timeline): Division | undefined {
  const { times } = timeline;
  if (times.length < 2) return undefined;
  const unit = calendarUnitOf(timeline);
  const { steps, counts } = countPerStep(timeline, unit);

  const total = sumOf(counts);
  const miss = (share: number) => Math.abs(share - EARLY_SHARE.wanted);
  let best = { step: 0, share: 0 };
  for (let index = 1, earlier = counts[0]; index < steps.length; earlier += counts[index++]) {
    if (miss(earlier / total) < miss(best.share)) best = { step: steps[index], share: earlier / total };
  }
  if (best.share < EARLY_SHARE.least || best.share > EARLY_SHARE.most) return undefined;

  const origin = stepStart(unit, best.step);
  return {
    steps: { unit: 'seconds', length: AGE, origin },
    early: origin - stepStart(unit, steps[0]),
    late: stepStart(unit, steps[steps.length - 1] + 1) - origin,
  };
}
