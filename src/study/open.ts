// Opens a study's points, and its zones if it has any.

import type { ZoneSpace } from '../analysis/cube/zone-places.js';
import { boxAround, type Polygon, type Rectangle } from '../analysis/geometry/geometry.js';
import { buildPolygonIndex } from '../analysis/indexes/polygons.js';
import type { Buckets } from '../base/arrays.js';
import { DAY } from '../base/calendar.js';
import { failure, HotspotError, usageError } from '../base/errors.js';
import { nameOf } from '../base/options.js';
import type { PointRequest, PointSet } from '../engine/engine.js';
import type { InputOptions, Needs } from '../input/columns/columns.js';
import { zoneOptions } from '../input/options.js';
import { shownPath } from '../input/sources/sources.js';
import type { ZoneFile } from '../input/zones/file.js';
import { withNames } from '../input/zones/names.js';
import { areaFinder, totalFinder, withoutLacking } from '../input/zones/properties.js';
import { compareLabels, keyOfIds, needsOfZones, spaceOf, type Zone, zonesOf } from '../input/zones/zones.js';
import type { Context } from './context.js';
import { type BlockRule, isPerArea, type StudyOptions } from './options.js';
import type { Limits, Timing } from './period.js';
import { warnIfMetres } from './units.js';

/** Zones as a study's places, in the order of their labels. */
export interface Zoning {
  kind: 'zoning';
  path: string;
  file: ZoneFile;
  zones: Zone[];
  space: ZoneSpace;
  /** What `--per` divides each one's value by. */
  divisors?: number[];
  /** The property for lack of which some zones were left out. */
  lacking?: string;
  /** The neighbours that have been found so far. */
  neighbours: Map<BlockRule, Buckets>;
}

export interface StudyInput {
  path: string;
  options: StudyOptions;
  /** What the task asks of the rows, whatever the steps. */
  needs: Needs;
  points: PointSet;
  zoning?: Zoning;
  /** `--bounds`, or the box around its polygons. */
  bounds?: Rectangle;
  /** Those polygons. The points outside them are left out as they are read. */
  area?: Polygon[];
  holdsPolygons?: false;
}

/** An input of polygons with a value each, which has no points to speak of. */
export interface PolygonInput extends Pick<StudyInput, 'path' | 'options'> {
  holdsPolygons: true;
}

type Wanted = Pick<Needs, 'time' | 'timeOfDay' | 'weekday' | 'wholeCases' | 'describes'>;

/** A task that needs times refuses polygons, which have none. */
export function openStudy(
  context: Context,
  path: string,
  options: StudyOptions,
  wanted: Wanted & { time: 'yes' },
): Promise<StudyInput>;
export function openStudy(
  context: Context,
  path: string,
  options: StudyOptions,
  wanted: Wanted,
): Promise<StudyInput | PolygonInput>;
export async function openStudy(
  context: Context,
  path: string,
  options: StudyOptions,
  wanted: Wanted,
): Promise<StudyInput | PolygonInput> {
  const file = options.zones === undefined ? undefined : await context.openZones(options.zones, options);
  const { bounds, area } = await boundsOf(context, options);
  const needs: Needs = file
    ? { ...wanted, position: 'degrees', ...needsOfZones(file, options) }
    : { ...wanted, position: options.bounds ? 'degrees' : 'real places', takesPolygons: true };
  if (area) needs.area = await buildPolygonIndex(area.map((polygon) => [polygon]));
  const points = await openPoints(context, { path, options, needs: needsWithSteps(needs, options) });
  if (points.files.some(({ holdsPolygons }) => holdsPolygons)) {
    checkFitsPolygons(path, options, wanted);
    context.discard(points);
    return { path, options, holdsPolygons: true };
  }

  const input = { path, options, needs, points, bounds, area };
  checkRowsAndTime(context, input);
  if (file) {
    const key = keyOfIds(file, options, points.files);
    const zones = zonesOf(file, options, context.warn, key);
    return { ...input, zoning: zoningOf(context, file, zones, options, key) };
  }
  if (typeof options.cellSize === 'object') await warnIfMetres(context, points, options.cellSize, '--cell-size');
  const idle = (['zoneId', 'zoneKey', 'zoneName'] as const).find((key) => options[key] !== undefined);
  if (idle) context.warn(`${nameOf(zoneOptions[idle].flags)} has no effect without --zones`);
  return input;
}

async function boundsOf(context: Context, options: StudyOptions): Promise<Pick<StudyInput, 'bounds' | 'area'>> {
  const { bounds } = options;
  if (typeof bounds !== 'string') return { bounds };
  const file = await context.openZones(bounds, options);
  const area = file.rectangles
    ? zonesOf(file, {}, context.warn).flatMap(({ shape }) => shape)
    : file.features.flatMap(({ polygons }) => polygons);
  if (area.flat().length === 0)
    throw failure(`--bounds: ${shownPath(bounds)} has no polygons`, 'Give the outline of the study area.');
  return { bounds: boxAround(area.flat()), area };
}

