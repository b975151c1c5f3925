import { Block, type Places } from './places.js';

/** How many steps a block holds on either side of its own. */
export interface TimeWindow {
  before: number;
  after: number;
}

/** How many steps the window around `step` has within the cube. */
export function stepsInWindow({ before, after }: TimeWindow, step: number, stepCount: number): number {
  return Math.min(step + after, stepCount - 1) - Math.max(step - before, 0) + 1;
}

export function meanStepsInWindow(window: TimeWindow, stepCount: number): number {
  // At each end, the first window lacks `reach` steps, the next one fewer, and so on.
  const lacking = (reach: number) => (reach * (reach + 1)) / 2;
  const before = Math.min(window.before, stepCount - 1);
  const after = Math.min(window.after, stepCount - 1);
  return 1 + before + after - (lacking(before) + lacking(after)) / stepCount;
}

export function sumOverWindow(series: Float64Array, window: TimeWindow, into: Float64Array): void {
  if (window.before === 1 && window.after <= 1) sumAdjacent(series, window.after, into);
  else sumByDifferences(series, window, into);
}

/** The usual window slides along, so that each step is loaded once. `next` is 1 if it holds the next step, or 0. */
function sumAdjacent(series: Float64Array, next: number, into: Float64Array): void {
  const last = series.length - 1;
  let previous = 0;
  let current = series[0];
  for (let step = 0; step < last; step++) {
    const following = series[step + 1];
    into[step] = previous + current + next * following;
    previous = current;
    current = following;
  }
  into[last] = previous + current;
}

/** Two running totals take the same time however wide the window is, and agree exactly where it is empty. */
function sumByDifferences(series: Float64Array, { before, after }: TimeWindow, into: Float64Array): void {
  let entered = 0;
  let left = 0;
  for (let step = 0; step < Math.min(after, series.length); step++) entered += series[step];
  for (let step = 0; step < series.length; step++) {
    if (step + after < series.length) entered += series[step + after];
    if (step > before) left += series[step - before - 1];
    into[step] = entered - left;
  }
}

/** How large the blocks of a study area are in space. */
export interface BlockSizes {
  /** Each number of places that a block has. */
  distinct: number[];
  mean: number;
  /** The places that have no neighbour. */
  isolated: number[];
}

export function blockSizesOf(places: Places): BlockSizes {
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
  return { distinct: [...occurs.keys()].filter((size) => occurs[size]), mean: total / places.count, isolated };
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
export function weightsIn({ distinct }: BlockSizes, window: TimeWindow, stepCount: number): Set<number> {
  const lengths = new Set<number>();
  for (let step = 0; step < stepCount; step++) lengths.add(stepsInWindow(window, step, stepCount));
  return new Set(distinct.flatMap((size) => [...lengths].map((length) => size * length)));
}
