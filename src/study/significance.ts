// Tests a study's cells, in the way that its options and its data call for.

import { averageBlock, weightsIn } from '../analysis/cube/blocks.js';
import type { ScoredPlace, Scoring } from '../analysis/gi-star.js';
import type { Ranking } from '../analysis/ranking.js';
import {
  binomialTest,
  drawnTest,
  type ExactTest,
  LEAST_DENSE_BLOCK,
  NO_EXACT_TEST,
} from '../analysis/statistics/exact-test.js';
import { type Significance, SignificanceTest, type Threshold } from '../analysis/statistics/significance.js';
import { checkRowCount } from './checks.js';
import type { Context } from './context.js';
import type { Study } from './study.js';
import { visitScores } from './visit-scores.js';
import { countsPoints } from './warnings/facts.js';

/** From this confidence on, a place counts as hot or cold. */
export const HOT_CONFIDENCE = 95;

export interface Tested {
  scoring: Scoring;
  significance: Significance;
  /** For the summary. */
  statistics: { test: ExactTest['name']; thresholds: Threshold[] };
  /** In words. */
  method: string;
}

/** Scores every cell once. `ranking` is offered each place on the way. */
export async function testCells(study: Study, ranking?: Ranking, progress?: Context['progress']): Promise<Tested> {
  const { cube, design, options } = study;
  if (ranking) checkRowCount(Math.min(ranking.most, cube.cellCount));
  const scoring: Scoring = { window: design.window, counts: 'grid' };
  const exact = exactTestFor(study);
  const test = new SignificanceTest(cube.cellCount, exact);
  const visit = (scored: ScoredPlace) => {
    ranking?.offer(scored);
    for (const span of scored.spans) test.add(span);
  };
  const isWanted = (scored: ScoredPlace) => ranking?.wantsAnyOf(scored) || test.wantsAnyOf(scored);
  await visitScores(cube, scoring, ranking?.placeOrder ?? 'ascending', visit, progress, isWanted);
  const significance = test.finish(options.fdr);
  const correction = options.fdr ? 'with false discovery rate control' : 'not corrected for multiple testing';
  return {
    scoring,
    significance,
    statistics: { test: exact.name, thresholds: significance.thresholds },
    method: `Gi*, ${options.classic ? 'normal' : 'exact'} p, ${correction}`,
  };
}

function exactTestFor({ cube, blockSizes, design, options }: Study): ExactTest {
  if (options.classic) return NO_EXACT_TEST;
  const { sums, places, stepCount, cellCount, mean, deviation } = cube;
  if (countsPoints(options)) {
    const points = Math.round(mean * cellCount);
    const block = averageBlock(points, places.count, stepCount, blockSizes.mean, design.window);
    if (block >= LEAST_DENSE_BLOCK) return binomialTest(points, cellCount);
  }
  return drawnTest(
    { values: sums.values, cellCount, mean, deviation },
    weightsIn(blockSizes, design.window, stepCount),
  );
}
