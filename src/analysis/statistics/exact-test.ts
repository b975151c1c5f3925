// How likely a block's sum is by chance, without the normal curve, which flatters sparse and skewed data.

import type { Moments } from './summaries.js';
import { binomialTails, LEAST_CHANCE, Tails } from './tails.js';

/** The usual rule for treating a count as normal. */
export const LEAST_DENSE_BLOCK = 5;

/** What a test needs to know of a cell. */
export interface BlockScore {
  z: number;
  sum: number;
  /** W: how many cells the block has. */
  weight: number;
}

export interface ExactTest {
  name: 'normal' | 'binomial' | 'drawn';
  /** Twice the tail on z's side, the sum itself included. */
  p(z: number, sum: number, weight: number): number;
}

/** Never above the normal p, which is thus the one that counts. */
export const NO_EXACT_TEST: ExactTest = { name: 'normal', p: () => 0 };

/** For points that each fall into any cell alike. */
export function binomialTest(points: number, cellCount: number): ExactTest {
  const tailsByWeight: Tails[] = [];
  return {
    name: 'binomial',
    p(z, sum, weight) {
      tailsByWeight[weight] ??= binomialTails(points, weight / cellCount);
      const tails = tailsByWeight[weight];
      return Math.min(1, 2 * (z > 0 ? tails.atLeast(sum) : tails.atMost(sum)));
    },
  };
}

// The distribution of the sum of W values drawn with replacement from a cube's cells, by convolution.

/** Multiplications that the convolutions may take: about a second's worth. Beyond it, the lattice gets coarser. */
const MOST_WORK = 2e9;
const MOST_LATTICE_POINTS = 1 << 22;
/** Lattice points per typical deviation, where the values are not whole numbers. */
const RESOLUTION = 32;

/** `cellCount` values, all of them 0 but those given. */
interface Population extends Moments {
  values: Float64Array;
  cellCount: number;
}

/** The values as multiples of `pitch`: `cells[i]` of them lie at `(first + i) · pitch`. */
interface Lattice {
  pitch: number;
  first: number;
  cells: Float64Array;
  /** Whether no value had to be moved onto it. */
  isExact: boolean;
}

/** For blocks that are made of any cells alike. `weights` are all the W that will be asked about. */
export function drawnTest(population: Population, weights: ReadonlySet<number>): ExactTest {
  const mostDraws = [...weights].reduce((most, weight) => Math.max(most, weight), 0);
  const lattice = latticeFor(population, mostDraws);
  const single = lattice.cells.map((cells) => cells / population.cellCount);
  const ceiling = largestSum(lattice, mostDraws);
  const tailsByWeight: Tails[] = [];
  let sums: Distribution = { first: 0, chances: Float64Array.of(1) };
  for (let draws = 1; draws <= mostDraws; draws++) {
    sums = withOneMoreDraw(sums, single, ceiling);
    if (weights.has(draws)) tailsByWeight[draws] = new Tails(draws * lattice.first + sums.first, sums.chances);
  }

  return {
    name: 'drawn',
    p(z, sum, weight) {
      // Moving values blurs their sum by at most √W / 2 points. Twice that is given away, so that p errs upwards.
      const slack = lattice.isExact ? 0 : Math.sqrt(weight);
      const point = sum / lattice.pitch;
      const tails = tailsByWeight[weight];
      const tail = z > 0 ? tails.atLeast(Math.floor(point - slack)) : tails.atMost(Math.ceil(point + slack));
      return Math.min(1, 2 * tail);
    },
  };
}

/** The finest lattice that is worth having and can be afforded. */
function latticeFor(population: Population, mostDraws: number): Lattice {
  const { values, cellCount, deviation } = population;
  const { least, most, areWhole } = rangeOf(population);
  if (areWhole && most - least < MOST_LATTICE_POINTS) {
    const exact = onLattice(population, 1, least, most, true);
    if (isAffordable(exact, mostDraws)) return exact;
  }
  // Empty cells shrink the deviation, but make the other values no finer.
  const typicalDeviation = deviation * Math.sqrt(cellCount / values.length);
  let pitch = Math.max(typicalDeviation / RESOLUTION, (most - least) / MOST_LATTICE_POINTS);
  for (;;) {
    const lattice = onLattice(population, pitch, least, most, false);
    if (isAffordable(lattice, mostDraws) || pitch >= most - least) return lattice;
    pitch *= 2;
  }
}

