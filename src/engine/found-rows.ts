// Lists the input's own rows that lie in some findings.

import { checkpoint, isCheckpointDue } from '../base/checkpoint.js';
import { columnLabel } from '../input/columns/columns.js';
import type { FileReport } from '../input/formats/format.js';
import type { RowBatch } from '../input/rows/batch.js';
import { type FindingGround, indexedGround, locatorOf } from './counters/findings.js';
import type { FoundRows } from './engine.js';

const ROWS_AT_A_TIME = 512;

/** With the number of the file that they are from, and their size there. */
export type FileBatch = RowBatch & { file: number; bytes: number };

/** Files may differ in their columns, or in the order of those. */
interface JointColumns {
  names: string[];
  /** By file, then joint column: the file's own column, or -1. */
  ownColumns: number[][];
}

export function jointColumnsOf(files: FileReport[]): JointColumns {
  const keysByFile = files.map(({ columns: { names }, width }) => {
    const labels = Array.from({ length: width }, (_, column) => names?.[column] ?? columnLabel(names, column));
    return labels.map((name, column) => {
      const namesakesBefore = labels.slice(0, column).filter((other) => other === name).length;
      return { name, key: `${namesakesBefore} ${name}` };
    });
  });
  const joint = new Map(keysByFile.flat().map(({ key, name }) => [key, name]));
  const ownColumns = keysByFile.map((own) => [...joint.keys()].map((key) => own.findIndex((each) => each.key === key)));
  return { names: [...joint.values()], ownColumns };
}

/** A row that several findings hold comes once for each, in their order. */
export async function* foundRows(
  batches: AsyncIterable<FileBatch>,
  ground: FindingGround,
  { ownColumns }: JointColumns,
  onProgress: (bytes: number) => void,
): FoundRows {
  if (ground.count === 0) return;
  const { locate, found } = locatorOf(await indexedGround(ground));
  let bytesRead = 0;
  for await (const { count, x, y, time, fieldsOf, file, bytes } of batches) {
    // None waits for the next batch: it would outlive the young heap, and stay in memory long after it is written.
    let rows: { finding: number; fields: string[] }[] = [];
    for (let row = 0; row < count; row++) {
      if (row % ROWS_AT_A_TIME === 0 && isCheckpointDue()) await checkpoint();
      const matches = locate(x[row], y[row], time[row]);
      if (matches === 0) continue;
      const fieldAt = fieldsOf(row);
      const fields = ownColumns[file].map((column) => (column < 0 ? '' : (fieldAt(column) ?? '')));
      for (const finding of found.subarray(0, matches).sort()) rows.push({ finding, fields });
      if (rows.length < ROWS_AT_A_TIME) continue;
      yield rows;
      rows = [];
    }
    if (rows.length > 0) yield rows;
    bytesRead += bytes;
    onProgress(bytesRead);
  }
}
