// The library. Whatever is exported here is permanent.

import { runTask } from './library/run-task.js';
import type {
  BlockOptions,
  Cell,
  Change,
  ChangeOptions,
  Cluster,
  Description,
  DistanceArgument,
  History,
  HotArea,
  HotAreaOptions,
  HotSite,
  HotSiteOptions,
  HotSpot,
  HotSpotOptions,
  Input,
  Numbers,
  Outbreak,
  OutbreakOptions,
  PointArgument,
  ReadOptions,
  RectangleArgument,
  RiskOptions,
  Zone,
  ZoneOptions,
} from './library/types.js';
import { change } from './tasks/change.js';
import { distanceJoinQuery as distanceJoinTask } from './tasks/distance-join.js';
import { distanceQuery as distanceTask } from './tasks/distance-query.js';
import { emerging } from './tasks/emerging.js';
import { hotarea } from './tasks/hotarea.js';
import { hotcell } from './tasks/hotcell.js';
import { hotsite } from './tasks/hotsite.js';
import { hotspot } from './tasks/hotspot.js';
import { hotzone } from './tasks/hotzone.js';
import { outbreak } from './tasks/outbreak.js';
import { rangeJoinQuery as rangeJoinTask } from './tasks/range-join.js';
import { rangeQuery as rangeTask } from './tasks/range-query.js';
import { risk } from './tasks/risk.js';
import type { Task } from './tasks/task.js';

export { HotspotError } from './base/errors.js';
export { stContains, stWithin } from './library/predicates.js';
export type { Input, ReadOptions } from './library/types.js';

type OverZones = { zones: Input };
type Described = { describe: true };
type QueryOptions<Count> = ReadOptions & { count?: Count };
/** The rows, or with `count: true` their number. */
type Answer<Row, Count> = Promise<Count extends true ? number : Row[]>;

export function hotZoneAnalysis(
  points: Input,
  zones: Input,
  options: ZoneOptions & { includeEmpty?: boolean; distinctZones?: boolean } = {},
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

export function hotSpotAnalysis(points: Input, options: HotSpotOptions & OverZones): Promise<(Zone & HotSpot)[]>;
export function hotSpotAnalysis(points: Input, options?: HotSpotOptions): Promise<(Cell & HotSpot)[]>;
export function hotSpotAnalysis(points: Input, options: HotSpotOptions = {}): Promise<HotSpot[]> {
  return runTask(hotspot, [points], options);
}

export function emergingAnalysis(points: Input, options: BlockOptions & OverZones): Promise<(Zone & History)[]>;
export function emergingAnalysis(points: Input, options?: BlockOptions): Promise<(Cell & History)[]>;
export function emergingAnalysis(points: Input, options: BlockOptions = {}): Promise<History[]> {
  return runTask(emerging, [points], options);
}

export function hotSiteAnalysis(points: Input, options: HotSiteOptions = {}): Promise<HotSite[]> {
  return runTask(hotsite, [points], options);
}

export function hotAreaAnalysis(points: Input, options: HotAreaOptions & Described): Promise<(HotArea & Description)[]>;
export function hotAreaAnalysis(points: Input, options?: HotAreaOptions): Promise<HotArea[]>;
export function hotAreaAnalysis(points: Input, options: HotAreaOptions = {}): Promise<HotArea[]> {
  return runTask(hotarea, [points], options);
}

export function outbreakAnalysis(
  points: Input,
  options: OutbreakOptions & Described,
): Promise<(Outbreak & Description)[]>;
export function outbreakAnalysis(points: Input, options?: OutbreakOptions): Promise<Outbreak[]>;
export function outbreakAnalysis(points: Input, options: OutbreakOptions = {}): Promise<Outbreak[]> {
  return runTask(outbreak, [points], options);
}

export function changeAnalysis(points: Input, options: ChangeOptions = {}): Promise<Change[]> {
  return runTask(change, [points], options);
}

export function riskAnalysis(points: Input, options: RiskOptions): Promise<Cluster[]> {
  return runTask(risk, [points], options ?? {});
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
