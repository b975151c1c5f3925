// Getis-Ord Gi* for every cell of a cube, a place at a time, so that memory does not grow with the cube.

import { sumOverWindow, type TimeWindow } from './cube/blocks.js';
import type { Cube } from './cube/cube.js';
import { Block } from './cube/places.js';
import { type Span, spansOf } from './cube/spans.js';
import type { BlockScores } from './statistics/significance.js';

/** How a task scores its cube. In space, the places say what a block is. */
export interface Scoring {
  window: TimeWindow;
  /** What W counts: the block's cells in the study area, or only those of them that hold a point. */
  counts: 'grid' | 'occupied';
  /** Whether only the cells that hold a point are wanted, so that empty places need not be visited. */
  occupiedOnly?: boolean;
}

export type PlaceOrder = 'ascending' | 'descending';

/** One place at some steps. Its arrays are parts of the place's. */
export interface ScoredSpan extends Span, BlockScores {}

/** One place at all steps. The object and its arrays are reused for the next place. */
export interface ScoredPlace extends BlockScores {
  place: number;
  values: Float64Array;
  /** The sum over the block's places, each step by itself. */
  stepSums: Float64Array;
  /** The same scores in parts, so that those which cannot matter can be passed over. */
  spans: ScoredSpan[];
}

/** The denominator of Gi* for a block of `weight` cells. */
export function spreadOf(weight: number, { cellCount, deviation }: Pick<Cube, 'cellCount' | 'deviation'>): number {
  // A block that is the whole cube cannot differ from it, and scores 0.
  if (weight >= cellCount || weight === 0) return Infinity;
  return deviation * Math.sqrt((cellCount * weight - weight * weight) / (cellCount - 1));
}

export function giStar(sum: number, weight: number, mean: number, spread: number): number {
  return (sum - mean * weight) / spread;
}

/** Once an empty place is not wanted, those like it that follow are passed over: a wide box holds little else. */
export function* scorePlaces(
  cube: Cube,
  scoring: Scoring,
  order: PlaceOrder,
  isWanted?: (scored: ScoredPlace) => boolean,
): Generator<ScoredPlace> {
  const scorer = new PlaceScorer(cube, scoring);
  const { places, sums } = cube;
  const count = scoring.occupiedOnly ? sums.starts.length - 1 : places.count;
  for (let visited = 0; visited < count; visited++) {
    const index = order === 'ascending' ? visited : count - 1 - visited;
    const scored = scorer.score(scoring.occupiedOnly ? places.placeOfSeries(index) : index);
    yield scored;
    if (!scorer.wasEmpty || !isWanted || isWanted(scored)) continue;
    visited += places.emptyAlike?.(scored.place, order === 'ascending' ? 1 : -1) ?? 0;
  }
}

/** W at each step, and room for the scores that go with it. Those of quiet spans are the same at every place. */
interface Weighting {
  weights: Float64Array;
  z: Float64Array;
  spans: WeightedSpan[];
}

interface WeightedSpan extends ScoredSpan {
  /** The denominator at each step, unless the span is quiet. */
  spreads: Float64Array;
}

/** The parts of a place's arrays that lie in a span that is not quiet. */
type BusySpan = Pick<ScoredPlace, 'values' | 'stepSums' | 'sums'>;

class PlaceScorer {
  readonly #scored: ScoredPlace;
  readonly #block: Block;
  readonly #spans: Span[];
  readonly #busySpans: BusySpan[];
  /** By the number of places in a block, which is all that W depends on unless it counts occupied cells. */
  readonly #weightings = new Map<number, Weighting>();
  /** Where W counts occupied cells, it differs at every place, and this one is filled anew. */
  #occupied: { cellsPerStep: Float64Array; weighting: Weighting } | undefined;
  /** If the last block held no point, its size: another like it scores the same. */
  #lastEmptySize: number | undefined;

