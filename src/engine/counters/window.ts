// A dense window on a cube: an array of all the places of a box, for each of some steps. A point in it costs one
// addition.

import type { BusyPart } from '../../analysis/cube/binning.js';
import type { Span } from '../../analysis/cube/blocks.js';
import { allocateSeries, type CellSums, occupiedIn } from '../../analysis/cube/cell-sums.js';
import {
  type CellBox,
  cellsOverlapping,
  columnsIn,
  EVERYWHERE,
  type Grid,
  placesIn,
  rowsIn,
} from '../../analysis/cube/grid.js';
import { type Period, stepFinder, stepStart } from '../../analysis/cube/period.js';
import { MOST_POINTS } from '../../analysis/geometry/points.js';
import { allocate } from '../../base/wasm.js';
import { MOST_IDS } from '../../input/columns/values/zone-id.js';
import type { Loops } from './loops.js';

const MOST_CELLS = 1 << 24;
/** Finding the occupied cells among more than this many for each point takes longer than the points do. */
const MOST_CELLS_PER_POINT = 4;
/** As in ./assembly/window.ts. Points in any order find their step's sums at once, for up to this many steps. */
const RECENT_STEPS = 1 << 14;
/** No step is this far from 1970. */
const NO_STEP = 2 ** 31 - 1;

interface WindowShape {
  box: CellBox;
  /** Without these, it takes the steps as they come, until it is full. */
  steps?: Span;
}

const NO_WINDOW: WindowShape = { box: { minX: 0, minY: 0, maxX: -1, maxY: -1 }, steps: { first: 0, end: 0 } };

export function windowOnZones(zoneCount: number): WindowShape {
  return { box: { minX: 0, minY: 0, maxX: zoneCount - 1, maxY: 0 } };
}

/** The cells and steps in which a survey found most points, if there was one. */
export function windowOnGrid(grid: Grid, period: Period | undefined, busy: BusyPart | undefined): WindowShape {
  const box = busy && busyBox(grid, busy);
  if (!box) return NO_WINDOW;
  const steps = period ? busySteps(period, busy) : { first: 0, end: 1 };
  const cellCount = placesIn(box) * (steps.end - steps.first);
  const isWorthIt = cellCount > 0 && cellCount <= Math.min(MOST_CELLS, MOST_CELLS_PER_POINT * busy.points);
  return isWorthIt ? { box, steps } : NO_WINDOW;
}

/** Nothing if it lies outside the study area. */
function busyBox({ sizeX, sizeY, box = EVERYWHERE }: Grid, { area }: BusyPart): CellBox | undefined {
  const cells = cellsOverlapping(area, sizeX, sizeY);
  const minX = Math.max(cells.minX, box.minX);
  const minY = Math.max(cells.minY, box.minY);
  const maxX = Math.min(cells.maxX, box.maxX);
  const maxY = Math.min(cells.maxY, box.maxY);
  return minX <= maxX && minY <= maxY ? { minX, minY, maxX, maxY } : undefined;
}

/** Those that the period holds whole. */
function busySteps(period: Period, { times }: BusyPart): Span {
  if (!times) return { first: 0, end: 0 };
  const stepOf = stepFinder(period);
  let first = stepOf(Math.max(times[0], period.from));
  let end = stepOf(Math.min(times[1], period.to)) + 1;
  if (stepStart(period, first) < period.from) first++;
  if (stepStart(period, end) > period.to) end--;
  return { first, end };
}

/** A batch, located. There is an entry for each place that holds a point, and one for a point that is in none. */
interface Located {
  points: Int32Array;
  /** A cell's column and row, or a zone's number and 0. */
  columns: Int32Array;
  rows: Int32Array;
  steps: Int32Array;
  times: Float64Array;
  weights: Float64Array;
  /** Room for a further column of the batch. */
  values: Float64Array;
  /** For rows with ids. Each thread gives codes to those as it meets them, from 0. */
  zoneOfCode: Int32Array;
}

