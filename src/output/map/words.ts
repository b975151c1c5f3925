// Places, times and options as a reader would say them.

import { daysStep, secondsIn, type TimeStep } from '../../analysis/cube/period.js';
import type { Places } from '../../analysis/cube/places.js';
import {
  calendarUnitOf,
  resolutionOf,
  spanOfTimes,
  type Timeline,
  timelineOf,
  within,
} from '../../analysis/survey/timeline.js';
import { DAY, HOUR, isoMinutes, UNDATED, WEEK, weekdayOf } from '../../base/calendar.js';
import { capitalised, counted, listed, rounded } from '../../base/phrases.js';
import type { Times } from '../../engine/counters/findings.js';
import type { Condition, InputOptions, Operator } from '../../input/columns/columns.js';
import { MONTHS, secondOfDay } from '../../input/columns/values/time.js';
import { WEEKDAYS } from '../../input/options.js';
import { holesIn } from '../../study/feed.js';
import { extentAround, nameOf, whereInWords } from '../../study/names.js';
import { dataSpanOf } from '../../study/period.js';
import { ALARM_P } from '../../study/scan/cases.js';
import type { Summed } from '../../study/sums.js';
import { durationOf, type StepLength } from './data.js';

/** A zone by its name or label, and a cell by a town. Empty if none is near. */
export function shortName(places: Places, place: number): string {
  if (places.kind === 'zone') return places.nameOf(place) || `zone ${places.keyOf(place)[0]}`;
  return nameOf(extentAround(places, place));
}

/** Never empty. */
export function placeName(places: Places, place: number, name = shortName(places, place)): string {
  return name || whereIs(places, place, '').replace(/^(at|in) /, '');
}

/** Such as "in Astoria" or "near Astoria". */
export function whereIs(places: Places, place: number, name = shortName(places, place)): string {
  if (places.kind === 'zone') return `in ${name || shortName(places, place)}`;
  return whereInWords(name, places.centreOf(place));
}

/** For a column that is headed "Chance?". */
export function chanceInWords(p: number): string {
  return p <= ALARM_P ? 'no' : 'could be';
}

export function stepLengthOf(step: TimeStep | undefined): StepLength {
  if (!step) return [1, 'day'];
  const units = step.unit === 'months' ? { year: 12, month: 1 } : { week: WEEK, day: DAY, hour: HOUR };
  const [unit, size] = Object.entries(units).find(([, each]) => step.length % each === 0) ?? ['second', 1];
  return [step.length / size, unit];
}

/** With the last day, where both ends are midnights. */
export function datesInWords({ from, to }: Times): string {
  const areDays = secondOfDay(from) === 0 && secondOfDay(to) === 0;
  const [first, last] = [from, areDays ? to - DAY : to].map((time) => {
    const [year, month, day, clock] = isoMinutes(time).split(/[-T]/);
    return `${Number(day)} ${capitalised(MONTHS[Number(month) - 1])} ${year}${areDays ? '' : `, ${clock}`}`;
  });
  if (first === last) return first;
  return `${areDays && first.endsWith(last.slice(-4)) ? first.slice(0, -5) : first} to ${last}`;
}

/** Such as "8,332 points, 1 Feb to 15 Feb 2015". */
export function countedIn(summed: Summed): string {
  const { source, coverage, options } = summed;
  const rows = counted(coverage.kept, source ? 'point' : 'zone');
  const times = timesOf(summed);
  const subject = options.weight === undefined ? rows : `${rows}, weighted by ${options.weight}`;
  return times ? `${subject}, ${datesInWords(times)}` : subject;
}

function timelineIn({ survey, source }: Summed): Timeline | undefined {
  const timeline = survey && within(timelineOf(survey), source?.times ?? {});
  return timeline?.times.length ? timeline : undefined;
}

/** How often each weekday occurs, from Monday. Dates that stand for weeks fall on none, and a few days miss some. */
export function weekdaysIn(summed: Summed, periods = [timesOf(summed)]): number[] | undefined {
  const timeline = timelineIn(summed);
  if (!timeline || secondsIn(resolutionOf(timeline)) > DAY) return undefined;
  const counts = WEEKDAYS.map(() => 0);
  for (const { from, to } of periods.filter((period) => period !== undefined)) {
    for (let time = from; time < to; time += DAY) counts[weekdayOf(time)]++;
  }
  return counts.includes(0) ? undefined : counts;
}

