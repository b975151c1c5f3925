// A district that is busy every Saturday has an outbreak every Saturday, unless days are compared with their like.

import { DAY } from '../analysis/calendar.js';
import { stepStart } from '../analysis/cube/period.js';
import type { Cylinder } from '../analysis/scan/cylinders.js';
import type { StratumOf } from '../analysis/scan/series.js';
import { circleSeriesFinder } from '../analysis/scan/series.js';
import { sumOf } from '../analysis/statistics/quantiles.js';
import type { Study } from '../study/study.js';

/** An outbreak raises its own weekdays' average, by a third of its excess over three weeks. */
const FEWEST_DAYS = 21;
const MOSTLY = 0.6;

/** Nothing, unless each step lies within one day. */
export function weekdayOfStep({ period, cube }: Study): StratumOf | undefined {
  if (period?.unit !== 'seconds' || DAY % period.length !== 0) return undefined;
  return (step) => new Date(stepStart(period, cube.firstStep + step) * 1000).getUTCDay();
}

type Excess = Pick<Cylinder, 'cases' | 'expected'> & { places: number[]; first: number; last: number };

/** Those whose excess is mostly what their days of the week always have there. */
export function usualForWeekday<Outbreak extends Excess>(study: Study, outbreaks: Outbreak[]): Outbreak[] {
  const { cube, period } = study;
  const weekdayOf = weekdayOfStep(study);
  if (!period || !weekdayOf || cube.stepCount * period.length < FEWEST_DAYS * DAY) return [];
  const seriesOf = circleSeriesFinder(cube, weekdayOf);
  return outbreaks.filter(({ places, first, last, cases, expected }) => {
    const usual = sumOf(seriesOf(places).expected.subarray(first, last + 1));
    return usual - expected >= MOSTLY * (cases - expected);
  });
}
