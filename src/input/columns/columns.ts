// Which column means what, in a file of any format. Plain data, so that it can go to a thread.

import type { PolygonIndex } from '../../analysis/indexes/polygons.js';
import type { ClockDigits, DateOrder } from './values/time.js';

export type Operator = '=' | '!=' | '<' | '<=' | '>' | '>=' | '~';

/** One `--where`, as it was written. */
export interface Condition {
  column: string;
  operator: Operator;
  values: string[];
  /** Set where another option than `--where` gave it. */
  flag?: string;
}

/** Minutes of the day, `from` included and `to` not. They run over midnight where `to` is less. */
export interface Hours {
  from: number;
  to: number;
}

export interface FilterOptions {
  where?: Condition[];
  hours?: Hours;
  /** Monday is 0. */
  days?: number[];
}

/** What the user said about the input. Whatever is left out is detected. */
export interface InputOptions extends FilterOptions {
  lon?: string;
  lat?: string;
  point?: string;
  pointOrder?: 'lon,lat' | 'lat,lon';
  zoneId?: string;
  time?: string;
  timeFormat?: string;
  timeZone?: string;
  weight?: string;
  address?: string;
  kind?: string;
  /** Each of these takes a further reading. */
  rows?: boolean;
  describe?: boolean;
  map?: boolean;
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
  /** Whether it goes by the day of the week. */
  weekday?: boolean;
  /** Set where its steps are shorter than a day: the times that they cover. */
  stepsOfHours?: { from?: number; to?: number };
  /** The polygons of `--bounds`. */
  area?: PolygonIndex;
  /**
   * `any`: planar coordinates will do. `mostly degrees`: a projected file is converted or refused. `degrees`: beyond
   * that, a row off the globe is unreadable. `real places`: beyond that, a row at exactly 0,0 is missing.
   */
  position: 'any' | 'mostly degrees' | 'degrees' | 'real places';
  /** Set where `--crs` is a projected system: columns in metres or feet then come before columns in degrees. */
  prefersProjected?: boolean;
  /** The properties of the task's zones, if it has any: a row may then give a zone's id instead of a position. */
  zoneProperties?: string[];
  /** Whether the points are matched with polygons, which are in degrees. */
  meetsPolygons?: boolean;
  /** Whether the task can score a file of polygons, which any other refuses. */
  takesPolygons?: boolean;
  /** Whether a weight has to be a whole number from 0 up. */
  wholeCases?: boolean;
  /** Whether the task describes its findings by their rows. */
  describes?: boolean;
  /** Whether a large sample is worth its time, to show what a column holds where a filter matches none of a small one. */
  commonValues?: boolean;
}

/** `sexagesimal`: the degrees may have minutes, seconds or N, S, E and W. */
export type Position = { decimalComma: boolean; sexagesimal?: boolean } & (
  | { kind: 'two columns'; lon: number; lat: number }
  | { kind: 'one column'; column: number; latitudeFirst: boolean }
  /** A batch's x is then the id's code, and its y is 0. */
  | { kind: 'zone id'; column: number }
);

/** The columns of the other parts of a time whose own column holds the year. */
export interface DateParts {
  kind: 'parts';
  month: number;
  day?: number;
  hour?: number;
  minute?: number;
  second?: number;
  namedMonths: boolean;
  /** Whether a row is left out if its hour is not known. */
  needsHour: boolean;
}

export type TimeStyle =
  | { kind: 'text'; order: DateOrder }
  | { kind: 'epoch'; perSecond: number }
  | { kind: 'pattern'; pattern: string }
  /** A spreadsheet's count of days. */
  | { kind: 'day number' }
  | DateParts;

/** A second column, with the time of day. */
export interface Clock {
  column: number;
  digits: ClockDigits;
  /** Whether the task can do without it, so that a row with a date alone is kept. */
  optional: boolean;
  /** The seconds that move a date onto its local day, where it is a zone's midnight written in UTC. */
  dayShift?: number;
}

export interface TimeColumns {
  column: number;
  clock?: Clock;
  style: TimeStyle;
  /** The time zone to whose clock instants are moved. */
  zone?: string;
  /** Whether a date alone, among others that have their time of day, is a missing value and not midnight. */
  needsClock?: boolean;
}

/** Both ends are included. A number is a range of one value, and a date one of all its seconds. */
export interface Range {
  least: number;
  most: number;
}

/** A column of numbers that are no coordinates, and so may have their thousands grouped. */
export interface Amounts {
  column: number;
  decimalComma: boolean;
}

/** A condition, tied to its column. */
export type RowFilter = { column: number; operator: Operator } & (
  | { kind: 'text'; values: string[]; decimalComma: boolean }
  | { kind: 'number'; ranges: Range[]; decimalComma: boolean }
  | { kind: 'date'; ranges: Range[]; time: TimeColumns; example?: string }
);

/** What a file can say about the rows of a finding. */
export interface Describing {
  /** None, one, or the two roads of a junction. */
  address: number[];
  kind?: number;
  /** A column that says how many events a row stands for. */
  count?: number;
  hasHours: boolean;
  /** All columns, if they tell one event from another. Otherwise rows that are alike need not be copies. */
  identity?: readonly number[];
}

export interface Columns {
  /** Absent where the file has no header. */
  names?: string[];
  position: Position;
  time?: TimeColumns;
  weight?: Amounts;
  /** A row has to meet all of them. */
  filters?: RowFilter[];
  describing?: Describing;
}

export function positionColumns(position: Position): number[] {
  return position.kind === 'two columns' ? [position.lon, position.lat] : [position.column];
}

export function timeColumns(time: TimeColumns | undefined): number[] {
  if (!time) return [];
  const { column, style, clock } = time;
  const parts = style.kind === 'parts' ? [style.month, style.day, style.hour, style.minute, style.second] : [];
  return [column, ...parts, clock?.column].filter((each) => each !== undefined);
}

/** The columns that say where and when a row is. */
export function columnsOfPoint({ position, time }: Columns): number[] {
  return [...positionColumns(position), ...timeColumns(time)];
}

/** The columns that have to be read, ascending. */
export function usedColumns(columns: Columns): number[] {
  const { weight, filters = [] } = columns;
  const used = [...columnsOfPoint(columns), weight?.column, ...filters.map(({ column }) => column)];
  const distinct = new Set(used.filter((column) => column !== undefined));
  return [...distinct].sort((a, b) => a - b);
}

export function columnLabel(names: readonly string[] | undefined, column: number): string {
  return names?.[column]?.replace(/\p{Cc}/gu, ' ') || `column ${column + 1}`;
}
