// Which column means what, in a file of any format. Plain data, so that it can go to a thread.

/** What the user said about the input. Whatever is left out is detected. */
export interface InputOptions {
  lon?: string;
  lat?: string;
  point?: string;
  pointOrder?: 'lon,lat' | 'lat,lon';
  zoneId?: string;
  time?: string;
  timeFormat?: string;
  weight?: string;
  delimiter?: string;
  encoding?: string;
  layer?: string;
  crs?: string;
  strict?: boolean;
}

/** What a task asks of the rows. */
export interface Needs {
  /** `if readable` is `if present`, but keeps the rows whose time is missing or cannot be read. */
  time: 'no' | 'yes' | 'if present' | 'if readable';
  /** Whether it needs more of a time than its date. */
  timeOfDay?: boolean;
  /**
   * `any`: planar coordinates will do. `mostly degrees`: a projected file is converted or refused. `degrees`: beyond
   * that, a row off the globe is unreadable. `real places`: beyond that, a row at exactly 0,0 is missing.
   */
  position: 'any' | 'mostly degrees' | 'degrees' | 'real places';
  /** Whether the points are matched with polygons, which are in degrees. */
  meetsPolygons?: boolean;
  /** Set where `--crs` is a projected system: columns in metres or feet then come before columns in degrees. */
  prefersProjected?: boolean;
  /** The properties of the task's zones, if it has any: a row may then give a zone's id instead of a position. */
  zoneProperties?: string[];
}

export type Position = { decimalComma: boolean } & (
  | { kind: 'two columns'; lon: number; lat: number }
  | { kind: 'one column'; column: number; latitudeFirst: boolean }
  /** A batch's x is then the id's code, and its y is 0. */
  | { kind: 'zone id'; column: number }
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

export function positionColumns(position: Position): number[] {
  return position.kind === 'two columns' ? [position.lon, position.lat] : [position.column];
}

/** The columns that have to be read, ascending. */
export function usedColumns({ position, time, weight }: Columns): number[] {
  const used = [...positionColumns(position), time?.column, time?.clock?.column, weight];
  const distinct = new Set(used.filter((column) => column !== undefined));
  return [...distinct].sort((a, b) => a - b);
}

export function columnLabel(names: readonly string[] | undefined, column: number): string {
  return names?.[column]?.replace(/\p{Cc}/gu, ' ') || `column ${column + 1}`;
}
