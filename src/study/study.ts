// The cube that the user describes for the general statistics: any places and period.

import { blockSizesOf } from '../analysis/cube/blocks.js';
import { type CellSums, dividedBy, overAllSteps, type Series, stepRange } from '../analysis/cube/cell-sums.js';
import { buildCube } from '../analysis/cube/cube.js';
import { type Period, stepStart } from '../analysis/cube/period.js';
import { isoMinutes } from '../base/calendar.js';
import { checkSize, checkStepCount, checkVariation } from './checks.js';
import type { Context } from './context.js';
import { cubeStatistics } from './coverage.js';
import type { StudyDesign } from './design.js';
import { isPerArea, type StudyOptions } from './options.js';
import { type Limits, statedSteps } from './period.js';
import type { Layout } from './places/kind.js';
import type { StudyFacts } from './warnings/facts.js';
import { studyWarnings } from './warnings/warnings.js';

/** Who a study is for, and what was asked. */
export interface StudyBrief {
  context: Context;
  options: StudyOptions;
  design: StudyDesign;
}

export interface Study extends StudyFacts {
  /** As shown to the user. */
  path: string;
  /** The sums by the period's steps and before `--per`, whatever the cube made of them. */
  series: Series;
  divisorOf?(place: number): number;
  /** The period without its stray dates, where those were looked for. The cube may still hold them. */
  usualPeriod?: Limits;
  /** When a step of the cube starts; empty without time. */
  stepName(step: number): string;
  statistics: Record<string, unknown>;
  /** What a cell's value is, in words. */
  valueName: string;
}

interface Ingredients extends Pick<StudyFacts, 'coverage' | 'period' | 'isPolygonLayer'> {
  path: string;
  layout: Pick<Layout, 'placesOf' | 'divisorOf' | 'statistics'>;
  sums: CellSums;
}

export async function assembleStudy(
  { context, options, design }: StudyBrief,
  ingredients: Ingredients,
): Promise<Study> {
  const { path, layout, sums, coverage, period, isPolygonLayer } = ingredients;
  const scoredPeriod = design.time === 'for trends' ? undefined : period;
  const { first, stepCount } = stepsOf(sums, scoredPeriod);
  checkStepCount(path, stepCount, design, options);
  const places = await layout.placesOf(sums);
  checkSize(places.count, stepCount, scoredPeriod && coverage);

  const divisorOf = layout.divisorOf?.bind(layout, places);
  const scoredSums = period === scoredPeriod ? sums : overAllSteps(sums);
  const values = divisorOf ? dividedBy(scoredSums, (series) => divisorOf(places.placeOfSeries(series))) : scoredSums;
  const cube = buildCube(places, values, first, stepCount);
  if (design.use !== 'scanned') checkVariation(path, cube);

  const stepName: Study['stepName'] = scoredPeriod ? stepNamer(scoredPeriod, first) : () => '';
  const study: Study = {
    path,
    options,
    design,
    cube,
    series: sums,
    divisorOf,
    blockSizes: blockSizesOf(places),
    coverage,
    period,
    isPolygonLayer,
    stepName,
    statistics: {
      points: coverage.kept,
      outsideBounds: coverage.outsideArea,
      outsidePeriod: coverage.outsidePeriod,
      ...layout.statistics,
      start: stepName(0),
      ...cubeStatistics(cube),
      fdr: options.fdr,
    },
    valueName: valueNameOf(options),
  };
  for (const warning of studyWarnings(study)) context.warn(warning);
  return study;
}

function stepsOf(sums: Series, period: Period | undefined): { first: number; stepCount: number } {
  if (!period) return { first: 0, stepCount: 1 };
  const [firstOccupied, lastOccupied] = stepRange(sums.steps);
  const { first = firstOccupied, last = lastOccupied } = statedSteps(period);
  return { first, stepCount: last - first + 1 };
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
