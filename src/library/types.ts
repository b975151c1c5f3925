// What the library's functions take and give. Each option is the command line's of the same name. A consumer compiles
// these types, so they need none of Node's.

import type { Point, Rectangle } from '../analysis/geometry/geometry.js';
import type { Pattern } from '../analysis/statistics/trend.js';

/** Numbers, or their text as on the command line. */
export type PointArgument = Readonly<Point> | string;
export type RectangleArgument = Readonly<Rectangle> | string;
/** Planar if it is a bare number; along the globe with a unit, as in `'2km'`. */
export type DistanceArgument = number | string;

/** A FeatureCollection, a Feature or a geometry. */
interface GeoJson {
  type: string;
  features?: unknown;
  geometry?: unknown;
  properties?: unknown;
  coordinates?: unknown;
  geometries?: unknown;
  id?: unknown;
  name?: unknown;
  bbox?: unknown;
  crs?: unknown;
}

/** A path, a list of paths, rows or features, or GeoJSON. */
export type Input = string | readonly string[] | Iterable<object> | AsyncIterable<object> | GeoJson;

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
  /** An IANA name, such as `'America/New_York'`. */
  timeZone?: string;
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
  /** A box, or polygons. */
  bounds?: RectangleArgument | Input;
  /** A `Date` is read in UTC, or on the clock of `timeZone`. */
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

/** The columns by which findings are described. */
interface DescribingOptions {
  /** One column, or the two roads of a junction. */
  address?: Column | readonly [Column, Column];
  kind?: Column;
}

export interface HotSiteOptions
  extends ReadOptions,
    DescribingOptions,
    Pick<CubeOptions, 'bounds' | 'from' | 'to' | 'weight'> {
  /** A length such as `'50m'`, 0 for single positions, or `'auto'`. */
  radius?: string | 0;
  top?: number | 'all';
}

export interface HotAreaOptions extends StudyOptions, DescribingOptions {
  describe?: boolean;
}

interface ScanOptions extends Omit<CubeOptions, 'auto' | 'timeStep'>, DescribingOptions {
  /** A length such as `'2km'`, 0, `'none'` or `'auto'`. */
  maxRadius?: string | 0;
  shuffles?: number;
  /** With `recent`, makes a feed that has stopped an error. The rows' own `p` tells of the alarm. */
  alarm?: number;
  top?: number | 'all';
}

export interface OutbreakOptions extends ScanOptions, CubeOptions {
  describe?: boolean;
  maxSteps?: number;
  recent?: boolean;
  byWeekday?: boolean;
}

/** `'FROM,TO'` or the two apart. TO is excluded, and may be left off. */
type PeriodArgument = string | Date | readonly (string | Date)[];

export interface ChangeOptions extends ScanOptions {
  before?: PeriodArgument;
  after?: PeriodArgument;
}

export interface RiskOptions extends ScanOptions {
  /** Conditions, as for `where`. */
  cases?: string | readonly string[];
  per?: string;
  population?: Input;
}

export type Numbers<Name extends string> = Record<Name, number>;
type Texts<Name extends string> = Record<Name, string>;

export type Zone = Texts<'zone' | 'name'>;
/** An input of polygons gives zones too, which no type can tell from its path. */
export type Cell = Numbers<'x' | 'y'> & Partial<Zone>;

export type HotSpot = Numbers<'t' | 'lon' | 'lat' | 'value' | 'z' | 'p' | 'confidence'> & Texts<'start'>;

export type History = Numbers<'lon' | 'lat' | 'trend_z' | 'trend_p' | 'hot_steps' | 'cold_steps'> & {
  pattern: Pattern;
};

export type Description = Texts<'address' | 'kind' | 'peak'>;

export type HotSite = Numbers<'site' | 'lon' | 'lat' | 'radius_km' | 'value' | 'share'> & Texts<'near'> & Description;

export type HotArea = Numbers<'area' | 'lon' | 'lat' | 'places' | 'km2' | 'value' | 'share' | 'ratio' | 'z'> & {
  near: string;
  trend: 'rising' | 'falling' | 'steady' | '';
};

type Circle = Texts<'near'> &
  Numbers<'lon' | 'lat' | 'radius_km' | 'places' | 'expected' | 'score' | 'p'> &
  Description;

/** `ratio` is empty where there was nothing before. */
export type Change = Circle & Numbers<'change' | 'before' | 'after'> & { ratio: number | '' };

export type Cluster = Circle & Numbers<'cluster' | 'cases' | 'base' | 'ratio'>;

export type Outbreak = Texts<'near' | 'first' | 'last'> &
  Numbers<'outbreak' | 'lon' | 'lat' | 'radius_km' | 'places' | 'cases' | 'expected' | 'ratio' | 'score' | 'p'>;
