// Takes a survey, from points or from other surveys.

import { normalised } from '../../analysis/geometry/geometry.js';
import { MOST_POINTS, type Points } from '../../analysis/geometry/points.js';
import { sumOf } from '../../analysis/statistics/summaries.js';
import { type CountedPairs, PairCounts } from '../../analysis/survey/pair-counts.js';
import { BINS_PER_DEGREE, type Survey, type SurveyScope } from '../../analysis/survey/survey.js';
import { HOUR } from '../../base/calendar.js';
import { allocateColumns } from '../../input/rows/batch.js';
import { BinTable } from './bin-table.js';

export class Surveyor {
  #shift = 0;
  readonly #bins = new BinTable();
  readonly #hours = new PairCounts();
  /** In front of `#hours`, which alone has no limit. */
  readonly #recentHours: BinTable | undefined;
  readonly #inScope: (points: Points) => Points;

  constructor(scope: SurveyScope = {}) {
    this.#recentHours = scope.period && new BinTable();
    this.#inScope = scopeFilter(scope);
  }

  /** The points must be on the globe. */
  add(points: Points): void {
    const { count, x, y, time } = this.#inScope(points);
    this.#bins.addPoints(count, x, y, 2 ** this.#shift / BINS_PER_DEGREE);
    this.#keepFewBins();
    this.#recentHours?.addPoints(count, undefined, time, HOUR);
    if (this.#recentHours?.isOverfull) this.#takeRecentHours();
  }

  /** Adds what was counted elsewhere. */
  merge({ shift, bins, hours }: Omit<Survey, 'points'>): void {
    if (shift > this.#shift) this.#widenTo(shift);
    for (let start = 0; start < bins.counts.length; start += MOST_POINTS) {
      this.#bins.addBins(sliceOf(bins, start, start + MOST_POINTS), this.#shift - shift);
      this.#keepFewBins();
    }
    this.#addHours(hours.x, hours.counts);
  }

  finish(): Survey {
    this.#takeRecentHours();
    const bins = this.#bins.takeBins();
    const hours = this.#hours.entries();
    const points = Math.max(sumOf(bins.counts), sumOf(hours.counts));
    return { points, shift: this.#shift, bins, hours };
  }

  #keepFewBins(): void {
    while (this.#bins.isOverfull) this.#widenTo(this.#shift + 1);
  }

  #widenTo(shift: number): void {
    this.#bins.widen(shift - this.#shift);
    this.#shift = shift;
  }

  #takeRecentHours(): void {
    const recent = this.#recentHours?.takeBins();
    if (recent) this.#addHours(recent.y, recent.counts);
  }

  #addHours(hours: Int32Array, counts: Float64Array): void {
    for (let i = 0; i < hours.length; i++) this.#hours.add(hours[i], 0, counts[i]);
  }
}

export function mergeSurveys(surveys: Omit<Survey, 'points'>[]): Survey {
  const surveyor = new Surveyor();
  for (const survey of surveys) surveyor.merge(survey);
  return surveyor.finish();
}

function sliceOf({ x, y, counts }: CountedPairs, start: number, end: number): CountedPairs {
  return { x: x.subarray(start, end), y: y.subarray(start, end), counts: counts.subarray(start, end) };
}

function scopeFilter({ bounds, period }: SurveyScope): (points: Points) => Points {
  const { from = -Infinity, to = Infinity } = period ?? {};
  if (!bounds && from === -Infinity && to === Infinity) return (points) => points;
  const [west, south, east, north] = bounds ? normalised(bounds) : [-Infinity, -Infinity, Infinity, Infinity];
  const kept = allocateColumns(MOST_POINTS);
  return ({ count, x, y, time }) => {
    let keptCount = 0;
    for (let i = 0; i < count; i++) {
      if (x[i] < west || x[i] > east || y[i] < south || y[i] > north) continue;
      if (period && (time[i] < from || time[i] >= to)) continue;
      kept.x[keptCount] = x[i];
      kept.y[keptCount] = y[i];
      kept.time[keptCount] = time[i];
      keptCount++;
    }
    return { ...kept, count: keptCount };
  };
}
