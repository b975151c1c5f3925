// Sites as the page takes them.

import { circleRing } from '../../analysis/geometry/geometry.js';
import type { Site } from '../../analysis/sites.js';
import { capitalised, percent, rounded } from '../../base/phrases.js';
import type { NamedFinding } from '../../study/descriptions.js';
import { whereInWords } from '../../study/names.js';
import { placesForCircles } from '../../study/places.js';
import { studyOfWholePeriod } from '../../study/study.js';
import type { Summed } from '../../study/sums.js';
import type { Finding, MapContent } from './data.js';
import { groundOf, MOST_FINDINGS } from './shapes.js';
import { descriptionFigures } from './words.js';

type DescribedSite = Site & NamedFinding & { share: number };

export async function siteMap(
  summed: Summed,
  sites: DescribedSite[],
  radiusKm: number,
  verdict: string,
): Promise<MapContent> {
  const study = studyOfWholePeriod(summed, placesForCircles(summed.ground, summed.series));
  const shown = sites.slice(0, MOST_FINDINGS);
  const members = shown.map(({ spot }) => [spot]);
  const ground = await groundOf(study, members, sites.length);
  const { valueName } = study;
  const findings = shown.map(
    (site, index): Finding => ({
      name: site.address || site.near || whereInWords('', site.centre),
      centre: site.centre,
      members: ground.members[index],
      circle: Array.from(circleRing(site.centre, radiusKm)),
      row: [site.peak, rounded(site.value), percent(site.share)],
      figures: [[valueName, `${rounded(site.value)}, ${percent(site.share)} of all`], ...descriptionFigures(site)],
      series: { start: 0, observed: [], expected: [] },
    }),
  );
  return {
    title: 'Hot sites',
    headline: `${capitalised(verdict)}.`,
    notes: ground.notes,
    view: ground.view,
    layer: {
      kind: 'findings',
      legend: { found: 'site', values: valueName },
      chart: { observed: valueName, expected: '' },
      headings: ['Hours', capitalised(valueName), 'Share'],
      steps: [],
      places: ground.places,
      values: ground.values,
      findings,
    },
  };
}
