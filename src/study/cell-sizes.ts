// The cell sizes that `auto` can choose from.

import { cosine, type Distance, KM_PER_DEGREE } from '../analysis/geometry/geometry.js';
import type { Footprint, Occupancy } from '../analysis/survey/footprint.js';
import { readAs } from '../base/options.js';
import { distance } from '../input/syntax.js';

const ROUND_LENGTHS = [
  ...[
    '5000km',
    '2000km',
    '1000km',
    '500km',
    '250km',
    '200km',
    '100km',
    '50km',
    '25km',
    '20km',
    '10km',
    '5km',
    '2km',
    '1km',
  ],
  ...['500m', '250m', '200m', '100m', '50m', '25m', '20m', '10m', '5m', '2m', '1m'],
];
const ROUND_DEGREES = [
  20, 10, 5, 2, 1, 0.5, 0.25, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001, 0.0005, 0.0002, 0.0001,
];

/**
 * A cell that spans two lines of rounded coordinates beside one that spans three looks half again as busy. So cells are
 * whole multiples of the rounding, up to this many times it, from where the difference no longer shows.
 */
const UNSTRIPED_MULTIPLE = 20;
export interface CellLimits {
  mostAcross: number;
  mostPlaces: number;
  /** Set where it does not matter how the cells would do in blocks. */
  ignoresBlocks?: boolean;
}

/** Smaller cells could not be seen on a map of the whole. Those that are joined into areas need not be. */
export const SHOWN_CELLS: CellLimits = { mostAcross: 400, mostPlaces: 4000 };
export const JOINED_CELLS: CellLimits = { mostAcross: 1000, mostPlaces: 4000 };
/** A scan's time grows faster than its places. */
export const SCANNED_CELLS: CellLimits = { mostAcross: 1000, mostPlaces: 2000 };
export const COMPARED_CELLS: CellLimits = { ...SCANNED_CELLS, ignoresBlocks: true };
/** More points deserve more places, and more points in each: both grow with the square root. */
const PLACES_PER_ROOT_POINT = 15;
const LEAST_DESERVED_PLACES = 700;
/** Beyond this share of the points in places without a neighbour, Gi* compares little but single cells. */
const MOST_ISOLATED_SHARE = 0.25;

/** Noise never has this share of its points in hot places. */
const CLEAR_HOT_SHARE = 0.15;
const HOT_SHARE_KEPT = 0.7;
const ENOUGH_PLACES = 150;

/** A study area's places, as far as a survey can tell. */
export interface PlaceChoice extends Occupancy {
  /** As `--cell-size` takes it. Missing where there is nothing to choose. */
  cellSize?: string;
}

/** From the finest that is worth having to the coarsest. */
export function cellSizeChoices(
  footprint: Footprint,
  occupancyOf: (size: Distance) => Occupancy,
  limits: CellLimits,
): PlaceChoice[] {
  const [west, south, east, north] = footprint.core;
  const extent = Math.max((east - west) * cosine((south + north) / 2), north - south);
  const leastSize = Math.max(extent / limits.mostAcross, 2 * footprint.precision);
  const deservedPlaces = PLACES_PER_ROOT_POINT * Math.sqrt(footprint.points);
  const mostPlaces = Math.min(limits.mostPlaces, Math.max(LEAST_DESERVED_PLACES, deservedPlaces));
  const sizes = roundSizes(footprint.rounding());
  // Of the sizes that put everything into a cell or two, only the smallest is of any use.
  const coarsest = Math.max(
    0,
    sizes.findLastIndex((size) => heightOf(size) >= extent),
  );

  const choices: PlaceChoice[] = [];
  for (const size of sizes.slice(coarsest)) {
    const choice = { cellSize: size, ...occupancyOf(readAs(distance, 'a cell size', size)) };
    const isTooFine = heightOf(size) < leastSize || choice.corePlaces > mostPlaces;
    if (choices.length > 0 && (isTooFine || (!limits.ignoresBlocks && breaksUpClusters(choice, choices[0])))) break;
    choices.unshift(choice);
  }
  if (limits.ignoresBlocks) return choices;
  const connected = choices.findIndex(({ isolatedShare }) => isolatedShare <= MOST_ISOLATED_SHARE);
  return choices.slice(Math.max(0, connected));
}

/** Cells can be so small that chance breaks a cluster into crumbs, most of which no longer stand out. */
function breaksUpClusters(finer: Occupancy, coarser: Occupancy): boolean {
  if (coarser.corePlaces < ENOUGH_PLACES) return false;
  return coarser.hotShare >= CLEAR_HOT_SHARE && finer.hotShare < HOT_SHARE_KEPT * coarser.hotShare;
}

/** Coarsest first. */
function roundSizes(rounding: number | undefined): string[] {
  if (rounding === undefined) return ROUND_LENGTHS;
  const limit = UNSTRIPED_MULTIPLE * rounding;
  const isMultiple = (degrees: number) => Math.abs(degrees / rounding - Math.round(degrees / rounding)) < 1e-6;
  const multiples = ROUND_DEGREES.filter((degrees) => degrees >= rounding && degrees <= limit && isMultiple(degrees));
  return [...ROUND_LENGTHS.filter((size) => heightOf(size) > limit), ...multiples.map(String)];
}

/** In degrees. */
function heightOf(size: string): number {
  const { metric, length } = readAs(distance, 'a cell size', size);
  return metric === 'planar' ? length : length / KM_PER_DEGREE;
}
