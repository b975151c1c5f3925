// A place's course over time: its trend, and the pattern of its hot and cold steps.

import { twoSidedP } from './normal.js';

/** Below this, the normal curve is no fit for the test. */
export const FEWEST_TREND_STEPS = 10;

interface Trend {
  /** Rising pairs less falling pairs. */
  s: number;
  variance: number;
  z: number;
  p: number;
}

/** A series with each run of equal values given once. */
interface Runs {
  values: number[];
  lengths: number[];
}

/** The Mann–Kendall test, with the corrections for ties and for continuity. Only runs of equal values are sorted. */
export function mannKendall(series: Float64Array): Trend {
  const n = series.length;
  const { sorted, fallingPairs } = sortCountingFalls(runsOf(series));
  const ties = countTies(sorted);
  const risingPairs = pairsAmong(n) - ties.pairs - fallingPairs;
  const s = risingPairs - fallingPairs;
  const variance = (varianceTerm(n) - ties.varianceTerms) / 18;
  const z = Math.abs(s) <= 1 ? 0 : (s - Math.sign(s)) / Math.sqrt(variance);
  return { s, variance, z, p: twoSidedP(z) };
}

function pairsAmong(size: number): number {
  return (size * (size - 1)) / 2;
}

/** 18 times the variance of S for this many distinct values. */
function varianceTerm(size: number): number {
  return size * (size - 1) * (2 * size + 5);
}

function runsOf(series: Float64Array): Runs {
  const runs: Runs = { values: [], lengths: [] };
  let start = 0;
  while (start < series.length) {
    const value = series[start];
    let end = start + 1;
    while (end < series.length && series[end] === value) end++;
    runs.values.push(value);
    runs.lengths.push(end - start);
    start = end;
  }
  return runs;
}

/** Sums over the groups of equal values, which are sorted. */
function countTies({ values, lengths }: Runs): { pairs: number; varianceTerms: number } {
  let pairs = 0;
  let varianceTerms = 0;
  let size = 0;
  for (let run = 0; run < values.length; run++) {
    size += lengths[run];
    if (run + 1 < values.length && values[run + 1] === values[run]) continue;
    pairs += pairsAmong(size);
    varianceTerms += varianceTerm(size);
    size = 0;
  }
  return { pairs, varianceTerms };
}

/** A merge sort: a value that moves ahead of others is the later and lower of a pair with each of them. */
function sortCountingFalls(runs: Runs): { sorted: Runs; fallingPairs: number } {
  const n = runs.values.length;
  let from = runs;
  let into = { values: runs.values.slice(), lengths: runs.lengths.slice() };
  let fallingPairs = 0;
  for (let width = 1; width < n; width *= 2) {
    const { values, lengths } = from;
    for (let start = 0; start < n; start += 2 * width) {
      const middle = Math.min(start + width, n);
      const end = Math.min(middle + width, n);
      let left = start;
      let right = middle;
      let movedAhead = 0;
      for (let to = start; to < end; to++) {
        const takesLeft = right === end || (left < middle && values[left] <= values[right]);
        const run = takesLeft ? left++ : right++;
        if (takesLeft) fallingPairs += movedAhead * lengths[run];
        else movedAhead += lengths[run];
        into.values[to] = values[run];
        into.lengths[to] = lengths[run];
      }
    }
    [from, into] = [into, from];
  }
  return { sorted: from, fallingPairs };
}

type Heat = 'hot' | 'cold';
type PassingKind = 'new' | 'consecutive' | 'sporadic' | 'oscillating';
type LastingKind = 'intensifying' | 'persistent' | 'diminishing' | 'historical';
export type Pattern = `${PassingKind | LastingKind} ${Heat}` | 'none';

export interface History {
  pattern: Pattern;
  trend: Trend;
  hotSteps: number;
  coldSteps: number;
}

/** A place's steps, seen from the hot side or from the cold. */
interface Side {
  heat: Heat;
  sign: 1 | -1;
  steps: number;
  oppositeSteps: number;
  /** How many steps in a row it has at the end. */
  lastRun: number;
}

/** Names the course of one place. `heat` is 1 at its hot steps, −1 at its cold ones, and 0 at the others. */
export function historyOf(heat: Int8Array, trend: Trend): History {
  let hotSteps = 0;
  let coldSteps = 0;
  for (let step = 0; step < heat.length; step++) {
    if (heat[step] > 0) hotSteps++;
    if (heat[step] < 0) coldSteps++;
  }
  const lastRunOf = (sign: number) => heat.length - 1 - heat.findLastIndex((each) => each !== sign);
  const sides: Side[] = [
    { heat: 'hot', sign: 1, steps: hotSteps, oppositeSteps: coldSteps, lastRun: lastRunOf(1) },
    { heat: 'cold', sign: -1, steps: coldSteps, oppositeSteps: hotSteps, lastRun: lastRunOf(-1) },
  ];
  return { pattern: patternOf(sides, heat.length, trend), trend, hotSteps, coldSteps };
}

function patternOf(sides: Side[], stepCount: number, trend: Trend): Pattern {
  const lasting = sides.find(({ steps }) => steps * 10 >= stepCount * 9);
  if (lasting) return `${lastingKind(lasting, trend)} ${lasting.heat}`;
  const current = sides.find(({ lastRun }) => lastRun > 0);
  return current ? `${passingKind(current)} ${current.heat}` : 'none';
}

function lastingKind({ lastRun, sign }: Side, trend: Trend): LastingKind {
  if (lastRun === 0) return 'historical';
  if (trend.p > 0.05) return 'persistent';
  return sign * trend.z > 0 ? 'intensifying' : 'diminishing';
}

function passingKind({ lastRun, steps, oppositeSteps }: Side): PassingKind {
  if (oppositeSteps > 0) return 'oscillating';
  if (steps === 1) return 'new';
  return steps === lastRun ? 'consecutive' : 'sporadic';
}
