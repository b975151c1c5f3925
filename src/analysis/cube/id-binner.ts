// Bins rows that give a zone's id. Each has one zone at most, which makes this the simplest of the loops.

import type { Points } from '../geometry/points.js';
import { CellAccumulator } from './accumulator.js';
import { type Binner, emptyCoverage } from './binning.js';
import { mergeCellSums } from './cell-sums.js';
import { DenseSums } from './dense-sums.js';
import type { Period } from './period.js';
import { OUTSIDE_PERIOD, StepColumn } from './step-column.js';

export const NO_ZONE = -1;

/** A row's x is the code of its id. Codes count from 0. */
export interface ZoneCodes {
  /** For all the codes that have been given out so far. */
  zoneOfCode(): Int32Array;
  idOfCode(code: number): string;
}

/** In the sums, a zone's number is its x. */
export function idBinner(codes: ZoneCodes, zoneCount: number, period: Period | undefined, weighted: boolean): Binner {
  const box = { minX: 0, maxX: zoneCount - 1, minY: 0, maxY: 0 };
  const stepColumn = new StepColumn(period);
  const dense = new DenseSums(box);
  const others = new CellAccumulator(box);
  const coverage = emptyCoverage();
  const unmatchedRows: number[] = [];

  function add(points: Points): void {
    const { count, x, time, weight } = points;
    const steps = stepColumn.of(points);
    const zoneOfCode = codes.zoneOfCode();
    let stepAtHand = OUTSIDE_PERIOD;
    let sumsAtHand: Float64Array | undefined;
    let kept = 0;
    let earliest = Infinity;
    let latest = -Infinity;
    for (let i = 0; i < count; i++) {
      const step = steps[i];
      const code = x[i] | 0;
      const zone = zoneOfCode[code];
      if (step === OUTSIDE_PERIOD) {
        coverage.outsidePeriod++;
        continue;
      }
      if (zone === NO_ZONE) {
        unmatchedRows[code] = (unmatchedRows[code] ?? 0) + 1;
        continue;
      }
      if (step !== stepAtHand) {
        stepAtHand = step;
        sumsAtHand = dense.sumsAt(step);
      }
      const value = weighted ? weight[i] : 1;
      if (sumsAtHand !== undefined && value > 0) sumsAtHand[zone] += value;
      else others.add(zone, 0, step, value);
      kept++;
      if (time[i] < earliest) earliest = time[i];
      if (time[i] > latest) latest = time[i];
    }
    coverage.kept += kept;
    coverage.earliest = Math.min(coverage.earliest, earliest);
    coverage.latest = Math.max(coverage.latest, latest);
  }

  return {
    add,
    finish() {
      unmatchedRows.forEach((rows, code) => {
        coverage.outsideArea += rows;
        coverage.unknownIds.set(codes.idOfCode(code), rows);
      });
      return { ...coverage, sums: mergeCellSums([dense.finish(), others.finish()]) };
    },
  };
}
