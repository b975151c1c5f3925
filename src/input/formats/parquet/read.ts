import { type RawBatch, rawBatch } from '../../rows/batch.js';
import { Pipe } from '../../sources/pipe.js';
import type { Part, PointFile } from '../format.js';
import { batchesOf } from './cursors/cursor.js';
import { SeekableFile } from './file.js';
import type { ParquetLayout } from './layout.js';
import { PointReader } from './point-reader.js';
import { blameFile } from './problems.js';

/** A thread reads a file in many parts, each of which takes over the buffers and caches of the one before. */
let idle: { pointFile: PointFile; points: PointReader } | undefined;

/** Reads the row groups from `from` up to `to`, and of each only the columns in use. */
export async function* readParquet({ file: pointFile, from, to }: Part<ParquetLayout>): AsyncGenerator<RawBatch> {
  const { source, layout } = pointFile;
  const bytesPerRow = source instanceof Pipe ? 0 : source.size / layout.rows;
  const reusable = idle?.pointFile === pointFile ? idle.points : undefined;
  idle = undefined;
  const points = reusable ?? (await PointReader.create(pointFile.columns, layout));
  const { cursors } = points;
  const file = await SeekableFile.open(source);
  let line = 0;
  try {
    for (const group of layout.rowGroups.slice(from, to)) {
      for (const count of batchesOf(file, cursors, group)) {
        const { kept, faults } = points.read(count);
        const firstLine = line;
        line += count;
        const lineOf = (row: number) => firstLine + points.rowOf(row);
        yield rawBatch(points.values, kept, faults, lineOf, line, Math.round(count * bytesPerRow), count - kept);
      }
    }
    if (to < layout.rowGroups.length) idle = { pointFile, points };
  } catch (error) {
    throw blameFile(source.name, error);
  } finally {
    for (const cursor of cursors) cursor.close();
    file.close();
  }
}
