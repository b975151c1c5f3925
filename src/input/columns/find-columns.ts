import type { Point } from '../../analysis/geometry.js';
import { failure } from '../../messages/errors.js';
import { typicalPoint, withProjectedColumns } from '../crs/projected-columns.js';
import { type Columns, type InputOptions, type Needs, positionColumns, usedColumns } from './columns.js';
import { findPosition } from './find-position.js';
import { findTime } from './find-time.js';
import { namesBookkeeping, namesMainTime } from './names.js';
import type { Sample } from './sample.js';
import { areDegrees, samplePoints } from './sample-points.js';

export interface Findings {
  columns: Columns;
  warnings: string[];
  /** The median of the sample's points, as written. */
  typical?: Point;
  /** A typical point, where the coordinates are not degrees. */
  projected?: Point;
  /** The first time, as written. */
  timeExample?: string;
  /** Whether every column that will be read had a value to judge by. */
  conclusive: boolean;
}

/** Decides, from a sample of any format, which columns a task reads. */
export async function findColumns(sample: Sample, options: InputOptions, needs: Needs): Promise<Findings> {
  const warnings: string[] = [];
  const stated = needs.prefersProjected ? withProjectedColumns(sample, options) : options;
  const position = findPosition(sample, stated, needs, (warning) => warnings.push(warning));
  const hasIds = position.kind === 'zone id';
  const points = hasIds ? [] : samplePoints(sample, position);
  const projected = areDegrees(points) ? undefined : points[Math.floor(points.length / 2)];
  const typical = typicalPoint(points);
  // More rows may show that these were strays among degrees.
  const mayBeStrays = projected !== undefined && needs.position !== 'any' && !needs.prefersProjected;

  const time = needs.time === 'no' ? undefined : await findTime(sample, options, needs, positionColumns(position));
  if (!time && needs.time === 'yes' && sample.rows.length > 0) {
    throw failure(
      `${sample.file}: no time column among ${sample.describeColumns()}`,
      'Name it with --time, and if need be describe it with --time-format.',
    );
  }
  const weight = options.weight === undefined ? undefined : sample.resolve('--weight', options.weight);
  const columns = { names: sample.names, position, time, weight };
  if (time && options.time === undefined && namesBookkeeping(sample.names?.[time.column] ?? '')) {
    warnings.push(
      `${sample.file}: the time is taken from ${sample.label(time.column)}, which may not be when things happened. Confirm or change that with --time.`,
    );
  }
  const conclusive = (hasIds || points.length > 0) && !mayBeStrays && hasValuesToJudge(sample, columns, needs);
  const timeExample = time && sample.values(time.column, 1)[0];
  return { columns, warnings, typical, projected, timeExample, conclusive };
}

function hasValuesToJudge(sample: Sample, columns: Columns, needs: Needs): boolean {
  if (!usedColumns(columns).every((column) => sample.hasValues(column))) return false;
  if (needs.time === 'no') return true;
  // A time column that is empty so far might be the better one.
  const likelyTimes = sample.columns.filter((column) => namesMainTime(sample.label(column)));
  return likelyTimes.every((column) => sample.hasValues(column));
}
