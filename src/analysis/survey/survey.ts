// Where and when the points of a whole input lie, in little memory. It does not depend on the order in which they
// come, so every engine and any number of threads choose the same scale from it.

import { HOUR } from '../calendar.js';
import type { Period } from '../cube/period.js';
import type { Rectangle } from '../geometry.js';
import { normalised } from '../geometry.js';
import type { Points } from '../points.js';
import type { CountedPairs } from './pair-counts.js';
import { PairCounts } from './pair-counts.js';

/** The finest bins are this many to a degree: about 10 cm wide. */
export const BINS_PER_DEGREE = 2 ** 20;
/** Bins are made wider, by powers of two, until no more than this many hold a point. */
export const MOST_BINS = 1 << 16;

/** Which points are surveyed. */
export interface SurveyScope {
  bounds?: Rectangle;
  /** Missing where the points have no time. */
  period?: Pick<Period, 'from' | 'to'>;
}

export interface Survey {
  /** A bin is `2 ** shift` of the finest ones wide. */
  shift: number;
  bins: CountedPairs;
  /** `x` is the hour since 1970. */
  hours: CountedPairs;
}

export class Surveyor {
  #shift = 0;
  #bins = new PairCounts();
  readonly #hours = new PairCounts();

  constructor(private readonly scope: SurveyScope = {}) {}

  /** The points must be on the globe. */
  add({ count, x, y, time }: Points): void {
    const { bounds, period } = this.scope;
    const [west, south, east, north] = bounds ? normalised(bounds) : [-Infinity, -Infinity, Infinity, Infinity];
    const shift = this.#shift;
    const bins = this.#bins;
    const hours = this.#hours;
    for (let i = 0; i < count; i++) {
      if (x[i] < west || x[i] > east || y[i] < south || y[i] > north) continue;
      if (period) {
        if (time[i] < period.from || time[i] >= period.to) continue;
        hours.add(Math.floor(time[i] / HOUR) | 0, 0, 1);
      }
      bins.add(Math.floor(x[i] * BINS_PER_DEGREE) >> shift, Math.floor(y[i] * BINS_PER_DEGREE) >> shift, 1);
    }
    this.#keepFew();
  }

  /** Adds what was counted elsewhere. */
  merge({ shift, bins, hours }: Survey): void {
    if (shift > this.#shift) this.#widenTo(shift);
    addAll(this.#bins, bins, this.#shift - shift);
    addAll(this.#hours, hours, 0);
    this.#keepFew();
  }

  finish(): Survey {
    return { shift: this.#shift, bins: this.#bins.entries(), hours: this.#hours.entries() };
  }

  #keepFew(): void {
    while (this.#bins.size > MOST_BINS) this.#widenTo(this.#shift + 1);
  }

  #widenTo(shift: number): void {
    const wider = new PairCounts();
    addAll(wider, this.#bins.entries(), shift - this.#shift);
    this.#bins = wider;
    this.#shift = shift;
  }
}

function addAll(into: PairCounts, { x, y, counts }: CountedPairs, shift: number): void {
  for (let i = 0; i < counts.length; i++) into.add(x[i] >> shift, y[i] >> shift, counts[i]);
}

export function mergeSurveys(surveys: Survey[]): Survey {
  const surveyor = new Surveyor();
  for (const survey of surveys) surveyor.merge(survey);
  return surveyor.finish();
}
