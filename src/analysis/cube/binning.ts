// Puts points into the cells of a grid.

import { DAY, isoSeconds } from '../calendar.js';
import type { Rectangle } from '../geometry.js';
import { type CellBox, type Grid, placesIn, stepFinder } from '../grid.js';
import { CellAccumulator, type CellSums, mergeCellSums } from './cell-sums.js';

const DAYS_IN_MONTH = 31;
const EVERYWHERE: CellBox = { minX: -(2 ** 30), minY: -(2 ** 30), maxX: 2 ** 30, maxY: 2 ** 30 };

export interface Binned {
  sums: CellSums;
  kept: number;
  outsideBox: number;
  outsidePeriod: number;
  /** Where the points outside the box lie, 0,0 aside. */
  outsideExtent: Rectangle;
  /** Of the kept points, where the steps are a period. */
  earliest: number;
  latest: number;
  /** Of the kept points, as `2009-01`, where the steps are days of the month. */
  months: string[];
}

export interface Points {
  count: number;
  x: Float64Array;
  y: Float64Array;
  time: Float64Array;
  weight: Float64Array;
}

export interface Binner {
  add(points: Points): void;
  finish(): Binned;
}

export function emptyAccount(): Omit<Binned, 'sums'> {
  const outsideExtent: Rectangle = [Infinity, Infinity, -Infinity, -Infinity];
  return { kept: 0, outsideBox: 0, outsidePeriod: 0, outsideExtent, earliest: Infinity, latest: -Infinity, months: [] };
}

export function binner(grid: Grid, weighted: boolean): Binner {
  return grid.steps === 'day of month' ? dayOfMonthBinner(grid) : periodBinner(grid, weighted);
}

function noteOutside(account: Omit<Binned, 'sums'>, x: number, y: number): void {
  account.outsideBox++;
  if (x !== 0 || y !== 0) widen(account.outsideExtent, x, y, x, y);
}

function widen(extent: Rectangle, minX: number, minY: number, maxX: number, maxY: number): void {
  extent[0] = Math.min(extent[0], minX);
  extent[1] = Math.min(extent[1], minY);
  extent[2] = Math.max(extent[2], maxX);
  extent[3] = Math.max(extent[3], maxY);
}

function periodBinner({ sizeX, sizeY, nudge, box = EVERYWHERE, steps }: Grid, weighted: boolean): Binner {
  const period = typeof steps === 'object' ? steps : undefined;
  const stepOf = period && stepFinder(period);
  const cells = new CellAccumulator();
  const account = emptyAccount();
  return {
    add({ count, x, y, time, weight }) {
      for (let i = 0; i < count; i++) {
        const column = Math.floor(x[i] / sizeX + nudge);
        const row = Math.floor(y[i] / sizeY + nudge);
        if (column < box.minX || column > box.maxX || row < box.minY || row > box.maxY)
          noteOutside(account, x[i], y[i]);
        else if (period && (time[i] < period.from || time[i] >= period.to)) account.outsidePeriod++;
        else {
          cells.add(column | 0, row | 0, stepOf ? stepOf(time[i]) | 0 : 0, weighted ? weight[i] : 1);
          account.kept++;
          if (period && time[i] < account.earliest) account.earliest = time[i];
          if (period && time[i] > account.latest) account.latest = time[i];
        }
      }
    },
    finish: () => ({ ...account, sums: cells.finish() }),
  };
}

/** The whole cube is known beforehand and small, so a point costs one addition to a plain array. */
function dayOfMonthBinner({ sizeX, sizeY, nudge, box = EVERYWHERE }: Grid): Binner {
  const { minX, minY } = box;
  const [columns, rows] = [box.maxX - minX + 1, box.maxY - minY + 1];
  const counts = new Float64Array(placesIn(box) * DAYS_IN_MONTH);
  const account = emptyAccount();
  const months = new Set<string>();
  // Pairs of a day since 1970 and its day of the month, at the day's number modulo their count.
  const knownDays = new Int32Array(2 << 12).fill(-(2 ** 30));
  const learnDay = (day: number, slot: number) => {
    const date = isoSeconds(day * DAY);
    months.add(date.slice(0, 7));
    knownDays[slot] = day;
    knownDays[slot + 1] = Number(date.slice(8, 10));
  };
  return {
    add({ count, x, y, time }) {
      for (let i = 0; i < count; i++) {
        const column = Math.floor(x[i] / sizeX + nudge) - minX;
        const row = Math.floor(y[i] / sizeY + nudge) - minY;
        if (column < 0 || column >= columns || row < 0 || row >= rows) {
          noteOutside(account, x[i], y[i]);
          continue;
        }
        const day = Math.floor(time[i] / DAY) | 0;
        const slot = (day << 1) & (knownDays.length - 1);
        if (knownDays[slot] !== day) learnDay(day, slot);
        counts[((column | 0) * rows + (row | 0)) * DAYS_IN_MONTH + knownDays[slot + 1] - 1]++;
      }
    },
    finish() {
      const cells = new CellAccumulator();
      for (let cell = 0; cell < counts.length; cell++) {
        if (counts[cell] === 0) continue;
        const place = Math.floor(cell / DAYS_IN_MONTH);
        cells.add(minX + Math.floor(place / rows), minY + (place % rows), (cell % DAYS_IN_MONTH) + 1, counts[cell]);
        account.kept += counts[cell];
      }
      return { ...account, months: [...months], sums: cells.finish() };
    },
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
