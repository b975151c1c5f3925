// Sums per space-time cell, in memory that grows with the occupied cells and not with the points.

import { type CellBox, rowsIn } from './grid.js';

/** Series `s` has the entries from `starts[s]` up to `starts[s + 1]` of the other two arrays, in no order. */
export interface Series {
  starts: Uint32Array;
  steps: Int32Array;
  values: Float64Array;
}

/** The occupied cells: a series for each place that holds a point. They ascend by x, then y. */
export interface CellSums extends Series {
  x: Int32Array;
  y: Int32Array;
}

export function allocateSeries(count: number, entries: number): Series {
  return { starts: new Uint32Array(count + 1), steps: new Int32Array(entries), values: new Float64Array(entries) };
}

/** Copies one series' entries to `start`, and returns where the copy ends. */
export function copySeries(from: Series, series: number, into: Series, start: number): number {
  const { steps, values } = from;
  const { steps: stepsCopy, values: valuesCopy } = into;
  let to = start | 0;
  for (let at = from.starts[series] | 0, end = from.starts[series + 1] | 0; at < end; at++, to++) {
    stepsCopy[to] = steps[at];
    valuesCopy[to] = values[at];
  }
  return to;
}

/** From the entries of all of a box's places, by x and then y. `ends` says where each place's entries end. */
export function occupiedIn(box: CellBox, ends: Int32Array, steps: Int32Array, values: Float64Array): CellSums {
  const rows = rowsIn(box);
  const isOccupied = (place: number) => ends[place] > (place > 0 ? ends[place - 1] : 0);
  let count = 0;
  for (let place = 0; place < ends.length; place++) if (isOccupied(place)) count++;

  const x = new Int32Array(count);
  const y = new Int32Array(count);
  const starts = new Uint32Array(count + 1);
  for (let place = 0, series = 0; series < count; place++) {
    if (!isOccupied(place)) continue;
    x[series] = box.minX + Math.floor(place / rows);
    y[series] = box.minY + (place % rows);
    starts[++series] = ends[place];
  }
  return { x, y, starts, steps, values };
}

/** Several sums as one. */
export function mergeCellSums(all: CellSums[]): CellSums {
  const parts = all.filter((part) => part.x.length > 0);
  if (parts.length <= 1) return parts[0] ?? all[0];
  const mostPlaces = parts.reduce((sum, part) => sum + part.x.length, 0);
  const entries = parts.reduce((sum, part) => sum + part.starts[part.x.length], 0);
  const merged = allocateSeries(mostPlaces, entries);
  const xs = new Int32Array(mostPlaces);
  const ys = new Int32Array(mostPlaces);
  const cursors = parts.map((sums) => ({ sums, next: 0 }));

  let count = 0;
  for (;;) {
    // The least place that any part has yet to give.
    let x = Infinity;
    let y = Infinity;
    for (const { sums, next } of cursors) {
      const comesFirst = sums.x[next] < x || (sums.x[next] === x && sums.y[next] < y);
      if (!comesFirst) continue;
      x = sums.x[next];
      y = sums.y[next];
    }
    if (x === Infinity) break;

    let end = merged.starts[count];
    for (const cursor of cursors) {
      const { sums, next } = cursor;
      if (sums.x[next] !== x || sums.y[next] !== y) continue;
      end = copySeries(sums, next, merged, end);
      cursor.next++;
    }
    xs[count] = x;
    ys[count] = y;
    count++;
    merged.starts[count] = end;
  }
  const series = addUpEqualSteps({ ...merged, starts: merged.starts.subarray(0, count + 1) });
  return { x: xs.subarray(0, count), y: ys.subarray(0, count), ...series };
}

/** Leaves one entry per series and step, in place. */
export function addUpEqualSteps({ starts, steps, values }: Series): Series {
  const [first, last] = stepRange(steps);
  // Where each step's entry was last written, plus one. Pages that no step falls in are never touched.
  const written = new Uint32Array(Math.max(0, last - first + 1));
  let read = 0;
  let end = 0;
  for (let series = 0; series + 1 < starts.length; series++) {
    const start = end;
    for (const stop = starts[series + 1]; read < stop; read++) {
      const step = steps[read];
      const earlier = written[step - first];
      if (earlier > start) {
        values[earlier - 1] += values[read];
      } else {
        steps[end] = step;
        values[end] = values[read];
        end++;
        written[step - first] = end;
      }
    }
    starts[series + 1] = end;
  }
  return { starts, steps: steps.subarray(0, end), values: values.subarray(0, end) };
}

export function stepRange(steps: Int32Array): [first: number, last: number] {
  let first = 2 ** 30;
  let last = -first;
  for (let at = 0; at < steps.length; at++) {
    if (steps[at] < first) first = steps[at];
    if (steps[at] > last) last = steps[at];
  }
  return [first, last];
}

/** The same series with all of their steps added up in step 0. */
export function overAllSteps({ starts, values }: Series): Series {
  const count = starts.length - 1;
  const totals = allocateSeries(count, count);
  for (let series = 0; series < count; series++) {
    totals.starts[series + 1] = series + 1;
    for (let at = starts[series]; at < starts[series + 1]; at++) totals.values[series] += values[at];
  }
  return totals;
}

/** The same series in longer steps. */
export function inLongerSteps({ starts, steps, values }: Series, longerStepOf: (step: number) => number): Series {
  const longer = new Int32Array(steps.length);
  for (let at = 0; at < steps.length; at++) longer[at] = longerStepOf(steps[at]);
  return addUpEqualSteps({ starts: starts.slice(), steps: longer, values: values.slice() });
}

export function dividedBy(sums: Series, divisorOf: (series: number) => number): Series {
  const values = sums.values.slice();
  for (let series = 0; series + 1 < sums.starts.length; series++) {
    const divisor = divisorOf(series);
    for (let at = sums.starts[series]; at < sums.starts[series + 1]; at++) values[at] /= divisor;
  }
  return { starts: sums.starts, steps: sums.steps, values };
}
