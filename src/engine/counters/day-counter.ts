// Bins by day of the month within a box. That cube is small and known beforehand, so a point costs one addition.

import { type Binner, emptyCoverage, noteOutside } from '../../analysis/cube/binning.js';
import type { CellSums } from '../../analysis/cube/cell-sums.js';
import { type CellBox, type Grid, placesIn } from '../../analysis/cube/grid.js';
import { DAY, isoSeconds } from '../../base/calendar.js';
import { EARLIEST, LATEST } from '../../input/columns/values/time.js';
import { Workspace } from './workspace.js';

const DAYS_IN_MONTH = 31;
/** The cell number of points outside the box. */
const OUTSIDE = 0;
const DAYS_BEFORE_1970 = -EARLIEST / DAY;
const ALL_DAYS = Math.ceil((LATEST - EARLIEST) / DAY);

export function dayCounter({ sizeX, sizeY, nudge }: Grid, box: CellBox): Binner {
  const cellCount = 1 + placesIn(box) * DAYS_IN_MONTH;
  const space = new Workspace(
    cellCount * Float64Array.BYTES_PER_ELEMENT + roomForOccupied(box, DAYS_IN_MONTH) + ALL_DAYS,
  );
  const { loops, cells } = space;
  const columns = box.maxX - box.minX + 1;
  const rows = box.maxY - box.minY + 1;
  const grid = space.allocate(Float64Array, [sizeX, sizeY, nudge, nudge, box.minX, box.minY, columns, rows]);
  const counts = space.allocate(Float64Array, cellCount);
  const daysOfMonth = space.allocate(Uint8Array, ALL_DAYS);
  const addressOf1970 = daysOfMonth.byteOffset + DAYS_BEFORE_1970;
  const copyX = space.columnCopier();
  const copyY = space.columnCopier();
  const copyTime = space.columnCopier();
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
      const xs = copyX(x, count);
      const ys = copyY(y, count);
      const times = copyTime(time, count);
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
    finish: () => ({ ...coverage, months: [...months], sums: occupiedCells(space, counts.subarray(1), box, 1) }),
  };
}

/** The room that `occupiedCells` takes in a workspace. */
export function roomForOccupied(box: CellBox, stepCount: number): number {
  return placesIn(box) * (stepCount + 1) * Int32Array.BYTES_PER_ELEMENT;
}

/** From the sums of all of a box's cells, by column, row and step, which it uses up. Those of 0 are empty. */
export function occupiedCells(space: Workspace, sums: Float64Array, box: CellBox, firstStep: number): CellSums {
  const placeCount = placesIn(box);
  const stepCount = sums.length / placeCount;
  const steps = space.allocate(Int32Array, sums.length);
  const ends = space.allocate(Int32Array, placeCount);
  space.loops.packSeries(placeCount, stepCount, firstStep, sums.byteOffset, steps.byteOffset, ends.byteOffset);

  const rows = box.maxY - box.minY + 1;
  const x: number[] = [];
  const y: number[] = [];
  const starts = [0];
  for (let place = 0; place < placeCount; place++) {
    const isEmpty = ends[place] === starts[x.length];
    if (isEmpty) continue;
    x.push(box.minX + Math.floor(place / rows));
    y.push(box.minY + (place % rows));
    starts.push(ends[place]);
  }
  const entries = ends[placeCount - 1];
  return {
    x: new Int32Array(x),
    y: new Int32Array(y),
    starts: new Uint32Array(starts),
    steps: steps.slice(0, entries),
    values: sums.slice(0, entries),
  };
}
