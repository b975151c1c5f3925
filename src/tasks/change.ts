import { sumOf } from '../analysis/statistics/summaries.js';
import type { Survey } from '../analysis/survey/survey.js';
import { type Timeline, timelineOf, within } from '../analysis/survey/timeline.js';
import { DAY } from '../base/calendar.js';
import { optional, type ValuesOf } from '../base/options.js';
import { counted, figure, grouped, listed, percent, rounded } from '../base/phrases.js';
import { period } from '../input/syntax.js';
import type { Context } from '../study/context.js';
import {
  DESCRIPTION_COLUMNS,
  descriptionFields,
  type NamedFinding,
  suggestWeight,
  whatAndWhen,
} from '../study/descriptions.js';
import { holesIn } from '../study/feed.js';
import { openStudy } from '../study/open.js';
import { studyPaths } from '../study/options.js';
import { dateText, timesInWords } from '../study/period.js';
import { scaleForComparison } from '../study/scale.js';
import type { Compared } from '../study/scan/baselines.js';
import type { ComparedCircle } from '../study/scan/comparison.js';
import {
  afterAgainstBefore,
  type Periods,
  periodsIn,
  statedPeriods,
  stepsFor,
  widenedFor,
} from '../study/scan/periods.js';
import type { Found, Scan } from '../study/scan/scan.js';
import { coverageStatistics } from '../study/study.js';
import { sumPoints } from '../study/sums.js';
import {
  alarmOf,
  checkScanOptions,
  circleInWords,
  described,
  scanOptions,
  verdictLines,
  WHERE_COLUMNS,
  whereFields,
} from './scan.js';
import { defineTask, type Result } from './task.js';

/** Periods whose lengths differ by less than this share, as years and most months do, are compared as they are. */
const SAME_LENGTH = 0.035;
const UNEVEN_HALVES = 3;
const YEAR = 365.2425 * DAY;

const changeOptions = {
  before: optional('--before <from,to>', 'the earlier period (default: all before --after, or the first half)', period),
  after: optional('--after <from,to>', 'the later period; a TO is excluded, and may be left off', period),
  ...scanOptions,
};

type ChangeOptions = ValuesOf<typeof changeOptions>;

export type Change = Found<ComparedCircle> & NamedFinding & Record<'before' | 'after', number>;

const COLUMNS = [
  'change',
  ...WHERE_COLUMNS,
  'before',
  'after',
  'expected',
  'ratio',
  'score',
  'p',
  ...DESCRIPTION_COLUMNS,
];

export const change = defineTask({
  name: 'changeanalysis',
  summary: 'where it rose or fell, against the change of the whole',
  details: `Kulldorff's spatial scan of one period against another. Whole days are shuffled, so clumps raise no alarm.
Rows: ${COLUMNS.join()}, highest score first.
expected is what would have followed before, if the place had changed as the whole did.`,
  arguments: ['points'],
  options: changeOptions,

  plan([path], options) {
    checkScanOptions(options);
    const stated = statedPeriods(options);
    return { ...studyPaths(path, options), run: (context) => findChanges(context, path, stated, options) };
  },
});

async function findChanges(
  context: Context,
  path: string,
  stated: Periods | undefined,
  options: ChangeOptions,
): Promise<Result> {
  const timeOfDay = stated !== undefined && Object.values(stated).some(({ from, to }) => from % DAY || to % DAY);
  const input = await openStudy(context, path, options, { time: 'yes', timeOfDay, wholeCases: true, describes: true });
  const scale = await scaleForComparison(context, input, (usual) => widenedFor(stated, usual, options));
  // Without a survey there are no points, and summing them tells why.
  if (!scale.survey) await sumPoints(context, scale);
  const timeline = within(timelineOf(scale.survey as Survey), scale.timing);
  const periods = periodsIn(context, input.points.path, timeline, scale.timing, stated);
  const summed = await sumPoints(context, scale, stepsFor(periods));
  const compared = afterAgainstBefore(context, summed, periods);
  warnOfHoles(context, timeline, periods);
  suggestWeight(context, input.points);

  const { scanComparison } = await import('../study/scan/scan.js');
  return resultOf(context, compared, periods, await scanComparison(context, compared, options), options);
}

function warnOfHoles(context: Context, timeline: Timeline, periods: Periods): void {
  const holes = holesIn(timeline).filter(({ from, to }) =>
    Object.values(periods).some((period) => from < period.to && to > period.from),
  );
  if (holes.length === 0) return;
  context.warn(
    `the data has no rows for ${listed(holes.map(timesInWords), 3)}, so the overall change may come from missing rows\n  Choose periods without that, with --before and --after.`,
  );
}

