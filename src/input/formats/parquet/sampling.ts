// Which columns are sampled, and how the sample settles those that are read, on either engine.

import { HotspotError } from '../../../base/errors.js';
import type { InputOptions, Needs } from '../../columns/columns.js';
import { type Findings, findColumns } from '../../columns/find-columns.js';
import { namesDescription } from '../../columns/find-description.js';
import { likelyZoneIdColumns } from '../../columns/find-zone-id.js';
import { axisName, datePartName, namesMainTime, namesPoint, namesTime, timeRank } from '../../columns/names.js';
import { columnAt, columnsNamed, type Sample } from '../../columns/sample.js';
import type { ParquetColumn } from './schema.js';

export const SAMPLE_ROWS = 1000;

/** A sample costs the reading of a page and a dictionary, so columns that cannot be meant are not sampled. */
export function columnsWorthSampling(
  columns: Pick<ParquetColumn, 'name' | 'kind'>[],
  options: InputOptions,
  needs: Needs,
): number[] {
  const names = columns.map(({ name }) => name);
  const { lon, lat, point, zoneId, time, weight } = options;
  const filtered = (options.where ?? []).map(({ column }) => column);
  const stated = [lon, lat, point, zoneId, time, weight, ...(time?.split(',') ?? []), ...filtered];
  const references = stated.filter((name) => name !== undefined);
  const named = references.flatMap((reference) => [...columnsNamed(names, reference), columnAt(reference)]);
  const zoneIds = needs.zoneProperties ? likelyZoneIdColumns(names, needs.zoneProperties) : [];
  return columns.flatMap(({ name, kind }, column) => {
    const mayBePosition = kind === 'binary' || axisName(name) || namesPoint(name) || zoneIds.includes(column);
    const mayBeTime = needs.time !== 'no' && (kind !== 'other' || namesTime(name) || datePartName(name));
    const mayDescribe = needs.describes && namesDescription(name);
    return mayBePosition || mayBeTime || mayDescribe || named.includes(column) ? column : [];
  });
}

/** What an engine has read of the columns that are worth sampling. */
export interface Sampler {
  readonly sample: Sample;
  readonly sampled: SampledColumn[];
  /** Adds a column's first values that are not null, however far down they are. */
  addFirstValues(column: number): Promise<void>;
}

export interface SampledColumn extends Pick<ParquetColumn, 'name' | 'kind'> {
  column: number;
  hasNoType: boolean;
}

export async function findSampledColumns(sampler: Sampler, options: InputOptions, needs: Needs): Promise<Findings> {
  const found = await findByValues(sampler, options, needs.time === 'yes' ? { ...needs, time: 'if present' } : needs);
  if (!lacksTime(found, needs)) return found;

  // A partition of rows without a time still has the column, which only its type and name speak for.
  const times = emptyColumnsOf(sampler).filter(
    ({ name, kind, hasNoType }) => kind === 'time' || namesMainTime(name) || (hasNoType && namesTime(name)),
  );
  const [likeliest] = times.sort((a, b) => timeRank(a.name) - timeRank(b.name));
  const time = likeliest && `_c${likeliest.column}`;
  return { ...(await findColumns(sampler.sample, { ...options, time }, needs)), hasOnlyNullTimes: time !== undefined };
}

/** Judges by the first rows. Only if they leave a doubt does it look further down the columns that are empty there. */
async function findByValues(sampler: Sampler, options: InputOptions, needs: Needs): Promise<Findings> {
  const early = await findColumns(sampler.sample, options, needs).catch(asRefusal);
  const isRefused = early instanceof HotspotError;
  if (!isRefused && early.conclusive && !lacksTime(early, needs)) return early;

  for (const { column } of emptyColumnsOf(sampler)) await sampler.addFirstValues(column);
  const later = await findColumns(sampler.sample, options, needs).catch(asRefusal);
  if (!(later instanceof HotspotError)) return later;
  // Columns that fill late may tie with those that were found, which is no reason to refuse the file.
  if (isRefused || lacksTime(early, needs)) throw later;
  return early;
}

function emptyColumnsOf({ sample, sampled }: Sampler): SampledColumn[] {
  return sampled.filter(({ column }) => !sample.hasValues(column));
}

function lacksTime({ columns }: Findings, needs: Needs): boolean {
  return needs.time !== 'no' && !columns.time;
}

function asRefusal(error: unknown): HotspotError {
  if (error instanceof HotspotError) return error;
  throw error;
}
