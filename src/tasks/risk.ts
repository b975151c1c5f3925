import { sumOf } from '../analysis/statistics/summaries.js';
import { failure, HotspotError, usageError } from '../base/errors.js';
import { anyText, optional, repeatable, type ValuesOf } from '../base/options.js';
import { capitalised, counted, figure, grouped, percent, rounded } from '../base/phrases.js';
import { condition, MOST_CONDITIONS } from '../input/options.js';
import { whyUndecided } from '../input/rows/tally.js';
import type { PopulationOptions } from '../input/zones/population.js';
import type { Context } from '../study/context.js';
import { DESCRIPTION_COLUMNS, descriptionFields, type NamedFinding, whatAndWhen } from '../study/descriptions.js';
import { openStudy, type PolygonInput, type StudyInput, type Zoning } from '../study/open.js';
import { isPerArea, type StudyOptions, studyPaths } from '../study/options.js';
import { placesForCircles } from '../study/places.js';
import { scaleForComparison } from '../study/scale.js';
import {
  againstAllRows,
  againstColumn,
  againstPopulation,
  type Compared,
  hasColumn,
  openCases,
  openPopulation,
  populationsOfZones,
} from '../study/scan/baselines.js';
import type { ComparedCircle } from '../study/scan/comparison.js';
import type { Found, Scan } from '../study/scan/scan.js';
import { coverageStatistics } from '../study/study.js';
import { sumPoints, sumPolygons } from '../study/sums.js';
import {
  alarmOf,
  checkScanOptions,
  circleInWords,
  described,
  scanOptions,
  timesAsMany,
  verdictLines,
  WHERE_COLUMNS,
  whereFields,
} from './scan.js';
import { defineTask, type Result } from './task.js';

const riskOptions = {
  cases: {
    ...repeatable(
      '--cases <condition>',
      "set the rows that meet this, as in --where 'pedestrian=1', against all rows",
      condition,
      MOST_CONDITIONS,
    ),
    excludes: ['per'],
  },
  per: optional('--per <name|area>', "or set all rows against a population: a zone's property, or a column", anyText),
  population: optional('--population <file>', 'a table that has that column, and a row for each zone', anyText),
  ...scanOptions,
};

type RiskOptions = ValuesOf<typeof riskOptions>;

const COLUMNS = [
  'cluster',
  ...WHERE_COLUMNS,
  'cases',
  'base',
  'expected',
  'ratio',
  'score',
  'p',
  ...DESCRIPTION_COLUMNS,
];

export const risk = defineTask({
  name: 'riskanalysis',
  summary: 'where there are more cases than expected',
  details: `Kulldorff's spatial scan, as SaTScan computes it. It needs --cases or --per.
Rows: ${COLUMNS.join()}, highest score first.`,
  arguments: ['points'],
  options: riskOptions,

  plan([path], options) {
    checkScanOptions(options);
    checkBaseline(options);
    return { ...studyPaths(path, options), run: (context) => findClusters(context, path, options) };
  },
});

function checkBaseline({ cases, per, population, where = [] }: RiskOptions): void {
  if (population !== undefined && per === undefined)
    throw usageError('--population needs --per', 'Name the column of populations with it.');
  if (cases === undefined && per === undefined) {
    throw usageError(
      'riskanalysis needs a baseline',
      "Give --cases 'pedestrian=1' to set some rows against all, or --per population.",
    );
  }
  if (where.length + (cases?.length ?? 0) > MOST_CONDITIONS)
    throw usageError(`--where and --cases take ${MOST_CONDITIONS} conditions in all`);
}

async function findClusters(context: Context, path: string, options: RiskOptions): Promise<Result> {
  const { cases, per } = options;
  const input = await openCasesAndZones(context, path, options);
  const compared =
    per === undefined
      ? await withAllRows(context, input, cases ?? [])
      : await withPopulation(context, input, { ...options, per });

  const { scanComparison } = await import('../study/scan/scan.js');
  return resultOf(context, compared, await scanComparison(context, compared, options), options);
}

/** Here `--per` divides nothing. */
async function openCasesAndZones(context: Context, path: string, { per: _, ...options }: RiskOptions) {
  const open = (ofInput: StudyOptions) =>
    openStudy(context, path, ofInput, { time: 'if readable', wholeCases: true, describes: true });
  try {
    return await open(options);
  } catch (error) {
    const mayBeOfTable = options.population !== undefined && options.zoneId !== undefined;
    if (!mayBeOfTable || !(error instanceof HotspotError)) throw error;
    return open({ ...options, zoneId: undefined });
  }
}

