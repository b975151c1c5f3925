import type { Cube } from '../analysis/cube/cube.js';
import type { RankedCell } from '../analysis/cube/ranking.js';
import type { Grid } from '../analysis/places/grid.js';
import type { History } from '../analysis/statistics/patterns.js';
import { confidenceOf, leastSignificantZ, type Threshold } from '../analysis/statistics/significance.js';
import { grouped } from '../messages/phrases.js';
import type { CellLayer } from './data.js';

export const MOST_MAP_CELLS = 150_000;
const MOST_MAP_PLACES = 50_000;
export const MOST_TABLE_ROWS = 200;

export interface PlaceHistory extends History {
  x: number;
  y: number;
}

export interface CellLayerSource {
  grid: Grid;
  cube: Cube;
  valueName: string;
  method: string;
  thresholds: Threshold[];
  stepName(step: number): string;
  /** The cells furthest from average, and how many were scored in all. */
  cells: Iterable<RankedCell>;
  scoredCount: number;
  /** What the table lists: the result's first cells, or the places that have a pattern, strongest first. */
  ranked: RankedCell[];
  histories?: PlaceHistory[];
}

export function cellLayer(source: CellLayerSource): CellLayer {
  const { grid, cube, thresholds, histories } = source;
  const places: CellLayer['places'] = { x: [], y: [], occupied: [] };
  const placeNumbers = new Map<string, number>();
  const placeOf = (x: number, y: number) => {
    const key = `${x},${y}`;
    const known = placeNumbers.get(key);
    if (known !== undefined) return known;
    placeNumbers.set(key, places.x.length);
    places.x.push(x);
    places.y.push(y);
    return places.occupied.push(0) - 1;
  };
  const patterned = histories?.slice(0, MOST_MAP_PLACES);
  for (const { x, y } of patterned ?? []) placeOf(x, y);

  const isRanked = new Set(source.ranked.map(({ x, y, step }) => `${x},${y},${step}`));
  const kept = [...source.ranked, ...[...source.cells].filter(({ x, y, step }) => !isRanked.has(`${x},${y},${step}`))];
  const steps = [...new Set(kept.map(({ step }) => step))].sort((a, b) => a - b);
  const stepNumbers = new Map(steps.map((step, index) => [step, index]));
  const cells = {
    place: kept.map(({ x, y }) => placeOf(x, y)),
    step: kept.map(({ step }) => stepNumbers.get(step) as number),
    value: kept.map(({ value }) => Number(value.toPrecision(12))),
    z: kept.map(({ z }) => Number(z.toFixed(2))),
    confidence: kept.map(({ z }) => confidenceOf(z, thresholds)),
  };

  // The places that hold points draw the city's shape, even where their cells were left out.
  const { x, y } = cube.sums;
  const stride = Math.ceil(x.length / MOST_MAP_PLACES);
  for (let i = 0; i < x.length; i++) {
    if (i % stride === 0 || placeNumbers.has(`${x[i]},${y[i]}`)) places.occupied[placeOf(x[i], y[i])] = 1;
  }

  const least = leastSignificantZ(thresholds);
  const omissions = [
    kept.length < source.scoredCount &&
      `Showing ${grouped(kept.length)} of ${grouped(source.scoredCount)} cells: empty ground and the cells nearest to average are left out.`,
    histories && histories.length > MOST_MAP_PLACES && `Showing the ${grouped(MOST_MAP_PLACES)} strongest patterns.`,
  ];
  return {
    kind: 'cells',
    sizeX: grid.sizeX,
    sizeY: grid.sizeY,
    valueName: source.valueName,
    method: source.method,
    threshold: Number.isFinite(least) ? least : undefined,
    steps: steps.map(source.stepName),
    places,
    cells,
    ranked: (patterned ?? source.ranked).slice(0, MOST_TABLE_ROWS).map((_, index) => index),
    patterns: patterned?.map(({ pattern, trend, hotSteps, coldSteps }) => [
      pattern,
      Number(trend.z.toFixed(2)),
      hotSteps,
      coldSteps,
    ]),
    omission: omissions.filter(Boolean).join(' ') || undefined,
  };
}