function rangeOf({ values, cellCount }: Population) {
  let least = values.length < cellCount ? 0 : Infinity;
  let most = values.length < cellCount ? 0 : -Infinity;
  let areWhole = true;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
    areWhole &&= Number.isInteger(values[i]);
  }
  return { least, most, areWhole };
}

/** A value between two points is shared between them so that the mean stays as it is. */
function onLattice(population: Population, pitch: number, least: number, most: number, isExact: boolean): Lattice {
  const { values, cellCount } = population;
  const first = Math.floor(least / pitch);
  const cells = new Float64Array(Math.floor(most / pitch) - first + 2);
  if (values.length < cellCount) cells[-first] = cellCount - values.length;
  for (let i = 0; i < values.length; i++) {
    const position = values[i] / pitch;
    const below = Math.floor(position);
    cells[below - first] += 1 - (position - below);
    cells[below - first + 1] += position - below;
  }
  return { pitch, first, cells, isExact };
}

function isAffordable(lattice: Lattice, draws: number): boolean {
  const pointsInUse = lattice.cells.reduce((count, cells) => (cells > 0 ? count + 1 : count), 0);
  const sumCount = largestSum(lattice, draws);
  return sumCount <= MOST_LATTICE_POINTS && draws * sumCount * pointsInUse <= MOST_WORK;
}

/** No block holds a cell twice, so none sums to more than the largest values do. In points from the first. */
function largestSum({ cells, isExact }: Lattice, draws: number): number {
  let sum = 0;
  let left = draws;
  for (let point = cells.length - 1; point > 0 && left > 0; point--) {
    const taken = Math.min(left, cells[point]);
    sum += taken * point;
    left -= taken;
  }
  return Math.ceil(sum) + (isExact ? 1 : 2 * draws);
}

interface Distribution {
  first: number;
  chances: Float64Array;
}

/** Sums beyond `ceiling` are counted at it, which changes no tail that a block can ask for. */
function withOneMoreDraw({ first, chances }: Distribution, single: Float64Array, ceiling: number): Distribution {
  const next = convolve(chances, single);

  const top = Math.min(ceiling - first, next.length - 1);
  for (let i = next.length - 1; i > top; i--) next[top] += next[i];
  const capped = next.subarray(0, top + 1);
  const start = capped.findIndex((chance) => chance >= LEAST_CHANCE);
  const end = capped.findLastIndex((chance) => chance >= LEAST_CHANCE) + 1;
  return { first: first + start, chances: capped.subarray(start, end) };
}

/** Terms that one sweep adds at once, which spares three in four of the loads and stores. */
const TERMS = 4;

/** The chances of the sum of two whole numbers, from the chances of each. Zeros among the second cost little. */
export function convolve(first: Float64Array, second: Float64Array): Float64Array {
  const sums = new Float64Array(first.length + second.length + TERMS);
  for (let at = 0; at < second.length; at++) {
    if (second[at] === 0) continue;
    const [a, b = 0, c = 0, d = 0] = second.subarray(at, at + TERMS);
    addShiftedCopies(first, a, b, c, d, sums.subarray(at));
    at += TERMS - 1;
  }
  return sums.subarray(0, first.length + second.length - 1);
}

/** Adds `values` times `a`, and then times `b`, `c` and `d`, each shifted one place further. */
function addShiftedCopies(values: Float64Array, a: number, b: number, c: number, d: number, sums: Float64Array): void {
  const { length } = values;
  let oneBack = 0;
  let twoBack = 0;
  let threeBack = 0;
  for (let i = 0; i < length + TERMS - 1; i++) {
    const value = i < length ? values[i] : 0;
    sums[i] = sums[i] + a * value + b * oneBack + c * twoBack + d * threeBack;
    threeBack = twoBack;
    twoBack = oneBack;
    oneBack = value;
  }
}
