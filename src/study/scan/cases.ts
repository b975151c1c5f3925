// What the space-time permutation scan works on (Kulldorff and others, PLoS Medicine 2(3), 2005).

import type { Cube } from '../../analysis/cube/cube.js';
import { sumOf } from '../../analysis/statistics/summaries.js';

/** A cylinder needs this many cases to count. */
export const FEWEST_CASES = 2;

/** Up to this p, an outbreak is beyond chance. */
export const ALARM_P = 0.05;
/** With this many, a difference of a few per cent is beyond chance. */
export const MANY_CASES = 10_000;

/** Plain data, so that it can go to a thread. */
export interface ScanSetting {
  placeCount: number;
  /** C: the cases of all places and steps, scanned or not. */
  total: number;
  /** Dates are shuffled only within a stratum, such as a day of the week. Without strata there is one. */
  stratumCount: number;
  stratumTotals: Float64Array;
  /** By place, then stratum. */
  placeTotals: Float64Array;
  /** The steps that a window can hold: all of them, or the last few if it has to reach the end. */
  stepTotals: Float64Array;
  stratumOfStep: Uint8Array;
  longestWindow: number;
  reachesEnd: boolean;
}

/** Steps from `first` up to `end`, counted among the scanned ones. */
export interface StepWindow {
  first: number;
  end: number;
  /** The cases of all places in it, by stratum. */
  totals: Float64Array;
}

interface ScanOptions {
  longestWindow: number;
  reachesEnd: boolean;
  /** Takes a step of the cube, and gives a number below 8. */
  stratumOf?(step: number): number;
}

/** Also gives the cases by place, then scanned step, and the cube's number for the first of those steps. */
export function scanSettingOf(cube: Cube, { longestWindow, reachesEnd, stratumOf }: ScanOptions) {
  const { places, sums, stepCount } = cube;
  const scannedCount = reachesEnd ? longestWindow : stepCount;
  const firstScanned = stepCount - scannedCount;
  const strata = Uint8Array.from({ length: stepCount }, (_, step) => stratumOf?.(step) ?? 0);
  const stratumCount = 1 + strata.reduce((most, stratum) => Math.max(most, stratum));

  const cases = new Float64Array(places.count * scannedCount);
  const stratumTotals = new Float64Array(stratumCount);
  const placeTotals = new Float64Array(places.count * stratumCount);
  const stepTotals = new Float64Array(scannedCount);
  for (let series = 0; series + 1 < sums.starts.length; series++) {
    const place = places.placeOfSeries(series);
    for (let at = sums.starts[series]; at < sums.starts[series + 1]; at++) {
      const step = sums.steps[at] - cube.firstStep;
      stratumTotals[strata[step]] += sums.values[at];
      placeTotals[place * stratumCount + strata[step]] += sums.values[at];
      if (step < firstScanned) continue;
      stepTotals[step - firstScanned] += sums.values[at];
      cases[place * scannedCount + step - firstScanned] = sums.values[at];
    }
  }
  const setting: ScanSetting = {
    placeCount: places.count,
    total: sumOf(stratumTotals),
    stratumCount,
    stratumTotals,
    placeTotals,
    stepTotals,
    stratumOfStep: strata.slice(firstScanned),
    longestWindow,
    reachesEnd,
  };
  return { setting, cases, firstScanned };
}

/** Over all strata. */
export function casesByPlace({ placeCount, placeTotals, stratumCount }: ScanSetting): Float64Array {
  const totalOf = (place: number) => sumOf(placeTotals.subarray(place * stratumCount, (place + 1) * stratumCount));
  return Float64Array.from({ length: placeCount }, (_, place) => totalOf(place));
}

/** Shortest first, and then earliest. */
export function windowsOf(setting: ScanSetting): StepWindow[] {
  const { stepTotals, stratumOfStep, stratumCount, longestWindow, reachesEnd } = setting;
  const windows: StepWindow[] = [];
  for (let length = 1; length <= longestWindow; length++) {
    const lastFirst = stepTotals.length - length;
    for (let first = reachesEnd ? lastFirst : 0; first <= lastFirst; first++) {
      const totals = new Float64Array(stratumCount);
      for (let step = first; step < first + length; step++) totals[stratumOfStep[step]] += stepTotals[step];
      windows.push({ first, end: first + length, totals });
    }
  }
  return windows;
}

/** μ, from the cases by stratum of a circle and of a window. */
export function expectedCases(
  circleTotals: Float64Array,
  windowTotals: Float64Array,
  stratumTotals: Float64Array,
): number {
  let expected = 0;
  for (let stratum = 0; stratum < stratumTotals.length; stratum++) {
    if (windowTotals[stratum] > 0) expected += (circleTotals[stratum] * windowTotals[stratum]) / stratumTotals[stratum];
  }
  return expected;
}

/** The log-likelihood ratio of so many of all cases, where others were expected. */
export function scanScore(cases: number, expected: number, total: number): number {
  const elsewhere = total - cases;
  const outside = elsewhere > 0 ? elsewhere * Math.log1p((expected - cases) / (total - expected)) : 0;
  return (cases > 0 ? cases * Math.log(cases / expected) : 0) + outside;
}
