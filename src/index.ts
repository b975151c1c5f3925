// The library. Whatever is exported here is permanent.

import type { Pattern } from './analysis/statistics/patterns.js';
import type { DistanceArgument, Input, PointArgument, RectangleArgument } from './library/arguments.js';
import { runTask } from './library/run-task.js';
import { distanceJoinQuery as distanceJoinTask } from './tasks/distance-join.js';
import { distanceQuery as distanceTask } from './tasks/distance-query.js';
import { emerging } from './tasks/emerging.js';
import { hotarea } from './tasks/hotarea.js';
import { hotcell } from './tasks/hotcell.js';
import { hotspot } from './tasks/hotspot.js';
import { hotzone } from './tasks/hotzone.js';
import { outbreak } from './tasks/outbreak.js';
import { rangeJoinQuery as rangeJoinTask } from './tasks/range-join.js';
import { rangeQuery as rangeTask } from './tasks/range-query.js';
import type { Task } from './tasks/task.js';

export type { Input } from './library/arguments.js';
export { stContains, stWithin } from './library/predicates.js';
export { HotspotError } from './messages/errors.js';

/** A name, or a position from 1. */
type Column = string | number;

/** How points are read. Each is the command line's option of the same name. */
export interface ReadOptions {
  lon?: Column;
  lat?: Column;
  point?: Column;
  pointOrder?: 'lon,lat' | 'lat,lon';
  time?: Column;
  timeFormat?: string;
  delimiter?: string;
  encoding?: string;
  layer?: string;
  strict?: boolean;
  /** Ends the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Told of rows that were left out, and of whatever else the command line would warn of. */
  onWarning?: (message: string) => void;
}

interface StudyOptions extends ReadOptions {
  auto?: boolean;
  cellSize?: DistanceArgument;
  timeStep?: string;
  bounds?: RectangleArgument;
  /** A `Date` is read in UTC. */
  from?: string | Date;
  to?: string | Date;
  weight?: Column;
  fdr?: boolean;
  classic?: boolean;
  /** Told of what the command line would close with, such as the options that `auto` chose. */
  onNote?: (message: string) => void;
}

type QueryOptions<Count> = ReadOptions & { count?: Count };
/** The rows, or with `count: true` their number. */
type Answer<Row, Count> = Promise<Count extends true ? number : Row[]>;
type Numbers<Name extends string> = Record<Name, number>;
type AreaFigure = 'area' | 'lon' | 'lat' | 'places' | 'km2' | 'value' | 'share' | 'ratio' | 'z';

export function hotZoneAnalysis(
  points: Input,
  zones: Input,
  options: ReadOptions & { includeEmpty?: boolean; distinctZones?: boolean; zoneName?: string } = {},
): Promise<{ zone: string; count: number }[]> {
  return runTask(hotzone, [points, zones], options);
}

/** `z` is the day of the month. */
export function hotCellAnalysis(
  points: Input,
  options: ReadOptions & { top?: number | 'all'; neighbors?: 'occupied' | 'grid' } = {},
): Promise<Numbers<'x' | 'y' | 'z' | 'score'>[]> {
  return runTask(hotcell, [points], { ...options, scores: true });
}

export function hotSpotAnalysis(
  points: Input,
  options: StudyOptions & { top?: number | 'all'; cold?: boolean } = {},
): Promise<(Numbers<'x' | 'y' | 't' | 'lon' | 'lat' | 'value' | 'z' | 'p' | 'confidence'> & { start: string })[]> {
  return runTask(hotspot, [points], options);
}

export function emergingAnalysis(
  points: Input,
  options: StudyOptions = {},
): Promise<
  (Numbers<'x' | 'y' | 'lon' | 'lat' | 'trend_z' | 'trend_p' | 'hot_steps' | 'cold_steps'> & { pattern: Pattern })[]
> {
  return runTask(emerging, [points], options);
}

export function hotAreaAnalysis(
  points: Input,
  options: StudyOptions = {},
): Promise<(Numbers<AreaFigure> & { near: string; trend: 'rising' | 'falling' | 'steady' | '' })[]> {
  return runTask(hotarea, [points], options);
}

export function outbreakAnalysis(
  points: Input,
  options: PlaceOptions & ScanOptions = {},
): Promise<(Numbers<OutbreakFigure> & Record<'near' | 'first' | 'last', string>)[]> {
  return runTask(outbreak, [points], options);
}

export function rangeQuery<Count extends boolean = false>(
  points: Input,
  rectangle: RectangleArgument,
  options: QueryOptions<Count> = {},
): Answer<Numbers<'x' | 'y'>, Count> {
  return answerOf(rangeTask, [points, rectangle], options);
}

export function rangeJoinQuery<Count extends boolean = false>(
  points: Input,
  rectangles: Input,
  options: QueryOptions<Count> = {},
): Answer<Numbers<'x' | 'y' | 'x1' | 'y1' | 'x2' | 'y2'>, Count> {
  return answerOf(rangeJoinTask, [points, rectangles], options);
}

export function distanceQuery<Count extends boolean = false>(
  points: Input,
  centre: PointArgument,
  distance: DistanceArgument,
  options: QueryOptions<Count> = {},
): Answer<Numbers<'x' | 'y'>, Count> {
  return answerOf(distanceTask, [points, centre, distance], options);
}

export function distanceJoinQuery<Count extends boolean = false>(
  points: Input,
  otherPoints: Input,
  distance: DistanceArgument,
  options: QueryOptions<Count> = {},
): Answer<Numbers<'x1' | 'y1' | 'x2' | 'y2'>, Count> {
  return answerOf(distanceJoinTask, [points, otherPoints, distance], options);
}

async function answerOf<Row, Count>(task: Task, args: unknown[], options: QueryOptions<Count>): Answer<Row, Count> {
  const rows = await runTask<Numbers<string>>(task, args, options);
  return (options.count ? rows[0][task.name] : rows) as Awaited<Answer<Row, Count>>;
}
