// A scored cube as the page takes it.

import type { Cube } from '../../analysis/cube/cube.js';
import type { Period } from '../../analysis/cube/period.js';
import { NO_SERIES, type Places } from '../../analysis/cube/places.js';
import type { Scoring } from '../../analysis/gi-star.js';
import type { PlaceHistory } from '../../analysis/histories.js';
import { type RankedCell, Ranking } from '../../analysis/ranking.js';
import { largestSizeIn, type ScoreRange, type Significance } from '../../analysis/statistics/significance.js';
import { visitScores } from '../../analysis/visit-scores.js';
import { checkpoint } from '../../base/checkpoint.js';
import { counted, grouped, rounded } from '../../base/phrases.js';
import { cellNoun } from '../../study/checks.js';
import { directionOf } from '../../study/shares.js';
import { HOT_CONFIDENCE, type Tested } from '../../study/significance.js';
import type { Study } from '../../study/study.js';
import { type Cells, durationOf, type MapContent, type PlacePattern, type StepLength } from './data.js';
import {
  emptyZones,
  extentOf,
  MOST_PLACES_SAMPLED,
  mostPlacesOf,
  numbered,
  occupiedPlaces,
  placeShapes,
} from './shapes.js';
import { viewOf } from './view.js';
import { amountInWords, countedIn, placeName, readableSteps, shortName, stepLengthOf, whereIs } from './words.js';

const MOST_CELLS_NAMED = 3000;
const MOST_BLOCK_MEMBERS = 1_500_000;
/** The view holds at least this many of the table's places. */
const ROWS_IN_VIEW = 3;

/** Places are coloured at the confidence by which the closing lines count them. */
export function studyMap(
  title: string,
  study: Study,
  { scoring, significance, method }: Tested,
  rows: Pick<CellSource, 'ranked' | 'coldFirst' | 'histories'>,
): Promise<MapContent> {
  const verdicts = {
    significance: significance.from(HOT_CONFIDENCE),
    method: `${HOT_CONFIDENCE}% confidence by ${method}`,
  };
  return cellMap(title, { ...study, ...rows, ...verdicts, scoring, counted: countedIn(study) });
}

export async function cellMap(title: string, source: CellSource): Promise<MapContent> {
  const { cube, significance } = source;
  const { places } = cube;
  const stepLength = stepLengthOf(source.period);
  const histories = source.histories && (await strongestFirst(source.histories));
  const patterned = histories?.slice(0, Math.min(MOST_PLACES_SAMPLED, mostPlacesOf(places)));
  const { rows, cells } = await chooseCells(source);

  // The page numbers its own places and steps, and expects the table's places first.
  const occupied = occupiedPlaces(cube);
  const scored = [...(patterned ?? []), ...cells].map(({ place }) => place);
  const shownPlaces = [...new Set([...scored, ...occupied, ...emptyZones(places)])].slice(0, mostPlacesOf(places));
  const placeNumbers = numbered(shownPlaces);
  const numberOf = (cell: RankedCell) => placeNumbers.get(cell.place) as number;
  // In this order the columns compress best.
  const shown = cells.filter(({ place }) => placeNumbers.has(place));
  shown.sort((a, b) => numberOf(a) - numberOf(b) || a.step - b.step);
  const steps = [...new Set(shown.map(({ step }) => step))].sort((a, b) => a - b);
  const stepNames = readableSteps(steps.map(source.stepName), source.period);

  const notes: string[] = [];
  const isCut = shown.length < scoredCountOf(source);
  if (isCut) {
    const things = `${cellNoun(cube)}s`;
    notes.push(
      `Showing ${grouped(shown.length)} of ${grouped(scoredCountOf(source))} ${things}: empty ground and the ${things} nearest to average are left out.`,
    );
  }
  if (patterned && patterned.length !== histories?.length) {
    notes.push(`Showing the ${grouped(patterned.length)} strongest patterns.`);
  }

  const leastZ = significance?.leastZ;
  const rowCells = rows.map(({ place, step }) => shown.findIndex((cell) => cell.place === place && cell.step === step));
  return {
    title,
    headline: histories
      ? patternHeadline(places, histories, stepLength)
      : scoreHeadline(source, rows[0], stepNames[steps.indexOf(rows[0]?.step)]),
    counted: source.counted,
    notes,
    view: viewOf(extentOf(places, occupied), extentOf(places, shownPlaces.slice(0, ROWS_IN_VIEW))),
    layer: {
      kind: 'cells',
      valueName: source.valueName,
      method: source.method,
      threshold: Number.isFinite(leastZ) ? leastZ : undefined,
      mean: cube.mean,
      isCut,
      steps: stepNames,
      stepLength,
      places: await placeShapes(places, shownPlaces),
      occupied: shownPlaces.map((place) => Number(places.seriesOf(place) !== NO_SERIES)),
      names: namesOf(places, shownPlaces),
      blocks: blocksOf(places, placeNumbers),
      cells: columnsOf(shown, source, placeNumbers, numbered(steps)),
      ranked: patterned ? [...patterned.slice(0, MOST_TABLE_ROWS).keys()] : rowCells,
      patterns: patterned?.map(placePattern),
    },
  };
}

