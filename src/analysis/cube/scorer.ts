// Getis-Ord Gi* for every cell of a cube, a place at a time, so that memory does not grow with the cube.

import { Block } from '../places/places.js';
import type { Cube } from './cube.js';

/** How a task scores its cube. In space, the places say what a block is. */
export interface Scoring {
  /** Whether the block holds the next step, beside the previous and the current one. */
  nextStep: boolean;
  /** What W counts: the block's cells in the study area, or only those of them that hold a point. */
  counts: 'grid' | 'occupied';
  /** Whether only the cells that hold a point are wanted, so that empty places need not be visited. */
  occupiedOnly?: boolean;
}

export type PlaceOrder = 'ascending' | 'descending';

/** One place at all steps. The object and its arrays are reused for the next place. */
export interface ScoredPlace {
  place: number;
  values: Float64Array;
  z: Float64Array;
  /** The least and the greatest of `z`, by which most places can be passed over. */
  lowest: number;
  highest: number;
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

class PlaceScorer {
  readonly #scored: ScoredPlace;
  readonly #block: Block;
  /** Per step, with a zero before and after: the sum over the block's places, and how many of them count towards W. */
  readonly #stepSums: Float64Array;
  readonly #stepWeights: Int32Array;
  /** By W. */
  readonly #spreads: Float64Array;
  /** If the last block held no point, its size: another like it scores the same. */
  #lastEmptySize: number | undefined;

  constructor(
    private readonly cube: Cube,
    private readonly scoring: Scoring,
  ) {
    const { places, stepCount } = cube;
    this.#scored = {
      place: 0,
      values: new Float64Array(stepCount),
      z: new Float64Array(stepCount),
      lowest: 0,
      highest: 0,
    };
    this.#block = new Block(places);
    this.#stepSums = new Float64Array(stepCount + 2);
    this.#stepWeights = new Int32Array(stepCount + 2);
    this.#spreads = Float64Array.from({ length: 3 * places.largestBlock + 1 }, (_, weight) => spreadOf(weight, cube));
  }

  score(place: number): ScoredPlace {
    const block = this.#block;
    this.cube.places.findBlock(place, block);
    this.#scored.place = place;
    const isEmpty = block.seriesCount === 0;
    if (isEmpty && block.size === this.#lastEmptySize) return this.#scored;

    this.#lastEmptySize = isEmpty ? block.size : undefined;
    this.#sumBlock(block);
    this.#scoreSteps();
    return this.#scored;
  }

  #sumBlock(block: Block): void {
    const { firstStep, stepCount } = this.cube;
    const { starts, steps, values } = this.cube.sums;
    const sums = this.#stepSums.fill(0);
    const weights = this.#stepWeights;
    const ownValues = this.#scored.values.fill(0);
    const countsOccupied = this.scoring.counts === 'occupied';
    weights.fill(countsOccupied ? 0 : block.size, 1, stepCount + 1);
    for (let i = 0; i < block.seriesCount; i++) {
      const series = block.series[i];
      const isOwn = series === block.ownSeries;
      for (let at = starts[series], end = starts[series + 1]; at < end; at++) {
        const step = steps[at] - firstStep;
        sums[step + 1] += values[at];
        if (countsOccupied) weights[step + 1]++;
        if (isOwn) ownValues[step] = values[at];
      }
    }
  }

  #scoreSteps(): void {
    const { mean, stepCount } = this.cube;
    const sums = this.#stepSums;
    const weights = this.#stepWeights;
    const spreads = this.#spreads;
    const { z } = this.#scored;
    const next = this.scoring.nextStep ? 1 : 0;
    let lowest = Infinity;
    let highest = -Infinity;
    // A window of three steps slides along, so that each is loaded once.
    let sumBefore = 0;
    let sumNow = sums[1];
    let weightBefore = 0;
    let weightNow = weights[1];
    for (let step = 0; step < stepCount; step++) {
      const sumNext = sums[step + 2];
      const weightNext = weights[step + 2];
      const sum = sumBefore + sumNow + next * sumNext;
      const weight = weightBefore + weightNow + next * weightNext;
      const score = giStar(sum, weight, mean, spreads[weight]);
      z[step] = score;
      if (score < lowest) lowest = score;
      if (score > highest) highest = score;
      sumBefore = sumNow;
      sumNow = sumNext;
      weightBefore = weightNow;
      weightNow = weightNext;
    }
    this.#scored.lowest = lowest;
    this.#scored.highest = highest;
  }
}
