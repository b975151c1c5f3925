// From the sums on a fine grid to sites, and to how sites that are picked early fare later.

import type { CellSums } from '../analysis/cube/cell-sums.js';
import type { Grid } from '../analysis/cube/grid.js';
import { cosine, KM_PER_DEGREE, withinHalfTurn } from '../analysis/geometry/geometry.js';
import { blocksOf, type Site, SiteSearch } from '../analysis/sites.js';
import { sumOf, withoutNoise } from '../analysis/statistics/summaries.js';
import type { Context } from './context.js';
import type { SiteScale } from './site-scale.js';

const EARLY = -1;
const LATE = 0;
/** With fewer positions for each circle's worth of ground, much of that ground is empty by chance. */
const FEWEST_SPOTS_TO_SHOW_GROUND = 2.5;
const MOST_GROUND_IN_SITES = 0.25;
const PHASE = 'seeking the sites';

export interface HeldOut {
  /** Of the late points, in the sites of the early ones. */
  share: number;
  /** What as many circles would hold anywhere, if the points show their ground and it is far larger than the sites. */
  averageShare?: number;
}

interface Picked {
  /** Their values are exact only where the grid is one of positions. */
  sites: Site[];
  heldOut?: HeldOut;
}

export async function pickSites(context: Context, scale: SiteScale, sums: CellSums, top: number): Promise<Picked> {
  const { ground, radiusKm, division } = scale;
  const spots = centresOf(sums, ground);
  const search = await SiteSearch.build(spots, radiusKm);
  const sites = await search.fullest(valuesOf(sums), top, context.progress(PHASE));
  const late = valuesOf(sums, LATE);
  if (!division || sumOf(late) <= 0) return { sites };

  const earlySites = await search.fullest(valuesOf(sums, EARLY), top, context.progress(PHASE));
  const held = sumOf(earlySites.map(({ centre }) => search.sumAround(centre, late)));
  const circles = circlesToCover(spots, radiusKm);
  const covered = earlySites.length / circles;
  const isComparable = late.length >= FEWEST_SPOTS_TO_SHOW_GROUND * circles && covered <= MOST_GROUND_IN_SITES;
  return { sites, heldOut: { share: held / sumOf(late), averageShare: isComparable ? covered : undefined } };
}

/** As they will be written, so that what is counted is what a reader can count again. */
function centresOf({ x, y }: CellSums, { sizeX, sizeY, nudge }: Grid): Float64Array {
  const middleOf = (cell: number, size: number) => (cell + 0.5 - nudge) * size;
  const written = (degrees: number) => Math.round(degrees * 1e6) / 1e6 + 0;
  const centres = new Float64Array(2 * x.length);
  for (let cell = 0; cell < x.length; cell++) {
    centres[2 * cell] = written(withinHalfTurn(middleOf(x[cell], sizeX)));
    centres[2 * cell + 1] = written(Math.max(-90, Math.min(90, middleOf(y[cell], sizeY))));
  }
  return centres;
}

/** Of one step, or of all. */
function valuesOf({ starts, steps, values }: CellSums, step?: number): Float64Array {
  const totals = new Float64Array(starts.length - 1);
  for (let cell = 0; cell < totals.length; cell++) {
    let total = 0;
    for (let at = starts[cell]; at < starts[cell + 1]; at++) {
      if (step === undefined || steps[at] === step) total += values[at];
    }
    totals[cell] = withoutNoise(total);
  }
  return totals;
}

/** About how many circles' worth of ground holds a point. */
function circlesToCover(spots: Float64Array, radiusKm: number): number {
  if (radiusKm === 0) return spots.length / 2;
  const side = (Math.sqrt(Math.PI) * radiusKm) / KM_PER_DEGREE;
  const { centres } = blocksOf(spots, side);
  return sumOf(centres.filter((_, at) => at % 2 === 1).map(cosine));
}
