// Puts points into the cells of a cube.

import type { Rectangle } from '../geometry.js';
import { widen } from '../geometry.js';
import type { CellBox, Grid } from '../places/grid.js';
import type { Points } from '../points.js';
import { CellAccumulator } from './accumulator.js';
import type { CellSums } from './cell-sums.js';
import { mergeCellSums } from './cell-sums.js';
import type { Period } from './period.js';
import { stepFinder } from './period.js';

const EVERYWHERE: CellBox = { minX: -1e9, minY: -1e9, maxX: 1e9, maxY: 1e9 };

/** Which place and which step hold a point. Plain data, so that it can go to a thread. */
export interface Axes {
  space: Grid;
  time: Period | 'none' | 'day of month';
}

/** How many points a cube holds, and what became of the others. */
export interface Coverage {
  kept: number;
  outsideArea: number;
  outsidePeriod: number;
  /** If no point was kept, where those outside the study area lie, 0,0 aside. */
  outsideExtent: Rectangle;
  /** Of the kept points, where the steps are a period. */
  earliest: number;
  latest: number;
  /** Of the kept points, as `2009-01`, where the steps are days of the month. */
  months: string[];
}

export interface Binned extends Coverage {
  sums: CellSums;
}

export interface Binner {
  add(points: Points): void;
  finish(): Binned;
}

export function emptyCoverage(): Coverage {
  return {
    kept: 0,
    outsideArea: 0,
    outsidePeriod: 0,
    outsideExtent: [Infinity, Infinity, -Infinity, -Infinity],
    earliest: Infinity,
    latest: -Infinity,
    months: [],
  };
}

export function noteOutside(coverage: Coverage, x: number, y: number): void {
  coverage.outsideArea++;
  if (x !== 0 || y !== 0) widen(coverage.outsideExtent, x, y, x, y);
}

/** The points must be on the globe. Without a period, they are all in step 0. */
export function gridBinner(grid: Grid, period: Period | undefined, weighted: boolean): Binner {
  const stepOf = period ? stepFinder(period) : () => 0;
  const cells = new CellAccumulator(grid.box);
  const coverage = emptyCoverage();
  return {
    add({ count, x, y, time, weight }) {
      const { sizeX, sizeY, nudge } = grid;
      const { minX, minY, maxX, maxY } = grid.box ?? EVERYWHERE;
      const { from, to } = period ?? { from: 0, to: 1 };
      let { kept, earliest, latest } = coverage;
      for (let i = 0; i < count; i++) {
        const column = Math.floor(x[i] / sizeX + nudge) | 0;
        const row = Math.floor(y[i] / sizeY + nudge) | 0;
        const when = period ? time[i] : 0;
        if (column < minX || column > maxX || row < minY || row > maxY) {
          noteOutside(coverage, x[i], y[i]);
        } else if (when < from || when >= to) {
          coverage.outsidePeriod++;
        } else {
          cells.add(column, row, stepOf(when) | 0, weighted ? weight[i] : 1);
          kept++;
          if (when < earliest) earliest = when;
          if (when > latest) latest = when;
        }
      }
      Object.assign(coverage, { kept, earliest, latest });
    },
    finish: () => ({ ...coverage, sums: cells.finish() }),
  };
}

export function mergeBinned(parts: Binned[]): Binned {
  const total = emptyCoverage();
  for (const part of parts) {
    total.kept += part.kept;
    total.outsideArea += part.outsideArea;
    total.outsidePeriod += part.outsidePeriod;
    widen(total.outsideExtent, ...part.outsideExtent);
    total.earliest = Math.min(total.earliest, part.earliest);
    total.latest = Math.max(total.latest, part.latest);
  }
  const months = new Set(parts.flatMap((part) => part.months));
  const sums = mergeCellSums(parts.map((part) => part.sums));
  return { ...total, months: [...months].sort(), sums };
}
