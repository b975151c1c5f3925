import type { PointColumns, Points } from '../../analysis/geometry/points.js';
import { failure, type HotspotError } from '../../base/errors.js';
import { secondOfDay } from '../columns/values/time.js';

export interface Fault {
  /**
   * A row is `undecided` if a filter cannot read its value, and it meets the others. A blank line, or a repeat of the
   * header, is no row at all.
   */
  kind: 'missing' | 'unreadable' | 'filtered' | 'undecided' | 'no row';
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

/** Gives a row's text in a column, trimmed, or nothing if the row ends before it. */
export type FieldAt = (column: number) => string | undefined;

/** Points, and the rows that they were read from. */
export interface RowBatch extends Points {
  /** Decodes a row, in any column. Rows have to be asked for in their order. */
  fieldsOf(row: number): FieldAt;
}

/** Rows as a reader found them. A value is NaN exactly where its row has a fault. */
export interface RawBatch extends RowBatch {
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
  { lineOf, fieldsOf }: Pick<RawBatch, 'lineOf' | 'fieldsOf'>,
  linesRead: number,
  bytes: number,
  filtered = 0,
): RawBatch {
  return { x, y, time, weight, count, faults, lineOf, fieldsOf, linesRead, bytes, filtered };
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

/** Only the careful reader tells midnight from a date alone. Returns 1 if there was any. */
export function declineMidnights(times: Float64Array, count: number): number {
  let declined = 0;
  for (let row = 0; row < count; row++) {
    if (secondOfDay(times[row]) !== 0) continue;
    times[row] = Number.NaN;
    declined = 1;
  }
  return declined;
}

/** Ends the reading. Its line counts from the start of a part, for a thread cannot know the lines before it. */
export class LineError extends Error {
  constructor(
    readonly line: number,
    readonly reason: string,
    readonly remedy: string,
  ) {
    super(reason);
  }
}

export function failureAt(
  name: string,
  firstLine: number,
  stop: Pick<LineError, 'line' | 'reason' | 'remedy'>,
): HotspotError {
  return failure(`${name}:${firstLine + stop.line}: ${stop.reason}`, stop.remedy);
}

/** A `LineError` as the failure that names its file and line. Any other error stays as it is. */
export function withFileAndLine(error: unknown, name: string, firstLine = 0): unknown {
  return error instanceof LineError ? failureAt(name, firstLine, error) : error;
}
