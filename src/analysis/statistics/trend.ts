import { twoSidedP } from './normal.js';

/** Below this, the normal curve is no fit for the test. */
export const FEWEST_TREND_STEPS = 10;

export interface Trend {
  /** Rising pairs less falling pairs. */
  s: number;
  variance: number;
  z: number;
  p: number;
}

/** The Mann–Kendall test, with the corrections for ties and for continuity. Takes n·log n steps. */
export function mannKendall(series: Float64Array): Trend {
  const n = series.length;
  const { sorted, fallingPairs } = sortCountingFalls(series);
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

/** Sums over the runs of equal values. */
function countTies(sorted: Float64Array): { pairs: number; varianceTerms: number } {
  let pairs = 0;
  let varianceTerms = 0;
  let start = 0;
  while (start < sorted.length) {
    let end = start + 1;
    while (end < sorted.length && sorted[end] === sorted[start]) end++;
    pairs += pairsAmong(end - start);
    varianceTerms += varianceTerm(end - start);
    start = end;
  }
  return { pairs, varianceTerms };
}

/** A merge sort: a value that moves ahead of others is the later and lower of a pair with each of them. */
function sortCountingFalls(series: Float64Array): { sorted: Float64Array; fallingPairs: number } {
  const n = series.length;
  let from = series.slice();
  let into = new Float64Array(n);
  let fallingPairs = 0;
  for (let width = 1; width < n; width *= 2) {
    for (let start = 0; start < n; start += 2 * width) {
      const middle = Math.min(start + width, n);
      const end = Math.min(middle + width, n);
      let left = start;
      let right = middle;
      for (let to = start; to < end; to++) {
        const takesLeft = right === end || (left < middle && from[left] <= from[right]);
        if (takesLeft) {
          into[to] = from[left++];
        } else {
          fallingPairs += middle - left;
          into[to] = from[right++];
        }
      }
    }
    [from, into] = [into, from];
  }
  return { sorted: from, fallingPairs };
}
