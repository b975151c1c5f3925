// How times fall into steps.

import { addMonths, DAY } from '../calendar.js';

const AVERAGE_MONTH = 30.436875 * DAY;

/** Equal steps from an origin, within the times from `from` up to `to`. */
export interface Period {
  unit: 'seconds' | 'months';
  length: number;
  origin: number;
  from: number;
  to: number;
}

export function stepStart({ unit, length, origin }: Period, step: number): number {
  return unit === 'months' ? addMonths(origin, step * length) : origin + step * length;
}

/** A function from a time to its step. */
export function stepFinder(period: Period): (time: number) => number {
  const { unit, length, origin } = period;
  if (unit === 'seconds') return (time) => Math.floor((time - origin) / length);

  const knownStarts = new Map<number, number>();
  const startOf = (step: number) => {
    let start = knownStarts.get(step);
    if (start === undefined) {
      start = stepStart(period, step);
      knownStarts.set(step, start);
    }
    return start;
  };
  return (time) => {
    const guess = Math.floor((time - origin) / (AVERAGE_MONTH * length));
    if (time < startOf(guess)) return guess - 1;
    return time < startOf(guess + 1) ? guess : guess + 1;
  };
}
