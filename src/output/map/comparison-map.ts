// Changes and clusters as the page takes them.

import { circleRing } from '../../analysis/geometry/geometry.js';
import { capitalised, grouped, rounded } from '../../base/phrases.js';
import type { NamedFinding } from '../../study/descriptions.js';
import type { Compared } from '../../study/scan/baselines.js';
import { ALARM_P } from '../../study/scan/cases.js';
import type { Found } from '../../study/scan/scan.js';
import { studyOfWholePeriod } from '../../study/study.js';
import type { Finding, MapContent } from './data.js';
import { groundOf, MOST_FINDINGS } from './shapes.js';
import { descriptionFigures, placeName } from './words.js';

export function changeMap(compared: Compared, changes: (Found & NamedFinding)[], headline: string) {
  return comparisonMap(compared, changes, 'change', headline);
}

export function riskMap(compared: Compared, clusters: (Found & NamedFinding)[], headline: string) {
  return comparisonMap(compared, clusters, 'cluster', headline);
}

async function comparisonMap(
  { summed, places }: Compared,
  found: (Found & NamedFinding)[],
  noun: string,
  headline: string,
): Promise<MapContent> {
  const shown = found.slice(0, MOST_FINDINGS);
  const study = studyOfWholePeriod(summed, places);
  const { members, ...ground } = await groundOf(
    study,
    shown.map((each) => each.places),
    found.length,
  );
  const findings = shown.map(
    (each, index): Finding => ({
      name: placeName(places, each.centre, each.near),
      centre: each.extent.centre,
      members: members[index],
      circle: Array.from(circleRing(each.extent.centre, each.radiusKm)),
      isDoubtful: each.p > ALARM_P,
      row: [rounded(each.expected), grouped(each.cases), String(each.p)],
      figures: [
        ['Cases', `${grouped(each.cases)} where ${rounded(each.expected)} were expected`],
        ...descriptionFigures(each),
      ],
      series: { start: 0, observed: [], expected: [] },
    }),
  );
  return {
    title: `${capitalised(noun)}s`,
    headline,
    notes: ground.notes,
    view: ground.view,
    layer: {
      kind: 'findings',
      legend: { found: noun, doubtful: 'could be chance (dashed)', values: study.valueName },
      chart: { observed: '', expected: '' },
      headings: ['Expected', 'Cases', 'p'],
      steps: [],
      places: ground.places,
      values: ground.values,
      findings,
    },
  };
}
