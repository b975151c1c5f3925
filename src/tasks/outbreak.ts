import { type Period, stepStart } from '../analysis/cube/period.js';
import { DAY, isoMinutes } from '../base/calendar.js';
import { usageError } from '../base/errors.js';
import { defaulted, orWord, type Syntax, toggle, type ValuesOf } from '../base/options.js';
import { counted, rounded } from '../base/phrases.js';
import type { Times } from '../engine/counters/findings.js';
import { describeOption, describingOptions, inputOptions, zoneOptions } from '../input/options.js';
import { cellSize, distance, wholeNumber } from '../input/syntax.js';
import { circleGeometry, mergedGeometry } from '../output/geojson.js';
import { DELIVERY_OPTIONS, topOption } from '../output/options.js';
import { rowsTable } from '../output/rows.js';
import type { Row } from '../output/table.js';
import type { Context } from '../study/context.js';
import {
  DESCRIPTION_COLUMNS,
  descriptionFields,
  groundOfPlaces,
  type NamedFinding,
  namedFindings,
  placeInWords,
  pointsOf,
  profilesIfCheap,
  whatAndWhen,
} from '../study/descriptions.js';
import { extentOfCircle } from '../study/names.js';
import { openStudy } from '../study/open.js';
import { checkStudyOptions, studyOptions, studyPaths } from '../study/options.js';
import { dateText } from '../study/period.js';
import { placesForCircles } from '../study/places.js';
import { scaleForScan } from '../study/scale.js';
import { ALARM_P } from '../study/scan/cases.js';
import { radiusText } from '../study/scan/limits.js';
import type { Outbreak, Scan } from '../study/scan/scan.js';
import { checkStepCount, type Study, studyOf, studyStatistics } from '../study/study.js';
import { sumPoints } from '../study/sums.js';
import { warnOfScannedSteps } from '../study/time-warnings.js';
import { defineTask, type Result } from './task.js';

const OUTBREAKS_NAMED = 3;
/** With this many cases in an outbreak, a few percent are significant. */
const MANY_CASES = 10_000;

const radius: Syntax<number> = {
  form: 'a length with its unit (2km), none',
  read(text) {
    if (text.toLowerCase() === 'none') return Infinity;
    const length = distance.read(text);
    return length?.metric === 'great circle' ? length.length : undefined;
  },
};

const { bounds, from, to, zones } = studyOptions;
const outbreakOptions = {
  cellSize: defaulted(
    '--cell-size <size>',
    'such as 200m; none for the positions themselves; or auto',
    orWord(orWord(cellSize, 'none'), 'auto'),
    'auto',
  ),
  timeStep: { ...studyOptions.timeStep, help: 'such as 6h, 1d or 1w; or auto', default: 'auto' },
  auto: { ...studyOptions.auto, help: 'as it is by default' },
  bounds,
  from,
  to,
  weight: { ...studyOptions.weight, help: 'a column of whole numbers of cases' },
  zones,
  ...zoneOptions,
  maxRadius: defaulted(
    '--max-radius <length>',
    'of a circle: such as 2km; none; or auto',
    orWord(radius, 'auto'),
    'auto',
  ),
  maxSteps: defaulted('--max-steps <N>', 'the longest outbreak; never over half of all steps', wholeNumber(1), '7'),
  recent: toggle('--recent', 'only outbreaks that reach the last step: the daily alarm'),
  byWeekday: toggle(
    '--by-weekday',
    "compare each day with the same weekday, so that a district's usual Saturday is none",
  ),
  shuffles: defaulted('--shuffles <N>', 'how often the dates are dealt anew, for p', wholeNumber(1), '999'),
  top: { ...topOption, help: 'how many outbreaks to list', default: '10' },
  describe: describeOption,
  ...describingOptions,
  ...DELIVERY_OPTIONS,
  ...inputOptions,
};

type OutbreakOptions = ValuesOf<typeof outbreakOptions>;

type NamedOutbreak = Outbreak & NamedFinding;

const COLUMNS = [
  'outbreak',
  'near',
  'lon',
  'lat',
  'radius_km',
  'places',
  'first',
  'last',
  'cases',
  'expected',
  'ratio',
  'score',
  'p',
];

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
    checkStudyOptions(options);
    return { ...studyPaths(path, options), run: (context) => findOutbreaks(context, path, options) };
  },
});

async function findOutbreaks(context: Context, path: string, options: OutbreakOptions): Promise<Result> {
  const input = await openStudy(context, path, options, { time: 'yes', wholeCases: true, describes: true });
  const summed = await sumPoints(context, await scaleForScan(context, input, options));
  checkStepCount(summed, 'a scan', 2);
  const study = studyOf(summed, placesForCircles(summed.ground, summed.series));
  warnOfScannedSteps(context, study, options.recent);

  const { scanStudy } = await import('../study/scan/scan.js');
  return resultOf(context, study, await scanStudy(context, study, options), options);
}

