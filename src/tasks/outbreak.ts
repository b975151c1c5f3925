import { type Period, stepStart } from '../analysis/cube/period.js';
import { usageError } from '../base/errors.js';
import { defaulted, toggle, type ValuesOf } from '../base/options.js';
import { counted, rounded } from '../base/phrases.js';
import type { Times } from '../engine/counters/findings.js';
import { describeOption } from '../input/options.js';
import { wholeNumber } from '../input/syntax.js';
import type { Row } from '../output/table.js';
import type { Context } from '../study/context.js';
import { DESCRIPTION_COLUMNS, descriptionFields, type NamedFinding, whatAndWhen } from '../study/descriptions.js';
import { checkFeed } from '../study/feed.js';
import { openStudy } from '../study/open.js';
import { studyOptions, studyPaths } from '../study/options.js';
import { timesInWords } from '../study/period.js';
import { placesForCircles } from '../study/places.js';
import { scaleForScan } from '../study/scale.js';
import type { Outbreak, OutbreakScan } from '../study/scan/scan.js';
import { checkStepCount, type Study, studyOf, studyStatistics } from '../study/study.js';
import { sumPoints } from '../study/sums.js';
import { pointsPerStep, warnOfScannedSteps } from '../study/time-warnings.js';
import {
  alarmOf,
  checkScanOptions,
  circleInWords,
  described,
  scanOptions,
  timesAsMany,
  verdictLines,
  WHERE_COLUMNS,
} from './scan.js';
import { defineTask, type Result } from './task.js';

const outbreakOptions = {
  timeStep: { ...studyOptions.timeStep, help: 'such as 6h, 1d or 1w; or auto', default: 'auto' },
  auto: { ...studyOptions.auto, help: 'as it is by default' },
  maxSteps: defaulted('--max-steps <N>', 'the longest outbreak; never over half of all steps', wholeNumber(1), '7'),
  recent: toggle('--recent', 'only outbreaks that reach the last step: the daily alarm'),
  byWeekday: toggle(
    '--by-weekday',
    "compare each day with the same weekday, so that a district's usual Saturday is none",
  ),
  describe: describeOption,
  ...scanOptions,
};

type OutbreakOptions = ValuesOf<typeof outbreakOptions>;

const COLUMNS = ['outbreak', ...WHERE_COLUMNS, 'first', 'last', 'cases', 'expected', 'ratio', 'score', 'p'];

export const outbreak = defineTask({
  name: 'outbreakanalysis',
  summary: 'where and when it was busier than usual',
  details: `The space-time permutation scan, as SaTScan computes it. A place that is always busy is no outbreak,
and nor is a rise everywhere at once.
Rows: ${COLUMNS.join()}, highest score first.`,
  arguments: ['points'],
  options: outbreakOptions,

  plan([path], options) {
    if (options.timeStep === 'none')
      throw usageError('outbreakanalysis compares times', 'Give a --time-step such as 1d.');
    checkScanOptions(options);
    return { ...studyPaths(path, options), run: (context) => findOutbreaks(context, path, options) };
  },
});

async function findOutbreaks(context: Context, path: string, options: OutbreakOptions): Promise<Result> {
  const wanted = { time: 'yes', weekday: options.byWeekday, wholeCases: true, describes: true } as const;
  const input = await openStudy(context, path, options, wanted);
  const summed = await sumPoints(context, await scaleForScan(context, input, options));
  checkStepCount(summed, 'a scan', 2);
  const study = studyOf(summed, placesForCircles(summed.ground, summed.series));
  if (options.recent && options.alarm !== undefined) {
    checkFeed(context, study.path, pointsPerStep(study), { ...(study.period as Period), to: options.to ?? Infinity });
  }
  warnOfScannedSteps(context, study, options.recent);

  const { scanForOutbreaks } = await import('../study/scan/scan.js');
  return resultOf(context, study, await scanForOutbreaks(context, study, options), options);
}

async function resultOf(context: Context, study: Study, scan: OutbreakScan, options: OutbreakOptions): Promise<Result> {
  const telling = { noun: 'outbreak', timesOf: (found: Outbreak) => [timesOf(study, found)], isOptional: true };
  const { findings, geometry, rows } = await described(
    context,
    { summed: study, places: study.cube.places },
    scan.findings,
    telling,
  );
  const nothing = `nothing ${options.recent ? 'up to the last step ' : ''}was beyond chance`;
  const lines = verdictLines(findings, options, { noun: 'outbreak', nothing }, (found) => sentenceOf(study, found));
  for (const line of lines) context.note(line);

  return {
    table: {
      columns: options.describe ? [...COLUMNS, ...DESCRIPTION_COLUMNS] : COLUMNS,
      header: true,
      scores: ['radius_km', 'expected', 'ratio', 'score'],
      rows: [findings.map((found, index) => rowOf(study, found, index + 1))],
      geometry,
    },
    statistics: { ...studyStatistics(study), cases: scan.cases, maxRadius: scan.maxRadius, maxSteps: scan.maxSteps },
    rows,
    alarm: alarmOf(findings, options, (found) => sentenceOf(study, found)),
    async map() {
      const { outbreakMap } = await import('../output/map/outbreak-map.js');
      const dated = findings.map((each) => ({ ...each, when: timesOf(study, each) }));
      return outbreakMap(context, study, dated, scan.stratumOf, lines[0]);
    },
  };
}

function rowOf({ stepName, options }: Study, found: Outbreak & NamedFinding, rank: number): Row {
  const { near, extent, radiusKm, places, first, last, cases, expected, score, p } = found;
  const where = [near, ...extent.centre, radiusKm, places.length];
  const when = [stepName(first), stepName(last)];
  const description = options.describe ? descriptionFields(found) : [];
  return [rank, ...where, ...when, cases, expected, cases / expected, score, p, ...description];
}

function sentenceOf(study: Study, found: Outbreak & NamedFinding): string {
  const { cases, expected, p } = found;
  const size = `${counted(cases, 'case')} where ${rounded(expected)} were expected, ${timesAsMany(cases / expected)}`;
  return `${circleInWords(found)}, ${timesInWords(timesOf(study, found))}: ${size} (p = ${p})${whatAndWhen(found)}`;
}

/** From the start of its first step to the end of its last. */
function timesOf({ period, cube }: Study, { first, last }: Outbreak): Times {
  const startOf = (step: number) => stepStart(period as Period, cube.firstStep + step);
  return { from: startOf(first), to: startOf(last + 1) };
}
