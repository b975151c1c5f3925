// Decides whether a file's points are converted to degrees, kept as they are, or refused.

import { readFileSync } from 'node:fs';
import { isOnGlobe, type Point, type Rectangle } from '../../analysis/geometry/geometry.js';
import { failure, type HotspotError } from '../../base/errors.js';
import { builtFile } from '../../base/package.js';
import { columnLabel, type Needs, positionColumns } from '../columns/columns.js';
import type { Findings } from '../columns/find-columns.js';
import { couldBeAngles } from '../columns/position-candidates.js';
import { utcWarning } from '../columns/time-doubts.js';
import { type Conversion, converter } from './conversion.js';
import { nameOfSystem } from './read-system.js';
import { convertWithGdal, type UsableSystem, usableSystem } from './usable-system.js';

/** Grids are often used somewhat beyond their area. */
const AREA_MARGIN_DEGREES = 5;
/** In a longer unit, such as kilometres, real coordinates can be as small as degrees. */
const LONGEST_SHORT_UNIT = 2;

type Report = Findings & { name: string; system?: { name: string; isConverted: boolean } };

/**
 * Gives the conversion to degrees, if one is needed, and amends the report with the system and any doubts about it.
 * `given` is that of `--crs`, which overrides the file's `own`.
 */
export function settleCoordinates(
  report: Report,
  needs: Needs,
  given: UsableSystem | undefined,
  own?: string,
): Conversion | undefined {
  const { name, projected, somePoints, warnings } = report;
  if (report.holdsPolygons || report.columns.position.kind === 'zone id') return undefined;
  const needsDegrees = needs.position !== 'any';
  const wantsDegrees = needsDegrees || needs.meetsPolygons;
  const system = given ?? (wantsDegrees ? ownSystem(name, own) : undefined);
  const conversion = system?.conversion;
  const systemName = system?.name ?? (own && nameOfSystem(own));
  if (systemName) report.system = { name: systemName, isConverted: conversion !== undefined };
  if (!system || !conversion) {
    if (projected && (needsDegrees || given)) throw notDegrees(name, projected, system);
    if (wantsDegrees) warnings.push(...warnIfSwapped(name, report));
    addUtcWarning(report, projected ? [] : somePoints, needs);
    return undefined;
  }

  checkMagnitude(report, system, conversion);
  const convert = converter(conversion);
  const inDegrees = somePoints.map((point) => convert(...point)).filter((point) => point !== undefined);
  const misplaced =
    given && !system.area ? warnIfAtSea(name, inDegrees, system) : warnIfElsewhere(report, system, conversion);
  warnings.push(...misplaced);
  report.projected = undefined;
  addUtcWarning(report, inDegrees, needs);
  return conversion;
}

/** It takes the points in degrees to tell that they are far from Greenwich. */
function addUtcWarning(report: Report, points: Point[], { timeOfDay, weekday }: Needs): void {
  const longitudes = points.map(([longitude]) => longitude);
  const warning = utcWarning(report, longitudes);
  if (warning && (timeOfDay || weekday)) report.warnings.push(warning);
  else report.utcWarning = warning;
}

function ownSystem(file: string, definition: string | undefined): UsableSystem | undefined {
  if (definition === undefined) return undefined;
  return usableSystem(
    definition,
    file,
    `If the file misstates it, give the right one with --crs. ${convertWithGdal(file)}`,
  );
}

/** Degrees are never converted as if they were metres, nor metres as degrees. */
function checkMagnitude({ name, typical, columns }: Report, system: UsableSystem, conversion: Conversion): void {
  if (!typical) return;
  const [x, y] = typical;
  const { isProjected, unit } = conversion;
  if (!isProjected && !isOnGlobe(x * unit, y * unit)) throw notDegrees(name, typical, system);
  if (!isProjected || Math.abs(unit) > LONGEST_SHORT_UNIT || !couldBeAngles(typical)) return;
  const labels = positionColumns(columns.position).map((column) => columnLabel(columns.names, column));
  throw failure(
    `${name}: coordinates such as ${x},${y} in ${labels.join(' and ')} look like degrees, but ${system.name} is projected`,
    'Name the projected columns with --lon and --lat, or give --crs EPSG:4326 to read these as degrees.',
  );
}

