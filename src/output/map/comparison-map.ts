// Changes and clusters as the page takes them.

import { sumOf } from '../../analysis/statistics/summaries.js';
import { counted, grouped, rounded } from '../../base/phrases.js';
import type { Context } from '../../study/context.js';
import { type NamedFinding, placeInWords } from '../../study/descriptions.js';
import type { Compared } from '../../study/scan/baselines.js';
import { ALARM_P, MANY_CASES } from '../../study/scan/cases.js';
import type { ComparedCircle } from '../../study/scan/comparison.js';
import type { Periods } from '../../study/scan/periods.js';
import type { Found } from '../../study/scan/scan.js';
import type { Summed } from '../../study/sums.js';
import type { MapContent } from './data.js';
import { circleFigures, circleOf, findingMap } from './finding-map.js';
import { chanceInWords, datesInWords } from './words.js';

type Judged = Found<ComparedCircle> & NamedFinding;

/** `overall` is the change of the whole, as a sentence. `courseOf` says from what to what a place went. */
export function changeMap<Change extends Judged & Record<'before' | 'after', number>>(
  context: Context,
  compared: Compared,
  changes: Change[],
  { before, after }: Periods,
  overall: string,
  courseOf: (change: Change) => string,
): Promise<MapContent> {
  const { summed, places, scanned, comparison } = compared;
  const totals = new Map(scanned.map((place, at) => [place, comparison.base[at]]));
  const valueName = summed.options.weight ?? 'points';
  const later = sumOf(comparison.cases);
  const trendOf = (change: Change) => (change.after > change.expected ? 'rising' : 'falling');

  return findingMap(
    context,
    { summed, places, valueName, valueAt: (place) => totals.get(place) ?? 0 },
    {
      title: 'Changes',
      headline: `${overall} ${verdictOn(summed, changes, 'No place differs from that by more than chance explains.', courseOf)}`,
      noun: 'change',
      headings: ['Before', 'After', 'Chance?'],
      periods: [before, after],
      counted: `${grouped(sumOf(comparison.base) - later)} ${valueName} before (${datesInWords(before)}) and ${grouped(later)} after (${datesInWords(after)})`,
      found: changes,
      tell: (change) => ({
        ...circleOf(places, change),
        trend: trendOf(change),
        row: [grouped(change.before), grouped(change.after), chanceInWords(change.p)],
        figures: [
          ['Change', `${trendOf(change)} against the whole: ${courseOf(change)}`],
          ...circleFigures(places, change),
        ],
        amounts: [
          ['Before', change.before],
          ['Expected', change.expected],
          ['After', change.after],
        ],
      }),
    },
  );
}

/** `casesOf` says how many cases there are, and among what. */
export function riskMap(
  context: Context,
  compared: Compared,
  clusters: Judged[],
  overall: string,
  casesOf: (cluster: Judged) => string,
): Promise<MapContent> {
  const { summed, places, scanned, comparison } = compared;
  const { cases, base } = comparison;
  const risk = sumOf(cases) / sumOf(base);
  // A few cells' ratios are noise, and would outshine the cases.
  const ofScanned = (at: number) => (places.kind === 'zone' ? cases[at] / (risk * base[at]) : cases[at]);
  const values = new Map(scanned.map((place, at) => [place, ofScanned(at) || 0]));
  const valueName = places.kind === 'zone' ? 'times the expected cases' : 'cases';
  const ratioOf = (cluster: Judged) => (cluster.cases / cluster.expected).toFixed(2);
  const sizeOf = (cluster: Judged) =>
    `${counted(cluster.cases, 'case')} where ${rounded(cluster.expected)} were expected`;

  return findingMap(
    context,
    { summed, places, valueName, valueAt: (place) => values.get(place) ?? 0 },
    {
      title: 'Higher risk',
      headline: `${overall} ${verdictOn(summed, clusters, 'Nowhere is the risk higher than chance explains.', sizeOf)}`,
      noun: 'cluster',
      dots: 'cases',
      headings: ['Cases', 'Ratio', 'Chance?'],
      found: clusters,
      tell: (cluster) => ({
        ...circleOf(places, cluster),
        row: [grouped(cluster.cases), `${ratioOf(cluster)}×`, chanceInWords(cluster.p)],
        figures: [
          ['How many', `${casesOf(cluster)}\n${ratioOf(cluster)} times as many as expected`],
          ...circleFigures(places, cluster),
        ],
        amounts: [
          ['Expected', cluster.expected],
          ['Cases', cluster.cases],
        ],
      }),
    },
  );
}

function verdictOn<Finding extends Judged>(
  { options }: Summed,
  findings: Finding[],
  nothing: string,
  sizeOf: (finding: Finding) => string,
): string {
  const [first, ...others] = findings.filter(({ p }) => p <= ALARM_P);
  if (!first) return nothing;
  const count = others.length + 1;
  const atLeast = 'top' in options && options.top === count ? 'At least ' : '';
  const lead = `${atLeast}${count === 1 ? '1 place stands out,' : `${count} places stand out, most clearly`}`;
  const caveat =
    first.cases >= MANY_CASES ? ' With this many, nearly any difference is beyond chance, so go by its size.' : '';
  return `${lead} ${placeInWords(first)}: ${sizeOf(first)}.${caveat}`;
}
