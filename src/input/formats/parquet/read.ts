import type { DecodedArray } from 'hyparquet';
import type { PointColumns } from '../../../analysis/points.js';
import { type Columns, usedColumns } from '../../columns/columns.js';
import { RowReader } from '../../columns/row-reader.js';
import { parseWkbPoint } from '../../columns/values/point.js';
import { allocateColumns, type RawBatch, type RowFaults, rawBatch } from '../../rows/batch.js';
import { Pipe } from '../../sources/pipe.js';
import type { Part } from '../format.js';
import { cellText, secondsOf } from './cells.js';
import { openParquet, type ParquetColumn } from './file.js';

const BATCH_ROWS = 8192;

/** Reads the row groups from `from` up to `to`, one at a time, and of each only the columns in use. */
export async function* readParquet({ file, from, to }: Part): AsyncGenerator<RawBatch> {
  const { columns, source } = file;
  const parquet = await openParquet(source);
  const rowReader = await RowReader.create(columns);
  const values = allocateColumns(BATCH_ROWS);
  const bytesPerRow = source instanceof Pipe ? 0 : source.size / (parquet.rowGroups.at(-1)?.rowEnd ?? 1);
  let line = 0;
  try {
    for (const group of parquet.rowGroups.slice(from, to)) {
      const cells: DecodedArray[] = [];
      for (const column of usedColumns(columns)) cells[column] = await parquet.read(column, group);

      for (let start = 0; start < group.rowEnd - group.rowStart; start += BATCH_ROWS) {
        const count = Math.min(BATCH_ROWS, group.rowEnd - group.rowStart - start);
        copyTypedValues(columns, parquet.columns, cells, start, count, values);
        if (columns.filters) values.x.fill(Number.NaN);
        const faults = new Map<number, RowFaults>();
        for (let row = 0; row < count; row++) {
          if (!Number.isNaN(values.x[row] + values.y[row] + values.time[row] + values.weight[row])) continue;
          const found = rowReader.complete((c) => cellText(cells[c][start + row], parquet.columns[c]), values, row);
          if (found) faults.set(row, found);
        }
        const firstLine = line;
        line += count;
        yield rawBatch(values, count, faults, (row) => firstLine + row, line, Math.round(count * bytesPerRow));
      }
    }
  } finally {
    parquet.close();
  }
}

/** Copies the values whose type says all there is to know, and leaves NaN for the careful reader. */
function copyTypedValues(
  { position, time, weight }: Columns,
  types: ParquetColumn[],
  cells: DecodedArray[],
  start: number,
  count: number,
  into: PointColumns,
): void {
  if (position.kind === 'two columns') {
    copyNumbers(cells[position.lon], start, count, into.x);
    copyNumbers(cells[position.lat], start, count, into.y);
  } else {
    for (let row = 0; row < count; row++) {
      const cell = cells[position.column][start + row];
      const point = cell instanceof Uint8Array ? parseWkbPoint(cell) : undefined;
      into.x[row] = point ? point[0] : Number.NaN;
      into.y[row] = point ? point[1] : Number.NaN;
    }
  }
  if (weight !== undefined) copyNumbers(cells[weight], start, count, into.weight);
  if (!time) return;

  const { kind, perSecond: typedUnit } = types[time.column];
  const perSecond = kind === 'time' ? typedUnit : time.style.kind === 'epoch' ? time.style.perSecond : undefined;
  if (perSecond === undefined || time.clock !== undefined) {
    into.time.fill(Number.NaN);
    return;
  }
  copyNumbers(cells[time.column], start, count, into.time);
  for (let row = 0; row < count; row++) into.time[row] = secondsOf(into.time[row], perSecond);
}

function copyNumbers(cells: DecodedArray, start: number, count: number, into: Float64Array): void {
  for (let row = 0; row < count; row++) {
    const cell = cells[start + row];
    const value = typeof cell === 'bigint' ? Number(cell) : cell;
    into[row] = Number.isFinite(value) ? value : Number.NaN;
  }
}
