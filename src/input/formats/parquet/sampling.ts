import type { InputOptions, Needs } from '../../columns/columns.js';
import { axisName, datePartName, namesPoint, namesTime } from '../../columns/names.js';
import { columnAt, columnsNamed } from '../../columns/sample.js';
import type { ParquetColumn } from './file.js';

export const SAMPLE_ROWS = 1000;

/** A sample costs the reading of a whole column chunk, so columns that cannot be meant are not sampled. */
export function columnsWorthSampling(
  columns: Pick<ParquetColumn, 'name' | 'kind'>[],
  options: InputOptions,
  needs: Needs,
): number[] {
  const names = columns.map(({ name }) => name);
  const { lon, lat, point, time, weight } = options;
  const listed = [...(time?.split(',') ?? []), ...(options.where ?? []).map(({ column }) => column)];
  const references = [lon, lat, point, time, weight, ...listed].filter((name) => name !== undefined);
  const named = references.flatMap((reference) => [...columnsNamed(names, reference), columnAt(reference)]);
  return columns.flatMap(({ name, kind }, column) => {
    const mayBePosition = kind === 'binary' || axisName(name) || namesPoint(name);
    const mayBeTime = needs.time !== 'no' && (kind !== 'other' || namesTime(name) || datePartName(name));
    return mayBePosition || mayBeTime || named.includes(column) ? column : [];
  });
}
