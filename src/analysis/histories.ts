import type { Cube } from './cube/cube.js';
import { Block } from './cube/places.js';
import { PlaceScores, type Scoring } from './gi-star.js';
import { blockAt, largestSizeIn, type Significance } from './statistics/significance.js';
import { type History, historyOf, mannKendall } from './statistics/trend.js';
import { emptyRange, spansOf } from './visit-scores.js';

export interface PlaceHistory extends History {
  place: number;
}

/**
 * The series whose trend is tested. Successive scores share a step, and so seem to trend three times as often as they
 * should; the sums of single steps do not.
 */
type TrendSeries = 'stepSums' | 'z';

/** The history of every place, in order. */
export function* placeHistories(
  cube: Cube,
  scoring: Scoring,
  significance: Significance,
  trendSeries: TrendSeries,
): Generator<PlaceHistory> {
  const scores = new PlaceScores(cube, scoring);
  const block = new Block(cube.places);
  const { all, busy } = spansOf(cube, scoring.window);
  const heat = new Int8Array(cube.stepCount);
  // Empty country repeats one series from place to place, and its history need not be found again.
  const last = { size: 0, isEmpty: false, sums: new Float64Array(cube.stepCount) };
  let history: History | undefined;

  for (let place = 0; place < cube.places.count; place++) {
    cube.places.findBlock(place, block);
    const isEmpty = block.seriesCount === 0;
    const isSameSize = block.size === last.size;
    if (history && isSameSize && isEmpty && last.isEmpty) {
      yield { place, ...history };
      continue;
    }

    const emptyCanStandOut = largestSizeIn(emptyRange(cube, scoring.window, block)) >= significance.leastZ;
    scores.score(place, block, emptyCanStandOut || trendSeries === 'z' ? all : busy);
    if (!history || !isSameSize || !isSameSeries(scores.stepSums, last.sums)) {
      history = historyOf(heatOf(scores, significance, heat), mannKendall(scores[trendSeries]));
      last.sums.set(scores.stepSums);
    }
    last.size = block.size;
    last.isEmpty = isEmpty;
    yield { place, ...history };
  }
}

function heatOf(scores: PlaceScores, significance: Significance, heat: Int8Array): Int8Array {
  heat.fill(0);
  if (largestSizeIn(scores) < significance.leastZ) return heat;
  for (const { first, end } of scores.spans) {
    for (let step = first; step < end; step++) heat[step] = Math.sign(significance.confidenceOf(blockAt(scores, step)));
  }
  return heat;
}

function isSameSeries(one: Float64Array, other: Float64Array): boolean {
  for (let step = 0; step < one.length; step++) if (one[step] !== other[step]) return false;
  return true;
}
