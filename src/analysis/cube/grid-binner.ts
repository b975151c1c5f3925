import type { CellBox, Grid } from '../places/grid.js';
import { CellAccumulator } from './accumulator.js';
import type { Binner } from './binning.js';
import { emptyCoverage, noteOutside } from './binning.js';
import { mergeCellSums } from './cell-sums.js';
import { DenseSums } from './dense-sums.js';
import type { Period } from './period.js';
import { OUTSIDE_PERIOD, StepColumn } from './step-column.js';

const EVERYWHERE: CellBox = { minX: -1e9, minY: -1e9, maxX: 1e9, maxY: 1e9 };
const NOWHERE: CellBox = { minX: 1, minY: 1, maxX: 0, maxY: 0 };

/** The points must be on the globe. */
export function gridBinner(grid: Grid, period: Period | undefined, weighted: boolean): Binner {
  const stepColumn = new StepColumn(period);
  const busyBox = grid.busyBox ?? NOWHERE;
  const dense = new DenseSums(busyBox);
  const others = new CellAccumulator(grid.box);
  const coverage = emptyCoverage();
  return {
    add(points) {
      const { count, x, y, time, weight } = points;
      const { sizeX, sizeY, nudge } = grid;
      const { minX, minY, maxX, maxY } = grid.box ?? EVERYWHERE;
      const { minX: busyX, minY: busyY } = busyBox;
      const busyColumns = busyBox.maxX - busyX + 1;
      const busyRows = busyBox.maxY - busyY + 1;
      const steps = stepColumn.of(points);
      let { kept, earliest, latest } = coverage;
      for (let i = 0; i < count; i++) {
        const column = Math.floor(x[i] / sizeX + nudge) | 0;
        const row = Math.floor(y[i] / sizeY + nudge) | 0;
        const step = steps[i];
        if (column < minX || column > maxX || row < minY || row > maxY) {
          noteOutside(coverage, x[i], y[i]);
          continue;
        }
        if (step === OUTSIDE_PERIOD) {
          coverage.outsidePeriod++;
          continue;
        }
        const value = weighted ? weight[i] : 1;
        // As unsigned numbers, those before the box's start are beyond its end too.
        const isBusy = (column - busyX) >>> 0 < busyColumns && (row - busyY) >>> 0 < busyRows;
        const isAdded = isBusy && value > 0 && dense.add((column - busyX) * busyRows + row - busyY, step, value);
        if (!isAdded) others.add(column, row, step, value);
        kept++;
        if (time[i] < earliest) earliest = time[i];
        if (time[i] > latest) latest = time[i];
      }
      Object.assign(coverage, { kept, earliest, latest });
    },
    finish: () => ({ ...coverage, sums: mergeCellSums([dense.finish(), others.finish()]) }),
  };
}
