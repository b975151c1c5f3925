// A scored cube as the page takes it.

import type { Cube } from '../analysis/cube/cube.js';
import type { PlaceHistory } from '../analysis/cube/histories.js';
import type { RankedCell } from '../analysis/cube/ranking.js';
import { Ranking } from '../analysis/cube/ranking.js';
import type { ScoredPlace, Scoring } from '../analysis/cube/scorer.js';
import { GridPlaces } from '../analysis/places/grid-places.js';
import type { Significance } from '../analysis/statistics/significance.js';
import { usageError } from '../messages/errors.js';
import { grouped } from '../messages/phrases.js';
import { yieldToEventLoop } from '../runtime/event-loop.js';
import { visitScores } from '../study/visit-scores.js';
import type { CellLayer, PlacePattern } from './data.js';

const MOST_CELLS_SHOWN = 150_000;
const MOST_PLACES_SHOWN = 50_000;
const MOST_TABLE_ROWS = 200;

export interface CellLayerSource {
  cube: Cube;
  scoring: Scoring;
  valueName: string;
  method: string;
  significance: Significance;
  stepName(step: number): string;
  /** The table lists the result's first cells or, if there are histories, the places that have a pattern. */
  ranked: Iterable<RankedCell>;
  histories?: Iterable<PlaceHistory>;
}

export async function cellLayer(source: CellLayerSource): Promise<CellLayer> {
  const { cube, scoring, significance } = source;
  if (!(cube.places instanceof GridPlaces)) throw usageError('--map does not draw zones as places');
  const { grid } = cube.places;
  const histories = source.histories && (await strongestFirst(source.histories));
  const patterned = histories?.slice(0, MOST_PLACES_SHOWN);
  const ranked = firstOf(source.ranked, MOST_TABLE_ROWS);
  const scoredCount = scoring.occupiedOnly ? cube.sums.values.length : cube.cellCount;
  const shown = withoutRepeats([...ranked, ...(await mostExtremeCells(source, scoredCount))], cube);

  // The page numbers its own places and steps, and expects the places with a pattern first.
  const places = new Set([...(patterned ?? []), ...shown].map(({ place }) => place));
  const occupied = occupiedPlaces(cube, places);
  const placeNumbers = numbered(new Set([...places, ...occupied]));
  const steps = [...new Set(shown.map(({ step }) => step))].sort((a, b) => a - b);
  const stepNumbers = numbered(steps);
  const keys = [...placeNumbers.keys()].map((place) => cube.places.keyOf(place).map(Number));

  const omissions: string[] = [];
  if (shown.length < scoredCount) {
    omissions.push(
      `Showing ${grouped(shown.length)} of ${grouped(scoredCount)} cells: empty ground and the cells nearest to average are left out.`,
    );
  }
  if (histories && histories.length > MOST_PLACES_SHOWN) {
    omissions.push(`Showing the ${grouped(MOST_PLACES_SHOWN)} strongest patterns.`);
  }

  const { leastZ } = significance;
  return {
    kind: 'cells',
    sizeX: grid.sizeX,
    sizeY: grid.sizeY,
    valueName: source.valueName,
    method: source.method,
    threshold: Number.isFinite(leastZ) ? leastZ : undefined,
    steps: steps.map(source.stepName),
    places: {
      x: keys.map(([x]) => x),
      y: keys.map(([, y]) => y),
      occupied: [...placeNumbers.keys()].map((place) => Number(occupied.has(place))),
    },
    cells: {
      place: shown.map(({ place }) => placeNumbers.get(place) as number),
      step: shown.map(({ step }) => stepNumbers.get(step) as number),
      value: shown.map(({ value }) => Number(value.toPrecision(12))),
      z: shown.map(({ z }) => Number(z.toFixed(2))),
      confidence: shown.map((cell) => significance.confidenceOf(cell)),
    },
    ranked: [...(patterned ?? ranked).slice(0, MOST_TABLE_ROWS).keys()],
    patterns: patterned?.map(placePattern),
    omission: omissions.join(' ') || undefined,
  };
}

/** Scores the cube once more, to keep the cells that a page can hold. */
async function mostExtremeCells(source: CellLayerSource, scoredCount: number): Promise<Iterable<RankedCell>> {
  const { cube, scoring, significance } = source;
  const extremes = new Ranking(MOST_CELLS_SHOWN, 'most extreme', scoring.occupiedOnly);
  const { leastZ } = significance;
  // Where not all fit, the first to go are the places that are never occupied and never significant.
  const matters = ({ values, z }: ScoredPlace) => z.some((score, t) => values[t] !== 0 || Math.abs(score) >= leastZ);
  await visitScores(cube, scoring, extremes.placeOrder, (scored) => {
    if (scoredCount <= MOST_CELLS_SHOWN || matters(scored)) extremes.offer(scored);
  });
  return extremes.cells();
}

/** The places that have a pattern: hot before cold, then by how long it lasted and how steep its trend is. */
async function strongestFirst(histories: Iterable<PlaceHistory>): Promise<PlaceHistory[]> {
  const found: PlaceHistory[] = [];
  for (const history of histories) {
    if (history.pattern !== 'none') found.push(history);
    await yieldToEventLoop();
  }
  return found.sort((a, b) => b.hotSteps - a.hotSteps || b.coldSteps - a.coldSteps || b.trend.z - a.trend.z);
}

/** The places that hold points draw the city's shape, so a sample of them stays even where their cells do not. */
function occupiedPlaces({ places, sums }: Cube, shown: Set<number>): Set<number> {
  const seriesCount = sums.starts.length - 1;
  const stride = Math.ceil(seriesCount / MOST_PLACES_SHOWN);
  const occupied = new Set<number>();
  for (let series = 0; series < seriesCount; series++) {
    const place = places.placeOfSeries(series);
    if (series % stride === 0 || shown.has(place)) occupied.add(place);
  }
  return occupied;
}

function placePattern({ pattern, trend, hotSteps, coldSteps }: PlaceHistory): PlacePattern {
  return [pattern, Number(trend.z.toFixed(2)), hotSteps, coldSteps];
}

function withoutRepeats(cells: RankedCell[], { stepCount }: Cube): RankedCell[] {
  const byNumber = new Map(cells.map((cell) => [cell.place * stepCount + cell.step, cell]));
  return [...byNumber.values()];
}

function numbered(items: Iterable<number>): Map<number, number> {
  return new Map([...items].map((item, index) => [item, index]));
}

function firstOf<Item>(items: Iterable<Item>, most: number): Item[] {
  const first: Item[] = [];
  for (const item of items) {
    first.push(item);
    if (first.length === most) break;
  }
  return first;
}
