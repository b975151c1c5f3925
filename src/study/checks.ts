// Where there is nothing to score, or too much.

import type { Coverage } from '../analysis/cube/binning.js';
import { type Cube, MOST_CELLS } from '../analysis/cube/cube.js';
import { isoMinutes } from '../base/calendar.js';
import { failure } from '../base/errors.js';
import { counted, grouped } from '../base/phrases.js';

const MOST_RANKED_CELLS = 50_000_000;

export function checkVariation(path: string, cube: Cube): void {
  const isGrid = cube.places.kind === 'cell';
  if (cube.cellCount < 2) {
    throw isGrid
      ? failure(
          `${path}: the points make fewer than two cells, so there is nothing to compare`,
          'Use a smaller --cell-size or --time-step, or let --auto choose them.',
        )
      : failure(`${path}: there is only one zone, so there is nothing to compare`, 'Give more zones.');
  }
  if (cube.deviation === 0) {
    throw failure(
      `${path}: every ${cellNoun(cube)} has the same value, ${cube.mean}, so none is hot or cold`,
      isGrid ? 'Use a larger --cell-size or --time-step, or give --bounds so that empty cells count.' : undefined,
    );
  }
  if (!Number.isFinite(cube.deviation)) {
    throw failure(`${path}: the weights are too large to square`, 'Scale them down.');
  }
}

export function checkSize(places: number, steps: number, times?: Coverage): void {
  if (places * steps <= MOST_CELLS) return;
  const span = times ? `, from ${isoMinutes(times.earliest)} to ${isoMinutes(times.latest)}` : '';
  throw failure(
    `the cube would have more than 2³¹ cells: ${counted(places, 'place')} by ${counted(steps, 'step')}${span}`,
    'Use a larger --cell-size or --time-step, or narrow it with --bounds, --from and --to. --auto leaves out stray dates.',
  );
}

export function checkRowCount(rows: number): void {
  if (rows <= MOST_RANKED_CELLS) return;
  throw failure(
    `--top asks for ${grouped(rows)} cells, and at most ${grouped(MOST_RANKED_CELLS)} can be listed`,
    'Give a smaller --top, or use a larger --cell-size or --time-step. --auto leaves out stray dates.',
  );
}

/** What a cube's cells are called: with one step, each is just a place. */
export function cellNoun({ places, stepCount }: Cube): string {
  return stepCount === 1 ? places.kind : 'cell';
}
