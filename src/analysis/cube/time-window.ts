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
