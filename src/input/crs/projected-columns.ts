// Tells columns in metres or feet from columns in degrees, where a file has both.

import type { Point } from '../../analysis/geometry.js';
import type { InputOptions } from '../columns/columns.js';
import { bestCandidates, positionCandidates } from '../columns/position-candidates.js';
import type { Sample } from '../columns/sample.js';
import { samplePoints } from '../columns/sample-points.js';

/** The median of each axis, which a few strays do not move. */
export function typicalPoint(points: Point[]): Point | undefined {
  const median = (axis: number) => Float64Array.from(points, (point) => point[axis]).sort()[points.length >> 1];
  return points.length === 0 ? undefined : [median(0), median(1)];
}

/** In either order. */
export function couldBeAngles([x, y]: Point): boolean {
  return Math.max(Math.abs(x), Math.abs(y)) <= 360 && Math.min(Math.abs(x), Math.abs(y)) <= 90;
}

/** The options, naming the best projected columns if the user has named none and there is one clear choice. */
export function withProjectedColumns(sample: Sample, options: InputOptions): InputOptions {
  if (!sample.names || options.lon !== undefined || options.point !== undefined) return options;
  const projected = positionCandidates(sample, sample.names).filter(({ position }) => {
    const typical = typicalPoint(samplePoints(sample, position));
    return typical !== undefined && !couldBeAngles(typical);
  });
  const best = projected.length > 0 ? bestCandidates(sample, projected) : [];
  if (best.length !== 1) return options;
  const [{ position }] = best;
  if (position.kind === 'two columns') return { ...options, lon: `_c${position.lon}`, lat: `_c${position.lat}` };
  return { ...options, point: `_c${position.column}` };
}
