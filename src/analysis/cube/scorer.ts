// Getis-Ord Gi* for every cell of a cube, a place at a time, so that memory does not grow with the cube.

import type { Cube } from './cube.js';

/** How a task scores its cube. In space, a cell's block is always the 3×3 around it. */
export interface Scoring {
  /** Whether the block holds the next step, beside the previous and the current one. */
  nextStep: boolean;
  /** What W counts: the block's cells in the study area, or only those of them that hold a point. */
  counts: 'grid' | 'occupied';
  /** Whether only the cells that hold a point are wanted, so that empty places need not be visited. */
  occupiedOnly?: boolean;
}

/** One place at all steps. The object and its arrays are reused for the next place. */
export interface ScoredPlace {
  x: number;
  y: number;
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

/** Visits the places by x, then y. */
export function* scorePlaces(cube: Cube, scoring: Scoring, order: 'ascending' | 'descending'): Generator<ScoredPlace> {
  const scorer = new PlaceScorer(cube, scoring);
  const { sums } = cube;
  const box = scoring.occupiedOnly ? undefined : cube.box;
  const count = box ? cube.placeCount : sums.x.length;
  const rows = box ? box.maxY - box.minY + 1 : 0;
  for (let index = 0; index < count; index++) {
    const place = order === 'ascending' ? index : count - 1 - index;
    if (box) yield scorer.score(box.minX + Math.floor(place / rows), box.minY + (place % rows));
    else yield scorer.score(sums.x[place], sums.y[place]);
  }
}

/** The first index from `from` up to `to` whose value is at least `value`. */
function lowerBound(sorted: Int32Array, value: number, from: number, to: number): number {
  let [low, high] = [from, to];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

class PlaceScorer {
  readonly #place: ScoredPlace;
  /** Per step, with a zero before and after: the 3×3 sum, and how many of those cells count towards W. */
  readonly #sums: Float64Array;
  readonly #weights: Uint8Array;
  readonly #spreads: Float64Array;
  /** Where the occupied places of the columns x−1, x, x+1 and x+2 start. */
  readonly #columnStarts = new Int32Array(4);
  /** If the last place had no point near it, how many neighbours it had: a place like it scores the same. */
  #lastEmpty = -1;

  constructor(
    private readonly cube: Cube,
    private readonly scoring: Scoring,
  ) {
    const { stepCount } = cube;
    this.#place = {
      x: Number.NaN,
      y: 0,
      values: new Float64Array(stepCount),
      z: new Float64Array(stepCount),
      lowest: 0,
      highest: 0,
    };
    this.#sums = new Float64Array(stepCount + 2);
    this.#weights = new Uint8Array(stepCount + 2);
    this.#spreads = Float64Array.from({ length: 28 }, (_, weight) => spreadOf(weight, cube));
  }

  score(x: number, y: number): ScoredPlace {
    const { sums, box } = this.cube;
    const place = this.#place;
    const starts = this.#columnStarts;
    if (x !== place.x) for (let i = 0; i < 4; i++) starts[i] = lowerBound(sums.x, x - 1 + i, 0, sums.x.length);
    place.x = x;
    place.y = y;
    if (this.#lastEmpty < 0) this.#clear();

    let occupied = 0;
    for (let i = 0; i < 3; i++) {
      const end = starts[i + 1];
      for (let near = lowerBound(sums.y, y - 1, starts[i], end); near < end && sums.y[near] <= y + 1; near++) {
        this.#addPlace(near, i === 1 && sums.y[near] === y);
        occupied++;
      }
    }
    const neighbours = box
      ? (1 + +(x > box.minX) + +(x < box.maxX)) * (1 + +(y > box.minY) + +(y < box.maxY))
      : occupied;
    if (occupied > 0 || neighbours !== this.#lastEmpty) this.#scoreSteps(neighbours);
    this.#lastEmpty = occupied > 0 ? -1 : neighbours;
    return place;
  }

  #clear(): void {
    this.#place.values.fill(0);
    this.#sums.fill(0);
    this.#weights.fill(0);
  }

  #addPlace(near: number, isCentre: boolean): void {
    const { starts, steps, values } = this.cube.sums;
    const { firstStep } = this.cube;
    const [sums, weights, own] = [this.#sums, this.#weights, this.#place.values];
    for (let at = starts[near], end = starts[near + 1]; at < end; at++) {
      const step = steps[at] - firstStep;
      sums[step + 1] += values[at];
      weights[step + 1]++;
      if (isCentre) own[step] = values[at];
    }
  }

  #scoreSteps(neighbours: number): void {
    const { mean, stepCount } = this.cube;
    const [sums, weights, spreads, z] = [this.#sums, this.#weights, this.#spreads, this.#place.z];
    const next = this.scoring.nextStep ? 1 : 0;
    if (this.scoring.counts === 'grid') weights.fill(neighbours, 1, stepCount + 1);
    let lowest = Infinity;
    let highest = -Infinity;
    // A window of three steps slides along, so that each is loaded once.
    let [sumBefore, sumNow, weightBefore, weightNow] = [0, sums[1], 0, weights[1]];
    for (let step = 0; step < stepCount; step++) {
      const sumNext = sums[step + 2];
      const weightNext = weights[step + 2];
      const weight = weightBefore + weightNow + next * weightNext;
      const score = giStar(sumBefore + sumNow + next * sumNext, weight, mean, spreads[weight]);
      z[step] = score;
      if (score < lowest) lowest = score;
      if (score > highest) highest = score;
      sumBefore = sumNow;
      sumNow = sumNext;
      weightBefore = weightNow;
      weightNow = weightNext;
    }
    this.#place.lowest = lowest;
    this.#place.highest = highest;
  }
}