function columnsOf(
  cells: RankedCell[],
  { significance }: CellSource,
  placeNumbers: Map<number, number>,
  stepNumbers: Map<number, number>,
): Cells {
  return {
    place: cells.map(({ place }) => placeNumbers.get(place) as number),
    step: cells.map(({ step }) => stepNumbers.get(step) as number),
    value: cells.map(({ value }) => shortened(value)),
    z: cells.map(({ z }) => Number(z.toFixed(2))),
    sum: cells.map(({ sum }) => shortened(sum)),
    weight: cells.map(({ weight }) => weight),
    confidence: significance && cells.map((cell) => significance.confidenceOf(cell)),
  };
}

/** Whole, or to three digits: more would be most of the page's size. */
function shortened(value: number): number {
  return Math.abs(value) < 100 ? Number(value.toPrecision(3)) : Math.round(value);
}

/** Looking for a town takes time, so of a large grid only the most telling cells get a name. */
function namesOf(places: Places, shown: number[]): string[] {
  const named = places.kind === 'zone' ? shown : shown.slice(0, MOST_CELLS_NAMED);
  return named.map((place, rank) => (rank < MOST_TABLE_ROWS ? placeName(places, place) : shortName(places, place)));
}

function blocksOf(places: Places, placeNumbers: Map<number, number>): number[][] {
  const blocks: number[][] = [];
  let room = MOST_BLOCK_MEMBERS;
  for (const place of placeNumbers.keys()) {
    const members = places.placesInBlock(place);
    room -= members.length;
    if (room < 0) break;
    if (places.kind === 'zone') blocks.push(members.flatMap((member) => placeNumbers.get(member) ?? []));
    else blocks.push(offsetsOf(places, place, members));
  }
  return blocks;
}

function offsetsOf(places: Places, place: number, members: number[]): number[] {
  const [x, y] = places.keyOf(place) as number[];
  const offsets: number[] = [];
  for (const member of members) {
    const [memberX, memberY] = places.keyOf(member) as number[];
    offsets.push(memberX - x, memberY - y);
  }
  return offsets;
}

function placePattern({ pattern, trend, hotSteps, coldSteps }: PlaceHistory): PlacePattern {
  return [pattern, directionOf(trend), hotSteps, coldSteps];
}

// Which cells and places of a scored cube a page has room for.

const MOST_CELLS_SHOWN = 150_000;
const MOST_TABLE_ROWS = 200;

interface CellSource {
  cube: Cube;
  scoring: Scoring;
  /** Whether only the cells that hold a point are scored. */
  occupiedOnly?: boolean;
  valueName: string;
  method: string;
  counted: string;
  period?: Period;
  /** Missing where the scores are not fit to be tested. */
  significance?: Significance;
  stepName(step: number): string;
  /** The result's cells. The table starts with their places or, if there are histories, lists those with a pattern. */
  ranked: Iterable<RankedCell>;
  coldFirst?: boolean;
  histories?: Iterable<PlaceHistory>;
}

function scoredCountOf({ cube, occupiedOnly }: CellSource): number {
  return occupiedOnly ? cube.sums.values.length : cube.cellCount;
}

/** Scores the cube once more, for the most extreme cells and for the table's: each place at its best step. */
async function chooseCells(source: CellSource): Promise<{ rows: RankedCell[]; cells: RankedCell[] }> {
  const { cube, scoring, significance, coldFirst, occupiedOnly } = source;
  const extremes = new Ranking(MOST_CELLS_SHOWN, 'most extreme', occupiedOnly);
  const allFit = scoredCountOf(source) <= MOST_CELLS_SHOWN;
  const leastZ = significance?.leastZ ?? 0;
  // Where not all fit, the first to go are the places that are never occupied and never significant.
  const fits = (range: ScoreRange) => allFit || largestSizeIn(range) >= leastZ;
  await visitScores(cube, scoring, {
    order: extremes.order,
    occupiedOnly,
    wantsAnyOf: (range, block) => extremes.wantsAnyOf(range) && (block.seriesCount > 0 || fits(range)),
    visit(scores) {
      if (extremes.wantsAnyOf(scores) && (fits(scores) || scores.values.some(Boolean))) extremes.visit(scores);
    },
  });

  const extreme = [...(await extremes.finish())];
  const bestFirst = extreme.toSorted((a, b) => (coldFirst ? a.z - b.z : b.z - a.z));
  // Where no score is beyond chance, the highest are often those of empty cells.
  const hasNone = !coldFirst && significance && !bestFirst.some((cell) => significance.confidenceOf(cell) > 0);
  const busiestFirst = () => bestFirst.filter(({ value }) => value > 0).sort((a, b) => b.value - a.value);
  const rows = source.histories ? [] : firstOfEachPlace(hasNone ? [busiestFirst()] : [source.ranked, bestFirst]);
  const byNumber = new Map([...rows, ...extreme].map((cell) => [cell.place * cube.stepCount + cell.step, cell]));
  return { rows, cells: [...byNumber.values()] };
}