  constructor(
    private readonly cube: Cube,
    private readonly scoring: Scoring,
  ) {
    const perStep = () => new Float64Array(cube.stepCount);
    this.#block = new Block(cube.places);
    this.#scored = {
      place: 0,
      values: perStep(),
      stepSums: perStep(),
      sums: perStep(),
      weights: perStep(),
      z: perStep(),
      lowest: 0,
      highest: 0,
      spans: [],
    };
    this.#spans = spansOf(cube, scoring.window);
    const { values, stepSums, sums } = this.#scored;
    this.#busySpans = this.#spans
      .filter(({ isQuiet }) => !isQuiet)
      .map(({ first, end }) => ({
        values: values.subarray(first, end),
        stepSums: stepSums.subarray(first, end),
        sums: sums.subarray(first, end),
      }));
  }

  get wasEmpty(): boolean {
    return this.#lastEmptySize !== undefined;
  }

  score(place: number): ScoredPlace {
    const block = this.#block;
    const scored = this.#scored;
    this.cube.places.findBlock(place, block);
    scored.place = place;
    const isEmpty = block.seriesCount === 0;
    if (isEmpty && block.size === this.#lastEmptySize) return scored;

    this.#lastEmptySize = isEmpty ? block.size : undefined;
    this.#sumPlaces(block);
    for (const { stepSums, sums } of this.#busySpans) sumOverWindow(stepSums, this.scoring.window, sums);
    this.#scoreSteps(this.scoring.counts === 'grid' ? this.#gridWeighting(block) : this.#occupiedWeighting(block));
    return scored;
  }

  #sumPlaces(block: Block): void {
    const { firstStep } = this.cube;
    const { starts, steps, values } = this.cube.sums;
    const { stepSums, values: ownValues } = this.#scored;
    for (const span of this.#busySpans) {
      span.stepSums.fill(0);
      span.values.fill(0);
    }
    for (let i = 0; i < block.seriesCount; i++) {
      const series = block.series[i];
      const isOwn = series === block.ownSeries;
      for (let at = starts[series], end = starts[series + 1]; at < end; at++) {
        const step = steps[at] - firstStep;
        stepSums[step] += values[at];
        if (isOwn) ownValues[step] = values[at];
      }
    }
  }

  #gridWeighting({ size }: Block): Weighting {
    let weighting = this.#weightings.get(size);
    if (!weighting) {
      weighting = this.#weightingOf(new Float64Array(this.cube.stepCount).fill(size));
      this.#weightings.set(size, weighting);
    }
    return weighting;
  }

  #occupiedWeighting(block: Block): Weighting {
    const { firstStep, stepCount } = this.cube;
    const { starts, steps } = this.cube.sums;
    this.#occupied ??= {
      cellsPerStep: new Float64Array(stepCount),
      weighting: this.#weightingOf(new Float64Array(stepCount)),
    };
    const { cellsPerStep, weighting } = this.#occupied;
    cellsPerStep.fill(0);
    for (let i = 0; i < block.seriesCount; i++) {
      const series = block.series[i];
      for (let at = starts[series], end = starts[series + 1]; at < end; at++) cellsPerStep[steps[at] - firstStep]++;
    }
    sumOverWindow(cellsPerStep, this.scoring.window, weighting.weights);
    for (const span of weighting.spans) findSpreads(span, this.cube);
    return weighting;
  }

  #weightingOf(cellsPerStep: Float64Array): Weighting {
    const weights = new Float64Array(cellsPerStep.length);
    sumOverWindow(cellsPerStep, this.scoring.window, weights);
    const z = new Float64Array(weights.length);
    return { weights, z, spans: this.#spans.map((span) => this.#weighted(span, weights, z)) };
  }

  #weighted({ first, end, isQuiet }: Span, allWeights: Float64Array, allZ: Float64Array): WeightedSpan {
    const weights = allWeights.subarray(first, end);
    const spreads = new Float64Array(weights.length);
    const sums = this.#scored.sums.subarray(first, end);
    const span = { first, end, isQuiet, weights, spreads, sums, z: allZ.subarray(first, end), lowest: 0, highest: 0 };
    findSpreads(span, this.cube);
    if (isQuiet) {
      scoreSpan(span, this.cube.mean);
      span.spreads = new Float64Array(0);
    }
    return span;
  }

  #scoreSteps({ weights, z, spans }: Weighting): void {
    const scored = this.#scored;
    let lowest = Infinity;
    let highest = -Infinity;
    for (const span of spans) {
      if (!span.isQuiet) scoreSpan(span, this.cube.mean);
      if (span.lowest < lowest) lowest = span.lowest;
      if (span.highest > highest) highest = span.highest;
    }
    scored.weights = weights;
    scored.z = z;
    scored.spans = spans;
    scored.lowest = lowest;
    scored.highest = highest;
  }
}

function findSpreads({ weights, spreads }: WeightedSpan, cube: Cube): void {
  for (let step = 0; step < spreads.length; step++) spreads[step] = spreadOf(weights[step], cube);
}

function scoreSpan(span: WeightedSpan, mean: number): void {
  const { sums, weights, spreads, z } = span;
  let lowest = Infinity;
  let highest = -Infinity;
  for (let step = 0; step < z.length; step++) {
    const score = giStar(sums[step], weights[step], mean, spreads[step]);
    z[step] = score;
    if (score < lowest) lowest = score;
    if (score > highest) highest = score;
  }
  span.lowest = lowest;
  span.highest = highest;
}
