// From `--block` to each place's neighbours.

import type { Point } from '../../analysis/geometry/geometry.js';
import { centresWithin, nearestCentres } from '../../analysis/indexes/centres.js';
import { contiguity } from '../../analysis/indexes/contiguity.js';
import type { Polygon } from '../../analysis/zones.js';
import type { Buckets } from '../../base/arrays.js';
import { failure, type HotspotError } from '../../base/errors.js';
import { counted, grouped } from '../../base/phrases.js';
import type { BlockRule } from '../../input/options.js';
import type { Context } from '../context.js';
import { withProgress } from '../progress.js';

/** Each takes four bytes, and an addition at every step. */
const MOST_NEIGHBOUR_PAIRS = 100_000_000;
const LABEL = 'finding the neighbours';

export function neighboursByOutline(context: Context, shapes: Polygon[][], rule: 'queen' | 'rook'): Promise<Buckets> {
  return withProgress(context, LABEL, contiguity(shapes, rule));
}

export async function neighboursByCentre(
  context: Context,
  centres: Point[],
  rule: Exclude<BlockRule, string>,
): Promise<Buckets> {
  const positions = Float64Array.from(centres.flat());
  if ('withinKm' in rule) {
    const neighbours = await withProgress(
      context,
      LABEL,
      centresWithin(positions, rule.withinKm, MOST_NEIGHBOUR_PAIRS),
    );
    if (!neighbours) throw tooManyPairs(centres.length);
    return neighbours;
  }
  if (rule.nearest >= centres.length - 1) {
    throw failure(
      `--block ${rule.nearest} is a number of neighbours, and puts all ${counted(centres.length, 'place')} into every block`,
      `Give a smaller number. For metres, write --block ${rule.nearest}m`,
    );
  }
  if (rule.nearest * centres.length > MOST_NEIGHBOUR_PAIRS) throw tooManyPairs(centres.length);
  return withProgress(context, LABEL, nearestCentres(positions, rule.nearest));
}

function tooManyPairs(places: number): HotspotError {
  return failure(
    `--block makes over ${grouped(MOST_NEIGHBOUR_PAIRS)} pairs of neighbours among ${counted(places, 'place')}`,
    'Give a smaller --block, or larger places.',
  );
}
