// A partition of rows without a time still has the column, which only its type and name speak for.

import type { Needs } from '../../columns/columns.js';
import type { Findings } from '../../columns/find-columns.js';
import { namesMainTime, namesTime, timeRank } from '../../columns/names.js';
import type { ParquetColumn } from './schema.js';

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
