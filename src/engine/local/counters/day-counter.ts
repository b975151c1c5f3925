// Bins by day of the month within a box. That cube is small and known beforehand, so a point costs one addition.

import { DAY, isoSeconds } from '../../../analysis/calendar.js';
import { type Binner, emptyCoverage, noteOutside } from '../../../analysis/cube/binning.js';
import type { CellSums } from '../../../analysis/cube/cell-sums.js';
import { type CellBox, type Grid, placesIn } from '../../../analysis/places/grid.js';
import { EARLIEST, LATEST } from '../../../input/columns/values/time.js';
import { Workspace } from './workspace.js';

const DAYS_IN_MONTH = 31;
const OUTSIDE = 0;

export function dayCounter({ sizeX, sizeY, nudge }: Grid, box: CellBox): Binner {
  const space = new Workspace();
  const { loops, cells } = space;
  const extent = [box.maxX - box.minX + 1, box.maxY - box.minY + 1];
  const grid = space.allocate(Float64Array, [sizeX, sizeY, nudge, nudge, box.minX, box.minY, ...extent]).byteOffset;
  const counts = space.allocate(Float64Array, 1 + placesIn(box) * DAYS_IN_MONTH);
  const daysOfMonth = space.allocate(Uint8Array, Math.ceil((LATEST - EARLIEST) / DAY));
  const daysBefore1970 = -EARLIEST / DAY;
  const [copyX, copyY, copyTime] = [space.column(), space.column(), space.column()];
  const coverage = emptyCoverage();
  const months = new Set<string>();

  return {
    add({ count, x, y, time }) {
      const [xs, ys, times] = [copyX(x, count), copyY(y, count), copyTime(time, count)];
      for (let done = 0; ; ) {
        done = loops.numberDayCells(
          done,
          count,
          xs,
          ys,
          times,
          grid,
          daysOfMonth.byteOffset + daysBefore1970,
          cells.byteOffset,
        );
        if (done === count) break;
        const date = isoSeconds(time[done]);
        months.add(date.slice(0, 7));
        daysOfMonth[daysBefore1970 + Math.floor(time[done] / DAY)] = Number(date.slice(8, 10));
      }
      loops.tally(count, cells.byteOffset, counts.byteOffset);
      coverage.kept += count - counts[OUTSIDE];
      if (coverage.kept > 0) coverage.outsideArea += counts[OUTSIDE];
      else for (let i = 0; i < count; i++) noteOutside(coverage, x[i], y[i]);
      counts[OUTSIDE] = 0;
    },
    finish: () => ({ ...coverage, months: [...months], sums: occupiedCells(counts.subarray(1), box) }),
  };
}

function occupiedCells(counts: Float64Array, { minX, minY, maxY }: CellBox): CellSums {
  const rows = maxY - minY + 1;
  const [x, y, starts, steps, values]: number[][] = [[], [], [0], [], []];
  for (let place = 0; place * DAYS_IN_MONTH < counts.length; place++) {
    const days = counts.subarray(place * DAYS_IN_MONTH, (place + 1) * DAYS_IN_MONTH);
    for (let day = 0; day < days.length; day++) {
      if (days[day] === 0) continue;
      steps.push(day + 1);
      values.push(days[day]);
    }
    if (values.length === starts[x.length]) continue;
    x.push(minX + Math.floor(place / rows));
    y.push(minY + (place % rows));
    starts.push(values.length);
  }
  return {
    x: new Int32Array(x),
    y: new Int32Array(y),
    starts: new Uint32Array(starts),
    steps: new Int32Array(steps),
    values: new Float64Array(values),
  };
}
