import type { Point } from '../../analysis/geometry/geometry.js';
import { evenlySpaced } from '../../analysis/statistics/summaries.js';
import { failure, type HotspotError } from '../../base/errors.js';
import {
  type Columns,
  type InputOptions,
  type Needs,
  positionColumns,
  type TimeColumns,
  usedColumns,
} from './columns.js';
import { describeCommonValues, filtersMatch, findFilters, misspeltValues } from './filters.js';
import { lacksTimeOfDay } from './find-clock.js';
import { findDescription } from './find-description.js';
import { findPosition, holdsPolygons, howToSwap } from './find-position.js';
import { findTime } from './find-time.js';
import { datePartName, namesMainTime, namesTime } from './names.js';
import { compareWithRivals, positionCandidates, typicalPoint, withProjectedColumns } from './position-candidates.js';
import type { Sample } from './sample.js';
import { areDegrees, samplePoints } from './sample-points.js';
import { doubtsAboutTime } from './time-doubts.js';
import { offsetInStyle, usualOrderIn } from './time-style.js';
import { HAS_CLOCK, writtenOffset } from './values/time.js';

const POINTS_KEPT = 40;

export interface Findings {
  columns: Columns;
  /** How many columns the file has. */
  width: number;
  warnings: string[];
  /** The median of the sample's points, as written. */
  typical?: Point;
  /** A typical point, where the coordinates are not degrees. */
  projected?: Point;
  /** From all over the sample, 0,0 aside. */
  somePoints: Point[];
  /** Where the rows give ids instead. */
  someIds?: string[];
  howToSwap: string;
  /** The first time, as written. */
  timeExample?: string;
  /** The order of day and month that other columns show. */
  usualOrder?: 'month first' | 'day first';
  /** How far the first time of day is ahead of UTC, if it says. */
  offset?: number;
  /** For a task that turns out to tell hours of the day. */
  utcWarning?: string;
  /** The time zone that the file states beside times in UTC. */
  statedZone?: string;
  /** Whether the time column was taken for its name or type alone. */
  hasOnlyNullTimes?: boolean;
  /** The options that choose other coordinates, which more of the first rows have. */
  fullerPosition?: string;
  /** What the filtered columns hold, in case the filters keep nothing. */
  commonValues?: string[];
  /** Set where the position's column has polygons. Nothing else is then looked for. */
  holdsPolygons?: boolean;
  /** Whether every column that will be read had a value to judge by. */
  conclusive: boolean;
}