/** In whole days, or in the longer unit that the dates are rounded to. */
function timesOf(summed: Summed): Times | undefined {
  if (!summed.source?.times) return undefined;
  const { earliest, latest } = summed.coverage;
  const timeline = timelineIn(summed);
  const [first, last] = (timeline && spanOfTimes(timeline)) ?? [earliest, latest];
  if (!(first > UNDATED && first <= last)) return undefined;
  const unit = timeline ? calendarUnitOf(timeline) : daysStep(1);
  const { start, end } = dataSpanOf(first, last, secondsIn(unit) > DAY ? unit : daysStep(1), 0);
  return { from: start, to: end };
}

export function holeNotes(summed: Summed): string[] {
  const timeline = timelineIn(summed);
  const holes = timeline ? holesIn(timeline) : [];
  return holes.length > 0 ? [`The data has no rows for ${listed(holes.map(datesInWords), 3)}.`] : [];
}

const OPERATORS: Record<Operator, string> = {
  '=': 'is',
  '!=': 'is not',
  '<': 'is under',
  '<=': 'is at most',
  '>': 'is over',
  '>=': 'is at least',
  '~': 'contains',
};

function conditionInWords({ column, operator, values }: Condition): string {
  const name = /^\d+$/.test(column) ? `column ${column}` : column;
  return `${name} ${OPERATORS[operator]} ${values.map((value) => value || 'empty').join(' or ')}`;
}

/** Sentences on which rows count, and by which clock. */
export function filtersInWords({
  where = [],
  cases,
  hours,
  days,
  timeZone,
  bounds,
}: InputOptions & { cases?: Condition[]; bounds?: unknown }): string[] {
  const clock = (minute: number) => isoMinutes(60 * minute).slice(-5);
  const limits = [
    where.length > 0 && `where ${where.map(conditionInWords).join(' and ')}`,
    bounds && 'inside the chosen bounds',
    hours && `from ${clock(hours.from)} to ${clock(hours.to)}`,
    days && `on ${days.map((day) => `${capitalised(WEEKDAYS[day])}s`).join(', ')}`,
  ].filter(Boolean);
  return [
    limits.length > 0 && `Only rows ${limits.join(', ')}.`,
    cases && `A case is a row where ${cases.map(conditionInWords).join(' and ')}.`,
    timeZone && `Times are those of ${timeZone}.`,
  ].filter((sentence) => typeof sentence === 'string');
}

/** A message for the terminal without its examples and its advice, which is for whoever runs the command. */
export function forReader(message: string): string {
  const [first, ...others] = message.split('\n')[0].split(/(?<=\.) (?=[A-Z])/);
  const cause = [first, ...others.filter((sentence) => !sentence.includes(' --'))].join(' ');
  const inWords = cause
    .replace('--from and --to', 'the period')
    .replace(/--(before|after)/g, 'the period $1')
    .replace('--bounds', 'the study area')
    .replace('the cube is sparse', 'the data is thin');
  return inWords.replace(/(?<![\w"])--([a-z-]+)/g, 'the option “$1”');
}

/** A date alone would pass for one day, so a longer step says how long it is. */
export function readableSteps(starts: string[], step: TimeStep | undefined): string[] {
  const length = stepLengthOf(step);
  const duration = durationOf(1, length);
  const ending = { '1 year': '-01-01T00:00', '1 month': '-01T00:00' }[duration];
  if (ending && starts.every((start) => start.endsWith(ending)))
    return starts.map((start) => start.slice(0, -ending.length));
  const onlyDates = starts.every((start) => !start.includes('T') || start.endsWith('T00:00'));
  const lead = duration === (onlyDates ? '1 day' : '1 hour') ? '' : `${duration} from `;
  return starts.map((start) => start && lead + (onlyDates ? start.replace('T00:00', '') : start.replace('T', ' ')));
}

/** Such as "1 point" or "47 deaths". */
export function amountInWords(value: number, valueName: string): string {
  return valueName === 'points' ? counted(value, 'point') : `${rounded(value)} ${valueName}`;
}
