import type { RawBatch } from './batch.js';
import { LineError } from './line-error.js';

export const WHOLE_CASES_REMEDY =
  'A scan takes whole numbers of cases from 0 up. Leave out --weight to count rows, or use hotspotanalysis.';

/** Such a weight is no fault of one row: the column is not one of cases, so the run stops. */
export function checkWholeCases({ count, weight, lineOf }: RawBatch): void {
  for (let row = 0; row < count; row++) {
    if (weight[row] < 0 || weight[row] > Math.floor(weight[row])) {
      throw new LineError(lineOf(row), `the --weight is ${weight[row]}`, WHOLE_CASES_REMEDY);
    }
  }
}
