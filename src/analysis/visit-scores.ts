// Which cells of a cube get scored. A stray date stretches a cube by years, and wide bounds by continents, in which no
// block holds a point. Such blocks all score alike, so they are passed over unless somebody wants that score.

import { checkpoint, isCheckpointDue, type OnProgress } from '../base/checkpoint.js';
import type { Span, TimeWindow } from './cube/blocks.js';
import type { Cube } from './cube/cube.js';
import { Block } from './cube/places.js';
import { giStar, PlaceScores, type Scoring, spreadOf } from './gi-star.js';
import type { ScoreRange } from './statistics/significance.js';

/** A shorter gap is not worth passing over. */
const FEWEST_QUIET_STEPS = 256;

export interface Visitor {
  /** Of the places. */
  order: 'ascending' | 'descending';
  /** Whether the places that hold no point are left out. */
  occupiedOnly?: boolean;
  /** Is asked about the scores that a place has at the steps where its block is empty. */
  wantsAnyOf(range: ScoreRange, block: Block): boolean;
  /** The scores are overwritten for the next place. */
  visit(scores: PlaceScores): void;
}

export async function visitScores(
  cube: Cube,
  scoring: Scoring,
  visitor: Visitor,
  onProgress?: OnProgress,
): Promise<void> {
  const { places, sums } = cube;
  const { order, occupiedOnly } = visitor;
  const scores = new PlaceScores(cube, scoring);
  const block = new Block(places);
  const { all, busy } = spansOf(cube, scoring.window);
  const count = occupiedOnly ? sums.starts.length - 1 : places.count;

  for (let visited = 0; visited < count; visited++) {
    const index = order === 'ascending' ? visited : count - 1 - visited;
    const place = occupiedOnly ? places.placeOfSeries(index) : index;
    places.findBlock(place, block);
    const wantsEmpty = visitor.wantsAnyOf(emptyRange(cube, scoring.window, block), block);
    if (wantsEmpty || block.seriesCount > 0) {
      scores.score(place, block, wantsEmpty ? all : busy);
      visitor.visit(scores);
    } else {
      visited += places.emptyAlike?.(place, order === 'ascending' ? 1 : -1) ?? 0;
    }
    if (!isCheckpointDue()) continue;
    onProgress?.(visited / count);
    await checkpoint();
  }
}

/** The scores that a place has where its block is empty. They go by W alone, which is least at the cube's ends. */
export function emptyRange(cube: Cube, window: TimeWindow, { size }: Block): ScoreRange {
  const { stepCount } = cube;
  const shortest = Math.min(stepCount, 1 + Math.min(window.before, window.after));
  const longest = Math.min(stepCount, 1 + window.before + window.after);
  const scoreOf = (weight: number) => giStar(0, weight, cube.mean, spreadOf(weight, cube));
  const atEnd = scoreOf(size * shortest);
  // A block that is the whole cube is never empty.
  const inside = scoreOf(Math.min(size * longest, cube.cellCount - 1));
  return { lowest: Math.min(atEnd, inside), highest: Math.max(atEnd, inside) };
}

/** All steps of a cube, in order, and those spans of them that are not long gaps in which every block is empty. */
export function spansOf(
  { sums, firstStep, stepCount }: Cube,
  { before, after }: TimeWindow,
): Record<'all' | 'busy', Span[]> {
  const whole = [{ first: 0, end: stepCount }];
  if (stepCount <= FEWEST_QUIET_STEPS) return { all: whole, busy: whole };
  const occupied = new Uint8Array(stepCount);
  for (let cell = 0; cell < sums.steps.length; cell++) occupied[sums.steps[cell] - firstStep] = 1;

  const busy: Span[] = [];
  for (let step = occupied.indexOf(1); step >= 0; step = occupied.indexOf(1, step + 1)) {
    const first = step - after < FEWEST_QUIET_STEPS ? 0 : step - after;
    const end = stepCount - (step + before + 1) < FEWEST_QUIET_STEPS ? stepCount : step + before + 1;
    const previous = busy.at(-1);
    if (previous && first - previous.end < FEWEST_QUIET_STEPS) previous.end = end;
    else busy.push({ first, end });
  }
  const edges = [...new Set([0, ...busy.flatMap(({ first, end }) => [first, end]), stepCount])];
  const all = edges.slice(1).map((end, index) => ({ first: edges[index], end }));
  return { all, busy };
}
