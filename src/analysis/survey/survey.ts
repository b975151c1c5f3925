// Where and when the points of a whole input lie, in little memory. It does not depend on the order in which they
// come, so every engine and any number of threads choose the same scale from it.

import { HOUR } from '../calendar.js';
import type { Binned } from '../cube/binning.js';
import type { Period } from '../cube/period.js';
import type { Point, Rectangle } from '../geometry.js';
import { normalised } from '../geometry.js';
import type { ZoneSpace } from '../places/zone-places.js';
import type { Points } from '../points.js';
import { median, sumOf } from '../statistics/quantiles.js';
import type { CountedPairs } from './pair-counts.js';
import { PairCounts } from './pair-counts.js';

/** The finest bins are this many to a degree: about 10 cm wide. */
export const BINS_PER_DEGREE = 2 ** 20;
/** Bins are made wider, by powers of two, until no more than this many hold a point. */
export const MOST_BINS = 1 << 16;

/** Which points are surveyed. */
export interface SurveyScope {
  bounds?: Rectangle;
  /** If these are given, only the points in them are surveyed, and only for when they are. */
  zones?: ZoneSpace;
  /** Missing where the points have no time. */
  period?: Pick<Period, 'from' | 'to'>;
}

export interface Survey {
  points: number;
  /** A bin is `2 ** shift` of the finest ones wide. */
  shift: number;
  bins: CountedPairs;
  /** `x` is the hour since 1970. */
  hours: CountedPairs;
}

/** The side of the square of bins, around the first points, that is counted in a plain array instead of by hash. */
const SQUARE_SIDE = 512;
/** Likewise for the hours around the first point's: about 15 years either way. */
const STRETCH_HOURS = 1 << 18;

export class Surveyor {
  #shift = 0;
  readonly #bins = new PairCounts();
  readonly #hours = new PairCounts();
  /** In the finest bins. */
  #centre: Point | undefined;
  readonly #square = new Float64Array(SQUARE_SIDE * SQUARE_SIDE);
  #firstHour = 0;
  readonly #stretch = new Float64Array(STRETCH_HOURS);

  constructor(private readonly scope: SurveyScope = {}) {}

  /** The points must be on the globe. */
  add(points: Points): void {
    const { count, x, y, time } = points;
    if (count === 0) return;
    if (!this.#centre) this.#centreOn(points);
    const { bounds, period } = this.scope;
    const [west, south, east, north] = bounds ? normalised(bounds) : [-Infinity, -Infinity, Infinity, Infinity];
    const { from, to } = period ?? { from: 0, to: 0 };
    const [firstColumn, firstRow] = this.#squareCorner();
    const firstHour = this.#firstHour;
    const scale = BINS_PER_DEGREE / 2 ** this.#shift;
    const square = this.#square;
    const stretch = this.#stretch;
    for (let i = 0; i < count; i++) {
      if (x[i] < west || x[i] > east || y[i] < south || y[i] > north) continue;
      if (period) {
        if (time[i] < from || time[i] >= to) continue;
        const hour = Math.floor(time[i] / HOUR) | 0;
        // As an unsigned number, an hour before the stretch is beyond its end too.
        if ((hour - firstHour) >>> 0 < STRETCH_HOURS) stretch[hour - firstHour]++;
        else this.#hours.add(hour, 0, 1);
      }
      const column = (Math.floor(x[i] * scale) - firstColumn) | 0;
      const row = (Math.floor(y[i] * scale) - firstRow) | 0;
      if ((column | row) >>> 0 < SQUARE_SIDE) square[column * SQUARE_SIDE + row]++;
      else this.#bins.add(firstColumn + column, firstRow + row, 1);
    }
    this.#keepFew();
  }

  /** Adds what was counted elsewhere. */
  merge({ shift, bins, hours }: Omit<Survey, 'points'>): void {
    if (shift > this.#shift) this.#widenTo(shift);
    addAll(this.#bins, bins, this.#shift - shift);
    addAll(this.#hours, hours, 0);
    this.#keepFew();
  }

  finish(): Survey {
    this.#emptySquare();
    this.#keepFew();
    const stretch = this.#stretch;
    for (let hour = 0; hour < STRETCH_HOURS; hour++) {
      if (stretch[hour] > 0) this.#hours.add(this.#firstHour + hour, 0, stretch[hour]);
    }
    const bins = this.#bins.entries();
    const hours = this.#hours.entries();
    const points = Math.max(sumOf(bins.counts), sumOf(hours.counts));
    return { points, shift: this.#shift, bins, hours };
  }

  #centreOn({ count, x, y, time }: Points): void {
    const middleOf = (values: Float64Array) => median(values.subarray(0, Math.min(count, 101)));
    this.#centre = [Math.floor(middleOf(x) * BINS_PER_DEGREE), Math.floor(middleOf(y) * BINS_PER_DEGREE)];
    this.#firstHour = (middleOf(time) / HOUR - STRETCH_HOURS / 2) | 0;
  }

  #squareCorner(): Point {
    const [x, y] = this.#centre ?? [0, 0];
    return [(x >> this.#shift) - SQUARE_SIDE / 2, (y >> this.#shift) - SQUARE_SIDE / 2];
  }

  #emptySquare(): void {
    if (!this.#centre) return;
    const [firstColumn, firstRow] = this.#squareCorner();
    const square = this.#square;
    for (let bin = 0; bin < square.length; bin++) {
      if (square[bin] > 0)
        this.#bins.add(firstColumn + Math.floor(bin / SQUARE_SIDE), firstRow + (bin % SQUARE_SIDE), square[bin]);
    }
    square.fill(0);
  }

  #keepFew(): void {
    if (this.#bins.size <= MOST_BINS) return;
    this.#emptySquare();
    while (this.#bins.size > MOST_BINS) this.#widenTo(this.#shift + 1);
  }

  /** The square has to be empty. */
  #widenTo(shift: number): void {
    const narrower = this.#bins.entries();
    this.#bins.clear();
    addAll(this.#bins, narrower, shift - this.#shift);
    this.#shift = shift;
  }
}

function addAll(into: PairCounts, { x, y, counts }: CountedPairs, shift: number): void {
  for (let i = 0; i < counts.length; i++) into.add(x[i] >> shift, y[i] >> shift, counts[i]);
}

export function mergeSurveys(surveys: Omit<Survey, 'points'>[]): Survey {
  const surveyor = new Surveyor();
  for (const survey of surveys) surveyor.merge(survey);
  return surveyor.finish();
}

/** The survey of the points in some zones, from their sums by the hour with all zones as one. */
export function surveyOfHours({ sums, kept }: Binned): Survey {
  const hours = { x: sums.steps, y: new Int32Array(sums.steps.length), counts: sums.values };
  return { points: kept, shift: 0, bins: new PairCounts().entries(), hours };
}
