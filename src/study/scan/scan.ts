// The three scans: for outbreaks, for change and for risk. They differ in a score and a shuffle, and share the search.

import type { Places } from '../../analysis/cube/places.js';
import { sumOf } from '../../analysis/statistics/summaries.js';
import { failure, usageError } from '../../base/errors.js';
import { counted, figure, grouped, listed, quoted } from '../../base/phrases.js';
import { WHOLE_CASES_REMEDY } from '../../input/rows/validator.js';
import type { Context } from '../context.js';
import type { Study } from '../study.js';
import type { Summed } from '../sums.js';
import type { Compared } from './baselines.js';
import { ALARM_P, casesByPlace, FEWEST_CASES, scanSettingOf } from './cases.js';
import { bestCircles, CircleFinder, type Circles, type Listed, type ScoredCircle } from './circles.js';
import { type ComparedCircle, ComparisonScorer } from './comparison.js';
import { CylinderScorer } from './cylinders.js';
import {
  automaticRadiusKm,
  checkScannedCells,
  checkScanSize,
  costOfComparison,
  costOfOutbreaks,
  radiusText,
  type ScanCost,
} from './limits.js';
import { type Subject, shuffledP } from './shuffles.js';
import { type StratumOf, usualForWeekday, weekdayOfStep } from './weekdays.js';

/** A case's count has to fit a signed 32-bit number. */
const MOST_CASES = 2 ** 31 - 1;

/** How many others a place reaches with the automatic radius, before that is rounded up, which makes 18 about 30. */
const OTHERS_IN_REACH = { outbreak: 150, comparison: 18 };

export interface ScanRequest {
  /** In km. */
  maxRadius: number | 'auto';
  top: number;
  shuffles: number;
}

interface OutbreakRequest extends ScanRequest {
  maxSteps: number;
  recent: boolean;
  byWeekday: boolean;
}

export type Found<Circle = ScoredCircle> = Listed<Circle> & { p: number };

/** `first` and `last` are steps of the cube, both included. */
export type Outbreak = Found & { first: number; last: number };

export interface Scan<Finding> {
  findings: Finding[];
  /** As `--max-radius` takes it. */
  maxRadius: string;
}

export interface OutbreakScan extends Scan<Outbreak> {
  cases: number;
  maxSteps: number;
  stratumOf?: StratumOf;
}

interface Search<Circle> {
  /** The places that take part. The others here number them from 0. */
  scanned: number[];
  base: Float64Array;
  subject: Subject;
  cost: ScanCost;
  othersInReach: number;
  scorerOf(circles: Circles): (centre: number) => Circle | undefined;
}

async function search<Circle extends ScoredCircle>(
  context: Context,
  places: Places,
  { scanned, base, subject, cost, othersInReach, scorerOf }: Search<Circle>,
  { maxRadius, top, shuffles }: ScanRequest,
): Promise<Scan<Found<Circle>>> {
  const centres = Float64Array.from(scanned.flatMap((place) => places.centreOf(place)));
  const mostKm = maxRadius === 'auto' ? automaticRadiusKm(centres, othersInReach) : maxRadius;
  if (maxRadius === 'auto') context.chose([`--max-radius ${radiusText(mostKm)}`]);
  const finder = await CircleFinder.build(centres, base, mostKm);
  const estimatedSeconds = checkScanSize(context, cost, finder.estimateEntries(), shuffles);

  const circles = await finder.all(context.progress('laying the circles'));
  const best = await bestCircles(circles, centres, scorerOf(circles), top, context.progress('scoring the circles'));
  const scores = best.map(({ score }) => score);
  const pValues = await shuffledP(context, { setting: subject, circles, scores, shuffles, estimatedSeconds });
  const findings = best.map((circle, rank) => ({
    ...circle,
    centre: scanned[circle.centre],
    places: circle.places.map((place) => scanned[place]),
    radiusKm: figure(circle.radiusKm),
    p: pValues[rank],
  }));
  return { findings, maxRadius: radiusText(mostKm) };
}

/** The comparison has an entry for each of the `scanned` places. */
export function scanComparison(
  context: Context,
  { summed, places, scanned, comparison }: Compared,
  request: ScanRequest,
): Promise<Scan<Found<ComparedCircle>>> {
  checkCases(summed, comparison.cases, places.kind, scanned.length);
  const scorerOf = (circles: Circles) => {
    const scorer = new ComparisonScorer(comparison, circles);
    return (centre: number) => scorer.bestAround(centre);
  };
  const cost = costOfComparison(comparison);
  const othersInReach = OTHERS_IN_REACH.comparison;
  return search(
    context,
    places,
    { scanned, base: comparison.base, subject: comparison, cost, othersInReach, scorerOf },
    request,
  );
}

export async function scanForOutbreaks(
  context: Context,
  study: Study,
  request: OutbreakRequest,
): Promise<OutbreakScan> {
  const { cube } = study;
  const { places, stepCount } = cube;
  const { recent } = request;
  checkCases(study, cube.sums.values, places.kind, places.count);
  const maxSteps = Math.min(request.maxSteps, Math.floor(stepCount / 2));
  checkScannedCells(places.count, recent ? maxSteps : stepCount);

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
  const scorerOf = (circles: Circles) => {
    const scorer = new CylinderScorer(setting, circles);
    return (centre: number) => scorer.bestAround(cases, centre);
  };
  const scanned = Array.from({ length: places.count }, (_, place) => place);
  const cost = costOfOutbreaks(setting);
  const othersInReach = OTHERS_IN_REACH.outbreak;
  const { findings, maxRadius } = await search(
    context,
    places,
    { scanned, base: casesByPlace(setting), subject: setting, cost, othersInReach, scorerOf },
    request,
  );

  const outbreaks = findings.map(({ window, ...found }) => ({
    ...found,
    first: firstScanned + window.first,
    last: firstScanned + window.end - 1,
  }));
  if (!request.byWeekday) warnIfWeekly(context, study, outbreaks);
  return { findings: outbreaks, maxRadius, cases: setting.total, maxSteps, stratumOf };
}

function warnIfWeekly(context: Context, study: Study, outbreaks: Outbreak[]): void {
  const alarms = outbreaks.filter(({ p }) => p <= ALARM_P);
  const numbers = usualForWeekday(study, alarms).map((each) => String(outbreaks.indexOf(each) + 1));
  if (numbers.length === 0) return;
  context.warn(
    `the same days of every week are nearly as busy as in outbreak ${listed(numbers)}\n  To compare each day with its like, add --by-weekday`,
  );
}

function checkCases({ path, options }: Summed, values: Float64Array, kind: Places['kind'], placeCount: number): void {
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
  if (placeCount < 2) {
    const remedy = kind === 'cell' ? 'Use a smaller --cell-size.' : 'Give more zones.';
    throw failure(`${path}: all cases are in one place, so there is nothing to compare`, remedy);
  }
}