function firstOfEachPlace(lists: Iterable<RankedCell>[]): RankedCell[] {
  const first = new Map<number, RankedCell>();
  for (const list of lists) {
    for (const cell of list) {
      if (first.size === MOST_TABLE_ROWS) break;
      if (!first.has(cell.place)) first.set(cell.place, cell);
    }
  }
  return [...first.values()];
}

/** The places that have a pattern or a trend: hot, then with a trend alone, then cold. Among those, by how long it lasted and how steep the trend is. */
async function strongestFirst(histories: Iterable<PlaceHistory>): Promise<PlaceHistory[]> {
  const found: PlaceHistory[] = [];
  for (const history of histories) {
    if (history.pattern !== 'none' || directionOf(history.trend) !== 'steady') found.push(history);
    await checkpoint();
  }
  const groupOf = ({ pattern }: PlaceHistory) => (pattern.endsWith('hot') ? 0 : pattern === 'none' ? 1 : 2);
  const lastingOf = ({ pattern, hotSteps, coldSteps }: PlaceHistory) =>
    pattern === 'none' ? 0 : Math.max(hotSteps, coldSteps);
  return found.sort(
    (a, b) => groupOf(a) - groupOf(b) || lastingOf(b) - lastingOf(a) || Math.abs(b.trend.z) - Math.abs(a.trend.z),
  );
}

// What a scored cube comes to, in a sentence.

function scoreHeadline(source: CellSource, best: RankedCell | undefined, stepName: string): string {
  const { cube, significance, coldFirst, valueName } = source;
  const heat = coldFirst ? 'cold' : 'hot';
  if (!best) return `No place is ${heat}.`;
  const where = `${whereIs(cube.places, best.place)}${stepName && ` (${stepName})`}`;
  if (!significance) return `The highest score is ${where}.`;
  const amount = amountInWords(best.value, valueName);
  if (significance.confidenceOf(best) * (coldFirst ? -1 : 1) <= 0) {
    if (coldFirst) return `No place is cold beyond chance. The lowest score is ${where}.`;
    return `No place and its neighbours are hot beyond chance. The list has the busiest instead, first ${where}, with ${amount}.`;
  }
  const extreme = coldFirst ? 'coldest' : 'hottest';
  const steps = best.weight / cube.places.placesInBlock(best.place).length;
  const around = `Together with its neighbours${steps > 1 ? `, over ${durationOf(steps, stepLengthOf(source.period))}` : ''}`;
  const block = `${rounded(best.sum)}, where ${rounded(cube.mean * best.weight)} would be average`;
  return `The ${extreme} spot is ${where}, with ${amount}. ${around}, it has ${block}.`;
}

function patternHeadline(places: Places, strongestFirst: PlaceHistory[], stepLength: StepLength): string {
  const hot = strongestFirst.filter(({ pattern }) => pattern.endsWith('hot'));
  const lasting = hot[0]
    ? `${counted(hot.length, 'place')} ${hot.length === 1 ? 'has' : 'have'} a hot pattern, which lasted longest ${whereIs(places, hot[0].place)} (${durationOf(hot[0].hotSteps, stepLength)})`
    : 'No place has a hot pattern';
  const trends = (['rising', 'falling'] as const).map((direction) => {
    const moving = strongestFirst.filter(({ trend }) => directionOf(trend) === direction);
    const [clearest] = moving.sort((a, b) => Math.abs(b.trend.z) - Math.abs(a.trend.z));
    return clearest
      ? `${direction} in ${counted(moving.length, 'place')}, most clearly ${whereIs(places, clearest.place)}`
      : `${direction} nowhere`;
  });
  return `${lasting}. Numbers are ${trends.join(', and ')}.`;
}
