import type { PointColumns, Points } from '../../analysis/points.js';
import { failure, type HotspotError } from '../../messages/errors.js';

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
export interface RawBatch extends Points {
  faults: ReadonlyMap<number, RowFaults>;
  /** Lines are counted from the start of the part being read, which is line 0. */
  lineOf(row: number): number;
  linesRead: number;
  bytes: number;
}

/** Every batch is made here, so that all have one shape and the loops over them stay optimised. */
export function rawBatch(
  { x, y, time, weight }: PointColumns,
  count: number,
  faults: RawBatch['faults'],
  lineOf: RawBatch['lineOf'],
  linesRead: number,
  bytes: number,
): RawBatch {
  return { x, y, time, weight, count, faults, lineOf, linesRead, bytes };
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

/** A `Stop` as the failure that names its file and line. Any other error stays as it is. */
export function located(error: unknown, name: string, firstLine = 0): unknown {
  return error instanceof Stop ? stopAt(name, firstLine, error) : error;
}
