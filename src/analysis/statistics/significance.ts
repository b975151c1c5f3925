// Which scores are significant, with or without the Benjamini–Hochberg correction.

import { criticalZ } from './normal.js';

/** Confidence levels, strictest first, and the false discovery rate of each. */
const LEVELS = [
  { confidence: 99, rate: 0.01 },
  { confidence: 95, rate: 0.05 },
  { confidence: 90, rate: 0.1 },
];

export interface Threshold {
  confidence: number;
  /** The least |z| that passes. Infinite if no cell does. */
  z: number;
}

/** 99, 95, 90 or 0, and negative for cold. */
export function confidenceOf(z: number, thresholds: Threshold[]): number {
  for (const threshold of thresholds) if (Math.abs(z) >= threshold.z) return Math.sign(z) * threshold.confidence;
  return 0;
}

/** The least |z| that passes any of them. */
export function leastSignificantZ(thresholds: Threshold[]): number {
  return Math.min(...thresholds.map(({ z }) => z));
}

/** Is shown every score of a cube, and keeps only those whose significance depends on the others. */
export class SignificanceTest {
  readonly #possible = criticalZ(LEVELS[LEVELS.length - 1].rate);
  readonly #certain: number;
  #certainCount = 0;
  #doubtful = new Float64Array(1024);
  #doubtfulCount = 0;

  constructor(private readonly cellCount: number) {
    this.#certain = criticalZ(LEVELS[0].rate / cellCount);
  }

  add({ z: scores, lowest, highest }: { z: Float64Array; lowest: number; highest: number }): void {
    const possible = this.#possible;
    if (highest < possible && -lowest < possible) return;
    for (let i = 0; i < scores.length; i++) {
      const size = Math.abs(scores[i]);
      if (size < possible) continue;
      if (size >= this.#certain) this.#certainCount++;
      else this.#keep(size);
    }
  }

  /** With how many cells pass each, hot or cold. */
  thresholds(corrected: boolean): (Threshold & { cells: number })[] {
    return LEVELS.map(({ confidence, rate }) => {
      const uncorrected = criticalZ(rate);
      return {
        confidence,
        ...(corrected ? this.#stepUp(rate) : { z: uncorrected, cells: this.#countFrom(uncorrected) }),
      };
    });
  }

  /**
   * The largest k for which k cells have p ≤ k·rate/n. No k can exceed the count that passes at a larger k's bar, so
   * going from count to count reaches it without sorting.
   */
  #stepUp(rate: number): { z: number; cells: number } {
    for (let cells = this.cellCount; cells > 0; ) {
      const z = criticalZ((rate * cells) / this.cellCount);
      const passing = this.#countFrom(z);
      if (passing >= cells) return { z, cells };
      cells = passing;
    }
    return { z: Infinity, cells: 0 };
  }

  #countFrom(z: number): number {
    const doubtful = this.#doubtful;
    let count = this.#certainCount;
    for (let i = 0; i < this.#doubtfulCount; i++) count += +(doubtful[i] >= z);
    return count;
  }

  #keep(size: number): void {
    if (this.#doubtfulCount === this.#doubtful.length) {
      const larger = new Float64Array(this.#doubtfulCount * 2);
      larger.set(this.#doubtful);
      this.#doubtful = larger;
    }
    this.#doubtful[this.#doubtfulCount++] = size;
  }
}

/** The thresholds of each p taken alone. */
export function uncorrectedThresholds(): Threshold[] {
  return LEVELS.map(({ confidence, rate }) => ({ confidence, z: criticalZ(rate) }));
}
