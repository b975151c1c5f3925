import type { InputOptions, Needs } from '../../columns/columns.js';
import { findColumns } from '../../columns/find-columns.js';
import { Sample } from '../../columns/sample.js';
import type { Content, Inspection } from '../format.js';
import { cellText } from './cells.js';
import { openParquet } from './file.js';
import { columnsWorthSampling, SAMPLE_ROWS } from './sampling.js';

export interface ParquetLayout {
  rowGroups: number;
}

export async function inspectParquet(
  { source }: Content,
  options: InputOptions,
  needs: Needs,
): Promise<Inspection<ParquetLayout> | undefined> {
  const parquet = await openParquet(source);
  try {
    const [group] = parquet.rowGroups;
    if (!group) return undefined;
    const names = parquet.columns.map(({ name }) => name);
    const first = { rowStart: 0, rowEnd: Math.min(group.rowEnd, SAMPLE_ROWS) };
    const rows = Array.from({ length: first.rowEnd }, () => names.map(() => ''));
    for (const column of columnsWorthSampling(parquet.columns, options, needs)) {
      const values = await parquet.read(column, first);
      for (const [index, row] of rows.entries()) row[column] = cellText(values[index], parquet.columns[column]);
    }
    const chosen = options.lon === undefined ? { ...options, point: options.point ?? parquet.geometry } : options;
    const findings = await findColumns(new Sample(source.name, names, names.length, rows), chosen, needs);
    const layout = { rowGroups: parquet.rowGroups.length };
    return { findings, description: 'Parquet', layout, start: 0, firstLine: 1, isCompressed: true, knowsSize: true };
  } finally {
    parquet.close();
  }
}
