// The two periods of a change: which they are, and the rows of each by place and day.

import { type Period, stepFinder, stepStart, type TimeStep } from '../../analysis/cube/period.js';
import { sumOf } from '../../analysis/statistics/summaries.js';
import { calendarUnitOf, type Timeline } from '../../analysis/survey/timeline.js';
import { joined } from '../../base/arrays.js';
import { DAY } from '../../base/calendar.js';
import { failure, usageError } from '../../base/errors.js';
import { counted, percent } from '../../base/phrases.js';
import type { Times } from '../../engine/counters/findings.js';
import type { Context } from '../context.js';
import { dataSpanOf, dateText, type Limits, timesInWords } from '../period.js';
import { placesForCircles } from '../places.js';
import type { Summed } from '../sums.js';
import type { Compared } from './baselines.js';
import type { Days } from './comparison.js';

const NAMES = ['before', 'after'] as const;
/** A period of which the data covers less than this is not what the user takes it for. */
const LEAST_COVERED = 0.5;
/** So many ways to deal the days allow a p of 0.01. */
const FEWEST_DEALS = 100;

export type Periods = Record<(typeof NAMES)[number], Times>;

/** As they were given. */
export type StatedPeriods = Partial<Record<keyof Periods, Limits & { from: number }>>;

/** A period without an end lasts until the other starts. One that is not given is all the rest on its side. */
export function statedPeriods({ before, after }: StatedPeriods): Periods | undefined {
  if (!before && !after) return undefined;
  if (before && !after && before.to === undefined) {
    throw usageError('--before has no end, and there is no --after', 'Give --before FROM,TO or --after FROM.');
  }
  const first = before ?? { from: -Infinity, to: after?.from };
  const second = after ?? { from: first.to as number, to: undefined };
  const ended = (own: typeof first, other: typeof first) => ({
    from: own.from,
    to: own.to ?? (other.from > own.from ? other.from : Infinity),
  });
  const periods = { before: ended(first, second), after: ended(second, first) };
  for (const name of NAMES) {
    if (periods[name].from >= periods[name].to)
      throw usageError(
        `--${name} is empty, as it does not end after it starts`,
        'TO is excluded: a whole day is 2024-01-01,2024-01-02.',
      );
  }
  if (periods.before.from < periods.after.to && periods.after.from < periods.before.to) {
    throw usageError('--before and --after overlap', 'Let one end no later than the other starts. TO is excluded.');
  }
  return periods;
}

/** What the periods name is no stray date. */
export function widenedFor(stated: Periods | undefined, usual: Limits, given: Limits): Limits {
  const ends = NAMES.flatMap((name) => (stated ? [stated[name].from, stated[name].to] : [])).filter(Number.isFinite);
  const widened = (end: number | undefined, furthest: typeof Math.min) =>
    end === undefined ? end : furthest(end, ...ends);
  return { from: given.from ?? widened(usual.from, Math.min), to: given.to ?? widened(usual.to, Math.max) };
}

/** Cut to the data. Without stated ones, they are its two halves. */
export function periodsIn(
  context: Context,
  path: string,
  timeline: Timeline,
  limits: Limits,
  stated?: Periods,
): Periods {
  const { times, counts } = timeline;
  const unit = calendarUnitOf(timeline);
  const { start, end } = dataSpanOf(times[0], times[times.length - 1], unit, sumOf(counts));
  const data = { from: Math.max(start, limits.from ?? start), to: Math.min(end, limits.to ?? end) };
  if (!stated) return halvesOf(context, path, data, unit);

  const [before, after] = NAMES.map((name) => {
    const { from, to } = stated[name];
    const met = { from: Math.max(from, data.from), to: Math.min(to, data.to) };
    const covers = `${path} covers ${timesInWords(data)}`;
    if (met.from >= met.to)
      throw failure(`the period ${name} has no data: ${covers}`, 'Give --before and --after within that.');
    const covered = (met.to - met.from) / (to - from);
    if (covered > 0 && covered < LEAST_COVERED) {
      context.warn(`${covers}, which is only ${percent(covered)} of --${name}, so that period is ${timesInWords(met)}`);
    }
    return met;
  });
  return { before, after };
}

