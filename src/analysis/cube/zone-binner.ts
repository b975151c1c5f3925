import type { Finder } from '../indexes/finder.js';
import { CellAccumulator } from './accumulator.js';
import { type Binner, emptyCoverage, noteOutside } from './binning.js';
import { mergeCellSums } from './cell-sums.js';
import { DenseSums } from './dense-sums.js';
import type { Period } from './period.js';
import { OUTSIDE_PERIOD, StepColumn } from './step-column.js';

/** In the sums, a zone's number is its x. With `asOne`, all zones are zone 0, in which a point counts once. */
export function zoneBinner(
  { find, found }: Finder,
  zoneCount: number,
  period: Period | undefined,
  { weighted, asOne }: Record<'weighted' | 'asOne', boolean>,
): Binner {
  const box = { minX: 0, maxX: zoneCount - 1, minY: 0, maxY: 0 };
  const stepColumn = new StepColumn(period);
  const dense = new DenseSums(box);
  const others = new CellAccumulator(box);
  const coverage = emptyCoverage();
  return {
    add(points) {
      const { count, x, y, time, weight } = points;
      const steps = stepColumn.of(points);
      let { kept, earliest, latest } = coverage;
      for (let i = 0; i < count; i++) {
        const step = steps[i];
        if (step === OUTSIDE_PERIOD) {
          coverage.outsidePeriod++;
          continue;
        }
        const matches = find(x[i], y[i]);
        if (matches === 0) {
          noteOutside(coverage, x[i], y[i]);
          continue;
        }
        const value = weighted ? weight[i] : 1;
        for (let match = asOne ? 0 : matches - 1; match >= 0; match--) {
          const zone = asOne ? 0 : found[match];
          if (!(value > 0 && dense.add(zone, step, value))) others.add(zone, 0, step, value);
        }
        kept++;
        if (time[i] < earliest) earliest = time[i];
        if (time[i] > latest) latest = time[i];
      }
      Object.assign(coverage, { kept, earliest, latest });
    },
    finish: () => ({ ...coverage, sums: mergeCellSums([dense.finish(), others.finish()]) }),
  };
}
