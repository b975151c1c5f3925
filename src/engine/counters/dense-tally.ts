import type { CellSums } from '../../analysis/cube/cell-sums.js';
import { type CellBox, placesIn } from '../../analysis/cube/grid.js';
import { MOST_POINTS, type Points } from '../../analysis/geometry/points.js';
import { allocateColumns } from '../../input/rows/batch.js';
import { occupiedCells, roomForOccupied } from './day-counter.js';
import { Workspace } from './workspace.js';

/** `extent` indexes, from `first` on. */
export interface IndexSpan {
  first: number;
  extent: number;
}

/** A value's index is `floor((value - origin) / size + nudge)`. */
interface TallyAxis extends IndexSpan {
  origin: number;
  size: number;
  nudge: number;
}

/**
 * Sums in a plain array, for the box and the steps where most points are expected. Each batch is given to `start`, then to
 * `locate` for columns, rows and steps, then to `add`, which hands back the points that it has no cell for.
 */
export class DenseTally {
  readonly #sums: Float64Array;
  readonly #space: Workspace;
  readonly #numbers: Float64Array;
  readonly #ones: Float64Array;
  readonly #range: Float64Array;
  readonly #copyIn: (values: Float64Array, count: number) => number;
  readonly #missed = allocateColumns(MOST_POINTS);
  #count = 0;

  constructor(
    private readonly box: CellBox,
    private readonly steps: IndexSpan,
  ) {
    const cellCount = placesIn(box) * steps.extent;
    this.#space = new Workspace(cellCount * Float64Array.BYTES_PER_ELEMENT + roomForOccupied(box, steps.extent));
    this.#sums = this.#space.allocate(Float64Array, cellCount);
    this.#numbers = this.#space.allocate(Float64Array, MOST_POINTS);
    this.#ones = this.#space.allocate(Float64Array, MOST_POINTS).fill(1);
    this.#range = this.#space.allocate(Float64Array, [Infinity, -Infinity]);
    this.#copyIn = this.#space.columnCopier();
  }

  start({ count }: Points): void {
    this.#count = count;
    this.#numbers.fill(0, 0, count);
  }

  locate(values: Float64Array, { origin, size, nudge, first, extent }: TallyAxis): void {
    const address = this.#copyIn(values, this.#count);
    this.#space.loops.addAxis(this.#count, address, origin, size, nudge, first, extent, this.#numbers.byteOffset);
  }

  /** The least and the greatest of all values that this has been given, of the points that have a cell. */
  rangeWith(values: Float64Array): Float64Array {
    const address = this.#copyIn(values, this.#count);
    this.#space.loops.widenRange(this.#count, this.#numbers.byteOffset, address, this.#range.byteOffset);
    return this.#range;
  }

  /** A cell whose sum is 0 looks empty, so points that weigh nothing, or less, are handed back too. */
  add({ count, x, y, time, weight }: Points, weighted: boolean): Points {
    const { loops, cells: rows } = this.#space;
    const weights = weighted ? this.#copyIn(weight, count) : this.#ones.byteOffset;
    const left = loops.addWeights(count, this.#numbers.byteOffset, weights, this.#sums.byteOffset, rows.byteOffset);
    const missed = this.#missed;
    for (let i = 0; i < left; i++) {
      missed.x[i] = x[rows[i]];
      missed.y[i] = y[rows[i]];
      missed.time[i] = time[rows[i]];
      missed.weight[i] = weight[rows[i]];
    }
    return { x: missed.x, y: missed.y, time: missed.time, weight: missed.weight, count: left };
  }

  finish(): CellSums {
    return occupiedCells(this.#space, this.#sums, this.box, this.steps.first);
  }
}
