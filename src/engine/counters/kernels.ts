// The two counters of the course's tasks, whose loops are the WebAssembly of ./assembly.

import { type SlabIndex, sumSlabs } from '../../analysis/count-in-rectangles.js';
import { type Binned, emptyCoverage, noteOutside } from '../../analysis/cube/binning.js';
import { occupiedIn } from '../../analysis/cube/cell-sums.js';
import { type CellBox, columnsIn, type Grid, placesIn, rowsIn } from '../../analysis/cube/grid.js';
import { MOST_POINTS, type Reducer } from '../../analysis/geometry/points.js';
import { DAY, isoSeconds } from '../../base/calendar.js';
import { allocate, copyIn } from '../../base/wasm.js';
import { EARLIEST, LATEST } from '../../input/columns/values/time.js';
import { counterLoops } from './loops.js';

const DAYS_IN_MONTH = 31;
/** The cell number of points outside the box. */
const OUTSIDE = 0;
const DAYS_BEFORE_1970 = -EARLIEST / DAY;
const ALL_DAYS = Math.ceil((LATEST - EARLIEST) / DAY);

/** Counts the points in each of a few hundred rectangles. */
export function slabCounter(index: SlabIndex): Reducer<Float64Array> {
  const columns = index.x.cuts.length;
  const loops = counterLoops();
  const { values, cells, counts, axisX, lookupX, cutsX, axisY, lookupY, cutsY } = allocate(loops.memory, {
    values: [Float64Array, MOST_POINTS],
    cells: [Int32Array, MOST_POINTS],
    counts: [Float64Array, columns * index.y.cuts.length],
    axisX: [Float64Array, [index.x.min, index.x.scale, index.x.lookup.length - 1]],
    lookupX: [Int32Array, index.x.lookup],
    cutsX: [Float64Array, index.x.cuts],
    axisY: [Float64Array, [index.y.min, index.y.scale, index.y.lookup.length - 1]],
    lookupY: [Int32Array, index.y.lookup],
    cutsY: [Float64Array, index.y.cuts],
  });
  const alongX = [axisX.byteOffset, lookupX.byteOffset, cutsX.byteOffset] as const;
  const alongY = [axisY.byteOffset, lookupY.byteOffset, cutsY.byteOffset] as const;

  return {
    add({ x, y, count }) {
      // A cell's number is row × columns + column. The stride of 0 discards the numbers of the batch before.
      loops.addSlabs(count, copyIn(values, y, count), ...alongY, 0, cells.byteOffset);
      loops.addSlabs(count, copyIn(values, x, count), ...alongX, columns, cells.byteOffset);
      loops.tally(count, cells.byteOffset, counts.byteOffset);
    },
    finish: () => sumSlabs(index, counts),
  };
}

/** Bins by day of the month within a box. That cube is small and known beforehand, so a point costs one addition. */
export function dayCounter({ sizeX, sizeY, nudge }: Grid, box: CellBox): Reducer<Binned> {
  const placeCount = placesIn(box);
  const loops = counterLoops();
  const { grid, cells, counts, daysOfMonth, ...room } = allocate(loops.memory, {
    grid: [Float64Array, [sizeX, sizeY, nudge, nudge, box.minX, box.minY, columnsIn(box), rowsIn(box)]],
    cells: [Int32Array, MOST_POINTS],
    counts: [Float64Array, 1 + placeCount * DAYS_IN_MONTH],
    daysOfMonth: [Uint8Array, ALL_DAYS],
    x: [Float64Array, MOST_POINTS],
    y: [Float64Array, MOST_POINTS],
    time: [Float64Array, MOST_POINTS],
    steps: [Int32Array, placeCount * DAYS_IN_MONTH],
    ends: [Int32Array, placeCount],
  });
  const addressOf1970 = daysOfMonth.byteOffset + DAYS_BEFORE_1970;
  const coverage = emptyCoverage();
  const months = new Set<string>();

  const recordDay = (time: number) => {
    const date = isoSeconds(time);
    const yearAndMonth = date.slice(0, 7);
    const dayOfMonth = Number(date.slice(8, 10));
    months.add(yearAndMonth);
    daysOfMonth[DAYS_BEFORE_1970 + Math.floor(time / DAY)] = dayOfMonth;
  };

  return {
    add({ count, x, y, time }) {
      const xs = copyIn(room.x, x, count);
      const ys = copyIn(room.y, y, count);
      const times = copyIn(room.time, time, count);
      // The loop has no calendar: it stops at each day that it has not met, and goes on once that is filled in.
      let done = 0;
      while (true) {
        done = loops.numberDayCells(done, count, xs, ys, times, grid.byteOffset, addressOf1970, cells.byteOffset);
        if (done === count) break;
        recordDay(time[done]);
      }
      loops.tally(count, cells.byteOffset, counts.byteOffset);

      coverage.kept += count - counts[OUTSIDE];
      if (coverage.kept > 0) {
        coverage.outsideArea += counts[OUTSIDE];
      } else {
        // Where the points lie matters only as long as none is inside the box.
        for (let i = 0; i < count; i++) noteOutside(coverage, x[i], y[i]);
      }
      counts[OUTSIDE] = 0;
    },
    finish() {
      const { steps, ends } = room;
      const values = counts.subarray(1);
      loops.packSeries(placeCount, DAYS_IN_MONTH, values.byteOffset, steps.byteOffset, ends.byteOffset);
      const entries = ends[placeCount - 1];
      const sums = occupiedIn(box, ends, steps.slice(0, entries), values.slice(0, entries));
      return { ...coverage, months: [...months], sums };
    },
  };
}
