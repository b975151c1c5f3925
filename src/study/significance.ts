// Tests a study's cells, in the way that its options and its data call for.

import { averageBlock, type Blocks, weightsIn } from '../analysis/cube/blocks.js';
import type { Scoring } from '../analysis/gi-star.js';
import type { Ranking } from '../analysis/ranking.js';
import {
  binomialTest,
  drawnTest,
  type ExactTest,
  LEAST_DENSE_BLOCK,
  NO_EXACT_TEST,
} from '../analysis/statistics/exact-test.js';
import { type Significance, SignificanceTest } from '../analysis/statistics/significance.js';
import { type Visitor, visitScores } from '../analysis/visit-scores.js';
import { checkRowCount } from './checks.js';
import type { Context } from './context.js';
import { countsPoints } from './options.js';
import { type Study, studyStatistics } from './study.js';

/** From this confidence on, a place counts as hot or cold. */
export const HOT_CONFIDENCE = 95;

export interface Tested {
  scoring: Scoring;
  significance: Significance;
  /** For the summary. */
  statistics: Record<string, unknown>;
  /** In words. */
  method: string;
}

/** Scores every cell once. `ranking` is offered each place on the way. */
export async function testCells(context: Context, study: Study, blocks: Blocks, ranking?: Ranking): Promise<Tested> {
  const { cube, options } = study;
  if (ranking) checkRowCount(Math.min(ranking.most, cube.cellCount));
  const scoring: Scoring = { window: blocks.window, counts: 'grid' };
  const exact = exactTestFor(study, blocks);
  const test = new SignificanceTest(cube.cellCount, exact);
  const visitor: Visitor = {
    order: ranking?.order ?? 'ascending',
    wantsAnyOf: (range) => ranking?.wantsAnyOf(range) || test.wantsAnyOf(range),
    visit(scores) {
      ranking?.visit(scores);
      for (const { first, end } of scores.spans) test.add(scores, first, end);
    },
  };
  await visitScores(cube, scoring, visitor, context.progress('scoring the cells'));

  const significance = test.finish(Boolean(options.fdr));
  const ofScoring = { mean: cube.mean, standardDeviation: cube.deviation, fdr: options.fdr };
  const correction = options.fdr ? 'with false discovery rate control' : 'not corrected for multiple testing';
  return {
    scoring,
    significance,
    statistics: { ...studyStatistics(study, ofScoring), test: exact.name, thresholds: significance.thresholds },
    method: `Gi*, ${options.classic ? 'normal' : 'exact'} p, ${correction}`,
  };
}

function exactTestFor({ cube, options }: Study, blocks: Blocks): ExactTest {
  if (options.classic) return NO_EXACT_TEST;
  const { sums, places, stepCount, cellCount, mean, deviation } = cube;
  if (countsPoints(options)) {
    const points = Math.round(mean * cellCount);
    const block = averageBlock(points, places.count, stepCount, blocks.mean, blocks.window);
    if (block >= LEAST_DENSE_BLOCK) return binomialTest(points, cellCount);
  }
  return drawnTest({ values: sums.values, cellCount, mean, deviation }, weightsIn(blocks, stepCount));
}
