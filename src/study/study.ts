// From a study's sums to a cube of places by steps.

import type { Span } from '../analysis/cube/blocks.js';
import { dividedBy, overAllSteps, type Series, stepRange } from '../analysis/cube/cell-sums.js';
import { buildCube, type Cube } from '../analysis/cube/cube.js';
import { type Period, stepStart } from '../analysis/cube/period.js';
import type { Places } from '../analysis/cube/places.js';
import { isoMinutes } from '../base/calendar.js';
import { failure } from '../base/errors.js';
import { counted } from '../base/phrases.js';
import { checkSize } from './checks.js';
import { isPerArea, type StudyOptions } from './options.js';
import { statedSteps } from './period.js';
import type { Summed } from './sums.js';

export interface Study extends Summed {
  cube: Cube;
  /** What `--per` divides a place's value by. */
  divisorOf?(place: number): number;
  /** When a step of the cube starts; empty without time. */
  stepName(step: number): string;
  /** What a cell's value is, in words. */
  valueName: string;
}

export function studyOf(summed: Summed, places: Places): Study {
  return withCube(summed, places, summed.series, summed.period);
}

/** With all steps as one. */
export function studyOfWholePeriod(summed: Summed, places: Places): Study {
  return withCube(summed, places, summed.period ? overAllSteps(summed.series) : summed.series, undefined);
}

function withCube(summed: Summed, places: Places, sums: Series, period: Period | undefined): Study {
  const { first, end } = stepsOf(sums, period);
  checkSize(places.count, end - first, period && summed.coverage);
  const divisorOf = divisorFinder(summed, places);
  const values = divisorOf ? dividedBy(sums, (series) => divisorOf(places.placeOfSeries(series))) : sums;
  return {
    ...summed,
    cube: buildCube(places, values, first, end - first),
    divisorOf,
    stepName: period ? stepNamer(period, first) : () => '',
    valueName: valueNameOf(summed.options),
  };
}

/** `purpose` is such as "a trend". */
export function checkStepCount({ path, options, series, period }: Summed, purpose: string, fewest: number): void {
  const { first, end } = stepsOf(series, period);
  if (end - first >= fewest) return;
  throw failure(
    `${path}: ${purpose} needs at least ${fewest} steps, and the data covers ${counted(end - first, 'step')}`,
    options.timeStep === 'auto'
      ? 'Its times allow no shorter step. Give a longer period, or use hotspotanalysis.'
      : 'Add --time-step auto, or give a longer period.',
  );
}

function stepsOf(sums: Series, period: Period | undefined): Span {
  if (!period) return { first: 0, end: 1 };
  const [firstOccupied, lastOccupied] = stepRange(sums.steps);
  const { first = firstOccupied, last = lastOccupied } = statedSteps(period);
  return { first, end: last + 1 };
}

function divisorFinder({ ground, options }: Summed, places: Places): Study['divisorOf'] {
  if (options.per === undefined) return undefined;
  const divisors = ground.kind === 'zoning' ? ground.divisors : undefined;
  return (place) => divisors?.[place] ?? places.km2Of(place);
}

function valueNameOf({ weight = 'points', per }: StudyOptions): string {
  if (per === undefined) return weight;
  return `${weight} per ${isPerArea(per) ? 'km²' : per}`;
}

/** A result may name each step thousands of times, and a date is slow to write. */
function stepNamer(period: Period, firstStep: number): Study['stepName'] {
  const names = new Map<number, string>();
  return (step) => {
    const name = names.get(step) ?? isoMinutes(stepStart(period, firstStep + step));
    names.set(step, name);
    return name;
  };
}

/** For the summary. `ofScoring` are the task's own figures about the cube. */
export function studyStatistics(study: Study, ofScoring: object = {}) {
  const { cube, stepName } = study;
  const { chosen, ...ofCoverage } = coverageStatistics(study);
  return {
    ...ofCoverage,
    start: stepName(0),
    ...sizeStatistics(cube),
    ...ofScoring,
    chosen,
  };
}

export function coverageStatistics({ coverage, ground, chosen }: Summed) {
  return {
    points: coverage.kept,
    outsideBounds: coverage.outsideArea,
    outsidePeriod: coverage.outsidePeriod,
    ...(ground.kind === 'grid' ? { cellSize: [ground.sizeX, ground.sizeY] } : { zones: ground.zones.length }),
    chosen,
  };
}

export function sizeStatistics({ cellCount, places, stepCount, sums }: Cube) {
  return { cells: cellCount, places: places.count, steps: stepCount, occupiedCells: sums.values.length };
}