async function withAllRows(
  context: Context,
  input: StudyInput | PolygonInput,
  conditions: NonNullable<RiskOptions['cases']>,
): Promise<Compared> {
  if (input.holdsPolygons)
    throw failure(`--cases picks among points, and ${input.path} holds polygons`, 'Give --weight and --per.');
  const casePoints = await openCases(context, input, conditions);
  const all = await sumPoints(context, await scaleForComparison(context, input));
  const compared = await againstAllRows(context, all, casePoints);
  const { tally } = casePoints;
  const unread = tally.undecided - input.points.tally.undecided;
  if (unread > 0)
    context.warn(`${casePoints.path}: counted as no case ${counted(unread, 'row')} ${whyUndecided(tally)}`);
  return compared;
}

async function withPopulation(
  context: Context,
  input: StudyInput | PolygonInput,
  options: PopulationOptions,
): Promise<Compared> {
  const { per } = options;
  if (input.holdsPolygons) {
    const summed = await sumPolygons(context, input);
    const populations = await populationsOfZones(context, summed.ground as Zoning, options, false);
    return againstPopulation(context, summed, placesForCircles(summed.ground, summed.series), populations ?? [], per);
  }
  if (!input.zoning && (options.population !== undefined || isPerArea(per))) {
    throw usageError(`${isPerArea(per) ? '--per area' : '--population'} is for zones`, 'Add --zones.');
  }
  const matching = { ...options, pointsHaveIds: input.points.rules.zoneIds };
  const populations =
    input.zoning && (await populationsOfZones(context, input.zoning, matching, hasColumn(input, per)));
  const people = populations ? undefined : await openPopulation(context, input, per);
  const summed = await sumPoints(context, await scaleForComparison(context, input));
  if (people) return againstColumn(context, summed, people, per);
  return againstPopulation(context, summed, placesForCircles(summed.ground, summed.series), populations ?? [], per);
}

async function resultOf(
  context: Context,
  compared: Compared,
  scan: Scan<Found<ComparedCircle>>,
  options: RiskOptions,
): Promise<Result> {
  const { summed, scanned, comparison } = compared;
  const { findings, geometry, rows } = await described(context, compared, scan.findings, { noun: 'cluster' });
  const cases = sumOf(comparison.cases);
  const base = sumOf(comparison.base);
  const overall = `Overall, ${casesInWords(cases, base, options)}.`;
  const words = { noun: 'cluster', nothing: 'nowhere is the risk higher beyond chance', namesBest: true };
  const sentenceOf = (found: Found<ComparedCircle> & NamedFinding) => {
    const size = `${casesInWords(found.cases, found.base, options)}, where ${rounded(found.expected)} were expected`;
    return `${circleInWords(found)}: ${size}, ${timesAsMany(found.cases / found.expected)} (p = ${found.p})${whatAndWhen(found)}`;
  };
  const [verdict, ...named] = verdictLines(findings, options, words, sentenceOf);
  for (const line of [`${overall} ${capitalised(verdict)}`, ...named]) context.note(line);
  const alarm = alarmOf(findings, options, sentenceOf);

  const toRow = (found: (typeof findings)[number], index: number) => {
    const figures = [found.cases, found.base, found.expected, found.cases / found.expected, found.score, found.p];
    return [index + 1, ...whereFields(found), ...figures.map(figure), ...descriptionFields(found)];
  };
  return {
    table: {
      columns: COLUMNS,
      header: true,
      scores: ['base', 'expected', 'ratio', 'score'],
      rows: [findings.map(toRow)],
      geometry,
    },
    statistics: {
      ...coverageStatistics(summed),
      places: scanned.length,
      cases,
      base: figure(base),
      maxRadius: scan.maxRadius,
    },
    rows,
    alarm,
    async map() {
      const { riskMap } = await import('../output/map/comparison-map.js');
      return riskMap(context, compared, findings, overall, (found) => casesInWords(found.cases, found.base, options));
    },
  };
}

function casesInWords(cases: number, base: number, { per }: RiskOptions): string {
  if (per === undefined) return `${counted(cases, 'case')} among ${grouped(base)} (${percent(cases / base)})`;
  return `${counted(cases, 'case')} ${isPerArea(per) ? `on ${rounded(base)} km²` : `for a population of ${rounded(base)}`}`;
}
