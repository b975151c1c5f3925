// Square cells as a study's places.

import type { CellSums } from '../../analysis/cube/cell-sums.js';
import { cellsOverlapping, type Grid, NUDGE, placesIn } from '../../analysis/cube/grid.js';
import { GridPlaces, POSITION_GRID, PositionPlaces } from '../../analysis/cube/grid-places.js';
import { cosine, type Distance, KM_PER_DEGREE, normalised, type Rectangle } from '../../analysis/geometry/geometry.js';
import { median } from '../../analysis/statistics/summaries.js';
import { Footprint, type Occupancy } from '../../analysis/survey/footprint.js';
import type { Buckets } from '../../base/arrays.js';
import { failure, usageError } from '../../base/errors.js';
import { orWord, readAs } from '../../base/options.js';
import { counted, grouped, quoted } from '../../base/phrases.js';
import type { PointSet } from '../../engine/engine.js';
import type { BlockRule } from '../../input/options.js';
import { distance } from '../../input/syntax.js';
import { cellSizeChoices } from '../cell-sizes.js';
import type { Context } from '../context.js';
import { whereOutsidersLie } from '../coverage.js';
import type { StudyDesign } from '../design.js';
import { isPerArea, type StudyOptions } from '../options.js';
import { warnIfMetres } from '../units.js';
import type { Layout, PlaceKind, StudyArea } from './kind.js';
import { neighboursByCentre } from './neighbours.js';

/** Where a survey found no point to choose by. */
const ANY_SIZE = '1km';
/** Up to this many positions are scanned as they are. */
const MOST_POSITIONS = 2000;
const POINTS_FOR_LATITUDE = 1000;
/** Any block but the 3×3 has its places listed. */
const MOST_LISTED_PLACES = 5_000_000;

export const gridKind: PlaceKind = {
  fits: () => true,
  prepare: async (context, options, design) => ({
    needs: { position: options.bounds ? 'degrees' : 'real places' },
    layOver: (points) => layGridOver(context, points, options, design),
  }),
};

async function layGridOver(
  context: Context,
  points: PointSet,
  options: StudyOptions,
  design: StudyDesign,
): Promise<StudyArea> {
  const { cellSize, bounds } = options;
  if (typeof cellSize === 'object') await warnIfMetres(context, points, cellSize, '--cell-size');
  const needsLatitude = cellSize === 'auto' || (cellSize !== 'none' && cellSize.metric === 'great circle');
  const latitude = needsLatitude ? await typicalLatitude(points, bounds) : 0;
  const gridOf = (size: Distance | 'none') =>
    size === 'none' ? positionGrid(bounds) : squareGrid(size, latitude, bounds);
  let core: Rectangle | undefined;
  return {
    isOpen: cellSize === 'auto',
    surveyScope: { bounds },
    async choicesFrom(survey) {
      const footprint = new Footprint(survey);
      core = footprint.core;
      const occupancyOf = (size: Distance | 'none') =>
        withBlockRule(footprint.occupancyOf(gridOf(size)), gridOf(size), options.block);
      if (cellSize !== 'auto') return [occupancyOf(cellSize)];
      const hasFewPositions = survey.shift === 0 && survey.bins.counts.length <= MOST_POSITIONS;
      if (design.use === 'scanned' && hasFewPositions) return [{ ...occupancyOf('none'), cellSize: 'none' }];
      return cellSizeChoices(footprint, occupancyOf, design.use);
    },
    layoutFor(chosen = ANY_SIZE) {
      const size = cellSize === 'auto' ? readAs(orWord(distance, 'none'), '--cell-size', chosen) : cellSize;
      const grid = gridOf(size);
      const layout = { ...gridLayout(context, points, grid, options), busyArea: core };
      if (design.use !== 'scanned') return layout;
      // An empty cell of the bounds would be one more centre for circles, and add nothing to any.
      const placesOf = async (sums: CellSums) =>
        size === 'none' ? new PositionPlaces(sums) : new GridPlaces({ ...grid, box: undefined }, sums);
      return { ...layout, placeCount: undefined, placesOf };
    },
  };
}

function positionGrid(bounds: Rectangle | undefined): Grid {
  const [minX, minY, maxX, maxY] = bounds
    ? normalised(bounds).map((degrees) => Math.round(degrees / POSITION_GRID.sizeX))
    : [];
  return { ...POSITION_GRID, box: bounds && { minX, minY, maxX, maxY } };
}

/** Cells whose size is a length are square on the ground at one latitude. */
function squareGrid({ metric, length }: Distance, latitude: number, bounds: Rectangle | undefined): Grid {
  const sizeY = metric === 'planar' ? length : length / KM_PER_DEGREE;
  const sizeX = metric === 'planar' ? length : Math.min(360, sizeY / cosine(latitude));
  return { kind: 'grid', sizeX, sizeY, nudge: NUDGE, box: bounds && cellsOverlapping(bounds, sizeX, sizeY) };
}

async function typicalLatitude(points: PointSet, bounds: Rectangle | undefined): Promise<number> {
  if (bounds) return (bounds[1] + bounds[3]) / 2;
  const first = await points.first(POINTS_FOR_LATITUDE);
  return Math.round(median(first.map(({ y }) => y)));
}

/** A survey counts the places of 3×3 blocks. Any other block is taken to be as full as those are. */
function withBlockRule(occupancy: Occupancy, { sizeY }: Grid, rule: BlockRule): Occupancy {
  if (rule === 'queen') return occupancy;
  if (rule !== 'rook' && 'nearest' in rule) return { ...occupancy, meanBlockSize: 1 + rule.nearest };
  const neighbours = rule === 'rook' ? 4 : Math.max(0, Math.PI * (rule.withinKm / (sizeY * KM_PER_DEGREE)) ** 2 - 1);
  return { ...occupancy, meanBlockSize: 1 + ((occupancy.meanBlockSize - 1) * neighbours) / 8 };
}

function gridLayout(context: Context, { path }: PointSet, grid: Grid, { block, per }: StudyOptions): Layout {
  return {
    space: grid,
    placeCount: grid.box && placesIn(grid.box),
    reportOutside(coverage) {
      if (coverage.kept === 0) {
        throw failure(
          `${path}: no point is inside --bounds. They lie ${whereOutsidersLie(coverage)}`,
          'Bounds are longitude,latitude,longitude,latitude.',
        );
      }
      if (coverage.outsideArea > 0) context.note(`left out ${counted(coverage.outsideArea, 'point')} outside --bounds`);
    },
    async placesOf(sums) {
      const places = new GridPlaces(grid, sums);
      return block === 'queen' ? places : new GridPlaces(grid, sums, await neighboursOfCells(context, places, block));
    },
    divisorOf: per === undefined ? undefined : cellKm2(path, per),
    statistics: { cellSize: [grid.sizeX, grid.sizeY] },
  };
}

function cellKm2(path: string, per: string): Layout['divisorOf'] {
  if (isPerArea(per)) return (places, place) => places.km2Of(place);
  throw usageError(
    `--per ${quoted(per)} is a property of zones, and ${path} holds points`,
    'Give --zones, or --per area.',
  );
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
