// The sums of a study's points by place and step, or the values of its polygons.

import { type Coverage, emptyCoverage } from '../analysis/cube/binning.js';
import { type CellSums, mergeCellSums } from '../analysis/cube/cell-sums.js';
import type { Period, TimeStep } from '../analysis/cube/period.js';
import type { Rectangle } from '../analysis/geometry/geometry.js';
import { sumOf } from '../analysis/statistics/summaries.js';
import { failure, type HotspotError } from '../base/errors.js';
import { nameOf, type OptionSet } from '../base/options.js';
import { counted, listed } from '../base/phrases.js';
import type { PointSet } from '../engine/engine.js';
import { looksNumeric } from '../input/columns/values/number.js';
import { inputOptions } from '../input/options.js';
import { textOf, type Warn } from '../input/zones/features.js';
import type { ZoneFile } from '../input/zones/file.js';
import { meetingFilters, totalFinder, withoutLacking } from '../input/zones/properties.js';
import { resolveProperty, spaceOf, type Zone, zonesOf } from '../input/zones/zones.js';
import type { Context } from './context.js';
import { checkSomeInPeriod, noteOutsidePeriod, reportOutsideBounds, reportUnmatched } from './coverage.js';
import { type PolygonInput, type Zoning, zoningOf } from './open.js';
import { blockStepsOption, type StudyOptions, studyOptions } from './options.js';
import { periodOf } from './period.js';
import type { Scale } from './scale.js';

export interface Summed extends Pick<Scale, 'ground' | 'chosen' | 'usualPeriod' | 'survey'> {
  /** As shown to the user. */
  path: string;
  options: StudyOptions;
  /** By the period's steps and before `--per`, whatever a cube makes of them. */
  series: CellSums;
  coverage: Coverage;
  /** Missing where all is one step. */
  period?: Period;
  /** The points that were summed, with their times and `--bounds`. Missing for a layer of polygons. */
  source?: { points: PointSet; times?: Period; bounds?: Rectangle };
}

/** `steps` are for a task whose own steps do not start at `--from`. */
export async function sumPoints(context: Context, scale: Scale, steps?: TimeStep): Promise<Summed> {
  const { input, ground, timing, busy, chosen, usualPeriod, survey, emptyCells } = scale;
  const { points, options } = input;
  const time = points.rules.time ? { ...periodOf(timing.timeStep, timing), ...steps } : 'none';
  const space = ground.kind === 'grid' ? ground : ground.space;
  const { sums, ...coverage } = await context.inTurn(points.sumCells({ space, time, busy }));

  coverage.outsideArea += points.tally.outside;
  checkSomeInPeriod(points.path, coverage);
  if (ground.kind === 'grid') reportOutsideBounds(context, points, coverage);
  else reportUnmatched(context, points, ground, coverage);
  noteOutsidePeriod(context, coverage, options, timing);
  const times = time === 'none' ? undefined : time;
  const period = steps || timing.timeStep !== 'none' ? times : undefined;
  const source = { points, times, bounds: input.bounds };
  const series = emptyCells ? mergeCellSums([sums, emptyCells]) : sums;
  return { path: points.path, options, ground, series, coverage, period, chosen, usualPeriod, survey, source };
}

/** The sums of other points, on the same ground and over the same times. */
export async function sumAlike(context: Context, summed: Summed, points: PointSet): Promise<Summed> {
  const { ground, source } = summed;
  const space = ground.kind === 'grid' ? ground : ground.space;
  const { sums, ...coverage } = await context.inTurn(points.sumCells({ space, time: source?.times ?? 'none' }));
  return { ...summed, series: sums, coverage, source: { ...source, points } };
}

/** A layer of polygons given as the input is its own zones, with one value each. */
export async function sumPolygons(context: Context, { path, options }: PolygonInput): Promise<Summed> {
  const file = await context.openZones(path, options);
  let zones = zonesOf(file, options, context.warn);
  if (options.where) {
    zones = await meetingFilters(file, zones, options, context.warn);
    const kept = sumOf(zones.map(({ features }) => features.length));
    context.note(`filtered out ${counted(file.features.length - kept, 'row')}`);
  }
  if (options.weight === undefined) throw noWeight(file, zones);
  warnOfPointOptions(context, path, options);

  const weight = resolveProperty(file, '--weight', options.weight);
  const weightOf = totalFinder(file, zones, '--weight', weight, context.warn);
  const hasWeight = (zone: Zone) => !Number.isNaN(weightOf(zone));
  const ground = keepingOnly(zoningOf(context, file, zones, options), hasWeight, weight, context.warn);
  context.countRows(path, file.features.length);

  const count = ground.zones.length;
  const series = {
    x: Int32Array.from(ground.zones.keys()),
    y: new Int32Array(count),
    starts: Uint32Array.from({ length: count + 1 }, (_, zone) => zone),
    steps: new Int32Array(count),
    values: Float64Array.from(ground.zones, weightOf),
  };
  const coverage = { ...emptyCoverage(), kept: count };
  // There is no pass to wait for, but a dry run has to end before the scoring.
  return context.inTurn(async () => ({ path, options, ground, series, coverage }));
}

function keepingOnly(zoning: Zoning, has: (zone: Zone) => boolean, what: string, warn: Warn): Zoning {
  const zones = withoutLacking(zoning.path, zoning.zones, has, what, warn);
  const divisors = zoning.divisors?.filter((_, index) => has(zoning.zones[index]));
  return { ...zoning, zones, space: spaceOf(zones, undefined), divisors };
}

function noWeight({ path, properties }: ZoneFile, zones: Zone[]): HotspotError {
  const numeric = properties.filter((property) =>
    zones.some(({ features }) => features.some((feature) => looksNumeric(textOf(feature, property)))),
  );
  return failure(
    `${path} holds polygons, so it takes --weight to say which property to score`,
    `Those with numbers: ${listed(numeric, 40) || 'none'}. To count points in them, give them as --zones.`,
  );
}

function warnOfPointOptions(context: Context, path: string, options: StudyOptions): void {
  const { auto, cellSize, timeStep, zoneId } = studyOptions;
  const { lon, lat, point, pointOrder, crs, time, timeFormat, timeZone, delimiter, strict } = inputOptions;
  const ofScale = { auto, cellSize, timeStep, blockSteps: blockStepsOption };
  const forPoints: OptionSet = {
    ...ofScale,
    zoneId,
    lon,
    lat,
    point,
    pointOrder,
    crs,
    time,
    timeFormat,
    timeZone,
    delimiter,
    strict,
  };
  // One step is just what a layer gets.
  const isMet = (key: string) => key === 'timeStep' && options.timeStep === 'none';
  const idle = (options.givenKeys ?? []).filter((key) => key in forPoints && !isMet(key));
  if (idle.length === 0) return;
  const flags = idle.map((key) => nameOf(forPoints[key].flags)).join(', ');
  context.warn(
    `${flags} ${idle.length === 1 ? 'has' : 'have'} no effect: ${path} holds polygons, which are the places and have one value each`,
  );
}
