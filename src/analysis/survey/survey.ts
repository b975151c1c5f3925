// Where and when the points of a whole input lie, in little memory. It does not depend on the order in which they
// come, so every engine and any number of threads choose the same scale from it.

import type { Binned } from '../cube/binning.js';
import { inLongerSteps } from '../cube/cell-sums.js';
import { type CountedPairs, PairTable } from '../cube/pair-table.js';
import type { Period } from '../cube/period.js';
import type { ZoneSpace } from '../cube/zone-places.js';
import type { Rectangle } from '../geometry/geometry.js';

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

/** The survey of the points in some zones, from their sums by the hour. No point may count in two of those. */
export function surveyOfHours({ sums, kept }: Binned): Survey {
  const asOneSeries = { ...sums, starts: Uint32Array.of(0, sums.steps.length) };
  const { steps, values } = inLongerSteps(asOneSeries, (hour) => hour);
  const hours = { x: steps.slice(), y: new Int32Array(steps.length), counts: values.slice() };
  return { points: kept, shift: 0, bins: new PairTable().entries(), hours };
}
