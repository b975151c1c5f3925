// A study's places, which are cells, positions or zones, and each one's neighbours by `--block`.

import { allocateSeries, type CellSums } from '../analysis/cube/cell-sums.js';
import { cellsCovered } from '../analysis/cube/cover.js';
import { type CellBox, cellsOverlapping, type Grid, NUDGE, placesIn } from '../analysis/cube/grid.js';
import { GridPlaces, POSITION_GRID } from '../analysis/cube/grid-places.js';
import type { Places } from '../analysis/cube/places.js';
import { ZonePlaces } from '../analysis/cube/zone-places.js';
import {
  cosine,
  type Distance,
  KM_PER_DEGREE,
  normalised,
  type Point,
  type Polygon,
  type Rectangle,
} from '../analysis/geometry/geometry.js';
import { centroidOf } from '../analysis/geometry/measures.js';
import { centresWithin, nearestCentres } from '../analysis/indexes/centres.js';
import { contiguity } from '../analysis/indexes/contiguity.js';
import type { Footprint } from '../analysis/survey/footprint.js';
import { type Buckets, packBuckets } from '../base/arrays.js';
import { failure, type HotspotError } from '../base/errors.js';
import { counted, grouped } from '../base/phrases.js';
import type { Context } from './context.js';
import type { StudyInput, Zoning } from './open.js';
import type { BlockRule } from './options.js';

/** Places are listed for any block but the 3×3, and for any study area but a box. */
const MOST_LISTED_PLACES = 5_000_000;
/** Each takes four bytes, and an addition at every step. */
const MOST_NEIGHBOUR_PAIRS = 100_000_000;
const PHASE = 'finding the neighbours';

/** What points are summed on. */
export type Ground = Grid | Zoning;

/** Of cells of this size, or of the positions themselves. A length makes them square in the middle of the bounds or the points. */
export function gridOf(size: Distance | 'none', { bounds }: StudyInput, footprint?: Footprint): Grid {
  if (size === 'none') return { ...POSITION_GRID, box: bounds && positionsIn(bounds) };
  const { metric, length } = size;
  const latitude = bounds ? (bounds[1] + bounds[3]) / 2 : (footprint?.latitude ?? 0);
  const sizeY = metric === 'planar' ? length : length / KM_PER_DEGREE;
  const sizeX = metric === 'planar' ? length : Math.min(360, sizeY / cosine(latitude));
  return { kind: 'grid', sizeX, sizeY, nudge: NUDGE, box: bounds && cellsOverlapping(bounds, sizeX, sizeY) };
}

function positionsIn(bounds: Rectangle): CellBox {
  const [minX, minY, maxX, maxY] = normalised(bounds).map((degrees) => Math.round(degrees / POSITION_GRID.sizeX));
  return { minX, minY, maxX, maxY };
}

/** The cells that the polygons of `--bounds` overlap, as sums that hold nothing. */
export async function emptyCellsOf(area: Polygon[], grid: Grid): Promise<CellSums> {
  const cells = await cellsCovered(area, grid, MOST_LISTED_PLACES);
  if (cells) return { ...cells, ...allocateSeries(cells.x.length, 0) };
  throw failure(
    `the polygons of --bounds cover over ${grouped(MOST_LISTED_PLACES)} cells`,
    'Use a larger --cell-size, or a box as --bounds.',
  );
}

/** How many places there are, however the points fall. */
export function leastPlacesOf(ground: Ground): number {
  if (ground.kind === 'zoning') return ground.zones.length;
  return ground.box ? placesIn(ground.box) : 1;
}

/** For circles, which need no blocks. An empty cell of the bounds would be one more centre, and add nothing to any. */
export function placesForCircles(ground: Ground, sums: CellSums): Places {
  if (ground.kind === 'zoning')
    return new ZonePlaces(
      ground.zones,
      sums.x,
      packBuckets(ground.zones.length, () => {}),
    );
  return new GridPlaces({ ...ground, box: undefined }, sums);
}

export async function placesWithBlocks(
  context: Context,
  ground: Ground,
  occupied: Pick<CellSums, 'x' | 'y'>,
  rule: BlockRule,
): Promise<Places> {
  if (ground.kind === 'zoning') {
    return new ZonePlaces(ground.zones, occupied.x, await neighboursOfZones(context, ground, rule));
  }
  const cells = new GridPlaces(ground, occupied);
  return rule === 'queen' ? cells : new GridPlaces(ground, occupied, await neighboursOfCells(context, cells, rule));
}

/** Gives the places that share a side or a corner with one, whatever its block is. */
export async function touchingFinder(
  context: Context,
  ground: Ground,
  sums: CellSums,
): Promise<(place: number) => Iterable<number>> {
  if (ground.kind === 'grid') {
    const cells = new GridPlaces(ground, sums);
    return (place) => cells.touching(place);
  }
  const { starts, items } = await neighboursOfZones(context, ground, 'queen');
  return (place) => items.subarray(starts[place], starts[place + 1]);
}

async function neighboursOfZones(context: Context, { space, neighbours }: Zoning, rule: BlockRule): Promise<Buckets> {
  const find = () =>
    typeof rule === 'string'
      ? contiguity(space.shapes, rule, context.progress(PHASE))
      : neighboursByCentre(context, space.shapes.map(centroidOf), rule);
  const lists = neighbours.get(rule) ?? (await find());
  neighbours.set(rule, lists);
  return lists;
}

async function neighboursOfCells(
  context: Context,
  places: GridPlaces,
  rule: Exclude<BlockRule, 'queen'>,
): Promise<Buckets> {
  if (places.count > MOST_LISTED_PLACES) {
    throw failure(
      `any --block but queen takes at most ${grouped(MOST_LISTED_PLACES)} places, and there are ${grouped(places.count)}`,
      'Use a larger --cell-size.',
    );
  }
  if (rule === 'rook') return places.sharingSides();
  const centres = Array.from({ length: places.count }, (_, place) => places.centreOf(place));
  return neighboursByCentre(context, centres, rule);
}

async function neighboursByCentre(
  context: Context,
  centres: Point[],
  rule: Exclude<BlockRule, string>,
): Promise<Buckets> {
  const positions = Float64Array.from(centres.flat());
  if ('withinKm' in rule) {
    const neighbours = await centresWithin(positions, rule.withinKm, MOST_NEIGHBOUR_PAIRS, context.progress(PHASE));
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
  return nearestCentres(positions, rule.nearest, context.progress(PHASE));
}

function tooManyPairs(places: number): HotspotError {
  return failure(
    `--block makes over ${grouped(MOST_NEIGHBOUR_PAIRS)} pairs of neighbours among ${counted(places, 'place')}`,
    'Give a smaller --block, or larger places.',
  );
}
