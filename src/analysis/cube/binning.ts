// What it takes to put points into the cells of a cube, and what comes of it.

import { HOUR } from '../../base/calendar.js';
import { boxAround, type Rectangle, widen } from '../geometry/geometry.js';
import { type CellSums, inLongerSteps, mergeCellSums } from './cell-sums.js';
import type { Grid } from './grid.js';
import { type Period, stepFinder } from './period.js';
import type { ZoneSpace } from './zone-places.js';

/** Which place and which step hold a point. Plain data, so that it can go to a thread. */
export interface Axes {
  space: Grid | ZoneSpace;
  time: Period | 'none' | 'day of month';
  /** Lets an engine sum most points faster. Results do not depend on it. */
  busy?: BusyPart;
}

/** Where and when a survey found the bulk of the points. */
export interface BusyPart {
  points: number;
  area: Rectangle;
  times?: [earliest: number, latest: number];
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
  /** How many rows have each id that no zone has. */
  unknownIds: Map<string, number>;
}

export interface Binned extends Coverage {
  sums: CellSums;
}

export function emptyCoverage(): Coverage {
  return {
    kept: 0,
    outsideArea: 0,
    outsidePeriod: 0,
    outsideExtent: boxAround([]),
    earliest: Infinity,
    latest: -Infinity,
    months: [],
    unknownIds: new Map(),
  };
}

export function noteOutside(coverage: Coverage, x: number, y: number): void {
  coverage.outsideArea++;
  if (x !== 0 || y !== 0) widen(coverage.outsideExtent, x, y, x, y);
}

export function noteUnknownId(coverage: Coverage, id: string, rows: number): void {
  coverage.outsideArea += rows;
  coverage.unknownIds.set(id, (coverage.unknownIds.get(id) ?? 0) + rows);
}

/** Sums by the hour in the steps of a period. Nothing, unless it has the same ends and steps of whole hours. */
export function regrouped(byHour: Binned, hours: Period, period: Period): Binned | undefined {
  const hasWholeHours = period.origin % HOUR === 0 && (period.unit === 'months' || period.length % HOUR === 0);
  if (!hasWholeHours || period.from !== hours.from || period.to !== hours.to) return undefined;
  const stepOf = stepFinder(period);
  return { ...byHour, sums: { ...byHour.sums, ...inLongerSteps(byHour.sums, (hour) => stepOf(hour * HOUR)) } };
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
    for (const [id, rows] of part.unknownIds) total.unknownIds.set(id, (total.unknownIds.get(id) ?? 0) + rows);
  }
  const months = new Set(parts.flatMap((part) => part.months));
  const sums = mergeCellSums(parts.map((part) => part.sums));
  return { ...total, months: [...months].sort(), sums };
}
