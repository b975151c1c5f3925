// Deals the dates anew among the cases. Every place and every step keeps its total.

import { hashOfPair } from '../../analysis/cube/pair-table.js';
import { hypergeometric, Random } from '../../analysis/statistics/random.js';
import { sumOf } from '../../analysis/statistics/summaries.js';
import type { ScanSetting } from './cases.js';

/** Drawing a cell's count takes about as long as dealing this many cases. */
const CASES_PER_DRAW = 12;

export class Shuffler {
  /** Where cases are dealt one by one: each one's place, by stratum, in order and as shuffled. */
  readonly #decks: { ordered: Int32Array; shuffled: Int32Array }[] | undefined;

  /** With the same seeds for all data, every day's run on a city would have nearly the same error in its p. */
  readonly #firstSeed: number;

  /** It writes `cases`, which are by place and then scanned step. */
  constructor(
    private readonly setting: ScanSetting,
    private readonly cases: Float64Array,
  ) {
    const { stepTotals, stratumTotals, total } = setting;
    this.#firstSeed = stepTotals.reduce((seed, cases) => hashOfPair(seed, cases), 0);
    // Putting the decks back in order is a tenth of the work of dealing them.
    const dealingWork = sumOf(stepTotals) + total / 10;
    const isDealingFaster = dealingWork <= CASES_PER_DRAW * this.cases.length;
    this.#decks = isDealingFaster ? Array.from(stratumTotals, (_, stratum) => this.#deckOf(stratum)) : undefined;
  }

  /** Depends on the setting and the number alone. */
  shuffle(number: number): void {
    const random = new Random((this.#firstSeed + number) | 0);
    this.cases.fill(0);
    for (let stratum = 0; stratum < this.setting.stratumCount; stratum++) {
      const deck = this.#decks?.[stratum];
      if (deck) {
        deck.shuffled.set(deck.ordered);
        this.#deal(random, stratum, deck.shuffled);
      } else {
        this.#draw(random, stratum);
      }
    }
  }

  #deckOf(stratum: number) {
    const ordered = new Int32Array(this.setting.stratumTotals[stratum]);
    let filled = 0;
    for (const [place, cases] of this.#totalsIn(stratum).entries()) {
      ordered.fill(place, filled, filled + cases);
      filled += cases;
    }
    return { ordered, shuffled: ordered.slice() };
  }

  #totalsIn(stratum: number): Float64Array {
    const { placeCount, placeTotals, stratumCount } = this.setting;
    const totals = new Float64Array(placeCount);
    for (let place = 0; place < placeCount; place++) totals[place] = placeTotals[place * stratumCount + stratum];
    return totals;
  }

  /** Each step takes its cases at random from those that are left. */
  #deal(random: Random, stratum: number, deck: Int32Array): void {
    const { stepTotals, stratumOfStep } = this.setting;
    const { cases } = this;
    const steps = stepTotals.length;
    let left = deck.length;
    for (let step = 0; step < steps; step++) {
      if (stratumOfStep[step] !== stratum) continue;
      for (let dealt = 0; dealt < stepTotals[step]; dealt++) {
        const pick = (random.next() * left) | 0;
        cases[deck[pick] * steps + step]++;
        left--;
        deck[pick] = deck[left];
      }
    }
  }

  /** The same in distribution, a cell at a time, as in Patefield's algorithm for tables with given margins. */
  #draw(random: Random, stratum: number): void {
    const { stepTotals, stratumOfStep, stratumTotals } = this.setting;
    const steps = stepTotals.length;
    const leftInPlace = this.#totalsIn(stratum);
    let left = stratumTotals[stratum];
    for (let step = 0; step < steps; step++) {
      if (stratumOfStep[step] !== stratum) continue;
      let toDraw = stepTotals[step];
      let inLaterPlaces = left;
      left -= toDraw;
      for (let place = 0; toDraw > 0; place++) {
        const drawn = hypergeometric(random, inLaterPlaces, leftInPlace[place], toDraw);
        this.cases[place * steps + step] = drawn;
        inLaterPlaces -= leftInPlace[place];
        leftInPlace[place] -= drawn;
        toDraw -= drawn;
      }
    }
  }
}
