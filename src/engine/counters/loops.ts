import { instantiate } from '../../base/wasm.js';

/** The exports of ./assembly, which explains them. Their numbers are counts, or addresses in `memory`. */
export interface Loops {
  memory: WebAssembly.Memory;
  findIndexes(count: number, values: number, origin: number, size: number, nudge: number, indexes: number): void;
  lookUp(count: number, codes: number, table: number, values: number): void;
  findCells(count: number, columns: number, rows: number, box: number, cells: number): void;
  keepPeriod(count: number, times: number, limits: number, cells: number): void;
  addToCells(first: number, count: number, ...arrays: number[]): number;
  tally(count: number, cells: number, counts: number): void;
  addSlabs(
    count: number,
    values: number,
    axis: number,
    lookup: number,
    cuts: number,
    stride: number,
    cells: number,
  ): void;
  numberDayCells(
    from: number,
    count: number,
    xs: number,
    ys: number,
    times: number,
    grid: number,
    daysOfMonth: number,
    cells: number,
  ): number;
  packSeries(count: number, length: number, sums: number, steps: number, ends: number): void;
  addBins(
    slots: number,
    slotCount: number,
    taken: number,
    size: number,
    count: number,
    columns: number,
    rows: number,
    counts: number,
    shift: number,
  ): number;
  takeBins(taken: number, size: number, columns: number, rows: number, counts: number): void;
}

/** With a memory of their own. */
export function counterLoops(): Loops {
  return instantiate<Loops>('counters.wasm');
}
