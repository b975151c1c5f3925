// How far a scan reaches, and whether it can be afforded.

import { evenlySpaced } from '../../analysis/statistics/summaries.js';
import { failure } from '../../base/errors.js';
import { counted, grouped, lengthText, rounded } from '../../base/phrases.js';
import type { Context } from '../context.js';
import type { ScanSetting } from './cases.js';
import { kmBetween } from './circles.js';
import type { Comparison } from './comparison.js';

const ROUND_RADII_KM = [0.01, 0.1, 1, 10, 100, 1000, 10_000].flatMap((decade) => [
  decade,
  2 * decade,
  3 * decade,
  5 * decade,
]);

/** Each takes 13 bytes, and 8 more on each thread. */
const MOST_ENTRIES = 40_000_000;
/** Each takes 8 bytes, and 12 more on each thread. */
const MOST_SCANNED_CELLS = 40_000_000;
/** On one core. */
const SECONDS_WORTH_A_WARNING = 600;
const MOST_SECONDS = 2 * 3600;

/** Seconds on one core, as measured. */
const COST = {
  perEntry: 2e-9,
  perEntryAndStep: 8e-11,
  perEntryAndWindow: 3e-11,
  perCell: 6e-9,
  perCase: 4e-9,
  perDraw: 1e-7,
};

/** Wide enough for half of the places to reach so many others, or a quarter of all if that is fewer. */
export function automaticRadiusKm(centres: Float64Array, others: number): number {
  const placeCount = centres.length / 2;
  const rank = Math.min(others, Math.ceil(placeCount / 4), placeCount - 1);
  const reaches = Float64Array.from(evenlySpaced(placeCount, 40), (centre) => {
    const distances = Float64Array.from({ length: placeCount }, (_, place) => kmBetween(centres, centre, place));
    return distances.sort()[rank];
  });
  const reach = reaches.sort()[reaches.length >> 1];
  return ROUND_RADII_KM.find((km) => km >= reach) ?? Infinity;
}

export function radiusText(km: number): string {
  return km === Infinity ? 'none' : lengthText(km);
}

/** Seconds on one core for one shuffle, and what the user can do about them. */
export interface ScanCost {
  /** For each place in each circle. */
  perEntry: number;
  toShuffle: number;
  /** Such as " by 30 periods". */
  further: string;
  narrower: string;
}

const NARROWER = 'Narrow it with a smaller --max-radius, a larger --cell-size or --time-step, --from, or --recent.';

export function checkScannedCells(places: number, scannedSteps: number): void {
  if (places * scannedSteps <= MOST_SCANNED_CELLS) return;
  throw failure(
    `a scan of ${counted(places, 'place')} by ${counted(scannedSteps, 'step')} would take hours, and has over ${grouped(MOST_SCANNED_CELLS)} cells`,
    NARROWER,
  );
}

export function costOfOutbreaks({ placeCount, stepTotals, total, longestWindow, reachesEnd }: ScanSetting): ScanCost {
  const steps = stepTotals.length;
  const windows = reachesEnd ? longestWindow : longestWindow * (steps - (longestWindow - 1) / 2);
  const cells = placeCount * steps;
  return {
    perEntry: COST.perEntry + steps * COST.perEntryAndStep + windows * COST.perEntryAndWindow,
    toShuffle: cells * COST.perCell + Math.min(total * COST.perCase, cells * COST.perDraw),
    further: ` by ${counted(windows, 'period')}`,
    narrower: `${NARROWER} Fewer --shuffles and --max-steps help too.`,
  };
}

export function costOfComparison({ base, days }: Comparison): ScanCost {
  return {
    perEntry: COST.perEntry,
    toShuffle: days ? days.places.length * COST.perCase : base.length * COST.perDraw,
    further: '',
    narrower: 'Narrow it with a smaller --max-radius or a larger --cell-size. Fewer --shuffles help too.',
  };
}

/** Returns the time that the shuffles will take on one core. */
export function checkScanSize(context: Context, cost: ScanCost, entries: number, shuffles: number): number {
  // Scoring the real cases exactly takes as long as some dozens of shuffles.
  const seconds = (shuffles + 50) * entries * cost.perEntry + shuffles * cost.toShuffle;
  const scan = `${counted(Math.round(entries), 'circle')}${cost.further}, shuffled ${counted(shuffles, 'time')},`;
  const remedy = cost.narrower;
  if (seconds > MOST_SECONDS)
    throw failure(`a scan of ${scan} would take about ${rounded(seconds / 3600)} hours of one core`, remedy);
  if (entries > MOST_ENTRIES) throw failure(`a scan of ${scan} has over ${grouped(MOST_ENTRIES)} circles`, remedy);
  if (seconds > SECONDS_WORTH_A_WARNING) {
    context.warn(`a scan of ${scan} will take about ${rounded(seconds / 60)} minutes of one core\n  ${remedy}`);
  }
  return seconds;
}
