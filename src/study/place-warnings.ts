// Where a result would mislead, although it is right: places that are too small, too few or too far apart for the data.
// Advice ends in options that can be added to the line as they are.

import { averageBlock, type Blocks } from '../analysis/cube/blocks.js';
import type { Cube } from '../analysis/cube/cube.js';
import { CORNERS, GridPlaces } from '../analysis/cube/grid-places.js';
import { NO_SERIES, type Places } from '../analysis/cube/places.js';
import { connectedGroups } from '../analysis/hot-areas.js';
import { buildPolygonIndex, polygonFinder } from '../analysis/indexes/polygons.js';
import { LEAST_DENSE_BLOCK } from '../analysis/statistics/exact-test.js';
import { sumOf } from '../analysis/statistics/summaries.js';
import type { Buckets } from '../base/arrays.js';
import { counted, grouped, listed, zoneInWords } from '../base/phrases.js';
import type { Context } from './context.js';
import { measureOf } from './options.js';
import type { Study } from './study.js';

/** The usual least number of features for Gi*. */
const FEWEST_PLACES = 30;
/** With fewer points than this, no scale gives both enough places and enough points in each. */
const FEWEST_POINTS = 2 * FEWEST_PLACES;
const ISLANDS_NAMED = 8;
/** In degrees: about a metre. No river or strait is as narrow. */
const HAIRLINE = 1e-5;
const MOST_VERTICES_PROBED = 200_000;
/** Where the other zones have this many points each, it is not by chance that most are empty. */
const POINTS_TO_FILL_A_ZONE = 5;
/** About as many as a polygon in a tiling has. */
const USUAL_NEIGHBOURS = 6;

export function warnIfSparse(context: Context, study: Study, blocks: Blocks): void {
  const { cube, coverage } = study;
  const points = averageBlock(coverage.kept, cube.places.count, cube.stepCount, blocks.mean, blocks.window);
  if (points >= LEAST_DENSE_BLOCK || !study.source) return;
  const effect = study.options.classic ? 'for p to be trusted' : 'for any but the densest clusters to show';
  const cause = `the cube is sparse: an average block holds ${Number(points.toPrecision(2))} points, too few ${effect}`;
  context.warn(withScaleAdvice(cause, study, 'For larger blocks', coverage.kept >= 2 * LEAST_DENSE_BLOCK));
}

export async function warnOfPlaces(context: Context, study: Study, blocks: Blocks): Promise<void> {
  const warning =
    fewPlacesWarning(study) ??
    emptyZonesWarning(study) ??
    (await seamWarning(study)) ??
    isolationWarning(study, blocks);
  if (warning) context.warn(warning);
  const { options, series } = study;
  if (measureOf(options) === 'rate' && series.values.every((value) => Number.isInteger(value) && value >= 0)) {
    context.note('Gi* takes no account of how many cases a rate rests on; riskanalysis tests the counts themselves');
  }
}

function fewPlacesWarning(study: Study): string | undefined {
  const { count } = study.cube.places;
  if (count >= FEWEST_PLACES) return undefined;
  const cause = `the study area is only ${counted(count, hasZones(study) ? 'zone' : 'place')}, and it takes ${FEWEST_PLACES} or so for one to stand out`;
  if (hasZones(study)) return `${cause}\n  Use smaller zones if there are any.`;
  const canHelp = study.options.cellSize !== 'auto' && study.coverage.kept >= FEWEST_POINTS;
  return withScaleAdvice(cause, study, 'For smaller cells', canHelp);
}

function emptyZonesWarning(study: Study): string | undefined {
  const { cube, series, coverage, source } = study;
  const empty = cube.places.count - series.x.length;
  const isTelling = coverage.kept >= POINTS_TO_FILL_A_ZONE * series.x.length;
  if (!hasZones(study) || !source || !isTelling || empty <= (2 / 3) * cube.places.count) return undefined;
  return `${grouped(empty)} of ${grouped(cube.places.count)} zones are empty, so any zone with points looks hot\n  If the data does not cover them, give only the zones that it does.`;
}

