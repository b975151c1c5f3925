// The rows that the library's statistics give. A consumer compiles these types.

import type { Pattern } from '../analysis/statistics/patterns.js';

export type Numbers<Name extends string> = Record<Name, number>;
type Texts<Name extends string> = Record<Name, string>;

export type Zone = Texts<'zone' | 'name'>;
/** An input of polygons gives zones too, which no type can tell from its path. */
export type Cell = Numbers<'x' | 'y'> & Partial<Zone>;

export type HotSpot = Numbers<'t' | 'lon' | 'lat' | 'value' | 'z' | 'p' | 'confidence'> & Texts<'start'>;

export type History = Numbers<'lon' | 'lat' | 'trend_z' | 'trend_p' | 'hot_steps' | 'cold_steps'> & {
  pattern: Pattern;
};

export type HotArea = Numbers<'area' | 'lon' | 'lat' | 'places' | 'km2' | 'value' | 'share' | 'ratio' | 'z'> & {
  near: string;
  trend: 'rising' | 'falling' | 'steady' | '';
};

export type Outbreak = Texts<'near' | 'first' | 'last'> &
  Numbers<'outbreak' | 'lon' | 'lat' | 'radius_km' | 'places' | 'cases' | 'expected' | 'ratio' | 'score' | 'p'>;
