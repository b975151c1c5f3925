// Which scores are significant, with or without the Benjamini–Hochberg correction.

import { withRoomFor } from '../../base/arrays.js';
import type { BlockScore, ExactTest } from './exact-test.js';
import { criticalZ, twoSidedP } from './normal.js';

/** Confidence levels, strictest first, and the false discovery rate of each. */
const LEVELS = [
  { confidence: 99, rate: 0.01 },
  { confidence: 95, rate: 0.05 },
  { confidence: 90, rate: 0.1 },
];
const STRICTEST_RATE = LEVELS[0].rate;
const LOOSEST_RATE = LEVELS[LEVELS.length - 1].rate;

/**
 * A cell's p is the larger of its normal and its exact p. It is at most `p` if the exact one is, and |z| is at least
 * `z`: comparing scores spares the normal p, which is slow.
 */
interface Cutoff {
  p: number;
  z: number;
}

interface Threshold extends Cutoff {
  confidence: number;
  /** How many cells pass, hot or cold. */
  cells: number;
}

const NOTHING_PASSES: Cutoff = { p: 0, z: Infinity };

function cutoffAt(p: number): Cutoff {
  return { p, z: criticalZ(p) };
}

/** The verdict on any cell of one cube. */
export class Significance {
  /** No cell with a smaller |z| is significant. Infinite if none is. */
  readonly leastZ: number;

  constructor(
    private readonly exact: ExactTest,
    readonly thresholds: Threshold[],
  ) {
    this.leastZ = Math.min(...thresholds.map(({ z }) => z));
  }

  /** The same verdicts, with nothing below this confidence. */
  from(confidence: number): Significance {
    const stricter = this.thresholds.filter((threshold) => threshold.confidence >= confidence);
    return new Significance(this.exact, stricter);
  }

  pOf({ z, sum, weight }: BlockScore): number {
    return Math.max(twoSidedP(z), this.exact.p(z, sum, weight));
  }

  /** 99, 95, 90 or 0, and negative for cold. */
  confidenceOf({ z, sum, weight }: BlockScore): number {
    const size = Math.abs(z);
    if (size < this.leastZ) return 0;
    const exactP = this.exact.p(z, sum, weight);
    const passed = this.thresholds.find((threshold) => size >= threshold.z && exactP <= threshold.p);
    return passed ? Math.sign(z) * passed.confidence : 0;
  }
}

/** The least and the greatest z of some blocks. */
export interface ScoreRange {
  lowest: number;
  highest: number;
}

export function largestSizeIn({ lowest, highest }: ScoreRange): number {
  return Math.max(highest, -lowest);
}

/** Some blocks' figures, side by side. */
export interface BlockScores extends ScoreRange {
  z: Float64Array;
  sums: Float64Array;
  weights: Float64Array;
}

export function blockAt({ z, sums, weights }: BlockScores, index: number): BlockScore {
  return { z: z[index], sum: sums[index], weight: weights[index] };
}

/** Is shown every score of a cube, and keeps only those whose significance depends on the others. */
export class SignificanceTest {
  readonly #possible = cutoffAt(LOOSEST_RATE);
  readonly #certain: Cutoff;
  #certainCount = 0;
  /** |z| and the exact p of each. */
  #doubtful = new Float64Array(1024);
  #doubtfulLength = 0;

  constructor(
    private readonly cellCount: number,
    private readonly exact: ExactTest,
  ) {
    this.#certain = cutoffAt(STRICTEST_RATE / cellCount);
  }

  wantsAnyOf(range: ScoreRange): boolean {
    return largestSizeIn(range) >= this.#possible.z;
  }

  add(scores: BlockScores, first = 0, end = scores.z.length): void {
    if (!this.wantsAnyOf(scores)) return;
    const { z, sums, weights } = scores;
    const possible = this.#possible;
    const certain = this.#certain;
    for (let i = first; i < end; i++) {
      const size = Math.abs(z[i]);
      if (size < possible.z) continue;
      const exactP = this.exact.p(z[i], sums[i], weights[i]);
      if (size >= certain.z && exactP <= certain.p) this.#certainCount++;
      else if (exactP <= possible.p) this.#keep(size, exactP);
    }
  }

  finish(corrected: boolean): Significance {
    const thresholds = LEVELS.map(({ confidence, rate }) => {
      const { z, p } = corrected ? this.#stepUp(rate) : cutoffAt(rate);
      return { confidence, z, p, cells: p > 0 ? this.#countPassing({ z, p }) : 0 };
    });
    return new Significance(this.exact, thresholds);
  }

  /**
   * The cutoff of the largest k for which k cells have p ≤ k·rate/n. No k can exceed the count that passes at a larger
   * k's cutoff, so going from count to count reaches it without sorting.
   */
  #stepUp(rate: number): Cutoff {
    let cells = this.cellCount;
    while (cells > 0) {
      const cutoff = cutoffAt((rate * cells) / this.cellCount);
      const passing = this.#countPassing(cutoff);
      if (passing >= cells) return cutoff;
      cells = passing;
    }
    return NOTHING_PASSES;
  }

  #countPassing({ z, p }: Cutoff): number {
    const doubtful = this.#doubtful;
    let count = this.#certainCount;
    // No branch: whether a cell passes cannot be predicted.
    for (let at = 0; at < this.#doubtfulLength; at += 2) count += +(doubtful[at] >= z) & +(doubtful[at + 1] <= p);
    return count;
  }

  #keep(size: number, exactP: number): void {
    if (this.#doubtfulLength === this.#doubtful.length)
      this.#doubtful = withRoomFor(this.#doubtful, this.#doubtfulLength + 2);
    this.#doubtful[this.#doubtfulLength++] = size;
    this.#doubtful[this.#doubtfulLength++] = exactP;
  }
}