/** Zones that were drawn apart leave hairline gaps, across which none is another's neighbour. */
async function seamWarning({ ground, options: { block = 'queen' } }: Study): Promise<string | undefined> {
  if (ground.kind !== 'zoning' || block !== 'queen') return undefined;
  const { zones, neighbours, space } = ground;
  const { starts, items } = neighbours.get(block) as Buckets;
  const touching = (zone: number) => items.subarray(starts[zone], starts[zone + 1]);
  const groups = connectedGroups([...zones.keys()], touching).filter((group) => group.length > 1);
  if (groups.length < 2) return undefined;

  const groupOf = new Map(groups.flatMap((group, number) => group.map((zone) => [zone, number])));
  const { find, found } = polygonFinder(await buildPolygonIndex(space.shapes));
  let probed = 0;
  for (const zone of groups
    .sort((a, b) => a.length - b.length)
    .slice(0, -1)
    .flat()) {
    const isApart = (other: number) => (groupOf.get(other) ?? groupOf.get(zone)) !== groupOf.get(zone);
    for (const ring of space.shapes[zone].flat()) {
      for (let at = 0; at < ring.length && probed++ < MOST_VERTICES_PROBED; at += 2) {
        for (const [east, north] of CORNERS) {
          const other = found
            .subarray(0, find(ring[at] + east * HAIRLINE, ring[at + 1] + north * HAIRLINE))
            .find(isApart);
          if (other === undefined) continue;
          const pair = [zone, other].map((each) => zoneInWords(zones[each].label, zones[each].name)).join(' and ');
          return `the zones fall into ${groups.length} groups that do not touch, though ${pair} are within a metre or so, and no cluster can cross such a gap\n  To go by the nearest zones instead, add --block ${USUAL_NEIGHBOURS}`;
        }
      }
    }
  }
  return undefined;
}

function isolationWarning(study: Study, { isolated }: Blocks): string | undefined {
  const { places } = study.cube;
  if (isolated.length === 0) return undefined;
  const byNumber = `--block ${Math.min(USUAL_NEIGHBOURS, Math.ceil(places.count / 10))}`;
  if (hasZones(study)) {
    const names = isolated
      .slice(0, ISLANDS_NAMED + 1)
      .map((place) => zoneInWords(places.keyOf(place)[0], places.nameOf(place)));
    const cause = `${counted(isolated.length, 'zone')} without a neighbour, and so judged alone: ${listed(names, ISLANDS_NAMED)}`;
    return `${cause}\n  To give every zone its nearest ones instead, add ${byNumber}`;
  }

  // Stray points are always alone, and do no harm. So it is the occupied cells that are counted, not the places.
  if (cellsOf(study.cube, isolated) <= study.cube.sums.values.length / 2) return undefined;
  const cause = `${grouped(isolated.length)} of ${grouped(places.count)} places have no neighbour, so each is judged alone and no cluster can show`;
  const canResize = study.options.cellSize !== 'auto' && study.options.block === 'queen';
  if (canResize) return withScaleAdvice(cause, study, 'For cells that touch', true);
  return `${cause}\n  To give every place its nearest ones, add ${byNumber}`;
}

function cellsOf({ places, sums }: Cube, some: number[]): number {
  const series = some.map((place) => places.seriesOf(place)).filter((each) => each !== NO_SERIES);
  return sumOf(series.map((each) => sums.starts[each + 1] - sums.starts[each]));
}

function hasZones({ cube }: Study): boolean {
  return cube.places.kind === 'zone';
}

function withScaleAdvice(cause: string, study: Study, purpose: string, canHelp: boolean): string {
  const { options, cube } = study;
  const flags: string[] = [];
  if (options.cellSize !== 'auto' && !hasZones(study)) flags.push('--cell-size auto');
  if (options.timeStep !== 'auto' && cube.stepCount > 1) flags.push('--time-step auto');
  if (canHelp && flags.length > 0) return `${cause}\n  ${purpose}, add ${flags.join(' ')}`;
  return `${cause}\n  No other scale would mend that: it takes more points.`;
}

/** Takes a place that the result gives as hot, where cells go together by touch. Zones do reach across. */
export function warnIfSplit(context: Context, places: Places, place: number): void {
  if (!(places instanceof GridPlaces) || !places.touchesAcrossAntimeridian(place)) return;
  context.warn(
    'hot cells touch the 180th meridian, where the grid does not wrap, so a cluster there is split in two\n  To keep it whole, write the longitudes from 0 to 360.',
  );
}
