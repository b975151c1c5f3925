import type { PointColumns, Points } from '../../analysis/points.js';

export interface Fault {
  /** A blank line, or a repeat of the header, is no row at all. */
  kind: 'missing' | 'unreadable' | 'filtered' | 'no row';
  reason: string;
  /** The value that could not be read. */
  text?: string;
}

/** Kept apart, so that tasks can share one reading: a bad time is no fault to a task that needs no time. */
export interface RowFaults {
  position?: Fault;
  time?: Fault;
  weight?: Fault;
}

/** Rows as a reader found them. A value is NaN exactly where its row has a fault. */
export interface RawBatch extends Points {
  faults: ReadonlyMap<number, RowFaults>;
  /** Lines are counted from the start of the part being read, which is line 0. */
  lineOf(row: number): number;
  linesRead: number;
  bytes: number;
  /** How many further rows the reader itself dropped, as they did not meet a filter. */
  filtered: number;
}

/** Every batch is made here, so that all have one shape and the loops over them stay optimised. */
export function rawBatch(
  { x, y, time, weight }: PointColumns,
  count: number,
  faults: RawBatch['faults'],
  lineOf: RawBatch['lineOf'],
  linesRead: number,
  bytes: number,
  filtered = 0,
): RawBatch {
  return { x, y, time, weight, count, faults, lineOf, linesRead, bytes, filtered };
}

export function allocateColumns(length: number): PointColumns {
  const column = () => new Float64Array(length);
  return { x: column(), y: column(), time: column(), weight: column() };
}

export function clearRow(columns: PointColumns, row: number): void {
  columns.x[row] = Number.NaN;
  columns.y[row] = Number.NaN;
  columns.time[row] = Number.NaN;
  columns.weight[row] = Number.NaN;
}
