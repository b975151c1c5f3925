// Converts points as they are read.

import { type RawBatch, type RowFaults, rawBatch } from '../rows/batch.js';
import { type Conversion, converter } from './conversion.js';

/** The function changes a batch's x and y in place. */
export function batchConverter(conversion: Conversion): (batch: RawBatch) => RawBatch {
  const convert = converter(conversion);
  return (batch) => {
    const { x, y, count } = batch;
    // Readers may share one map among their batches, so it is copied before it is changed.
    let faults: Map<number, RowFaults> | undefined;
    for (let row = 0; row < count; row++) {
      const isPlaceholder = x[row] === 0 && y[row] === 0;
      if (isPlaceholder || Number.isNaN(x[row] + y[row])) continue;
      const place = convert(x[row], y[row]);
      if (!place) {
        const reason = `${x[row]},${y[row]} cannot be converted to degrees`;
        faults ??= new Map(batch.faults);
        faults.set(row, { ...faults.get(row), position: { kind: 'unreadable', reason } });
      }
      x[row] = place ? place[0] : Number.NaN;
      y[row] = place ? place[1] : Number.NaN;
    }
    if (!faults) return batch;
    // The validator takes faults in the order of their rows.
    const ordered = new Map([...faults].sort(([row], [other]) => row - other));
    return rawBatch(batch, count, ordered, batch.lineOf, batch.linesRead, batch.bytes, batch.filtered);
  };
}
