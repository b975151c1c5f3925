// Puts points into the cells of a grid.

import type { Rectangle } from '../geometry.js';
import { type CellBox, type Grid, stepFinder } from '../places/grid.js';
import type { Points } from '../points.js';
import { CellAccumulator, type CellSums, mergeCellSums } from './cell-sums.js';

const EVERYWHERE: CellBox = { minX: -1e9, minY: -1e9, maxX: 1e9, maxY: 1e9 };

export interface Binned {
  sums: CellSums;
  kept: number;
  outsideBox: number;
  outsidePeriod: number;
  /** If no point was kept, where those outside the box lie, 0,0 aside. */
  outsideExtent: Rectangle;
  /** Of the kept points, where the steps are a period. */
  earliest: number;
  latest: number;
  /** Of the kept points, as `2009-01`, where the steps are days of the month. */
  months: string[];
}

export interface Binner {
  add(points: Points): void;
  finish(): Binned;
}

export function emptyAccount(): Omit<Binned, 'sums'> {
  const outsideExtent: Rectangle = [Infinity, Infinity, -Infinity, -Infinity];
  return { kept: 0, outsideBox: 0, outsidePeriod: 0, outsideExtent, earliest: Infinity, latest: -Infinity, months: [] };
}

export function noteOutside(account: Omit<Binned, 'sums'>, x: number, y: number): void {
  account.outsideBox++;
  if (x !== 0 || y !== 0) widen(account.outsideExtent, x, y, x, y);
}

function widen(extent: Rectangle, minX: number, minY: number, maxX: number, maxY: number): void {
  extent[0] = Math.min(extent[0], minX);
  extent[1] = Math.min(extent[1], minY);
  extent[2] = Math.max(extent[2], maxX);
  extent[3] = Math.max(extent[3], maxY);
}

/** The points must be on the globe. */
export function periodBinner(grid: Grid, weighted: boolean): Binner {
  const period = typeof grid.steps === 'object' ? grid.steps : undefined;
  const stepOf = period ? stepFinder(period) : () => 0;
  const cells = new CellAccumulator(grid.box);
  const account = emptyAccount();
  return {
    add({ count, x, y, time, weight }) {
      const { sizeX, sizeY, nudge } = grid;
      const { minX, minY, maxX, maxY } = grid.box ?? EVERYWHERE;
      const { from, to } = period ?? { from: 0, to: 1 };
      let { kept, earliest, latest } = account;
      for (let i = 0; i < count; i++) {
        const column = Math.floor(x[i] / sizeX + nudge) | 0;
        const row = Math.floor(y[i] / sizeY + nudge) | 0;
        const when = period ? time[i] : 0;
        if (column < minX || column > maxX || row < minY || row > maxY) noteOutside(account, x[i], y[i]);
        else if (when < from || when >= to) account.outsidePeriod++;
        else {
          cells.add(column, row, stepOf(when) | 0, weighted ? weight[i] : 1);
          kept++;
          if (when < earliest) earliest = when;
          if (when > latest) latest = when;
        }
      }
      Object.assign(account, { kept, earliest, latest });
    },
    finish: () => ({ ...account, sums: cells.finish() }),
  };
}

export function mergeBinned(parts: Binned[]): Binned {
  const total = emptyAccount();
  for (const part of parts) {
    total.kept += part.kept;
    total.outsideBox += part.outsideBox;
    total.outsidePeriod += part.outsidePeriod;
    widen(total.outsideExtent, ...part.outsideExtent);
    total.earliest = Math.min(total.earliest, part.earliest);
    total.latest = Math.max(total.latest, part.latest);
  }
  const months = [...new Set(parts.flatMap((part) => part.months))].sort();
  return { ...total, months, sums: mergeCellSums(parts.map((part) => part.sums)) };
}