/** The flags that `auto` chose have to give the same rows, and may ask more or less of a row's time than it did. */
export async function reopenFor(context: Context, input: StudyInput, timing: Timing): Promise<StudyInput> {
  const { path, options } = input;
  const needs = needsWithSteps(input.needs, timing);
  const hasSameTime = (needs.time !== 'no') === input.points.rules.time;
  if (hasSameTime && needs.timeOfDay === needsWithSteps(input.needs, options).timeOfDay) return input;
  context.discard(input.points);
  return { ...input, points: await context.open({ path, options, needs }) };
}

/** The same input under another filter or weight. Its rows are reported once, with the input itself. */
export async function openAlike(
  context: Context,
  { path, options, needs, points }: StudyInput,
  otherOptions: InputOptions,
  otherNeeds: Partial<Needs> = {},
): Promise<PointSet> {
  const sameNeeds = points.rules.time ? needsWithSteps(needs, options) : { ...needs, time: 'no' as const };
  const alike = await context.open({
    path,
    options: { ...options, ...otherOptions },
    needs: { ...sameNeeds, ...otherNeeds },
  });
  context.discard(alike);
  return alike;
}

/** Names the zones and puts them in order, without those that `--per` has nothing to divide by. */
export function zoningOf(context: Context, file: ZoneFile, all: Zone[], { per }: StudyOptions, key?: string): Zoning {
  if (all.length === 0) throw failure(`${file.path} has no zones`);
  let zones = withNames(all, file.properties).toSorted((a, b) => compareLabels(a.label, b.label));
  let divisors: number[] | undefined;
  if (per !== undefined) {
    const divisorOf = isPerArea(per)
      ? areaFinder(file, zones, context.warn)
      : totalFinder(file, zones, '--per', per, context.warn);
    zones = withoutLacking(file.path, zones, (zone) => divisorOf(zone) > 0, per, context.warn);
    divisors = zones.map(divisorOf);
  }
  const lacking = zones.length < all.length ? per : undefined;
  const space = spaceOf(zones, key);
  return { kind: 'zoning', path: file.path, file, zones, space, divisors, lacking, neighbours: new Map() };
}

function needsWithSteps(needs: Needs, { timeStep, from, to }: Limits & Pick<StudyOptions, 'timeStep'>): Needs {
  const step = typeof timeStep === 'object' && timeStep.unit === 'seconds' ? timeStep.length : 0;
  const timeOfDay = needs.timeOfDay || [step, from ?? 0, to ?? 0].some((seconds) => seconds % DAY !== 0);
  const ofSteps = { ...needs, timeOfDay, stepsOfHours: step % DAY === 0 ? undefined : { from, to } };
  if (from !== undefined || to !== undefined) return { ...ofSteps, time: 'yes' };
  return { ...ofSteps, time: timeStep === 'none' ? 'no' : needs.time };
}

/** Where the time is only wanted if it is readable, no file is refused over it. */
async function openPoints(context: Context, request: PointRequest): Promise<PointSet> {
  const { options, needs } = request;
  try {
    return await context.open(request);
  } catch (error) {
    const isTimeOptional =
      needs.time === 'if readable' && options.time === undefined && options.timeFormat === undefined;
    if (!isTimeOptional || !(error instanceof HotspotError)) throw error;
    // If this fails too, the time was not at fault.
    const timeless = await context.open({ ...request, needs: { ...needs, time: 'no' } });
    context.warn(`the times are not used, as they cannot be read. ${error.message}`);
    return timeless;
  }
}

function checkRowsAndTime(context: Context, { points, needs, options }: StudyInput): void {
  if (points.files.length === 0) throw failure(`${points.path} has no rows, so there is nothing to score`);
  if (points.rules.time || needsWithSteps(needs, options).time !== 'if present') return;
  const message = `${points.path} has no time column, so all of it is one step. If it has one, name it with --time.`;
  if (options.timeStep === 'auto') context.note(message);
  else context.warn(message);
}

function checkFitsPolygons(path: string, options: StudyOptions, { time }: Wanted): void {
  const { bounds, from, to, hours, days } = options;
  if (bounds) throw usageError(`--bounds is for points, and ${path} holds polygons`, 'Pick some with --where.');
  if (time === 'yes' || [from, to, hours, days].some((option) => option !== undefined)) {
    throw failure(
      `${path} holds polygons, which have one value each and no time`,
      'Give rows with a time as the input, and the polygons as --zones.',
    );
  }
}
