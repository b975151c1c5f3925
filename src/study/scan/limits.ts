// How far a scan reaches, and whether it can be afforded.

import { evenlySpaced } from '../../analysis/statistics/summaries.js';
import { failure } from '../../base/errors.js';
import { counted, grouped, lengthText, rounded } from '../../base/phrases.js';
import type { Context } from '../context.js';
import { kmBetween } from './circles.js';

const ROUND_RADII_KM = [0.01, 0.1, 1, 10, 100, 1000, 10_000].flatMap((decade) => [
  decade,
  2 * decade,
  3 * decade,
  5 * decade,
]);
/** An automatic circle can hold a quarter of the places, but no more than this many: it is to be a district. */
const MOST_PLACES_IN_CIRCLE = 150;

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

/** Wide enough for half of the places to reach that many others. */
export function automaticRadiusKm(centres: Float64Array): number {
  const placeCount = centres.length / 2;
  const rank = Math.min(MOST_PLACES_IN_CIRCLE, Math.ceil(placeCount / 4), placeCount - 1);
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

interface ScanSize {
  places: number;
  scannedSteps: number;
  windows: number;
  cases: number;
  entries: number;
  shuffles: number;
}

const NARROWER = 'Narrow it with a smaller --max-radius, a larger --cell-size or --time-step, --from, or --recent.';

export function checkScannedCells(places: number, scannedSteps: number): void {
  if (places * scannedSteps <= MOST_SCANNED_CELLS) return;
  throw failure(
    `a scan of ${counted(places, 'place')} by ${counted(scannedSteps, 'step')} would take hours, and has over ${grouped(MOST_SCANNED_CELLS)} cells`,
    NARROWER,
  );
}

/** Returns the time that the shuffles will take on one core. */
export function checkScanSize(context: Context, size: ScanSize): number {
  const { places, scannedSteps, windows, cases, entries, shuffles } = size;
  const cells = places * scannedSteps;
  const searching = entries * (COST.perEntry + scannedSteps * COST.perEntryAndStep + windows * COST.perEntryAndWindow);
  const shuffling = cells * COST.perCell + Math.min(cases * COST.perCase, cells * COST.perDraw);
  // Scoring the real cases exactly takes as long as some dozens of shuffles.
  const seconds = (shuffles + 50) * searching + shuffles * shuffling;

  const scan = `${counted(Math.round(entries), 'circle')} by ${counted(windows, 'period')}, shuffled ${counted(shuffles, 'time')},`;
  const remedy = `${NARROWER} Fewer --shuffles and --max-steps help too.`;
  if (seconds > MOST_SECONDS)
    throw failure(`a scan of ${scan} would take about ${rounded(seconds / 3600)} hours of one core`, remedy);
  if (entries > MOST_ENTRIES) throw failure(`a scan of ${scan} has over ${grouped(MOST_ENTRIES)} circles`, NARROWER);
  if (seconds > SECONDS_WORTH_A_WARNING) {
    context.warn(`a scan of ${scan} will take about ${rounded(seconds / 60)} minutes of one core\n  ${remedy}`);
  }
  return seconds;
}