/** Decides, from a sample of any format, which columns a task reads. */
export async function findColumns(sample: Sample, options: InputOptions, needs: Needs): Promise<Findings> {
  const { width } = sample;
  const warnings: string[] = [];
  const warn = (warning: string) => warnings.push(warning);
  const isPositionStated = options.lon !== undefined || options.point !== undefined;
  const candidates = isPositionStated ? [] : positionCandidates(sample);
  const stated = needs.prefersProjected ? withProjectedColumns(sample, candidates, options) : options;
  const position = findPosition(sample, candidates, stated, needs, warn);
  if (position.kind === 'one column' && holdsPolygons(sample, position.column)) {
    if (!needs.takesPolygons) {
      throw failure(
        `${sample.file} holds polygons, not points`,
        'Points come before zones. To score the polygons themselves, use hotspotanalysis with --weight.',
      );
    }
    const columns = { names: sample.names, position };
    return { columns, width, warnings: [], somePoints: [], howToSwap: '', holdsPolygons: true, conclusive: false };
  }
  const hasIds = position.kind === 'zone id';
  const points = hasIds ? [] : samplePoints(sample, position);
  const middle = points.at(Math.floor(points.length / 2));
  const projected = areDegrees(points) ? undefined : middle;
  const typical = typicalPoint(points);
  const somePoints = evenlySpaced(points.length, POINTS_KEPT).map((index) => points[index]);
  // More rows may show that these were strays among degrees.
  const mayBeStrays = projected !== undefined && needs.position !== 'any' && !needs.prefersProjected;

  const longitude = projected ? undefined : middle?.[0];
  const taken = positionColumns(position);
  const time = needs.time === 'no' ? undefined : await findTime(sample, options, needs, taken, longitude);
  if (time) addClockRules(sample, time, options, needs);
  if (!time && needs.time === 'yes' && sample.rows.length > 0) throw noTimeColumn(sample);
  if (time) checkTimeFilters(sample, time, options);
  const weight = options.weight === undefined ? undefined : sample.amounts(sample.resolve('--weight', options.weight));
  const filters = await findFilters(sample, options);
  if (filters && needs.commonValues) warnings.push(...filters.flatMap((filter) => misspeltValues(sample, filter)));
  const columns: Columns = { names: sample.names, position, time, weight, filters };
  if (needs.describes) columns.describing = findDescription(sample, columns, options);
  warnings.push(...sample.doubts, ...(time ? doubtsAboutTime(sample, position, time, options) : []));

  const rivalry = compareWithRivals(sample, candidates, position);
  const wantsMoreValues = filters && needs.commonValues && !(await filtersMatch(sample, filters));
  const wantsMoreRows = rivalry.isUneven || wantsMoreValues || mayBeStrays;
  const conclusive = !wantsMoreRows && (hasIds || points.length > 0) && hasValuesToJudge(sample, columns, needs);
  const commonValues = filters && describeCommonValues(sample, filters);
  const timeExample = time && sample.values(time.column, 1)[0];
  return {
    columns,
    width,
    warnings,
    typical,
    somePoints,
    someIds: hasIds ? sample.values(position.column, POINTS_KEPT) : undefined,
    howToSwap: howToSwap(sample, position),
    projected,
    timeExample,
    usualOrder: usualOrderIn(sample, columns),
    offset: time && firstOffset(sample, time),
    conclusive,
    commonValues,
    fullerPosition: rivalry.fuller,
  };
}

function addClockRules(sample: Sample, time: TimeColumns, { timeZone }: InputOptions, needs: Needs): void {
  const hasOwnClocks =
    time.style.kind === 'text' && !time.clock && sample.values(time.column).some((value) => HAS_CLOCK.test(value));
  time.zone = timeZone;
  time.needsClock = (needs.timeOfDay && hasOwnClocks) || undefined;
}

function firstOffset(sample: Sample, time: TimeColumns): number | undefined {
  const [example] = sample.values(time.clock?.column ?? time.column, 1);
  if (example === undefined || lacksTimeOfDay(sample, time)) return undefined;
  const offset = time.clock ? writtenOffset(example) : offsetInStyle(example, time.style);
  return Number.isNaN(offset) ? undefined : offset;
}

function noTimeColumn(sample: Sample): HotspotError {
  const isLikely = (column: number) => namesTime(sample.label(column)) || Boolean(datePartName(sample.label(column)));
  return failure(
    `${sample.file}: no time column among ${sample.describeColumns(isLikely)}`,
    'Name it with --time, and if need be describe it with --time-format. For several columns: --time YEAR,MONTH,DAY.',
  );
}

function checkTimeFilters(sample: Sample, time: TimeColumns, { hours, days }: InputOptions): void {
  const { column, style } = time;
  if (hours && lacksTimeOfDay(sample, time)) {
    throw failure(
      `${sample.file}: --hours needs the time of day, and ${sample.label(column)} gives only dates`,
      'If another column has it, name both, as in --time DATE,TIME.',
    );
  }
  const isMonthly =
    (style.kind === 'parts' && style.day === undefined) || (style.kind === 'pattern' && !/[dPtT]/.test(style.pattern));
  if (days && isMonthly) {
    throw failure(
      `${sample.file}: --days needs whole dates, and ${sample.label(column)} gives only months`,
      'If another column has them, name it with --time.',
    );
  }
}

function hasValuesToJudge(sample: Sample, columns: Columns, needs: Needs): boolean {
  if (!usedColumns(columns).every((column) => sample.hasValues(column))) return false;
  if (needs.time === 'no') return true;
  // A time column that is empty so far might be the better one.
  const likelyTimes = sample.columns.filter((column) => namesMainTime(sample.label(column)));
  return likelyTimes.every((column) => sample.hasValues(column));
}
