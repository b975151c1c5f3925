// The library. Whatever is exported here is permanent.

import { availableParallelism } from 'node:os';
import { contains, isWithin, type Point, type Rectangle } from './analysis/geometry.js';
import type { Pattern } from './analysis/statistics/patterns.js';
import { localEngine } from './engine/local/engine.js';
import { Sources } from './input/sources/sources.js';
import { usageError } from './messages/errors.js';
import { listed, quoted } from './messages/phrases.js';
import { type Given, readAs } from './options/option.js';
import { mapOptions, outputOptions } from './options/output.js';
import * as syntax from './options/syntax.js';
import { rowObject } from './output/table.js';
import { TaskRun } from './run/task-run.js';
import { distanceJoinQuery as distanceJoinTask } from './tasks/distance-join.js';
import { distanceQuery as distanceTask } from './tasks/distance-query.js';
import { emerging } from './tasks/emerging.js';
import { hotarea } from './tasks/hotarea.js';
import { hotcell } from './tasks/hotcell.js';
import { hotspot } from './tasks/hotspot.js';
import { hotzone } from './tasks/hotzone.js';
import { rangeJoinQuery as rangeJoinTask } from './tasks/range-join.js';
import { rangeQuery as rangeTask } from './tasks/range-query.js';
import type { Task } from './tasks/task.js';

export { HotspotError } from './messages/errors.js';

/** Numbers, or their text as on the command line. */
type PointArgument = Readonly<Point> | string;
type RectangleArgument = Readonly<Rectangle> | string;
/** Planar if it is a bare number; along the globe with a unit, as in `'2km'`. */
type DistanceArgument = number | string;
/** A name, or a position from 1. */
type Column = string | number;

/** How points are read. Each is the command line's option of the same name. */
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
  strict?: boolean;
  /** Told of rows that were left out, and of whatever else the command line would warn of. */
  onWarning?: (message: string) => void;
}

interface StudyOptions extends ReadOptions {
  auto?: boolean;
  cellSize?: DistanceArgument;
  timeStep?: string;
  bounds?: RectangleArgument;
  from?: string;
  to?: string;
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

/** Whether a rectangle holds a point. Its edges are inside. */
export function stContains(rectangle: RectangleArgument, point: PointArgument): boolean {
  return contains(
    readAs(syntax.rectangle, 'stContains', String(rectangle)),
    readAs(syntax.point, 'stContains', String(point)),
  );
}

/** Whether two points are at most a distance apart. */
export function stWithin(point: PointArgument, other: PointArgument, distance: DistanceArgument): boolean {
  const [from, to] = [point, other].map((each) => readAs(syntax.point, 'stWithin', String(each)));
  const reach = readAs(syntax.distance, 'stWithin', String(distance));
  for (const each of [from, to]) syntax.checkInDegrees('stWithin', each, reach);
  return isWithin(reach, ...from, ...to);
}

export function hotZoneAnalysis(
  points: string,
  zones: string,
  options: ReadOptions & { includeEmpty?: boolean; distinctZones?: boolean; zoneName?: string } = {},
): Promise<{ zone: string; count: number }[]> {
  return runTask(hotzone, [points, zones], options);
}

/** `z` is the day of the month. */
export function hotCellAnalysis(
  points: string,
  options: ReadOptions & { top?: number | 'all'; neighbors?: 'occupied' | 'grid' } = {},
): Promise<Numbers<'x' | 'y' | 'z' | 'score'>[]> {
  return runTask(hotcell, [points], { ...options, scores: true });
}

export function hotSpotAnalysis(
  points: string,
  options: StudyOptions & { top?: number | 'all'; cold?: boolean } = {},
): Promise<(Numbers<'x' | 'y' | 't' | 'lon' | 'lat' | 'value' | 'z' | 'p' | 'confidence'> & { start: string })[]> {
  return runTask(hotspot, [points], options);
}

export function emergingAnalysis(
  points: string,
  options: StudyOptions = {},
): Promise<
  (Numbers<'x' | 'y' | 'lon' | 'lat' | 'trend_z' | 'trend_p' | 'hot_steps' | 'cold_steps'> & { pattern: Pattern })[]
> {
  return runTask(emerging, [points], options);
}

export function hotAreaAnalysis(
  points: string,
  options: StudyOptions = {},
): Promise<(Numbers<AreaFigure> & { near: string; trend: 'rising' | 'falling' | 'steady' | '' })[]> {
  return runTask(hotarea, [points], options);
}

export function rangeQuery<Count extends boolean = false>(
  points: string,
  rectangle: RectangleArgument,
  options: QueryOptions<Count> = {},
): Answer<Numbers<'x' | 'y'>, Count> {
  return answerOf(rangeTask, [points, rectangle], options);
}

export function rangeJoinQuery<Count extends boolean = false>(
  points: string,
  rectangles: string,
  options: QueryOptions<Count> = {},
): Answer<Numbers<'x' | 'y' | 'x1' | 'y1' | 'x2' | 'y2'>, Count> {
  return answerOf(rangeJoinTask, [points, rectangles], options);
}

export function distanceQuery<Count extends boolean = false>(
  points: string,
  centre: PointArgument,
  distance: DistanceArgument,
  options: QueryOptions<Count> = {},
): Answer<Numbers<'x' | 'y'>, Count> {
  return answerOf(distanceTask, [points, centre, distance], options);
}

export function distanceJoinQuery<Count extends boolean = false>(
  points: string,
  otherPoints: string,
  distance: DistanceArgument,
  options: QueryOptions<Count> = {},
): Answer<Numbers<'x1' | 'y1' | 'x2' | 'y2'>, Count> {
  return answerOf(distanceJoinTask, [points, otherPoints, distance], options);
}

async function answerOf<Row, Count>(task: Task, args: unknown[], options: QueryOptions<Count>): Answer<Row, Count> {
  const rows = await runTask<Numbers<string>>(task, args, options);
  return (options.count ? rows[0][task.name] : rows) as Awaited<Answer<Row, Count>>;
}

async function runTask<Row>(
  task: Task,
  args: unknown[],
  { onWarning, onNote, ...options }: StudyOptions & { scores?: true },
): Promise<Row[]> {
  const run = new TaskRun(task, args.map(String), asGiven(task, options));
  const sources = new Sources();
  const engine = localEngine(sources, { threads: availableParallelism() });
  try {
    const finish = await run.prepare(engine, sources, onWarning ?? (() => {}));
    const { table } = await finish();
    const rows: unknown[] = [];
    for await (const some of table.rows) for (const row of some) rows.push(rowObject(table.columns, row));
    run.reportLeftOutRows();
    for (const note of run.notes) onNote?.(note);
    return rows as Row[];
  } finally {
    sources.close();
    await engine.close();
  }
}

/** Options go through the command line's own checks, as text. */
function asGiven(task: Task, options: object): Given {
  const known = Object.keys(task.options).filter((key) => !(key in outputOptions || key in mapOptions));
  const given: Given = {};
  for (const [key, value] of Object.entries(options)) {
    if (!known.includes(key))
      throw usageError(`${task.name} has no option ${quoted(key)}`, `It has: ${listed(known, 20)}.`);
    given[key] = typeof value === 'boolean' || value === undefined ? value : String(value);
  }
  return given;
}
