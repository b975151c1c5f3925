// Kulldorff's spatial scan (Communications in Statistics 26(6), 1997): the cases of each circle against its base.
//
// A circle has c of the C cases and n of the N of the base, and expects μ = C·n/N. Against a population it scores
//
//     c·ln(c/μ) + (C − c)·ln((C − c)/(C − μ))
//
// Where the cases are some of the base's own rows, the same is added for the rows that are no cases.

import { hashOfPair } from '../../analysis/cube/pair-table.js';
import { binomial, hypergeometric, Random } from '../../analysis/statistics/random.js';
import { sumOf } from '../../analysis/statistics/summaries.js';
import { FEWEST_CASES, scanScore } from './cases.js';
import type { Circles, ScoredCircle } from './circles.js';

/** Closer than this share to what is expected, a circle is so but for rounding. */
const NO_EXCESS = 1e-12;

/** The rows of each day that has any: day `d` has the entries from `starts[d]` up to `starts[d + 1]`. */
export interface Days {
  starts: Int32Array;
  places: Int32Array;
  values: Float64Array;
  /** How many of them are days of cases. */
  dealt: number;
}

/** Cases and base are by place. Plain data, so that it can go to a thread. */
export interface Comparison {
  cases: Float64Array;
  base: Float64Array;
  baseIs: 'rows' | 'population';
  /** Whether too few cases count as well as too many. */
  isTwoSided?: boolean;
  /** With these, a shuffle deals whole days instead of single cases. */
  days?: Days;
}

export interface ComparedCircle extends ScoredCircle {
  base: number;
}

/** Scores the real cases, until they are shuffled. */
export class ComparisonScorer {
  readonly #cases: Float64Array;
  readonly #allBase: number;
  readonly #firstSeed: number;
  #allCases: number;

  constructor(
    private readonly comparison: Comparison,
    private readonly circles: Circles,
  ) {
    this.#cases = comparison.cases.slice();
    this.#allBase = sumOf(comparison.base);
    this.#allCases = sumOf(comparison.cases);
    this.#firstSeed = comparison.cases.reduce((seed, cases) => hashOfPair(seed, cases), 0);
  }

  /** Nothing, unless it scores above `toBeat`. In a tie, the smaller circle wins. */
  bestAround(centre: number, toBeat = 0): ComparedCircle | undefined {
    const { starts, places, closes } = this.circles;
    const { base: baseOf, baseIs, isTwoSided } = this.comparison;
    const casesOf = this.#cases;
    const allBase = this.#allBase;
    const rate = this.#allCases / allBase;
    // Pearson's χ² is excess² / (n·(N − n)·spread). No score is above that, which takes no logarithm.
    const spread = (baseIs === 'rows' ? rate * (1 - rate) : rate) / allBase;
    let best: ComparedCircle | undefined;
    let least = toBeat;
    let cases = 0;
    let base = 0;
    for (let entry = starts[centre], end = starts[centre + 1]; entry < end; entry++) {
      cases += casesOf[places[entry]];
      base += baseOf[places[entry]];
      const expected = base * rate;
      const excess = cases - expected;
      if (excess * excess <= least * base * (allBase - base) * spread || !closes[entry]) continue;
      const counts = isTwoSided || (excess > 0 && cases >= FEWEST_CASES);
      if (!counts || Math.abs(excess) <= NO_EXCESS * expected) continue;
      const score = this.#scoreOf(cases, base, expected);
      if (score <= least) continue;
      best = { centre, size: entry - starts[centre] + 1, cases, base, expected, score };
      least = score;
    }
    return best;
  }

  reaches(centre: number, score: number): boolean {
    return this.bestAround(centre, score) !== undefined;
  }

  /** Depends on the comparison and the number alone. */
  shuffle(number: number): void {
    const random = new Random((this.#firstSeed + number) | 0);
    const { days } = this.comparison;
    if (days) this.#dealDays(random, days);
    else this.#dealCases(random);
  }

  #scoreOf(cases: number, base: number, expected: number): number {
    const ofCases = scanScore(cases, expected, this.#allCases);
    if (this.comparison.baseIs === 'population') return ofCases;
    return ofCases + scanScore(base - cases, base - expected, this.#allBase - this.#allCases);
  }

  /** Each place draws its share of the cases that are left. */
  #dealCases(random: Random): void {
    const { base, baseIs } = this.comparison;
    let casesLeft = this.#allCases;
    let baseLeft = this.#allBase;
    for (let place = 0; place < base.length; place++) {
      const chance = place === base.length - 1 ? 1 : Math.min(1, base[place] / baseLeft);
      const drawn =
        baseIs === 'rows'
          ? hypergeometric(random, baseLeft, base[place], casesLeft)
          : binomial(random, casesLeft, chance);
      this.#cases[place] = drawn;
      casesLeft -= drawn;
      baseLeft -= base[place];
    }
  }

  #dealDays(random: Random, { starts, places, values, dealt }: Days): void {
    const cases = this.#cases.fill(0);
    const dayCount = starts.length - 1;
    for (let day = 0, wanted = dealt; wanted > 0; day++) {
      if (random.next() * (dayCount - day) >= wanted) continue;
      for (let at = starts[day], end = starts[day + 1]; at < end; at++) cases[places[at]] += values[at];
      wanted--;
    }
    this.#allCases = cases.reduce((sum, each) => sum + each, 0);
  }
}