function halvesOf(context: Context, path: string, { from, to }: Times, unit: TimeStep): Periods {
  const stepOf = stepFinder(unit);
  const middle = stepStart(unit, Math.ceil((stepOf(from) + stepOf(to - 1)) / 2));
  if (middle <= from) {
    throw failure(
      `${path}: all rows are of ${timesInWords({ from, to })}, so there is no before and after`,
      'Give a longer period, or see the times with --dry-run.',
    );
  }
  context.chose([`--before ${dateText(from)},${dateText(middle)}`, `--after ${dateText(middle)},${dateText(to)}`]);
  return { before: { from, to: middle }, after: { from: middle, to } };
}

/** Days, or whatever part of one all ends of the periods are whole numbers of. */
export function stepsFor({ before, after }: Periods): TimeStep {
  const origin = Math.floor(before.from / DAY) * DAY;
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  const offsets = [before.from, before.to, after.from, after.to].map((time) => Math.abs(time - origin));
  return { unit: 'seconds', length: offsets.reduce(divisor, DAY), origin };
}

/** The cases are the rows after, and the base those of both periods. */
export function afterAgainstBefore(context: Context, summed: Summed, periods: Periods): Compared {
  const { series, ground, path } = summed;
  const places = placesForCircles(ground, series);
  const daysOf = { before: new Map<number, Entries>(), after: new Map<number, Entries>() };
  const totals = { before: new Float64Array(places.count), after: new Float64Array(places.count) };
  const isScanned = new Uint8Array(places.count).fill(Number(places.kind === 'zone'));
  for (let own = 0; own < series.x.length; own++) {
    const place = places.placeOfSeries(own);
    for (let at = series.starts[own]; at < series.starts[own + 1]; at++) {
      const time = stepStart(summed.period as Period, series.steps[at]);
      const name = NAMES.find((each) => time >= periods[each].from && time < periods[each].to);
      if (!name) continue;
      isScanned[place] = 1;
      totals[name][place] += series.values[at];
      addEntry(daysOf[name], Math.floor(time / DAY), place, series.values[at]);
    }
  }
  const empty = NAMES.find((name) => sumOf(totals[name]) === 0);
  if (empty) {
    const where = summed.options.bounds ? ' inside --bounds' : '';
    throw failure(
      `${path} has no rows${where} in the period ${empty}, ${timesInWords(periods[empty])}`,
      where
        ? 'A place is judged against the change of the whole, so give wider bounds.'
        : 'Give --before and --after that both hold some.',
    );
  }

  const scanned = [...isScanned.keys()].filter((place) => isScanned[place]);
  const cases = Float64Array.from(scanned, (place) => totals.after[place]);
  const base = Float64Array.from(scanned, (place) => totals.before[place] + totals.after[place]);
  const days = hasEnoughDeals(daysOf.before.size, daysOf.after.size) ? packedDays(daysOf, scanned) : undefined;
  if (!days) {
    context.warn(
      `the rows have only ${counted(daysOf.before.size, 'date')} before and ${daysOf.after.size} after, too few to shuffle whole, so single rows are shuffled\n  Where events come in clumps, p is then too small.`,
    );
  }
  return { summed, places, scanned, comparison: { cases, base, baseIs: 'rows', isTwoSided: true, days } };
}

interface Entries {
  places: number[];
  values: number[];
}

function addEntry(days: Map<number, Entries>, day: number, place: number, value: number): void {
  const entries = days.get(day) ?? { places: [], values: [] };
  entries.places.push(place);
  entries.values.push(value);
  days.set(day, entries);
}

/** Periods of as many days score the same when they are swapped, which halves the ways. */
function hasEnoughDeals(before: number, after: number): boolean {
  let ways = before === after ? 0.5 : 1;
  for (let dealt = 1; dealt <= after && ways < FEWEST_DEALS; dealt++) ways *= (before + dealt) / dealt;
  return ways >= FEWEST_DEALS;
}

function packedDays(daysOf: Record<keyof Periods, Map<number, Entries>>, scanned: number[]): Days {
  const inOrder = NAMES.flatMap((name) => [...daysOf[name]].sort(([a], [b]) => a - b).map(([, entries]) => entries));
  const numberOf = new Map(scanned.map((place, number) => [place, number]));
  const starts = new Int32Array(inOrder.length + 1);
  for (const [day, { places }] of inOrder.entries()) starts[day + 1] = starts[day] + places.length;
  return {
    starts,
    places: Int32Array.from(joined(inOrder.map(({ places }) => places)), (place) => numberOf.get(place) as number),
    values: joined(inOrder.map(({ values }) => values)),
    dealt: daysOf.after.size,
  };
}
