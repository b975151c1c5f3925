// How likely a block's sum is by chance, without the normal curve, which flatters sparse and skewed data.

import { DrawnSums, type Population } from './drawn-sums.js';
import { binomialTails, type Tails } from './tails.js';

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

/** For blocks that are made of any cells alike. */
export function drawnTest(population: Population, weights: ReadonlySet<number>): ExactTest {
  const sums = new DrawnSums(population, weights);
  return {
    name: 'drawn',
    p: (z, sum, weight) => Math.min(1, 2 * (z > 0 ? sums.atLeast(sum, weight) : sums.atMost(sum, weight))),
  };
}
