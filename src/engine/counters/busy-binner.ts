// Bins into a grid where a survey has shown where and when most points lie. Those cost one addition each.

import { type Binner, type BusyPart, emptyCoverage, mergeBinned } from '../../analysis/cube/binning.js';
import { type CellBox, cellsOverlapping, type Grid, placesIn } from '../../analysis/cube/grid.js';
import { gridBinner } from '../../analysis/cube/grid-binner.js';
import { type Period, stepFinder, stepStart } from '../../analysis/cube/period.js';
import { MOST_POINTS, type Points } from '../../analysis/geometry/points.js';
import { DenseTally, type IndexSpan } from './dense-tally.js';

const MOST_CELLS = 1 << 24;
/** Finding the occupied cells among more than this many for each point takes longer than the points do. */
const MOST_CELLS_PER_POINT = 4;

/** The points must be on the globe. */
export function busyBinner(grid: Grid, period: Period | undefined, weighted: boolean, busy: BusyPart): Binner {
  const others = gridBinner(grid, period, weighted);
  const box = busyBox(grid, busy);
  const steps = period ? busySteps(period, busy) : { first: 0, extent: 1 };
  const cellCount = box ? placesIn(box) * steps.extent : 0;
  const isWorthIt = cellCount > 0 && cellCount <= Math.min(MOST_CELLS, MOST_CELLS_PER_POINT * busy.points);
  if (!box || !isWorthIt) return others;

  const { sizeX, sizeY, nudge } = grid;
  const columns = { origin: 0, size: sizeX, nudge, first: box.minX, extent: box.maxX - box.minX + 1 };
  const rows = { origin: 0, size: sizeY, nudge, first: box.minY, extent: box.maxY - box.minY + 1 };
  const tally = new DenseTally(box, steps);
  const locateSteps = period && stepLocator(tally, period, steps);
  const coverage = emptyCoverage();
  return {
    add(points) {
      tally.start(points);
      tally.locate(points.x, columns);
      tally.locate(points.y, rows);
      if (locateSteps) {
        locateSteps(points);
        const range = tally.rangeWith(points.time);
        coverage.earliest = range[0];
        coverage.latest = range[1];
      }
      const missed = tally.add(points, weighted);
      coverage.kept += points.count - missed.count;
      others.add(missed);
    },
    finish: () => mergeBinned([{ ...coverage, sums: tally.finish() }, others.finish()]),
  };
}

/** Nothing if it lies outside the study area. */
function busyBox({ sizeX, sizeY, box }: Grid, { area }: BusyPart): CellBox | undefined {
  const cells = cellsOverlapping(area, sizeX, sizeY);
  if (!box) return cells;
  const minX = Math.max(cells.minX, box.minX);
  const minY = Math.max(cells.minY, box.minY);
  const maxX = Math.min(cells.maxX, box.maxX);
  const maxY = Math.min(cells.maxY, box.maxY);
  return minX <= maxX && minY <= maxY ? { minX, minY, maxX, maxY } : undefined;
}

/** Only steps that the period holds whole, so that a point's step tells whether it counts. */
function busySteps(period: Period, { times }: BusyPart): IndexSpan {
  if (!times) return { first: 0, extent: 0 };
  const stepOf = stepFinder(period);
  let first = stepOf(Math.max(times[0], period.from));
  let last = stepOf(Math.min(times[1], period.to));
  if (stepStart(period, first) < period.from) first++;
  if (stepStart(period, last + 1) > period.to) last--;
  return { first, extent: last - first + 1 };
}

function stepLocator(tally: DenseTally, period: Period, span: IndexSpan): (points: Points) => void {
  if (period.unit === 'seconds') {
    const axis = { origin: period.origin, size: period.length, nudge: 0, ...span };
    return ({ time }) => tally.locate(time, axis);
  }
  // Months differ in length, so the calendar has to number them.
  const axis = { origin: 0, size: 1, nudge: 0, ...span };
  const stepOf = stepFinder(period);
  const steps = new Float64Array(MOST_POINTS);
  return ({ count, time }) => {
    for (let i = 0; i < count; i++) steps[i] = stepOf(time[i]);
    tally.locate(steps, axis);
  };
}
