import type { Cube } from '../analysis/cube/cube.js';
import { type PlaceOrder, type ScoredPlace, type Scoring, scorePlaces } from '../analysis/gi-star.js';
import { yieldToEventLoop } from '../base/checkpoint.js';
import type { Context } from './context.js';

const CELLS_BETWEEN_YIELDS = 100_000;

/** Shows every place's scores to `visit`, and lets signals through meanwhile. */
export async function visitScores(
  cube: Cube,
  scoring: Scoring,
  order: PlaceOrder,
  visit: (scored: ScoredPlace) => void,
  progress?: Context['progress'],
  isWanted?: (scored: ScoredPlace) => boolean,
): Promise<void> {
  let cellsSinceYield = 0;
  for (const scored of scorePlaces(cube, scoring, order, isWanted)) {
    visit(scored);
    cellsSinceYield += cube.stepCount;
    if (cellsSinceYield < CELLS_BETWEEN_YIELDS) continue;
    cellsSinceYield = 0;
    const share = scored.place / cube.places.count;
    progress?.(order === 'ascending' ? share : 1 - share, 'scoring the cells');
    await yieldToEventLoop();
  }
}