async function resultOf(context: Context, study: Study, scan: Scan, options: OutbreakOptions): Promise<Result> {
  const { places } = study.cube;
  const ground = {
    ...groundOfPlaces(
      study,
      places,
      scan.outbreaks.map((each) => each.places),
    ),
    times: scan.outbreaks.map(({ first, last }) => [timesOfSteps(study, first, last)]),
  };
  const extents = scan.outbreaks.map(({ centre, radiusKm }) => extentOfCircle(places, centre, radiusKm));
  const named = namedFindings(context, study, 'outbreak', extents, await profilesIfCheap(context, study, ground));
  const outbreaks = scan.outbreaks.map((each, index) => ({ ...each, ...named[index] }));
  if (options.maxRadius === 'auto') context.chose([`--max-radius ${radiusText(scan.maxRadiusKm)}`]);
  const lines = closingLines(study, outbreaks, options);
  for (const line of lines) context.note(line);

  const rows = outbreaks.map((each, index) => rowOf(study, each, index + 1));
  const geometry = ([rank]: Row) => {
    const { centre, radiusKm, places: members } = outbreaks[Number(rank) - 1];
    return places.arePoints ? circleGeometry(places.centreOf(centre), radiusKm) : mergedGeometry(places, members);
  };
  return {
    table: {
      columns: options.describe ? [...COLUMNS, ...DESCRIPTION_COLUMNS] : COLUMNS,
      header: true,
      scores: ['radius_km', 'expected', 'ratio', 'score'],
      rows: [rows],
      geometry,
    },
    statistics: {
      ...studyStatistics(study),
      cases: scan.cases,
      maxRadius: radiusText(scan.maxRadiusKm),
      maxSteps: scan.maxSteps,
    },
    rows: () => rowsTable(pointsOf(study), ground, { column: 'outbreak' }),
    async map() {
      const { outbreakMap } = await import('../output/map/outbreak-map.js');
      const described = outbreaks.map((each) => ({
        ...each,
        when: stepsInWords(study, each.first, each.last),
        isAlarm: each.p <= ALARM_P,
      }));
      return outbreakMap(study, described, scan.stratumOf, lines[0]);
    },
  };
}

function rowOf({ cube, stepName, options }: Study, found: NamedOutbreak, rank: number): Row {
  const { near, centre, radiusKm, places, first, last, cases, expected, score, p } = found;
  const where = [near, ...cube.places.centreOf(centre), radiusKm, places.length];
  const when = [stepName(first), stepName(last)];
  const description = options.describe ? descriptionFields(found) : [];
  return [rank, ...where, ...when, cases, expected, cases / expected, score, p, ...description];
}

function closingLines(study: Study, outbreaks: NamedOutbreak[], { recent, shuffles, top }: OutbreakOptions): string[] {
  const alarms = outbreaks.filter(({ p }) => p <= ALARM_P);
  if (alarms.length === 0) {
    if (1 / (1 + shuffles) > ALARM_P) return [`with so few --shuffles, no p can be as low as ${ALARM_P}`];
    const best = outbreaks.length > 0 ? `: the highest score has p = ${outbreaks[0].p}` : '';
    return [`nothing ${recent ? 'up to the last step ' : ''}was beyond chance${best}`];
  }

  const count = `${alarms.length === top ? 'at least ' : ''}${counted(alarms.length, 'outbreak')}`;
  const named = alarms.slice(0, OUTBREAKS_NAMED).map((alarm, rank) => {
    const { first, last, cases, expected, p } = alarm;
    const size = `${counted(cases, 'case')} where ${rounded(expected)} were expected, ${Number((cases / expected).toFixed(2))} times as many`;
    return `${rank + 1}. ${placeInWords(alarm)}, ${stepsInWords(study, first, last)}: ${size} (p = ${p})${whatAndWhen(alarm)}`;
  });
  const caveat =
    alarms[0].cases >= MANY_CASES
      ? ['with this many cases nearly any difference is significant, so go by the ratio']
      : [];
  return [`${count} beyond chance:`, ...named, ...caveat];
}

/** From the start of one step to the end of another. */
function timesOfSteps({ period, cube }: Study, first: number, last: number): Times {
  const startOf = (step: number) => stepStart(period as Period, cube.firstStep + step);
  return { from: startOf(first), to: startOf(last + 1) };
}

function stepsInWords(study: Study, first: number, last: number): string {
  const { from: start, to: end } = timesOfSteps(study, first, last);
  if (start % DAY !== 0 || end % DAY !== 0) return `${isoMinutes(start)} to ${isoMinutes(end)}`;
  return end - start === DAY ? dateText(start) : `${dateText(start)} to ${dateText(end - DAY)}`;
}
