import { usedColumns } from '../../columns/columns.js';
import { type RawBatch, rawBatch } from '../../rows/batch.js';
import { Pipe } from '../../sources/pipe.js';
import type { Part } from '../format.js';
import { batchesOf } from './cursors/cursor.js';
import { openCursor } from './cursors/open.js';
import { SeekableFile } from './file.js';
import type { ParquetLayout } from './layout.js';
import { PointReader } from './point-reader.js';
import { blameFile } from './problems.js';

/** Reads the row groups from `from` up to `to`, and of each only the columns in use. */
export async function* readParquet({ file: pointFile, from, to }: Part<ParquetLayout>): AsyncGenerator<RawBatch> {
  const { columns, source, layout } = pointFile;
  const bytesPerRow = source instanceof Pipe ? 0 : source.size / layout.rows;
  const file = await SeekableFile.open(source);
  const cursorOf = new Map(usedColumns(columns).map((column) => [column, openCursor(file, layout.columns[column])]));
  const cursors = [...cursorOf.values()];
  let line = 0;
  try {
    const points = await PointReader.create(columns, cursorOf);
    for (const group of layout.rowGroups.slice(from, to)) {
      for (const count of batchesOf(cursors, group)) {
        const faults = points.read(count);
        const firstLine = line;
        line += count;
        yield rawBatch(points.values, count, faults, (row) => firstLine + row, line, Math.round(count * bytesPerRow));
      }
    }
  } catch (error) {
    throw blameFile(source.name, error);
  } finally {
    for (const cursor of cursors) cursor.close();
    file.close();
  }
}
