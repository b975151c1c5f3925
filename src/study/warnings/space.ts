// Warnings about cells that are too small or too large for the data.

import { averageBlock } from '../../analysis/cube/block-sizes.js';
import { Block, NO_SERIES } from '../../analysis/places/places.js';
import { LEAST_DENSE_BLOCK } from '../../analysis/statistics/exact-test.js';
import { counted, grouped } from '../../messages/phrases.js';
import type { StudyFacts } from './facts.js';

/** The usual least number of features for Gi*. */
const FEWEST_PLACES = 30;
/** With fewer points than this, no scale gives both enough places and enough points in each. */
const FEWEST_POINTS = 2 * FEWEST_PLACES;

export function sparseWarning(study: StudyFacts): string | undefined {
  const { cube, coverage, blockSizes, design } = study;
  const points = averageBlock(coverage.kept, cube.places.count, cube.stepCount, blockSizes.mean, design.window);
  if (points >= LEAST_DENSE_BLOCK) return undefined;
  const effect = study.options.classic ? 'for p to be trusted' : 'for any but the densest clusters to show';
  const cause = `the cube is sparse: an average block holds ${Number(points.toPrecision(2))} points, too few ${effect}`;
  return withScaleAdvice(cause, study, 'For larger blocks', coverage.kept >= 2 * LEAST_DENSE_BLOCK);
}

export function fewPlacesWarning(study: StudyFacts): string | undefined {
  const { count } = study.cube.places;
  if (count >= FEWEST_PLACES) return undefined;
  const cause = `the study area is only ${counted(count, 'place')}, and it takes ${FEWEST_PLACES} or so for one to stand out`;
  const canHelp = study.options.cellSize !== 'auto' && study.coverage.kept >= FEWEST_POINTS;
  return withScaleAdvice(cause, study, 'For smaller cells', canHelp);
}

/** Stray points are always alone, and do no harm. So it is the occupied cells that are counted, not the places. */
export function isolationWarning(study: StudyFacts): string | undefined {
  const { places, sums } = study.cube;
  const { isolated } = study.blockSizes;
  const block = new Block(places);
  let isolatedCells = 0;
  for (const place of isolated) {
    places.findBlock(place, block);
    if (block.ownSeries !== NO_SERIES) isolatedCells += sums.starts[block.ownSeries + 1] - sums.starts[block.ownSeries];
  }
  if (isolatedCells <= sums.values.length / 2) return undefined;
  const cause = `${grouped(isolated.length)} of ${grouped(places.count)} places have no neighbour, so each is judged alone and no cluster can show`;
  return withScaleAdvice(cause, study, 'For cells that touch', study.options.cellSize !== 'auto');
}

function withScaleAdvice(cause: string, { options, cube }: StudyFacts, purpose: string, canHelp: boolean): string {
  const flags: string[] = [];
  if (options.cellSize !== 'auto') flags.push('--cell-size auto');
  if (options.timeStep !== 'auto' && cube.stepCount > 1) flags.push('--time-step auto');
  if (!canHelp || flags.length === 0)
    return `${cause}\n  No other scale would mend that: it takes more points, or more spread out.`;
  return `${cause}\n  ${purpose}, add ${flags.join(' ')}`;
}
