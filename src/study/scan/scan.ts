// From a study to its outbreaks.

import { sumOf } from '../../analysis/statistics/summaries.js';
import { failure, usageError } from '../../base/errors.js';
import { counted, grouped, listed, quoted } from '../../base/phrases.js';
import { WHOLE_CASES_REMEDY } from '../../input/rows/validator.js';
import type { Context } from '../context.js';
import type { Study } from '../study.js';
import { ALARM_P, FEWEST_CASES, scanSettingOf } from './cases.js';
import { CircleFinder, findOutbreaks, placesOfCylinder, radiusKmOf } from './circles.js';
import { automaticRadiusKm, checkScannedCells, checkScanSize } from './limits.js';
import { shuffledP } from './shuffles.js';
import { type StratumOf, usualForWeekday, weekdayOfStep } from './weekdays.js';

/** A case's count has to fit a signed 32-bit number. */
const MOST_CASES = 2 ** 31 - 1;

interface ScanRequest {
  /** In km. */
  maxRadius: number | 'auto';
  maxSteps: number;
  top: number;
  shuffles: number;
  recent: boolean;
  byWeekday: boolean;
}

export interface Outbreak {
  centre: number;
  places: number[];
  radiusKm: number;
  /** Steps of the cube, both included. */
  first: number;
  last: number;
  cases: number;
  expected: number;
  score: number;
  p: number;
}

export interface Scan {
  outbreaks: Outbreak[];
  cases: number;
  maxRadiusKm: number;
  maxSteps: number;
  stratumOf?: StratumOf;
}

export async function scanStudy(context: Context, study: Study, request: ScanRequest): Promise<Scan> {
  const { cube } = study;
  const { places, stepCount } = cube;
  const { recent, shuffles } = request;
  checkCases(study);
  const maxSteps = Math.min(request.maxSteps, Math.floor(stepCount / 2));
  const scannedSteps = recent ? maxSteps : stepCount;
  checkScannedCells(places.count, scannedSteps);

  const stratumOf = request.byWeekday ? weekdayOfStep(study) : undefined;
  if (request.byWeekday && !stratumOf) {
    throw usageError(
      '--by-weekday needs steps that lie within one day',
      'If the data has whole dates, give --time-step 1d.',
    );
  }
  const { setting, cases, firstScanned } = scanSettingOf(cube, {
    longestWindow: maxSteps,
    reachesEnd: recent,
    stratumOf,
  });
  const centres = new Float64Array(2 * places.count);
  for (let place = 0; place < places.count; place++) centres.set(places.centreOf(place), 2 * place);
  const maxRadiusKm = request.maxRadius === 'auto' ? automaticRadiusKm(centres) : request.maxRadius;
  const finder = await CircleFinder.build(centres, setting, maxRadiusKm);
  const windows = recent ? maxSteps : maxSteps * (stepCount - (maxSteps - 1) / 2);
  const size = {
    places: places.count,
    scannedSteps,
    windows,
    cases: setting.total,
    entries: finder.estimateEntries(),
    shuffles,
  };
  const estimatedSeconds = checkScanSize(context, size);

  const circles = await finder.all(context.progress('laying the circles'));
  const cylinders = await findOutbreaks(
    setting,
    circles,
    cases,
    centres,
    request.top,
    context.progress('scoring the circles'),
  );
  const scores = cylinders.map(({ score }) => score);
  const pValues = await shuffledP(context, { setting, circles, scores, shuffles, estimatedSeconds });
  const outbreaks = cylinders.map((cylinder, rank) => ({
    centre: cylinder.centre,
    places: [...placesOfCylinder(circles, cylinder)],
    radiusKm: Number(radiusKmOf(circles, centres, cylinder).toFixed(6)),
    first: firstScanned + cylinder.window.first,
    last: firstScanned + cylinder.window.end - 1,
    cases: cylinder.cases,
    expected: cylinder.expected,
    score: cylinder.score,
    p: pValues[rank],
  }));
  if (!request.byWeekday) warnIfWeekly(context, study, outbreaks);
  return { outbreaks, cases: setting.total, maxRadiusKm, maxSteps, stratumOf };
}

function warnIfWeekly(context: Context, study: Study, outbreaks: Outbreak[]): void {
  const alarms = outbreaks.filter(({ p }) => p <= ALARM_P);
  const numbers = usualForWeekday(study, alarms).map((each) => String(outbreaks.indexOf(each) + 1));
  if (numbers.length === 0) return;
  context.warn(
    `the same days of every week are nearly as busy as in outbreak ${listed(numbers)}\n  To compare each day with its like, add --by-weekday`,
  );
}

function checkCases({ path, cube, options }: Study): void {
  const { values } = cube.sums;
  const odd = values.find((value) => value < 0 || !Number.isInteger(value));
  if (odd !== undefined) {
    throw failure(
      `${path}: --weight ${quoted(options.weight ?? '')} comes to ${odd} in one place and step`,
      WHOLE_CASES_REMEDY,
    );
  }
  const total = sumOf(values);
  if (total > MOST_CASES)
    throw failure(`${path} has over ${grouped(MOST_CASES)} cases`, 'Narrow it with --from and --to.');
  if (total < FEWEST_CASES) throw failure(`${path} has ${counted(total, 'case')}, so there is nothing to scan`);
  if (cube.places.count < 2) {
    const remedy = cube.places.kind === 'cell' ? 'Use a smaller --cell-size.' : 'Give more zones.';
    throw failure(`${path}: all cases are in one place, so there is nothing to compare`, remedy);
  }
}
