import { twoSidedP } from './normal.js';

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
  const varianceOf = (size: number) => size * (size - 1) * (2 * size + 5);
  let [tiedPairs, tieVariance] = [0, 0];
  for (let start = 0, end = 1; start < n; end++) {
    if (end < n && sorted[end] === sorted[start]) continue;
    tiedPairs += ((end - start) * (end - start - 1)) / 2;
    tieVariance += varianceOf(end - start);
    start = end;
  }
  const s = (n * (n - 1)) / 2 - tiedPairs - 2 * fallingPairs;
  const variance = (varianceOf(n) - tieVariance) / 18;
  const z = Math.abs(s) <= 1 ? 0 : (s - Math.sign(s)) / Math.sqrt(variance);
  return { s, variance, z, p: twoSidedP(z) };
}

/** A merge sort: a value that moves ahead of others is the later and lower of a pair with each of them. */
function sortCountingFalls(series: Float64Array): { sorted: Float64Array; fallingPairs: number } {
  const n = series.length;
  let [from, into] = [series.slice(), new Float64Array(n)];
  let fallingPairs = 0;
  for (let width = 1; width < n; width *= 2) {
    for (let start = 0; start < n; start += 2 * width) {
      const middle = Math.min(start + width, n);
      const end = Math.min(middle + width, n);
      for (let left = start, right = middle, to = start; to < end; to++) {
        if (right === end || (left < middle && from[left] <= from[right])) into[to] = from[left++];
        else {
          fallingPairs += middle - left;
          into[to] = from[right++];
        }
      }
    }
    [from, into] = [into, from];
  }
  return { sorted: from, fallingPairs };
}
