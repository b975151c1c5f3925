import { MOST_POINTS } from '../../analysis/geometry/points.js';
import { instantiate } from '../../base/package.js';

const PAGE_BYTES = 1 << 16;
/** For a batch's columns and numbers, and small tables. */
const WORKING_PAGES = 32;
const CACHE_LINE_BYTES = 64;

/** The exports of ./assembly. Their numbers are counts, or addresses in `memory`. */
interface Loops {
  memory: WebAssembly.Memory;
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
  addAxis(
    count: number,
    values: number,
    origin: number,
    size: number,
    nudge: number,
    first: number,
    extent: number,
    numbers: number,
  ): void;
  addWeights(count: number, numbers: number, weights: number, sums: number, missed: number): number;
  widenRange(count: number, numbers: number, values: number, range: number): void;
  packSeries(count: number, length: number, firstStep: number, sums: number, steps: number, ends: number): void;
  findBins(count: number, values: number, binSize: number, bins: number): void;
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

/** One counter's loops and their memory, of which only the pages that get used take room. */
export class Workspace {
  readonly loops = instantiate<Loops>('counters.wasm');
  /** Each point's cell number. */
  readonly cells: Int32Array;
  #used = PAGE_BYTES;

  /** The memory cannot grow later, as that would detach the arrays in it. */
  constructor(tableBytes: number) {
    this.loops.memory.grow(WORKING_PAGES + Math.ceil(tableBytes / PAGE_BYTES));
    this.cells = this.allocate(Int32Array, MOST_POINTS);
  }

  /** Zeros, or a copy of the given values. */
  allocate<Kind extends Float64Array | Int32Array | Uint8Array>(
    Kind: new (buffer: ArrayBuffer, offset: number, length: number) => Kind,
    content: number | ArrayLike<number>,
  ): Kind {
    const length = typeof content === 'number' ? content : content.length;
    const array = new Kind(this.loops.memory.buffer, this.#used, length);
    if (typeof content !== 'number') array.set(content);
    this.#used += Math.ceil(array.byteLength / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    return array;
  }

  /** A function that copies a column in, and returns its address. */
  columnCopier(): (values: Float64Array, count: number) => number {
    const copy = this.allocate(Float64Array, MOST_POINTS);
    return (values, count) => {
      copy.set(values.subarray(0, count));
      return copy.byteOffset;
    };
  }
}
