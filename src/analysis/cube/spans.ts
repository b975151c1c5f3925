// A stray date stretches a cube by years in which no block holds a point. Those steps need scoring only once.

import type { TimeWindow } from './blocks.js';
import type { Cube } from './cube.js';

/** A shorter gap is not worth passing over. */
const FEWEST_QUIET_STEPS = 256;

export interface Span {
  first: number;
  /** The step after its last. */
  end: number;
  /** Whether every block of every place is empty at these steps. */
  isQuiet: boolean;
}

/** All steps of a cube, in order. */
export function spansOf({ sums, firstStep, stepCount }: Cube, { before, after }: TimeWindow): Span[] {
  if (stepCount <= FEWEST_QUIET_STEPS) return [{ first: 0, end: stepCount, isQuiet: false }];
  const occupied = new Uint8Array(stepCount);
  for (let cell = 0; cell < sums.steps.length; cell++) occupied[sums.steps[cell] - firstStep] = 1;

  const spans: Span[] = [];
  let covered = 0;
  const addUpTo = (end: number, isQuiet: boolean) => {
    if (end > covered) spans.push({ first: covered, end, isQuiet });
    covered = end;
  };
  let busyEnd = 0;
  const passGapUpTo = (end: number) => {
    if (end - busyEnd < FEWEST_QUIET_STEPS) return;
    addUpTo(busyEnd, false);
    addUpTo(end, true);
  };
  for (let step = occupied.indexOf(1); step >= 0; step = occupied.indexOf(1, step + 1)) {
    passGapUpTo(step - after);
    busyEnd = Math.min(step + before + 1, stepCount);
  }
  passGapUpTo(stepCount);
  addUpTo(stepCount, false);
  return spans;
}
