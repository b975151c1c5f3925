// A layer of polygons given as the input is its own zones, with one value each.

import { emptyCoverage } from '../analysis/cube/binning.js';
import { sumOf } from '../analysis/statistics/summaries.js';
import { failure, usageError } from '../base/errors.js';
import { nameOf, type OptionSet } from '../base/options.js';
import { listed } from '../base/phrases.js';
import type { Deferred } from '../engine/engine.js';
import { inputOptions } from '../input/options.js';
import { blockStepsOption, studyOptions } from './options.js';
import { zoneLayout } from './places/zones.js';
import { assembleStudy, type Study, type StudyBrief } from './study.js';
import { meetingFilters } from './zones/filter.js';
import { resolveProperty } from './zones/labels.js';
import { checkNumbers, studyZones, totalOf, withoutLacking } from './zones/study-zones.js';
import { ZoneFile } from './zones/zone-file.js';

const { auto, cellSize, timeStep, zoneId } = studyOptions;
const { lon, lat, point, pointOrder, crs, time, timeFormat, delimiter, strict } = inputOptions;
/** The options that are about cells, steps or rows of points. */
const POINT_OPTIONS: OptionSet = {
  auto,
  cellSize,
  timeStep,
  blockSteps: blockStepsOption,
  zoneId,
  lon,
  lat,
  point,
  pointOrder,
  crs,
  time,
  timeFormat,
  delimiter,
  strict,
};

export async function preparePolygonStudy(brief: StudyBrief, path: string): Promise<Deferred<Study>> {
  const { context, options, design } = brief;
  const file = await ZoneFile.read(context, path, options);
  const { zones: all } = file.zonesFor(context, undefined);
  const labelled = await meetingFilters(context, file, all, options);
  if (options.bounds) throw usageError(`--bounds is for points, and ${path} holds polygons`, 'Pick some with --where.');
  const { from, to, hours, days } = options;
  if (design.time === 'yes' || [from, to, hours, days].some((option) => option !== undefined)) {
    throw failure(
      `${path} holds polygons, which have one value each and no time`,
      'Give rows with a time as the input, and the polygons as --zones.',
    );
  }
  if (options.weight === undefined) {
    const numeric = file.properties.filter((property) =>
      labelled.some((zone) => !Number.isNaN(totalOf(zone, property))),
    );
    throw failure(
      `${path} holds polygons, so it takes --weight to say which property to score`,
      `Those with numbers: ${listed(numeric, 40) || 'none'}. To count points in them, give them as --zones.`,
    );
  }

  warnOfPointOptions(brief, path);

  const weight = resolveProperty(file.layers, '--weight', options.weight);
  checkNumbers(path, labelled, weight);
  const valued = studyZones(context, file, labelled, options.per).map((zone) => ({
    ...zone,
    value: totalOf(zone, weight),
  }));
  const zones = withoutLacking(context, path, valued, ({ value }) => !Number.isNaN(value), weight);
  context.countRows(path, sumOf(all.map(({ features }) => features.length)));
  const sums = {
    x: Int32Array.from(zones.keys()),
    y: new Int32Array(zones.length),
    starts: Uint32Array.from({ length: zones.length + 1 }, (_, zone) => zone),
    steps: new Int32Array(zones.length),
    values: Float64Array.from(zones, ({ value }) => value),
  };
  const coverage = { ...emptyCoverage(), kept: zones.length };
  return () => assembleStudy(brief, { path, layout: zoneLayout(brief, zones), sums, coverage, isPolygonLayer: true });
}

function warnOfPointOptions({ context, options }: StudyBrief, path: string): void {
  // One step is just what a layer gets.
  const isMet = (key: string) => key === 'timeStep' && options.timeStep === 'none';
  const idle = (options.givenKeys ?? []).filter((key) => key in POINT_OPTIONS && !isMet(key));
  if (idle.length === 0) return;
  const flags = idle.map((key) => nameOf(POINT_OPTIONS[key].flags)).join(', ');
  context.warn(
    `${flags} ${idle.length === 1 ? 'has' : 'have'} no effect: ${path} holds polygons, which are the places and have one value each`,
  );
}
