// The columns of a table with a header that could hold the position, and which of them are likeliest.

import type { Point } from '../../analysis/geometry/geometry.js';
import { median } from '../../analysis/statistics/summaries.js';
import { shellWord } from '../../base/phrases.js';
import { type InputOptions, type Position, positionColumns } from './columns.js';
import { axisName, namesTime, positionQualifiers, type Role, roleOf, wordsOf } from './names.js';
import type { Sample } from './sample.js';
import { areDegrees, oneColumn, samplePoints, twoColumns } from './sample-points.js';
import { looksNumeric, parseNumber } from './values/number.js';
import { parsePoint } from './values/point.js';

/** Why columns are taken for a position. */
type Evidence = 'lon and lat names' | 'point values' | 'x and y names';

export interface Candidate {
  position: Position;
  role: Role;
  evidence: Evidence;
}

/** Strongest first. A name counts for less if the sample has no values under it. */
const EVIDENCE_ORDER: (Evidence | `${Evidence}, empty`)[] = [
  'lon and lat names',
  'point values',
  'lon and lat names, empty',
  'x and y names',
  'point values, empty',
  'x and y names, empty',
];
/** A position that fewer than half of the rows have loses to one that three in four have. */
const MOSTLY_EMPTY_SHARE = 0.5;
const FULL_SHARE = 0.75;
const ROLE_ORDER: Role[] = ['plain', 'start', 'event', 'other', 'end'];

/** A table without a header has none. */
export function positionCandidates(sample: Sample): Candidate[] {
  if (!sample.names) return [];
  const candidates = namedPairs(sample, sample.names);
  for (const column of sample.columns) {
    if (!holdsPoints(sample, column)) continue;
    const qualifiers = positionQualifiers(wordsOf(sample.label(column)));
    candidates.push({ position: oneColumn(column), role: roleOf(qualifiers), evidence: 'point values' });
  }
  return candidates;
}

/** The columns whose names differ only in the axis, as `pickup_lon` and `pickup_lat` do. */
export function namedPairs(sample: Sample, names: string[]): Candidate[] {
  const axes = names.map(axisName);
  const pairs: Candidate[] = [];
  for (const [lonColumn, lon] of axes.entries()) {
    if (lon?.axis !== 'lon') continue;
    for (const [latColumn, lat] of axes.entries()) {
      if (lat?.axis !== 'lat' || lat.explicit !== lon.explicit) continue;
      if (lat.qualifiers.join() !== lon.qualifiers.join()) continue;
      pairs.push({
        position: twoColumns(sample, lonColumn, latColumn),
        role: roleOf(lon.qualifiers),
        evidence: lon.explicit ? 'lon and lat names' : 'x and y names',
      });
    }
  }
  return pairs;
}

export function holdsPoints(sample: Sample, column: number): boolean {
  // `12,5` is more likely a number, and `1,2` a list, than a point.
  return sample.mostly(column, (value) => parsePoint(value) !== undefined && !/^[-+\d, ]+$/.test(value));
}

/** The candidates that could stand for one another: in degrees if any is, and no trip's end if any is not. */
export function rivalCandidates(sample: Sample, candidates: Candidate[]): Candidate[] {
  const inDegrees = preferring(candidates, ({ position }) => couldBeDegrees(sample, position));
  return preferring(inDegrees, ({ role }) => role !== 'end');
}

/** The rivals that tie for first place. Each criterion decides only among those that the ones before it left. */
export function bestCandidates(sample: Sample, rivals: Candidate[]): Candidate[] {
  const shares = rivals.map(({ position }) => filledShare(sample, position));
  const hasFull = shares.some((share) => share >= FULL_SHARE);
  let best = rivals.filter((_, index) => !hasFull || shares[index] >= MOSTLY_EMPTY_SHARE);
  best = withLowest(best, (candidate) => evidenceRank(sample, candidate));
  return withLowest(best, ({ role }) => ROLE_ORDER.indexOf(role));
}

/** The share of the sample's rows that have a point there. */
function filledShare(sample: Sample, position: Position): number {
  return samplePoints(sample, position).length / sample.rows.length;
}

/** Those that pass, or all if none does. */
function preferring(candidates: Candidate[], test: (candidate: Candidate) => boolean): Candidate[] {
  const passing = candidates.filter(test);
  return passing.length > 0 ? passing : candidates;
}

function withLowest(candidates: Candidate[], rankOf: (candidate: Candidate) => number): Candidate[] {
  const ranks = candidates.map(rankOf);
  const lowest = ranks.reduce((a, b) => Math.min(a, b));
  return candidates.filter((_, index) => ranks[index] === lowest);
}

function couldBeDegrees(sample: Sample, position: Position): boolean {
  const points = samplePoints(sample, position);
  if (points.length === 0) {
    // Columns that are empty or 0,0 so far may hold degrees further down. Columns of text will not.
    return positionColumns(position).every((column) => sample.values(column).every(looksNumeric));
  }
  if (areDegrees(points)) return true;
  // The order within a pair is settled later, so either will do.
  return position.kind === 'one column' && areDegrees(points.map(([x, y]) => [y, x]));
}

