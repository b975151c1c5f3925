// Apache Parquet. Offsets are row groups, and a row's line is its number.

import type { Format, FormatReader, PointFile } from '../format.js';
import type { ParquetLayout } from './layout.js';

export const parquet: Format = {
  name: 'Parquet',
  recognise: (start) => start.toString('latin1', 0, 4) === 'PAR1',
  isSequential: false,
  async load(): Promise<FormatReader<ParquetLayout>> {
    const { inspectParquet } = await import('./inspect.js');
    const { readParquet } = await import('./read.js');
    return { inspect: inspectParquet, divide: laterRowGroups, read: readParquet, readPolygons };
  },
};

const readPolygons: FormatReader['readPolygons'] = async (content) =>
  (await import('./polygons.js')).readParquetPolygons(content);

function laterRowGroups({ layout }: PointFile<ParquetLayout>): number[] {
  return Array.from({ length: layout.rowGroups.length - 1 }, (_, index) => index + 1);
}