async function resultOf(
  context: Context,
  compared: Compared,
  periods: Periods,
  scan: Scan<Found<ComparedCircle>>,
  options: ChangeOptions,
): Promise<Result> {
  const { summed, scanned, comparison } = compared;
  const after = sumOf(comparison.cases);
  const before = sumOf(comparison.base) - after;
  const found = scan.findings.map((circle) => {
    const ownBefore = circle.base - circle.cases;
    return { ...circle, before: ownBefore, after: circle.cases, expected: (ownBefore * after) / before };
  });
  const timesOf = () => [periods.before, periods.after];
  const { findings, geometry, rows } = await described(context, compared, found, { noun: 'change', timesOf });

  const growth = after / (before * stretchOf(periods));
  const overall = overallInWords(periods, growth - 1);
  if (!options.before && !options.after && Math.max(growth, 1 / growth) > UNEVEN_HALVES) {
    context.warn(
      'one half of the period has far more rows than the other, so the data may not cover all of it\n  Choose the periods with --before and --after.',
    );
  }
  const words = { noun: 'change', nothing: 'no place changed beyond chance', namesBest: true };
  const [verdict, ...named] = verdictLines(findings, options, words, (each) => sentenceOf(each, periods));
  const sizeOf = (value: number) =>
    options.weight === undefined ? counted(value, 'point') : `${grouped(value)} ${options.weight}`;
  context.note(
    `before: ${sizeOf(before)}, ${timesInWords(periods.before)}; after: ${grouped(after)}, ${timesInWords(periods.after)}`,
  );
  context.note(`${overall}. Against that, ${verdict}`);
  for (const line of named) context.note(line);
  if (differInSeason(periods))
    context.note('the periods are at different times of year, so a change may be one of season');

  const toRow = (each: Change, index: number) => {
    const ratio = each.before > 0 ? figure(each.after / each.expected) : '';
    const figures = [each.before, each.after, figure(each.expected), ratio, figure(each.score), figure(each.p)];
    return [index + 1, ...whereFields(each), ...figures, ...descriptionFields(each)];
  };
  const asTyped = ({ from, to }: Periods['before']) => `${dateText(from)},${dateText(to)}`;
  return {
    table: {
      columns: COLUMNS,
      header: true,
      scores: ['expected', 'ratio', 'score'],
      rows: [findings.map(toRow)],
      geometry,
    },
    statistics: {
      ...coverageStatistics(summed),
      places: scanned.length,
      beforePeriod: asTyped(periods.before),
      afterPeriod: asTyped(periods.after),
      before,
      after,
      shuffled: comparison.days ? 'days' : 'rows',
      maxRadius: scan.maxRadius,
    },
    rows,
    alarm: alarmOf(findings, options, (each) => sentenceOf(each, periods)),
    async map() {
      const { changeMap } = await import('../output/map/comparison-map.js');
      return changeMap(context, compared, findings, periods, `${overall}.`, countsInWords);
    },
  };
}

/** How many times as long the later period is. 1, if they are about as long. */
function stretchOf({ before, after }: Periods): number {
  const stretch = (after.to - after.from) / (before.to - before.from);
  return Math.abs(stretch - 1) < SAME_LENGTH ? 1 : stretch;
}

function overallInWords(periods: Periods, growth: number): string {
  const amount =
    Math.abs(growth) < 0.005 ? 'about as many' : `${percent(Math.abs(growth))} ${growth > 0 ? 'more' : 'fewer'}`;
  return `Overall, ${amount}${stretchOf(periods) === 1 ? '' : ' per day'}`;
}

/** A place that held steady in a city that halved has risen against it, but did not rise. */
function sentenceOf(found: Change, periods: Periods): string {
  const { before, after, expected, p } = found;
  const isRise = after > expected;
  const isPlain = stretchOf(periods) === 1 && (isRise ? after > before : after < before);
  const counts = countsInWords(found);
  const course = isPlain
    ? `${isRise ? 'rose' : 'fell'} ${counts}`
    : `went ${counts}: a ${isRise ? 'rise' : 'fall'} in its share`;
  return `${circleInWords(found)} ${course} (p = ${p})${whatAndWhen(found)}`;
}

function countsInWords({ before, after, expected }: Change): string {
  if (before === 0) return `from none to ${grouped(after)}`;
  return `from ${grouped(before)} to ${grouped(after)}, where ${rounded(expected)} were expected`;
}

/** Whether both last for months but not for a year, and are not a whole number of years apart. */
function differInSeason({ before, after }: Periods): boolean {
  const isSeason = ({ from, to }: Periods['before']) => to - from > YEAR / 8 && to - from < 0.9 * YEAR;
  const years = (after.from - before.from) / YEAR;
  return isSeason(before) && isSeason(after) && Math.abs(years - Math.round(years)) > 1 / 12;
}
