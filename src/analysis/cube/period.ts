// How times fall into steps.

import { addMonths, DAY, HOUR, WEEK } from '../../base/calendar.js';

const AVERAGE_MONTH = 30.436875 * DAY;

/** Equal steps, counted from an origin. */
export interface TimeStep {
  unit: 'seconds' | 'months';
  length: number;
  origin: number;
}

/** Steps within the times from `from` up to `to`. */
export interface Period extends TimeStep {
  from: number;
  to: number;
}

export function hoursStep(hours: number): TimeStep {
  return { unit: 'seconds', length: hours * HOUR, origin: 0 };
}

export function daysStep(days: number): TimeStep {
  return { unit: 'seconds', length: days * DAY, origin: 0 };
}

/** 1970 began on a Thursday, and weeks begin on a Monday. */
export function weeksStep(weeks: number): TimeStep {
  return { unit: 'seconds', length: weeks * WEEK, origin: 4 * DAY };
}

export function monthsStep(months: number): TimeStep {
  return { unit: 'months', length: months, origin: 0 };
}

/** On average, for months. */
export function secondsIn({ unit, length }: TimeStep): number {
  return unit === 'months' ? length * AVERAGE_MONTH : length;
}

export function stepStart({ unit, length, origin }: TimeStep, step: number): number {
  return unit === 'months' ? addMonths(origin, step * length) : origin + step * length;
}

/** A function from a time to its step. */
export function stepFinder(period: TimeStep): (time: number) => number {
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
  // Rows mostly come in order of time, and so in the step of the row before.
  const last = { step: 0, from: 0, to: 0 };
  return (time) => {
    if (time >= last.from && time < last.to) return last.step;
    const guess = Math.floor((time - origin) / (AVERAGE_MONTH * length));
    if (time < startOf(guess)) last.step = guess - 1;
    else last.step = time < startOf(guess + 1) ? guess : guess + 1;
    last.from = startOf(last.step);
    last.to = startOf(last.step + 1);
    return last.step;
  };
}
