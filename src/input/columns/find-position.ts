// Finds the columns that hold a row's position.

import { isOnGlobe, type Point } from '../../analysis/geometry.js';
import { failure, type HotspotError } from '../../messages/errors.js';
import { type InputOptions, type Position, positionColumns } from './columns.js';
import { axisName, axisOf, ownerOf, type Role, roleOf, wordsOf } from './names.js';
import type { Sample } from './sample.js';
import { looksNumeric, parseNumber } from './values/number.js';
import { isPair, parsePoint } from './values/point.js';

const NAME_THEM = 'name them with --lon and --lat, or --point';
const ROLES: Role[] = ['plain', 'start', 'other', 'end'];

interface Candidate {
  position: Position;
  role: Role;
  /** What vouches for it, strongest first: 0 its name says longitude, 1 its values are points, 2 its name says x. */
  grade: number;
}

export function findPosition(sample: Sample, options: InputOptions, warn: (text: string) => void): Position {
  if (options.lon !== undefined && options.lat !== undefined) {
    const [lon, lat] = [sample.resolve('--lon', options.lon), sample.resolve('--lat', options.lat)];
    if (lon === lat) throw failure(`${sample.file}: --lon and --lat name one column`, 'If it holds both, use --point.');
    return twoColumns(sample, lon, lat);
  }
  const position =
    options.point === undefined ? detectPosition(sample, warn) : oneColumn(sample.resolve('--point', options.point));
  if (position.kind === 'two columns') return position;

  const stated = options.pointOrder && options.pointOrder === 'lat,lon';
  const latitudeFirst = stated ?? evidentLatitudeFirst(sample, position.column);
  if (latitudeFirst === undefined) {
    const unclear = `${sample.file}: ${sample.label(position.column)} holds pairs in an order that is not clear`;
    if (options.point === undefined)
      throw failure(unclear, 'Say which: --point-order lon,lat or --point-order lat,lon.');
    warn(`${unclear}; they are read as lon,lat. If latitude is first, add --point-order lat,lon.`);
  }
  return { ...position, latitudeFirst: latitudeFirst ?? false };
}

/** The positions in the sample, 0,0 aside. */
export function samplePoints(sample: Sample, position: Position): Point[] {
  return sample.rows.flatMap((row) => {
    const point = pointIn(row, position);
    return point && !Number.isNaN(point[0] + point[1]) && (point[0] !== 0 || point[1] !== 0) ? [point] : [];
  });
}

export function areDegrees(points: Point[]): boolean {
  return points.filter(([x, y]) => isOnGlobe(x, y)).length >= points.length / 2;
}

function pointIn(row: string[], position: Position): Point | undefined {
  if (position.kind === 'one column') return parsePoint(row[position.column] ?? '', position.latitudeFirst);
  const numberIn = (column: number) => parseNumber(row[column] ?? '', position.decimalComma);
  return [numberIn(position.lon), numberIn(position.lat)];
}

function twoColumns(sample: Sample, lon: number, lat: number): Position {
  const numbers = [lon, lat].flatMap((column) => sample.values(column)).filter(looksNumeric);
  const having = (mark: string) => numbers.filter((text) => text.includes(mark)).length;
  return { kind: 'two columns', lon, lat, decimalComma: having(',') > having('.') };
}

function oneColumn(column: number): Position {
  return { kind: 'one column', column, latitudeFirst: false, decimalComma: false };
}

function holdsPoints(sample: Sample, column: number): boolean {
  // `12,5` is more likely a number, and `1,2` a list, than a point.
  return sample.mostly(column, (value) => parsePoint(value) !== undefined && !/^[-+\d, ]+$/.test(value));
}

function detectPosition(sample: Sample, warn: (text: string) => void): Position {
  if (!sample.names) return unnamedPosition(sample, warn);
  const pointColumns = sample.columns.filter((column) => holdsPoints(sample, column));
  const candidates = namedPairs(sample, sample.names);
  for (const column of pointColumns) {
    candidates.push({ position: oneColumn(column), role: roleOf(ownerOf(wordsOf(sample.label(column)))), grade: 1 });
  }
  if (candidates.length === 0) throw noCoordinates(sample);
  if (candidates.length === 1) return candidates[0].position;

  const ranked = candidates.map((candidate) => ({ ...candidate, rank: rankOf(sample, candidate) }));
  const [best, ...others] = ranked.sort((a, b) => a.rank - b.rank);
  const rivals = others.filter(
    (other) => other.rank === best.rank && !sameValues(sample, best.position, other.position),
  );
  if (rivals.length === 0) return best.position;
  const choices = [best, ...rivals].map(({ position }) =>
    positionColumns(position)
      .map((c) => sample.label(c))
      .join(' and '),
  );
  throw failure(`${sample.file}: the position could be in ${choices.join(', or in ')}`, `To choose, ${NAME_THEM}.`);
}

