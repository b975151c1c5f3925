// Times are seconds since 1970 on a clock without zones or daylight saving.

export const HOUR = 3600;
export const DAY = 24 * HOUR;
export const WEEK = 7 * DAY;
/** Stands for no time, where a task keeps the rows that have none: the start of the year 1. */
export const UNDATED = -62_135_596_800;

/** The start of a date, or NaN if there is no such date. Months count from 1. */
export function midnight(year: number, month: number, day: number): number {
  const date = new Date(0);
  // Unlike `Date.UTC`, this does not move the years before 100 into the 1900s.
  date.setUTCFullYear(year, month - 1, day);
  return year >= 1 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day
    ? date.getTime() / 1000
    : Number.NaN;
}

/** A day that the later month lacks becomes that month's last. */
export function addMonths(time: number, months: number): number {
  const date = new Date(time * 1000);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months + 1, 0);
  date.setUTCDate(Math.min(day, date.getUTCDate()));
  return date.getTime() / 1000;
}

/** Monday is 0. 1970 began on a Thursday. */
export function weekdayOf(time: number): number {
  const days = Math.floor(time / DAY) + 3;
  return days - 7 * Math.floor(days / 7);
}

export function isoSeconds(time: number): string {
  return new Date(time * 1000).toISOString().slice(0, -5);
}

export function isoMinutes(time: number): string {
  return isoSeconds(time).slice(0, -3);
}
