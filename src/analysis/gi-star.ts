// The Getis-Ord Gi* statistic (Ord and Getis, Geographical Analysis 27(4), 1995), with weights of 0 and 1.
//
// A cell's block is its own place and that place's neighbours, over a window of steps. Of a block of W cells whose
// values add up to Σ, in a cube of n cells with mean X̄ and standard deviation S:
//
//     z = (Σ − X̄·W) / (S · √((n·W − W²) / (n − 1)))

import { type Span, stepsInWindow, sumOverWindow, type TimeWindow } from './cube/blocks.js';
import type { Cube } from './cube/cube.js';
import { type Block, NO_SERIES } from './cube/places.js';
import type { BlockScores } from './statistics/significance.js';

export function giStar(sum: number, weight: number, mean: number, spread: number): number {
  return (sum - mean * weight) / spread;
}

/** The denominator. A block that is the whole cube cannot differ from it, and scores 0. */
export function spreadOf(weight: number, { cellCount, deviation }: Pick<Cube, 'cellCount' | 'deviation'>): number {
  if (weight >= cellCount || weight === 0) return Infinity;
  return deviation * Math.sqrt((cellCount * weight - weight * weight) / (cellCount - 1));
}

/** How a task scores its cube. In space, the places say what a block is. */
export interface Scoring {
  window: TimeWindow;
  /** What W counts: the block's cells in the study area, or only those of them that hold a point. */
  counts: 'grid' | 'occupied';
}

/** The cells of one place at a time, so that memory does not grow with the cube. Each array has an entry per step. */
export class PlaceScores implements BlockScores {
  place = 0;
  /** The steps that were scored. */
  spans: Span[] = [];
  /** The place's own values, and those of its whole block. */
  readonly values: Float64Array;
  readonly stepSums: Float64Array;
  /** Σ, W and z. */
  readonly sums: Float64Array;
  readonly weights: Float64Array;
  readonly z: Float64Array;
  lowest = 0;
  highest = 0;

  constructor(
    private readonly cube: Cube,
    private readonly scoring: Scoring,
  ) {
    const perStep = () => new Float64Array(cube.stepCount);
    this.values = perStep();
    this.stepSums = perStep();
    this.sums = perStep();
    this.weights = perStep();
    this.z = perStep();
  }

  /** The spans have to hold every step whose window has a point. */
  score(place: number, block: Block, spans: Span[]): void {
    this.place = place;
    this.spans = spans;
    this.#sumPlaces(block);
    for (const span of spans) sumOverWindow(this.stepSums, this.scoring.window, span, this.sums);
    if (this.scoring.counts === 'grid') this.#countCells(block);
    else this.#countOccupiedCells(block);

    this.lowest = Infinity;
    this.highest = -Infinity;
    for (const span of spans) this.#scoreSteps(span);
  }

  #scoreSteps({ first, end }: Span): void {
    const { cube, sums, weights, z } = this;
    const { mean } = cube;
    let { lowest, highest } = this;
    for (let step = first; step < end; ) {
      // Steps in a row that have the same W.
      const weight = weights[step];
      const spread = spreadOf(weight, cube);
      for (; step < end && weights[step] === weight; step++) {
        const score = giStar(sums[step], weight, mean, spread);
        z[step] = score;
        if (score < lowest) lowest = score;
        if (score > highest) highest = score;
      }
    }
    this.lowest = lowest;
    this.highest = highest;
  }

  #sumPlaces(block: Block): void {
    for (const { first, end } of this.spans) {
      this.values.fill(0, first, end);
      this.stepSums.fill(0, first, end);
    }
    for (let member = 0; member < block.seriesCount; member++) this.#addSeries(block.series[member], this.stepSums);
    if (block.ownSeries !== NO_SERIES) this.#addSeries(block.ownSeries, this.values);
  }

  #addSeries(series: number, totals: Float64Array): void {
    const { starts, steps, values } = this.cube.sums;
    // These fit 32 bits, and saying so keeps the loop in integers.
    const firstStep = this.cube.firstStep | 0;
    const end = starts[series + 1] | 0;
    for (let cell = starts[series] | 0; cell < end; cell++) totals[steps[cell] - firstStep] += values[cell];
  }

  #countCells({ size }: Block): void {
    const { stepCount } = this.cube;
    const { window } = this.scoring;
    for (const { first, end } of this.spans) this.weights.fill(size * (window.before + 1 + window.after), first, end);
    // The window is cut short at both ends of the period.
    const weighAt = (step: number) => {
      this.weights[step] = size * stepsInWindow(window, step, stepCount);
    };
    for (let step = 0; step < Math.min(window.before, stepCount); step++) weighAt(step);
    for (let step = Math.max(stepCount - window.after, 0); step < stepCount; step++) weighAt(step);
  }

  #countOccupiedCells(block: Block): void {
    const { firstStep, stepCount, sums: cells } = this.cube;
    const occupied = new Float64Array(stepCount);
    for (const series of block.series.subarray(0, block.seriesCount)) {
      for (let cell = cells.starts[series]; cell < cells.starts[series + 1]; cell++)
        occupied[cells.steps[cell] - firstStep]++;
    }
    for (const span of this.spans) sumOverWindow(occupied, this.scoring.window, span, this.weights);
  }
}