function warnIfElsewhere({ name, typical }: Report, system: UsableSystem, conversion: Conversion): string[] {
  if (!typical || !system.area) return [];
  const place = converter(conversion)(...typical);
  if (!place || isNear(system.area, place)) return [];
  const shown = place.map((degrees) => degrees.toFixed(2));
  return [
    `${name}: points come out near ${shown}, far from where ${system.name} is used\n  Check the system and its unit, and that the easting is read as x.`,
  ];
}

/** An area may cross the 180th meridian. */
function isNear([west, south, east, north]: Rectangle, [longitude, latitude]: Point): boolean {
  if (latitude < south - AREA_MARGIN_DEGREES || latitude > north + AREA_MARGIN_DEGREES) return false;
  const width = east >= west ? east - west : east - west + 360;
  const fromWestMargin = (longitude - west + AREA_MARGIN_DEGREES + 720) % 360;
  return fromWestMargin <= width + 2 * AREA_MARGIN_DEGREES;
}

function notDegrees(file: string, [x, y]: Point, system: UsableSystem | undefined): HotspotError {
  if (isOnGlobe(y, x)) {
    return failure(
      `${file}: longitude and latitude look swapped: ${y} is no latitude`,
      'Name the columns the other way round with --lon and --lat, or give --point-order.',
    );
  }
  const conflict = system ? `but ${system.name} is not` : 'and this task needs degrees';
  return failure(
    `${file}: coordinates such as ${x},${y} are projected (metres or feet), ${conflict}`,
    "Give their system with --crs EPSG:CODE, as the data's publisher states it, or name other columns with --lon and --lat.",
  );
}

// Latitude and longitude the wrong way round are still a place on the globe, but seldom one where anybody lives.

/** As in build/land.js. */
const CELLS_PER_DEGREE = 4;
const ANTARCTIC_LATITUDE = -60;
const NEARLY_ALL = 0.9;

let land: Buffer | undefined;

/** The coast counts as land, and Antarctica does not. */
function isOnLand(lon: number, lat: number): boolean {
  if (!isOnGlobe(lon, lat)) return false;
  land ??= readFileSync(builtFile('land.bin'));
  const column = Math.floor(((lon + 180) % 360) * CELLS_PER_DEGREE);
  const cell = Math.floor((lat + 90) * CELLS_PER_DEGREE) * 360 * CELLS_PER_DEGREE + column;
  return (land[cell >> 3] & (1 << (cell & 7))) !== 0;
}

/** A system for the whole world puts any numbers somewhere. */
function warnIfAtSea(file: string, points: Point[], system: UsableSystem): string[] {
  const atSea = points.filter(([x, y]) => !isOnLand(x, y));
  if (atSea.length === 0 || atSea.length < NEARLY_ALL * points.length) return [];
  const shown = atSea[0].map((degrees) => degrees.toFixed(2));
  return [
    `${file}: in ${system.name} the points lie in the open sea, near ${shown}\n  If they belong on land, --crs names the wrong system. The data's publisher states the right one.`,
  ];
}

function warnIfSwapped(file: string, { somePoints: points, howToSwap }: Findings): string[] {
  // Most files are settled here, without the map: their longitudes are no latitudes.
  const swappable = points.filter(([x, y]) => isOnGlobe(y, x));
  if (swappable.length < NEARLY_ALL * points.length) return [];
  const misplaced = swappable.filter(([x, y]) => !isOnLand(x, y) && isOnLand(y, x));
  if (misplaced.length === 0 || misplaced.length < NEARLY_ALL * points.length) return [];

  const [[x, y]] = misplaced;
  const where = y < ANTARCTIC_LATITUDE ? 'in Antarctica or its seas' : 'in the open sea';
  return [
    `${file}: the points lie ${where} (longitude ${x}, latitude ${y}), and would lie on land with the two swapped\n  If they are swapped, ${howToSwap}`,
  ];
}
