// How an area's share of the whole changes over time.

import { type Period, stepStart } from '../analysis/cube/period.js';
import { sumsByStep } from '../analysis/hot-areas.js';
import { FEWEST_TREND_STEPS, mannKendall } from '../analysis/statistics/trend.js';
import { UNDATED } from '../base/calendar.js';
import type { Limits } from './period.js';
import type { Study } from './study.js';

export type Direction = 'rising' | 'falling' | 'steady';

export function directionOf({ z, p }: { z: number; p: number }): Direction {
  if (p > 0.05) return 'steady';
  return z > 0 ? 'rising' : 'falling';
}

export class SharesOverTime {
  /** The whole's sum at each step that has one, in order. Stray dates and rows without a date are in none. */
  readonly totals: [step: number, total: number][];

  constructor(private readonly study: Study) {
    const { series, period, usualPeriod } = study;
    const totals = new Map<number, number>();
    for (let at = 0; at < series.steps.length; at++) {
      totals.set(series.steps[at], (totals.get(series.steps[at]) ?? 0) + series.values[at]);
    }
    const usable = [...totals].filter(([step, total]) => total !== 0 && period && isUsual(step, period, usualPeriod));
    this.totals = usable.sort(([a], [b]) => a - b);
  }

  get stepCount(): number {
    return this.totals.length;
  }

  /** Nothing if there are too few steps to tell. */
  directionOf(places: number[]): Direction | undefined {
    if (this.stepCount < FEWEST_TREND_STEPS) return undefined;
    const sums = sumsByStep(this.study.cube.places, this.study.series, places);
    return directionOf(mannKendall(Float64Array.from(this.totals, ([step, total]) => (sums.get(step) ?? 0) / total)));
  }
}

function isUsual(step: number, period: Period, { from = -Infinity, to = Infinity }: Limits = {}): boolean {
  const start = stepStart(period, step);
  return start > UNDATED && start < to && stepStart(period, step + 1) > from;
}
