// What the three cell tasks share: from binned points to a scored cube and its map.

import type { Binned } from '../analysis/cube/binning.js';
import type { Cube } from '../analysis/cube/cube.js';
import { type RankedCell, Ranking } from '../analysis/cube/ranking.js';
import { type ScoredPlace, type Scoring, scorePlaces } from '../analysis/cube/scorer.js';
import { leastSignificantZ } from '../analysis/statistics/significance.js';
import { type CellLayerSource, cellLayer, MOST_MAP_CELLS, MOST_TABLE_ROWS } from '../map/cell-layer.js';
import type { CellLayer } from '../map/data.js';
import { failure } from '../messages/errors.js';
import { defaulted } from '../options/option.js';
import { rowLimit } from '../options/syntax.js';
import { yieldToEventLoop } from '../runtime/event-loop.js';

export const topOption = defaulted('--top <N|all>', 'how many cells to list', rowLimit, '50');

/** Shows every place's scores to `visit`. */
export async function visitScores(
  cube: Cube,
  scoring: Scoring,
  order: Ranking['order'],
  visit: (place: ScoredPlace) => void,
): Promise<void> {
  let cellsSinceBreath = 0;
  for (const place of scorePlaces(cube, scoring, order)) {
    visit(place);
    cellsSinceBreath += cube.stepCount;
    if (cellsSinceBreath < 100_000) continue;
    cellsSinceBreath = 0;
    await yieldToEventLoop();
  }
}

export function checkVariation(path: string, cube: Cube): void {
  if (cube.cellCount < 2) {
    throw failure(
      `${path}: the points make fewer than two cells, so there is nothing to compare`,
      'Use a smaller --cell-size or --time-step.',
    );
  }
  if (cube.deviation === 0) {
    throw failure(
      `${path}: every cell has the same value, ${cube.mean}, so none is hot or cold`,
      'Use a larger --cell-size or --time-step, or give --bounds so that empty cells count.',
    );
  }
  if (!Number.isFinite(cube.deviation))
    throw failure(`${path}: the weights are too large to square`, 'Scale them down.');
}

export function whereOutsidersLie({ outsideExtent }: Binned): string {
  const [west, south, east, north] = outsideExtent.map((degrees) => Number(degrees.toFixed(4)));
  return Number.isFinite(west) ? `from longitude ${west} to ${east} and latitude ${south} to ${north}` : 'at 0,0';
}

export function cubeStatistics({ cellCount, placeCount, stepCount, sums, mean, deviation }: Cube) {
  return {
    cells: cellCount,
    places: placeCount,
    steps: stepCount,
    occupiedCells: sums.values.length,
    mean,
    standardDeviation: deviation,
  };
}

/** Scores the cube once more, to keep the cells that a map can hold. */
export async function mapCube(
  source: Omit<CellLayerSource, 'cells' | 'scoredCount' | 'ranked'>,
  scoring: Scoring,
  ranked: Iterable<RankedCell>,
): Promise<CellLayer> {
  const { cube } = source;
  const { occupiedOnly } = scoring;
  const extremes = new Ranking(MOST_MAP_CELLS, 'most extreme', occupiedOnly);
  const scoredCount = occupiedOnly ? cube.sums.values.length : cube.cellCount;
  const significant = leastSignificantZ(source.thresholds);
  // Where not all fit, the first to go are the places that are never occupied and never significant.
  const matters = ({ values, z }: ScoredPlace) =>
    z.some((score, t) => values[t] !== 0 || Math.abs(score) >= significant);
  await visitScores(cube, scoring, extremes.order, (place) => {
    if (scoredCount <= MOST_MAP_CELLS || matters(place)) extremes.offer(place);
  });
  const tableRows: RankedCell[] = [];
  for (const cell of ranked) if (tableRows.push(cell) === MOST_TABLE_ROWS) break;
  return cellLayer({ ...source, cells: extremes.cells(), scoredCount, ranked: tableRows });
}
