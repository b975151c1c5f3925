// Getis-Ord Gi* for every cell of a cube, a place at a time, so that memory does not grow with the cube.

import { Block } from '../places/places.js';
import type { BlockScores } from '../statistics/significance.js';
import type { Cube } from './cube.js';
import type { TimeWindow } from './time-window.js';
import { sumOverWindow } from './time-window.js';

/** How a task scores its cube. In space, the places say what a block is. */
export interface Scoring {
  window: TimeWindow;
  /** What W counts: the block's cells in the study area, or only those of them that hold a point. */
  counts: 'grid' | 'occupied';
  /** Whether only the cells that hold a point are wanted, so that empty places need not be visited. */
  occupiedOnly?: boolean;
}

export type PlaceOrder = 'ascending' | 'descending';

/** One place at all steps. The object and its arrays are reused for the next place. */
export interface ScoredPlace extends BlockScores {
  place: number;
  values: Float64Array;
  /** The sum over the block's places, each step by itself. */
  stepSums: Float64Array;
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

export function* scorePlaces(cube: Cube, scoring: Scoring, order: PlaceOrder): Generator<ScoredPlace> {
  const scorer = new PlaceScorer(cube, scoring);
  const { places, sums } = cube;
  const count = scoring.occupiedOnly ? sums.starts.length - 1 : places.count;
  for (let visited = 0; visited < count; visited++) {
    const index = order === 'ascending' ? visited : count - 1 - visited;
    yield scorer.score(scoring.occupiedOnly ? places.placeOfSeries(index) : index);
  }
}

/** W at each step, and the denominator that goes with it. */
interface Weighting {
  weights: Float64Array;
  spreads: Float64Array;
}

class PlaceScorer {
  readonly #scored: ScoredPlace;
  readonly #block: Block;
  /** By the number of places in a block, which is all that W depends on unless it counts occupied cells. */
  readonly #weightings = new Map<number, Weighting>();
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
    };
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
    sumOverWindow(scored.stepSums, this.scoring.window, scored.sums);
    this.#scoreSteps(this.scoring.counts === 'grid' ? this.#gridWeighting(block) : this.#occupiedWeighting(block));
    return scored;
  }

  #sumPlaces(block: Block): void {
    const { firstStep } = this.cube;
    const { starts, steps, values } = this.cube.sums;
    const stepSums = this.#scored.stepSums.fill(0);
    const ownValues = this.#scored.values.fill(0);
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
    const occupied = new Float64Array(stepCount);
    for (let i = 0; i < block.seriesCount; i++) {
      const series = block.series[i];
      for (let at = starts[series]; at < starts[series + 1]; at++) occupied[steps[at] - firstStep]++;
    }
    return this.#weightingOf(occupied);
  }

  #weightingOf(cellsPerStep: Float64Array): Weighting {
    const weights = new Float64Array(cellsPerStep.length);
    sumOverWindow(cellsPerStep, this.scoring.window, weights);
    return { weights, spreads: weights.map((weight) => spreadOf(weight, this.cube)) };
  }

  #scoreSteps({ weights, spreads }: Weighting): void {
    const { mean } = this.cube;
    const scored = this.#scored;
    const { sums, z } = scored;
    let lowest = Infinity;
    let highest = -Infinity;
    for (let step = 0; step < z.length; step++) {
      const score = giStar(sums[step], weights[step], mean, spreads[step]);
      z[step] = score;
      if (score < lowest) lowest = score;
      if (score > highest) highest = score;
    }
    scored.weights = weights;
    scored.lowest = lowest;
    scored.highest = highest;
  }
}