export class DenseWindow {
  /** In the memory of the loops. */
  readonly located: Located;
  readonly #arrays: Record<'box' | 'recent' | 'cells' | 'missed', Int32Array> & Record<'limits' | 'sums', Float64Array>;
  readonly #box: CellBox;
  readonly #mostSteps: number;
  readonly #sumsByStep = new Map<number, Float64Array>();

  constructor(
    private readonly loops: Loops,
    { box, steps }: WindowShape,
    private readonly period: Period | undefined,
    mostEntries: number,
  ) {
    this.#box = box;
    // Keeping track of a step takes as much room as some dozens of its cells.
    this.#mostSteps = steps ? steps.end - steps.first : Math.floor(MOST_CELLS / (placesIn(box) + 32));
    const arrays = allocate(loops.memory, {
      points: [Int32Array, mostEntries],
      columns: [Int32Array, mostEntries],
      rows: [Int32Array, mostEntries],
      steps: [Int32Array, mostEntries],
      times: [Float64Array, mostEntries],
      weights: [Float64Array, mostEntries],
      box: [Int32Array, [box.minX, box.minY, columnsIn(box), rowsIn(box)]],
      limits: [Float64Array, [period?.from ?? -Infinity, period?.to ?? Infinity, Infinity, -Infinity]],
      recent: [Int32Array, 2 * RECENT_STEPS],
      cells: [Int32Array, mostEntries],
      missed: [Int32Array, 1 + mostEntries],
      zoneOfCode: [Int32Array, MOST_IDS],
      values: [Float64Array, MOST_POINTS],
      sums: [Float64Array, this.#mostSteps * placesIn(box)],
    });
    this.#arrays = arrays;
    this.located = arrays;
    arrays.recent.fill(NO_STEP);
    if (steps) for (let step = steps.first; step < steps.end; step++) this.#recall(step);
  }

  /** Of the points that were added. */
  get times(): [earliest: number, latest: number] {
    const [_from, _to, earliest, latest] = this.#arrays.limits;
    return [earliest, latest];
  }

  /**
   * Adds the first entries, and returns those that it has no cell for. A sum of 0 looks empty, so it also returns those
   * that weigh 0 or less.
   */
  add(count: number): Int32Array {
    const { loops } = this;
    const { box, limits, recent, cells, missed } = this.#arrays;
    const { columns, rows, steps, times, weights } = this.located;
    loops.findCells(count, columns.byteOffset, rows.byteOffset, box.byteOffset, cells.byteOffset);
    if (this.period) loops.keepPeriod(count, times.byteOffset, limits.byteOffset, cells.byteOffset);

    const addresses = [cells, steps, weights, recent, missed].map(({ byteOffset }) => byteOffset);
    missed[0] = 0;
    let done = loops.addToCells(0, count, ...addresses);
    while (done < count) {
      this.#recall(steps[done]);
      done = loops.addToCells(done, count, ...addresses);
    }
    return missed.subarray(1, 1 + missed[0]);
  }

  /** A counting sort by place. */
  finish(): CellSums {
    const next = new Int32Array(placesIn(this.#box) + 1);
    for (const sums of this.#sumsByStep.values()) {
      for (let place = 0; place < sums.length; place++) if (sums[place] > 0) next[place + 1]++;
    }
    for (let place = 1; place < next.length; place++) next[place] += next[place - 1];

    const { steps, values } = allocateSeries(0, next[next.length - 1]);
    for (const [step, sums] of this.#sumsByStep) {
      for (let place = 0; place < sums.length; place++) {
        if (sums[place] === 0) continue;
        const at = next[place]++;
        steps[at] = step;
        values[at] = sums[place];
      }
    }
    return occupiedIn(this.#box, next.subarray(0, -1), steps, values);
  }

  /** Tells the loop where a step's sums are. A new step gets some if there is room. */
  #recall(step: number): void {
    const { sums, recent } = this.#arrays;
    const known = this.#sumsByStep;
    if (!known.has(step) && known.size < this.#mostSteps) {
      const start = known.size * placesIn(this.#box);
      known.set(step, sums.subarray(start, start + placesIn(this.#box)));
    }
    const at = 2 * (step & (RECENT_STEPS - 1));
    recent[at] = step;
    recent[at + 1] = known.get(step)?.byteOffset ?? 0;
  }
}
