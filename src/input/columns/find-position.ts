// Finds the columns that hold a row's position.

import type { Point } from '../../analysis/geometry/geometry.js';
import { failure, HotspotError } from '../../base/errors.js';
import { chooseAmong, quoted, shellWord } from '../../base/phrases.js';
import { type InputOptions, type Needs, type Position, positionColumns } from './columns.js';
import { findZoneIdColumn, zoneIdPosition } from './find-zone-id.js';
import { axisName, axisOf, namesPoint, wordsOf } from './names.js';
import {
  bestCandidates,
  type Candidate,
  holdsPoints,
  likelyPositions,
  namedPairs,
  optionsFor,
  rivalCandidates,
} from './position-candidates.js';
import type { Sample } from './sample.js';
import { areDegrees, oneColumn, samplePoints, twoColumns } from './sample-points.js';
import { parseDegreePair } from './values/degrees.js';
import { looksNumeric } from './values/number.js';
import { isPair } from './values/point.js';

const LINE = /^(\[\s*\[\s*-?\d|(MULTI)?LINESTRING\b)/i;
const FINE_DECIMAL = /^-?\d+[.,]\d{3,}$/;

type Warn = (text: string) => void;

export class NoCoordinates extends HotspotError {}

export function findPosition(
  sample: Sample,
  candidates: Candidate[],
  options: InputOptions,
  needs: Needs,
  warn: Warn,
): Position {
  const position =
    idPosition(sample, candidates, options, needs) ??
    statedPosition(sample, options) ??
    detectPosition(sample, candidates, options, warn);
  if (position.kind !== 'one column') return position;
  if (holdsDegreePairs(sample, position.column)) return { ...position, sexagesimal: true };
  if (holdsPolygons(sample, position.column)) return position;
  return { ...position, latitudeFirst: isLatitudeFirst(sample, position.column, options, warn) };
}

/** Coordinates come before ids, unless the user names a column of ids. */
function idPosition(
  sample: Sample,
  candidates: Candidate[],
  options: InputOptions,
  { zoneProperties }: Needs,
): Position | undefined {
  if (!zoneProperties) return undefined;
  if (options.zoneId !== undefined) return zoneIdPosition(sample.resolve('--zone-id', options.zoneId));
  if (options.lon !== undefined || options.point !== undefined) return undefined;
  if (!sample.names || candidates.length > 0) return undefined;
  if (polygonColumnOf(sample) !== undefined) return undefined;
  return zoneIdPosition(findZoneIdColumn(sample, zoneProperties));
}

function statedPosition(sample: Sample, options: InputOptions): Position | undefined {
  if (options.lon !== undefined && options.lat !== undefined) {
    const lon = sample.resolve('--lon', options.lon);
    const lat = sample.resolve('--lat', options.lat);
    if (lon === lat) throw failure(`${sample.file}: --lon and --lat name one column`, 'If it holds both, use --point.');
    return twoColumns(sample, lon, lat);
  }
  if (options.point !== undefined) return oneColumn(sample.resolve('--point', options.point));
  return undefined;
}

function isLatitudeFirst(sample: Sample, column: number, options: InputOptions, warn: Warn): boolean {
  if (options.pointOrder) return options.pointOrder === 'lat,lon';
  const evident = evidentLatitudeFirst(sample, column);
  if (evident !== undefined) return evident;

  const unclear = `${sample.file}: ${sample.label(column)} holds pairs in an order that is not clear`;
  if (options.point === undefined) {
    throw failure(unclear, 'Say which: --point-order lon,lat or --point-order lat,lon.');
  }
  warn(`${unclear}; they are read as lon,lat. If latitude is first, add --point-order lat,lon.`);
  return false;
}

function holdsDegreePairs(sample: Sample, column: number): boolean {
  return sample.mostly(column, (value) => parseDegreePair(value) !== undefined);
}

function detectPosition(sample: Sample, candidates: Candidate[], options: InputOptions, warn: Warn): Position {
  if (!sample.names) return unnamedPosition(sample, options, warn);
  if (candidates.length === 0) {
    const polygons = polygonColumnOf(sample);
    if (polygons !== undefined) return oneColumn(polygons);
    const pairs = sample.columns.filter((column) => holdsDegreePairs(sample, column)).map(oneColumn);
    if (pairs.length > 1) throw ambiguousPosition(sample, pairs);
    if (pairs.length === 0) throw noCoordinates(sample);
    return pairs[0];
  }
  if (candidates.length === 1) return checkReadable(sample, candidates[0].position);

  const rivals = rivalCandidates(sample, candidates);
  const [best, ...tied] = bestCandidates(sample, rivals).map(({ position }) => position);
  const alternatives = tied.filter((other) => !sameValues(sample, best, other));
  if (alternatives.length > 0) throw ambiguousPosition(sample, [best, ...alternatives]);
  return best;
}

/** A spreadsheet may have ruined the degrees, as in 41.394.600.000, and left a pair in metres whole. */
function checkReadable(sample: Sample, position: Position): Position {
  const [column] = positionColumns(position);
  const isRuined =
    position.kind === 'two columns' && !position.sexagesimal && sample.mostly(column, (value) => !looksNumeric(value));
  const others = isRuined && samplePoints(sample, position).length === 0 ? likelyPositions(sample) : [];
  if (others.length === 0) return position;
  const cause = `${sample.file}: ${quoted(sample.values(column, 1)[0])} in ${sample.label(column)} is not a number`;
  throw failure(`${cause}, but other columns may hold the position`, chooseAmong(others));
}

/** The likely columns, or else this advice. */
function offerOr(sample: Sample, advice: string): string {
  const choices = likelyPositions(sample);
  return choices.length > 0 ? chooseAmong(choices) : advice;
}

function sameValues(sample: Sample, one: Position, other: Position): boolean {
  const others = positionColumns(other);
  return positionColumns(one).every((column, i) => sample.sameValues(column, others[i]));
}

/** Without a header: the first column of points, or the only two columns that can be x and y. */
function unnamedPosition(sample: Sample, { pointOrder }: InputOptions, warn: Warn): Position {
  const pointColumn = sample.columns.find((column) => holdsPoints(sample, column));
  if (pointColumn !== undefined) return oneColumn(pointColumn);
  const latitudeFirst = pointOrder === 'lat,lon';
  if (sample.width === 2) return latitudeFirst ? twoColumns(sample, 1, 0) : twoColumns(sample, 0, 1);

  const numeric = sample.columns.filter((column) => sample.mostly(column, looksNumeric));
  const fractional = numeric.filter((column) => sample.values(column).some((value) => /[.,]/.test(value)));
  const coordinates = numeric.length === 2 ? numeric : fractional;
  if (coordinates.length !== 2) {
    throw failure(
      `${sample.file}: there is no header, and it is not clear which columns hold the position`,
      offerOr(sample, 'Give their positions from 1, as in --lon 1 --lat 2.'),
    );
  }
  const [first, second] = coordinates;
  const fits = (x: number, y: number) => areDegrees(samplePoints(sample, twoColumns(sample, x, y)));
  // Leading columns are x,y by custom, and may be planar.
  const isSwapped = latitudeFirst || (first > 0 && !fits(first, second) && fits(second, first));
  const lon = isSwapped ? second : first;
  const lat = isSwapped ? first : second;
  if (first !== 0 || second !== 1) {
    warn(
      `${sample.file} has no header: reading it with --lon ${lon + 1} --lat ${lat + 1}. Give those options to change or confirm that.`,
    );
  }
  return twoColumns(sample, lon, lat);
}

function ambiguousPosition(sample: Sample, positions: Position[]): HotspotError {
  const choices = positions.map((position) => {
    const labels = positionColumns(position).map((column) => sample.label(column));
    return labels.join(' and ');
  });
  const flags = positions.map((position) => optionsFor(sample, position));
  return failure(`${sample.file}: the position could be in ${choices.join(', or in ')}`, chooseAmong(flags));
}

function noCoordinates(sample: Sample): HotspotError {
  const lines = sample.columns.find((column) => sample.mostly(column, (value) => LINE.test(value)));
  if (lines !== undefined) {
    return failure(
      `${sample.file}: ${sample.label(lines)} holds lines, not points`,
      'Put one point of each, such as its first, in columns of its own.',
    );
  }
  const hasZoneIds = sample.names?.some((name) => /(location|zone).?id/i.test(name));
  const isLikely = (column: number) =>
    axisName(sample.label(column)) !== undefined ||
    namesPoint(sample.label(column)) ||
    sample.mostly(column, (value) => FINE_DECIMAL.test(value));
  const cause = `${sample.file}: no coordinate columns among ${sample.describeColumns(isLikely)}`;
  const advice =
    'If the file has positions, name them with --lon and --lat, or --point. If it has zone ids, give --zones.';
  if (!hasZoneIds) return new NoCoordinates(`${cause}\n  ${offerOr(sample, advice)}`);
  const remedy = [
    'It gives zone ids instead of positions, as taxi records do since July 2016. Give the zones too, as in:',
    '  hotspot out hotzoneanalysis green_tripdata_2022-03.parquet taxi_zones.zip',
    'hotareaanalysis and the other statistics take them with --zones. Sites, hot cells and queries need positions.',
  ];
  return failure(cause, remedy.join('\n  '));
}

const WKT_POLYGON = /^(SRID=\d+;)?(MULTI)?POLYGON\b/i;
/** The byte order, and then type 3 or 6. */
const HEX_WKB_POLYGON = /^(010[36]0000|00[0-9a-f]{2}00000[36])[0-9a-f]{40}/i;

function polygonColumnOf(sample: Sample): number | undefined {
  return sample.columns.find((column) => holdsPolygons(sample, column));
}

export function holdsPolygons(sample: Sample, column: number): boolean {
  return sample.mostly(column, (value) => WKT_POLYGON.test(value) || HEX_WKB_POLYGON.test(value));
}

// Whether a column of pairs such as `(40.7, -74.0)` has the longitude or the latitude first.

/** Nothing, if neither the column's name nor the values tell. */
function evidentLatitudeFirst(sample: Sample, column: number): boolean | undefined {
  if (!sample.names || !sample.values(column).some(isPair)) return false;
  const pairs = samplePoints(sample, oneColumn(column));
  const evident =
    latitudeFirstByRange(pairs) ??
    latitudeFirstByOtherColumns(sample, sample.names, pairs) ??
    latitudeFirstByName(sample.label(column));
  if (evident !== undefined) return evident;
  // Planar pairs are x,y by custom.
  return areDegrees(pairs) ? undefined : false;
}

/** Only a longitude can be beyond 90. */
function latitudeFirstByRange(pairs: Point[]): boolean | undefined {
  const firstBeyond = pairs.filter(([first]) => Math.abs(first) > 90).length;
  const secondBeyond = pairs.filter(([, second]) => Math.abs(second) > 90).length;
  // One stray value settles nothing.
  const mostStrays = pairs.length / 20;
  if (firstBeyond === 0 && secondBeyond > mostStrays) return true;
  if (secondBeyond === 0 && firstBeyond > mostStrays) return false;
  return undefined;
}

/** The pairs may repeat what columns named longitude and latitude hold. */
function latitudeFirstByOtherColumns(sample: Sample, names: string[], pairs: Point[]): boolean | undefined {
  const rounded = (degrees: number) => degrees.toFixed(3);
  for (const { position, evidence } of namedPairs(sample, names)) {
    if (evidence !== 'lon and lat names') continue;
    const longitudes = new Set(samplePoints(sample, position).map(([x]) => rounded(x)));
    const hasLongitudeAt = (index: number) => {
      const matching = pairs.filter((pair) => longitudes.has(rounded(pair[index])));
      return matching.length > pairs.length / 2;
    };
    if (hasLongitudeAt(0)) return false;
    if (hasLongitudeAt(1)) return true;
  }
  return undefined;
}

/** Portals call a column `lat_long` only when it is in that order, or is WKT. */
function latitudeFirstByName(name: string): boolean | undefined {
  const axes = wordsOf(name).flatMap((word) => axisOf(word) ?? { x: 'lon', y: 'lat' }[word] ?? []);
  return axes.length === 2 ? axes[0] === 'lat' : undefined;
}

/** How the user can have a position read the other way round. */
export function howToSwap(sample: Sample, position: Position): string {
  const giveOrder = (isLatitudeFirst: boolean) => `give --point-order ${isLatitudeFirst ? 'lon,lat' : 'lat,lon'}`;
  if (position.kind === 'two columns') {
    if (!sample.names) return giveOrder(position.lat < position.lon);
    return `give --lon ${shellWord(sample.label(position.lat))} --lat ${shellWord(sample.label(position.lon))}`;
  }
  const holdsPairs = position.kind === 'one column' && sample.mostly(position.column, isPair);
  return holdsPairs ? giveOrder(position.latitudeFirst) : 'write each geometry with its longitude first';
}
