// What is known about a point file once its start has been looked at. Plain data, so that it can go to a thread.

import type { Source } from '../sources/sources.js';

/** What the user said about the input. Whatever is left out is detected. */
export interface InputOptions {
  lon?: string;
  lat?: string;
  point?: string;
  pointOrder?: 'lon,lat' | 'lat,lon';
  time?: string;
  timeFormat?: string;
  weight?: string;
  delimiter?: string;
  encoding?: string;
  strict?: boolean;
}

/** What a task asks of the rows. */
export interface Needs {
  time: 'no' | 'yes' | 'if present';
  /** Whether it needs more of a time than its date. */
  timeOfDay?: boolean;
  /**
   * `any`: planar coordinates will do. `mostly degrees`: a projected file is refused. `degrees`: beyond that, a row
   * off the globe is unreadable. `real places`: beyond that, a row at exactly 0,0 is missing.
   */
  position: 'any' | 'mostly degrees' | 'degrees' | 'real places';
}

export type Position = { decimalComma: boolean } & (
  | { kind: 'two columns'; lon: number; lat: number }
  | { kind: 'one column'; column: number; latitudeFirst: boolean }
);

/**
 * What `3/4/2015` means. `unsettled` lasts only while a file is searched for a date that tells. Under `none`, in a
 * file whose dates were spelled otherwise, such a date is unreadable.
 */
export type DateOrder = 'month first' | 'day first' | 'unsettled' | 'none';

export type TimeStyle =
  { kind: 'text'; order: DateOrder } | { kind: 'epoch'; perSecond: number } | { kind: 'pattern'; pattern: string };

/** A second column, with the time of day. */
export interface Clock {
  column: number;
  /** What a bare number such as `17` or `1745` means. */
  digits: 'H' | 'HHmm' | 'HHmmss';
  /** Whether the task can do without it, so that a row with a date alone is kept. */
  optional: boolean;
}

export interface TimeColumns {
  column: number;
  clock?: Clock;
  style: TimeStyle;
}

export interface Columns {
  /** Absent where the file has no header. */
  names?: string[];
  position: Position;
  time?: TimeColumns;
  weight?: number;
}

/** How text divides into records and fields. */
export interface Dialect {
  delimiter: string;
  /** The fields of the header, or of a typical row. */
  width: number;
  /** The header's line, by which a repeat further down is known. */
  header?: string;
  /** The byte offset and the line number at which the rows start. */
  dataStart: number;
  firstLine: number;
}

/** How a file's bytes become text that the scanner can read. */
export interface Wrapping {
  gzip: boolean;
  /** Set where the text has to be converted to UTF-8 first. */
  encoding?: string;
}

export interface TextFile {
  format: 'text';
  source: Source;
  wrapping: Wrapping;
  dialect: Dialect;
  columns: Columns;
}

export interface ParquetFile {
  format: 'parquet';
  source: Source;
  rowGroups: number;
  columns: Columns;
}

export type PointFile = TextFile | ParquetFile;

export function positionColumns(position: Position): number[] {
  return position.kind === 'two columns' ? [position.lon, position.lat] : [position.column];
}

/** The columns that have to be read, ascending. */
export function usedColumns({ position, time, weight }: Columns): number[] {
  const used = [...positionColumns(position), time?.column, time?.clock?.column, weight];
  return [...new Set(used.filter((column) => column !== undefined))].sort((a, b) => a - b);
}

export function columnLabel(names: readonly string[] | undefined, column: number): string {
  return names?.[column]?.replace(/\p{Cc}/gu, ' ') || `column ${column + 1}`;
}
