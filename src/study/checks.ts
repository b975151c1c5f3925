// Where there is nothing to score, or too much.

import { isoMinutes } from '../analysis/calendar.js';
import type { Coverage } from '../analysis/cube/binning.js';
import type { Cube } from '../analysis/cube/cube.js';
import { MOST_CELLS } from '../analysis/cube/cube.js';
import { failure } from '../messages/errors.js';
import { counted } from '../messages/phrases.js';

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
  if (!Number.isFinite(cube.deviation)) {
    throw failure(`${path}: the weights are too large to square`, 'Scale them down.');
  }
}

export function checkSize(places: number, steps: number, times?: Coverage): void {
  if (places * steps <= MOST_CELLS) return;
  const span = times ? `, from ${isoMinutes(times.earliest)} to ${isoMinutes(times.latest)}` : '';
  throw failure(
    `the cube would have more than 2³¹ cells: ${counted(places, 'place')} by ${counted(steps, 'step')}${span}`,
    'Use a larger --cell-size or --time-step, or narrow it with --bounds, --from and --to.',
  );
}
