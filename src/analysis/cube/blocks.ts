// How far a block reaches in time, and how large the blocks of a study area are.

import { Block, type Places } from './places.js';

/** Some steps of a cube. `end` is the one after the last. */
export interface Span {
  first: number;
  end: number;
}

/** How many steps a block holds on either side of its own. */
export interface TimeWindow {
  before: number;
  after: number;
}

export const ONE_STEP: TimeWindow = { before: 0, after: 0 };

/** How many steps the window around `step` has within the cube. */
export function stepsInWindow({ before, after }: TimeWindow, step: number, stepCount: number): number {
  return Math.min(step + after, stepCount - 1) - Math.max(step - before, 0) + 1;
}

function meanStepsInWindow(window: TimeWindow, stepCount: number): number {
  // At each end, the first window lacks `reach` steps, the next one fewer, and so on.
  const lacking = (reach: number) => (reach * (reach + 1)) / 2;
  const before = Math.min(window.before, stepCount - 1);
  const after = Math.min(window.after, stepCount - 1);
  return 1 + before + after - (lacking(before) + lacking(after)) / stepCount;
}

/** The series is taken to be 0 outside the span. */
export function sumOverWindow(series: Float64Array, window: TimeWindow, span: Span, into: Float64Array): void {
  if (window.before === 1 && window.after <= 1) sumAdjacent(series, window.after, span, into);
  else sumByDifferences(series, window, span, into);
}

/** The usual window slides along, so that each step is loaded once. `next` is 1 if it holds the next step, or 0. */
function sumAdjacent(series: Float64Array, next: number, { first, end }: Span, into: Float64Array): void {
  let previous = 0;
  let current = series[first];
  for (let step = first; step < end - 1; step++) {
    const following = series[step + 1];
    into[step] = previous + current + next * following;
    previous = current;
    current = following;
  }
  into[end - 1] = previous + current;
}

/** Two running totals take the same time however wide the window is, and agree exactly where it is empty. */
function sumByDifferences(series: Float64Array, window: TimeWindow, { first, end }: Span, into: Float64Array): void {
  const { before, after } = window;
  let entered = 0;
  let left = 0;
  for (let step = first; step < Math.min(first + after, end); step++) entered += series[step];
  for (let step = first; step < end; step++) {
    if (step + after < end) entered += series[step + after];
    if (step - before > first) left += series[step - before - 1];
    into[step] = entered - left;
  }
}

/** The blocks of a study area: how far they reach in time, and how large they are in space. */
export interface Blocks {
  window: TimeWindow;
  /** Each number of places that a block has. */
  distinct: number[];
  mean: number;
  /** The places that have no neighbour. */
  isolated: number[];
}

export function measureBlocks(places: Places, window: TimeWindow): Blocks {
  const block = new Block(places);
  const occurs = new Uint8Array(places.largestBlock + 1);
  const isolated: number[] = [];
  let total = 0;
  for (let place = 0; place < places.count; place++) {
    places.findBlock(place, block);
    occurs[block.size] = 1;
    if (block.size === 1) isolated.push(place);
    const alike = block.seriesCount === 0 ? (places.emptyAlike?.(place, 1) ?? 0) : 0;
    total += block.size * (1 + alike);
    place += alike;
  }
  return { window, distinct: [...occurs.keys()].filter((size) => occurs[size]), mean: total / places.count, isolated };
}

/** How many of `points` the average block holds: the mean cell times the mean W. */
export function averageBlock(
  points: number,
  places: number,
  steps: number,
  meanSize: number,
  window: TimeWindow,
): number {
  return (points / (places * steps)) * meanSize * meanStepsInWindow(window, steps);
}

/** Every W that a cube has. */
export function weightsIn({ distinct, window }: Blocks, stepCount: number): Set<number> {
  const lengths = new Set<number>();
  for (let step = 0; step < stepCount; step++) lengths.add(stepsInWindow(window, step, stepCount));
  return new Set(distinct.flatMap((size) => [...lengths].map((length) => size * length)));
}
