import { failure, type HotspotError } from '../errors.js';

/** Points, a column per value. A column that was not asked for holds nothing of meaning. */
export interface PointColumns {
  x: Float64Array;
  y: Float64Array;
  time: Float64Array;
  weight: Float64Array;
}

/** The first `count` entries of reused columns: valid until the next batch is asked for. */
export interface Batch extends PointColumns {
  count: number;
}

export interface Fault {
  /** A blank line, or a repeat of the header, is no row at all. */
  kind: 'missing' | 'unreadable' | 'no row';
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
export interface RawBatch extends Batch {
  faults: Map<number, RowFaults>;
  /** Lines are counted from the start of the part being read, which is line 0. */
  lineOf(row: number): number;
  linesRead: number;
  bytes: number;
}

export function allocateColumns(length: number): PointColumns {
  const column = () => new Float64Array(length);
  return { x: column(), y: column(), time: column(), weight: column() };
}

export function clearRow(columns: PointColumns, row: number): void {
  columns.x[row] = columns.y[row] = columns.time[row] = columns.weight[row] = Number.NaN;
}

/** Ends the reading. Its line counts from the start of a part, for a thread cannot know the lines before it. */
export class Stop extends Error {
  constructor(
    readonly line: number,
    readonly reason: string,
    readonly wayOut: string,
  ) {
    super(reason);
  }
}

export function stopAt(name: string, firstLine: number, stop: Pick<Stop, 'line' | 'reason' | 'wayOut'>): HotspotError {
  return failure(`${name}:${firstLine + stop.line}: ${stop.reason}`, stop.wayOut);
}
