// Which columns are sampled, on either engine.

import type { InputOptions, Needs } from '../../columns/columns.js';
import type { Findings } from '../../columns/find-columns.js';
import { namesDescription } from '../../columns/find-description.js';
import { likelyZoneIdColumns } from '../../columns/find-zone-id.js';
import { axisName, datePartName, namesMainTime, namesPoint, namesTime, timeRank } from '../../columns/names.js';
import { columnAt, columnsNamed } from '../../columns/sample.js';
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

// A partition of rows without a time still has the column, which only its type and name speak for.

interface EmptyColumn extends Pick<ParquetColumn, 'name' | 'kind'> {
  column: number;
  hasNoType: boolean;
}

export function lacksTime({ columns }: Findings, needs: Needs): boolean {
  return needs.time !== 'no' && !columns.time;
}

export function likeliestTime(empty: EmptyColumn[]): number | undefined {
  const times = empty.filter(
    ({ name, kind, hasNoType }) => kind === 'time' || namesMainTime(name) || (hasNoType && namesTime(name)),
  );
  return times.sort((a, b) => timeRank(a.name) - timeRank(b.name))[0]?.column;
}