/** Lower is better. In order of weight: degrees, not a trip's end, the grade and having values, the role. */
function rankOf(sample: Sample, { position, role, grade }: Candidate): number {
  const points = samplePoints(sample, position);
  const eitherWay = position.kind === 'one column' && areDegrees(points.map(([x, y]) => [y, x]));
  const holdsText =
    points.length === 0 && !positionColumns(position).every((c) => sample.values(c).every(looksNumeric));
  const doubtful = holdsText || !(areDegrees(points) || eitherWay);
  const isEmpty = sample.values(positionColumns(position)[0], 1).length === 0;
  return (
    Number(doubtful) * 1000 + Number(role === 'end') * 100 + grade * 10 + Number(isEmpty) * 15 + ROLES.indexOf(role)
  );
}

function sameValues(sample: Sample, one: Position, other: Position): boolean {
  const others = positionColumns(other);
  return positionColumns(one).every((column, i) => sample.sameValues(column, others[i]));
}

function namedPairs(sample: Sample, names: string[]): Candidate[] {
  const axes = names.flatMap((name, column) => {
    const axis = axisName(name);
    return axis ? { ...axis, column } : [];
  });
  const lats = axes.filter(({ axis }) => axis === 'lat');
  return axes
    .filter(({ axis }) => axis === 'lon')
    .flatMap((lon) =>
      lats
        .filter((lat) => lat.explicit === lon.explicit && lat.owner.join() === lon.owner.join())
        .map((lat) => ({
          position: twoColumns(sample, lon.column, lat.column),
          role: roleOf(lon.owner),
          grade: lon.explicit ? 0 : 2,
        })),
    );
}

/** Without a header: the first column of points, or the only two columns that can be x and y. */
function unnamedPosition(sample: Sample, warn: (text: string) => void): Position {
  const pointColumn = sample.columns.find((column) => holdsPoints(sample, column));
  if (pointColumn !== undefined) return oneColumn(pointColumn);
  if (sample.width === 2) return twoColumns(sample, 0, 1);

  const numeric = sample.columns.filter((column) => sample.mostly(column, looksNumeric));
  const fractional = numeric.filter((column) => sample.values(column).some((value) => /[.,]/.test(value)));
  const [first, second, third] = numeric.length === 2 ? numeric : fractional;
  if (second === undefined || third !== undefined) {
    throw failure(
      `${sample.file}: there is no header, and it is not clear which columns hold the position`,
      'Give their positions from 1, as in --lon 1 --lat 2.',
    );
  }
  const fits = (x: number, y: number) => areDegrees(samplePoints(sample, twoColumns(sample, x, y)));
  // Leading columns are x,y by custom, and may be planar.
  const [lon, lat] = first > 0 && !fits(first, second) && fits(second, first) ? [second, first] : [first, second];
  if (lon !== 0 || lat !== 1) {
    warn(
      `${sample.file} has no header: reading it with --lon ${lon + 1} --lat ${lat + 1}. Give those options to change or confirm that.`,
    );
  }
  return twoColumns(sample, lon, lat);
}

/** Whether a column of pairs has latitude first. Nothing, if neither its name nor the values tell. */
function evidentLatitudeFirst(sample: Sample, column: number): boolean | undefined {
  if (!sample.names || !sample.values(column).some(isPair)) return false;
  const pairs = samplePoints(sample, oneColumn(column));
  const beyondPoles = (index: number) => pairs.filter((pair) => Math.abs(pair[index]) > 90).length;
  const [first, second] = [beyondPoles(0), beyondPoles(1)];
  // One stray value settles nothing.
  if (Math.min(first, second) === 0 && Math.max(first, second) > pairs.length / 20) return second > 0;

  for (const { position, grade } of namedPairs(sample, sample.names)) {
    const known = new Set(grade === 0 ? samplePoints(sample, position).map(([x]) => x.toFixed(3)) : []);
    const order = [0, 1].find((i) => pairs.filter((pair) => known.has(pair[i].toFixed(3))).length > pairs.length / 2);
    if (order !== undefined) return order === 1;
  }
  // Portals call a column `lat_long` only when it is in that order, or is WKT.
  const axes = wordsOf(sample.label(column)).flatMap((word) => axisOf(word) ?? { x: 'lon', y: 'lat' }[word] ?? []);
  if (axes.length === 2) return axes[0] === 'lat';
  return areDegrees(pairs) ? undefined : false;
}

function noCoordinates(sample: Sample): HotspotError {
  const hasZoneIds = sample.names?.some((name) => /(location|zone).?id/i.test(name));
  const why = hasZoneIds ? 'It gives zone ids instead of positions, as taxi records do since July 2016. ' : '';
  return failure(
    `${sample.file}: no coordinate columns among ${sample.describeColumns()}`,
    `${why}If the file has positions, ${NAME_THEM}.`,
  );
}
