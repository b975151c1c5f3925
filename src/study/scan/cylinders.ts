// Scores the cylinders of a scan for outbreaks exactly. The shuffles come here only for the few that might matter.

import { expectedCases, FEWEST_CASES, type ScanSetting, type StepWindow, scanScore, windowsOf } from './cases.js';
import type { Circles, ScoredCircle } from './circles.js';

/** A circle around a place, over a window of steps. */
export interface Cylinder extends ScoredCircle {
  window: StepWindow;
}

export class CylinderScorer {
  /** By length from 1, and then one for each first step. */
  readonly #windows: StepWindow[][];
  /** Of the circle so far: its cases at each scanned step, those before each step, and its cases by stratum. */
  readonly #cases: Float64Array;
  readonly #casesBefore: Float64Array;
  readonly #totals: Float64Array;

  /** The steps that have gained cases since a circle was last scored. No other window's score can have risen. */
  #firstGain = 0;
  #lastGain = -1;

  constructor(
    private readonly setting: ScanSetting,
    private readonly circles: Circles,
  ) {
    this.#windows = Array.from({ length: setting.longestWindow }, () => []);
    for (const window of windowsOf(setting)) this.#windows[window.end - window.first - 1].push(window);
    this.#cases = new Float64Array(setting.stepTotals.length);
    this.#casesBefore = new Float64Array(setting.stepTotals.length + 1);
    this.#totals = new Float64Array(setting.stratumCount);
  }

  /** The best of the circles whose size is from `least` to `most`. In a tie, the smaller, shorter and earlier wins. */
  bestAround(cases: Float64Array, centre: number, least = 1, most = Infinity): Cylinder | undefined {
    const { starts, places, closes } = this.circles;
    const first = starts[centre];
    const largest = Math.min(most, starts[centre + 1] - first);
    this.#cases.fill(0);
    this.#totals.fill(0);
    let best: Cylinder | undefined;
    for (let size = 1; size <= largest; size++) {
      this.#addPlace(cases, places[first + size - 1]);
      if (size >= least && closes[first + size - 1]) best = this.#bestWindow(centre, size, best);
    }
    return best;
  }

  #addPlace(cases: Float64Array, place: number): void {
    const { placeTotals, stratumCount } = this.setting;
    const steps = this.#cases.length;
    for (let step = 0; step < steps; step++) {
      if (cases[place * steps + step] === 0) continue;
      this.#cases[step] += cases[place * steps + step];
      this.#firstGain = Math.min(this.#firstGain, step);
      this.#lastGain = Math.max(this.#lastGain, step);
    }
    for (let stratum = 0; stratum < stratumCount; stratum++)
      this.#totals[stratum] += placeTotals[place * stratumCount + stratum];
  }

  #bestWindow(centre: number, size: number, bestSoFar: Cylinder | undefined): Cylinder | undefined {
    const { total, stratumTotals } = this.setting;
    const before = this.#casesBefore;
    for (let step = 0; step < this.#cases.length; step++) before[step + 1] = before[step] + this.#cases[step];

    let best = bestSoFar;
    let toBeat = best?.score ?? 0;
    const firstGain = this.#firstGain;
    const lastGain = this.#lastGain;
    this.#firstGain = this.#cases.length;
    this.#lastGain = -1;
    for (const windows of this.#windows) {
      const last = Math.min(windows.length - 1, lastGain - windows[0].first);
      for (let at = Math.max(0, firstGain + 1 - windows[0].end); at <= last; at++) {
        const window = windows[at];
        const cases = before[window.end] - before[window.first];
        if (cases < FEWEST_CASES) continue;
        const expected = expectedCases(this.#totals, window.totals, stratumTotals);
        const excess = cases - expected;
        // No score is above this, which takes no logarithm.
        if (excess <= 0 || excess * excess * (1 / expected + 1 / (total - cases)) < 2 * toBeat) continue;
        const score = scanScore(cases, expected, total);
        if (score <= toBeat) continue;
        best = { centre, size, window, cases, expected, score };
        toBeat = score;
      }
    }
    return best;
  }
}
