// The library's options. Each is the command line's of the same name. A consumer compiles these types.

import type { DistanceArgument, Input, RectangleArgument } from './arguments.js';

/** A name, or a position from 1. */
type Column = string | number;

/** How points are read. */
export interface ReadOptions {
  lon?: Column;
  lat?: Column;
  point?: Column;
  pointOrder?: 'lon,lat' | 'lat,lon';
  /** An EPSG code, a PROJ string, WKT, PROJJSON, or the path of a .prj file. */
  crs?: string | number;
  time?: Column;
  timeFormat?: string;
  delimiter?: string;
  encoding?: string;
  layer?: string;
  strict?: boolean;
  /** Conditions such as `'type=theft,arson'` and `'fare>=10'`, which must all hold. */
  where?: string | readonly string[];
  hours?: string;
  days?: string;
  /** Ends the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Told of rows that were left out, and of whatever else the command line would warn of. */
  onWarning?: (message: string) => void;
  /** Told of what the command line would close with, such as the options that `auto` chose. */
  onNote?: (message: string) => void;
}

export interface ZoneOptions extends ReadOptions {
  zoneName?: string;
  zoneId?: Column;
  zoneKey?: string;
}

interface CubeOptions extends ZoneOptions {
  auto?: boolean;
  cellSize?: DistanceArgument;
  timeStep?: string;
  bounds?: RectangleArgument;
  /** A `Date` is read in UTC. */
  from?: string | Date;
  to?: string | Date;
  weight?: Column;
  zones?: Input;
}

export interface StudyOptions extends CubeOptions {
  per?: string;
  /** `'queen'`, `'rook'`, how many nearest, or a length such as `'2km'`. */
  block?: string | number;
  fdr?: boolean;
  classic?: boolean;
}

export interface BlockOptions extends StudyOptions {
  blockSteps?: number;
}

export interface HotSpotOptions extends BlockOptions {
  top?: number | 'all';
  cold?: boolean;
}

export interface OutbreakOptions extends CubeOptions {
  /** A length such as `'2km'`, `'none'` or `'auto'`. */
  maxRadius?: string;
  maxSteps?: number;
  recent?: boolean;
  byWeekday?: boolean;
  shuffles?: number;
  top?: number | 'all';
}