function evidenceRank(sample: Sample, { position, evidence }: Candidate): number {
  const [firstColumn] = positionColumns(position);
  return EVIDENCE_ORDER.indexOf(sample.hasValues(firstColumn) ? evidence : `${evidence}, empty`);
}

// What the other coordinates of a file say about the chosen ones.

interface Rivalry {
  /** The options that would choose a position which more of the rows have. */
  fuller?: string;
  /** Whether the positions differ in how many rows have them, which a small sample cannot judge. */
  isUneven: boolean;
}

export function compareWithRivals(sample: Sample, candidates: Candidate[], chosen: Position): Rivalry {
  if (chosen.kind === 'zone id' || candidates.length < 2 || sample.rows.length === 0) return { isUneven: false };

  const rivals = rivalCandidates(sample, candidates).map(({ position }) => ({
    position,
    share: filledShare(sample, position),
  }));
  const chosenShare = filledShare(sample, chosen);
  const [fullest] = rivals.sort((a, b) => b.share - a.share);
  const isFuller = fullest.share > chosenShare;
  return {
    fuller: isFuller ? optionsFor(sample, fullest.position) : undefined,
    isUneven: isFuller || rivals.some(({ share }) => share < chosenShare / 2),
  };
}

export function optionsFor(sample: Sample, position: Position): string {
  const [first, second] = positionColumns(position).map((column) =>
    shellWord(sample.names?.[column] || `${column + 1}`),
  );
  return second ? `--lon ${first} --lat ${second}` : `--point ${first}`;
}

// Where no name says so, values show which columns could be a position. That is only ever offered.

const FINE_DEGREES = /^-?\d{1,3}[.,]\d{3,}$/;
const ANY_DEGREES = /^-?\d{1,3}[.,]\d+$/;
const GRID_UNITS = { least: 10_000, most: 1e8 };
const NORTH = /y$|^y|nor[dt]|pohj|hoch|^n$/i;
const EAST = /x$|^x|[eoø]a?st|^it[aä]|rechts|^e$/i;

/** As options: each two numeric columns side by side that are both in degrees, or both like the metres of a grid, in each order that fits. */
export function likelyPositions(sample: Sample): string[] {
  const numbersIn = (column: number) =>
    sample.values(column).map((value) => Math.abs(parseNumber(value, value.includes(','))));
  const kindOf = (column: number) => {
    const numbers = numbersIn(column);
    if (!sample.mostly(column, looksNumeric) || new Set(numbers).size < Math.min(2, numbers.length)) return undefined;
    const size = median(numbers);
    if (size <= 180)
      return sample.mostly(column, (value) => (sample.names ? FINE_DEGREES : ANY_DEGREES).test(value))
        ? 'degrees'
        : undefined;
    return size > GRID_UNITS.least && size < GRID_UNITS.most && !namesTime(sample.label(column)) ? 'grid' : undefined;
  };

  const kinds = sample.columns.map(kindOf);
  const choices: string[] = [];
  for (let first = 0; first + 1 < sample.width; first++) {
    if (!kinds[first] || kinds[first] !== kinds[first + 1]) continue;
    const says = (axis: RegExp, column: number) => axis.test(sample.names?.[column] ?? '');
    const isBeyondPole = (column: number) => kinds[column] === 'degrees' && median(numbersIn(column)) > 90;
    const fits = ([x, y]: number[]) => !isBeyondPole(y) && !(says(NORTH, x) && says(EAST, y));
    const orders = [
      [first, first + 1],
      [first + 1, first],
    ].filter(fits);
    const system = kinds[first] === 'grid' ? ' --crs EPSG:CODE' : '';
    choices.push(...orders.map(([x, y]) => optionsFor(sample, twoColumns(sample, x, y)) + system));
    first++;
  }
  return choices;
}

// Tells columns in metres or feet from columns in degrees, where a file has both.

/** The median of each axis, which a few strays do not move. */
export function typicalPoint(points: Point[]): Point | undefined {
  const median = (axis: number) => points.map((point) => point[axis]).sort((a, b) => a - b)[points.length >> 1];
  return points.length === 0 ? undefined : [median(0), median(1)];
}

/** In either order. */
export function couldBeAngles([x, y]: Point): boolean {
  return Math.max(Math.abs(x), Math.abs(y)) <= 360 && Math.min(Math.abs(x), Math.abs(y)) <= 90;
}

/** The options, naming the best projected columns if there is one clear choice. */
export function withProjectedColumns(sample: Sample, candidates: Candidate[], options: InputOptions): InputOptions {
  const projected = candidates.filter(({ position }) => {
    const typical = typicalPoint(samplePoints(sample, position));
    return typical !== undefined && !couldBeAngles(typical);
  });
  const best = projected.length > 0 ? bestCandidates(sample, projected) : [];
  if (best.length !== 1) return options;
  const [{ position }] = best;
  if (position.kind === 'two columns') return { ...options, lon: `_c${position.lon}`, lat: `_c${position.lat}` };
  return { ...options, point: `_c${position.column}` };
}
