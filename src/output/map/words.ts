// Places, times and options as a reader would say them.

import { daysStep, secondsIn, stepStart, type TimeStep } from '../../analysis/cube/period.js';
import type { Places } from '../../analysis/cube/places.js';
import { sumOf } from '../../analysis/statistics/summaries.js';
import {
  calendarUnitOf,
  countPerStep,
  resolutionOf,
  spanOfTimes,
  type Timeline,
  timelineOf,
  within,
} from '../../analysis/survey/timeline.js';
import { DAY, HOUR, isoMinutes, UNDATED, WEEK, weekdayOf } from '../../base/calendar.js';
import { capitalised, counted, lengthText, listed } from '../../base/phrases.js';
import type { Times } from '../../engine/counters/findings.js';
import type { Condition, InputOptions, Operator } from '../../input/columns/columns.js';
import { MONTHS, secondOfDay } from '../../input/columns/values/time.js';
import { WEEKDAYS } from '../../input/options.js';
import { extentAround, nameOf, whereInWords } from '../../study/names.js';
import { dataSpanOf } from '../../study/period.js';
import { ALARM_P } from '../../study/scan/cases.js';
import type { Summed } from '../../study/sums.js';
import type { StepLength } from './data.js';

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

export function distanceInWords(km: number): string {
  return lengthText(km).replace(/k?m$/, ' $&');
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
  const subject = options.weight === undefined ? rows : `The ${options.weight} of ${rows}`;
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

/** A week or more without a row, where so many were to be expected. */
const TELLING_GAP_ROWS = 30;

export function gapNotes(summed: Summed): string[] {
  const timeline = timelineIn(summed);
  if (!timeline) return [];
  const unit = calendarUnitOf(timeline);
  const { steps, counts } = countPerStep(timeline, unit);
  const rowsPerStep = sumOf(counts) / (steps[steps.length - 1] - steps[0] + 1);
  const gaps = steps.slice(1).flatMap((next, at) => {
    const times = { from: stepStart(unit, steps[at] + 1), to: stepStart(unit, next) };
    const isTelling = times.to - times.from >= WEEK && (next - steps[at] - 1) * rowsPerStep >= TELLING_GAP_ROWS;
    return isTelling ? datesInWords(times) : [];
  });
  return gaps.length > 0 ? [`The data has no rows for ${listed(gaps, 3)}.`] : [];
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

export function conditionInWords({ column, operator, values }: Condition): string {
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
}: InputOptions & { cases?: Condition[] }): string[] {
  const clock = (minute: number) => isoMinutes(60 * minute).slice(-5);
  const limits = [
    where.length > 0 && `where ${where.map(conditionInWords).join(' and ')}`,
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
  const inWords = cause.replace('--from and --to', 'the period').replace('--bounds', 'the study area');
  return inWords.replace(/(?<![\w"])--([a-z-]+)/g, 'the option “$1”');
}

/** Without the time of day, if all steps start at midnight. */
export function readableSteps(names: string[]): string[] {
  const onlyDates = names.every((name) => !name.includes('T') || name.endsWith('T00:00'));
  return names.map((name) => (onlyDates ? name.replace('T00:00', '') : name.replace('T', ' ')));
}
