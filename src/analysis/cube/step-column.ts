import { MOST_POINTS, type Points } from '../geometry/points.js';
import { type Period, stepFinder } from './period.js';

/** Stands for the step of a point outside the period. */
export const OUTSIDE_PERIOD = -(2 ** 31);

/** Finds the steps of many points at once, which keeps that out of the loops that find their places. */
export class StepColumn {
  readonly #steps = new Int32Array(MOST_POINTS);
  readonly #stepOf: (time: number) => number;

  /** Without a period, every point is in step 0. */
  constructor(private readonly period: Period | undefined) {
    this.#stepOf = period ? stepFinder(period) : () => 0;
  }

  /** Valid until the next call. */
  of({ count, time }: Points): Int32Array {
    const steps = this.#steps;
    if (!this.period) return steps;
    const { unit, origin, length, from, to } = this.period;
    if (unit === 'seconds') {
      for (let i = 0; i < count; i++) steps[i] = Math.floor((time[i] - origin) / length);
    } else {
      for (let i = 0; i < count; i++) steps[i] = this.#stepOf(time[i]);
    }
    if (from > -Infinity || to < Infinity) {
      for (let i = 0; i < count; i++) if (time[i] < from || time[i] >= to) steps[i] = OUTSIDE_PERIOD;
    }
    return steps;
  }
}
