import { CellAccumulator } from './accumulator.js';
import { type Binner, emptyCoverage, noteOutside } from './binning.js';
import type { CellBox, Grid } from './grid.js';
import type { Period } from './period.js';
import { OUTSIDE_PERIOD, StepColumn } from './step-column.js';

const EVERYWHERE: CellBox = { minX: -1e9, minY: -1e9, maxX: 1e9, maxY: 1e9 };

/** The points must be on the globe. */
export function gridBinner(grid: Grid, period: Period | undefined, weighted: boolean): Binner {
  const stepColumn = new StepColumn(period);
  const sums = new CellAccumulator(grid.box);
  const coverage = emptyCoverage();
  return {
    add(points) {
      const { count, x, y, time, weight } = points;
      const { sizeX, sizeY, nudge } = grid;
      const { minX, minY, maxX, maxY } = grid.box ?? EVERYWHERE;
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
        sums.add(column, row, step, weighted ? weight[i] : 1);
        kept++;
        if (time[i] < earliest) earliest = time[i];
        if (time[i] > latest) latest = time[i];
      }
      Object.assign(coverage, { kept, earliest, latest });
    },
    finish: () => ({ ...coverage, sums: sums.finish() }),
  };
}
