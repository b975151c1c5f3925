// How many cases above the expected μ it takes to reach a score. That excess is close to a straight line in √μ, so a
// line just below it rules out nearly every cylinder without a logarithm.

import { FEWEST_CASES, scanScore } from './cases.js';

const POINTS_PER_OCTAVE = 48;
/** Room for the rounding of single precision, and for the curve between two points. */
const SAFETY = 0.997;

/** The excess that reaches the score is at least `slope · √μ + offset`. */
interface ExcessLine {
  slope: number;
  offset: number;
}

export class ExcessBounds {
  /** At values of μ that grow by equal factors from 1/C, the least that there can be, to C/2. It never falls. */
  readonly #excesses: Float64Array;
  /** √μ at the same values. */
  readonly #roots: Float64Array;

  constructor(
    score: number,
    private readonly total: number,
  ) {
    const count = this.#pointBelow(total / 2) + 2;
    const excesses = Float64Array.from(
      { length: count },
      (_, point) => SAFETY * leastExcess(score, this.#expectedAt(point), total),
    );
    for (let point = count - 2; point >= 0; point--) excesses[point] = Math.min(excesses[point], excesses[point + 1]);
    this.#excesses = excesses;
    this.#roots = excesses.map((_, point) => Math.sqrt(this.#expectedAt(point)));
  }

  /** Holds for any μ of at least `least`, if the √μ that it is given is that of a value from `least` to `most`. */
  lineFor(least: number, most: number): ExcessLine {
    const excesses = this.#excesses;
    const last = Math.min(excesses.length - 1, this.#pointBelow(most) + 1);
    const first = Math.min(last - 1, this.#pointBelow(least));
    if (first < 0) return { slope: 0, offset: excesses[0] };

    const roots = this.#roots;
    const slope = (excesses[last] - excesses[first]) / (roots[last] - roots[first]);
    let offset = Infinity;
    for (let point = first; point < last; point++)
      offset = Math.min(offset, excesses[point] - slope * roots[point + 1]);
    return { slope, offset };
  }

  #expectedAt(point: number): number {
    return 2 ** (point / POINTS_PER_OCTAVE) / this.total;
  }

  #pointBelow(expected: number): number {
    return Math.floor(Math.log2(expected * this.total) * POINTS_PER_OCTAVE);
  }
}

/** By bisection, from below. */
function leastExcess(score: number, expected: number, total: number): number {
  let low = 0;
  // By Bernstein's inequality, this much always reaches the score.
  let high = Math.min(total - expected, Math.sqrt(2 * score * expected) + score);
  for (let round = 0; round < 14; round++) {
    const middle = (low + high) / 2;
    if (scanScore(expected + middle, expected, total) < score) low = middle;
    else high = middle;
  }
  return Math.max(low, FEWEST_CASES - expected);
}
