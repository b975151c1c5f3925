// The functions that answer at once. CommonJS cannot wait for an ES module, so the build bundles these for it too.

import { contains, isWithin } from '../analysis/geometry/geometry.js';
import { readAs } from '../base/options.js';
import * as syntax from '../input/syntax.js';
import type { DistanceArgument, PointArgument, RectangleArgument } from './types.js';

/** Whether a rectangle holds a point. Its edges are inside. */
export function stContains(rectangle: RectangleArgument, point: PointArgument): boolean {
  return contains(
    readAs(syntax.rectangle, 'stContains', String(rectangle)),
    readAs(syntax.point, 'stContains', String(point)),
  );
}

/** Whether two points are at most a distance apart. */
export function stWithin(point: PointArgument, other: PointArgument, distance: DistanceArgument): boolean {
  const [from, to] = [point, other].map((each) => readAs(syntax.point, 'stWithin', String(each)));
  const reach = readAs(syntax.distance, 'stWithin', String(distance));
  for (const each of [from, to]) syntax.checkInDegrees('stWithin', each, reach);
  return isWithin(reach, ...from, ...to);
}
