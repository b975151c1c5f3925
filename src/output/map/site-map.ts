// Sites as the page takes them.

import type { Site } from '../../analysis/sites.js';
import { capitalised, lengthInWords, percent, rounded } from '../../base/phrases.js';
import type { Context } from '../../study/context.js';
import { type NamedFinding, placeInWords } from '../../study/descriptions.js';
import { placesForCircles } from '../../study/places.js';
import { studyOfWholePeriod } from '../../study/study.js';
import type { Summed } from '../../study/sums.js';
import type { MapContent } from './data.js';
import { findingMap, valuedBy } from './finding-map.js';
import { amountInWords } from './words.js';

type DescribedSite = Site & NamedFinding & { share: number };

export function siteMap(
  context: Context,
  summed: Summed,
  sites: DescribedSite[],
  verdict: string,
): Promise<MapContent> {
  const valued = valuedBy(studyOfWholePeriod(summed, placesForCircles(summed.ground, summed.series)));
  const { valueName } = valued;
  const [first] = sites;
  const worst = first ? `The worst site: ${placeInWords(first)}, with ${amountInWords(first.value, valueName)}. ` : '';
  return findingMap(context, valued, {
    title: 'Hot sites',
    headline: `${worst}${capitalised(verdict)}.`,
    noun: 'site',
    headings: [valueName, 'Share'],
    found: sites,
    tell({ value, share, extent: { radiusKm } }) {
      const within = radiusKm > 0 ? ` within ${lengthInWords(radiusKm)}` : '';
      return {
        members: [],
        circleKm: radiusKm,
        row: [rounded(value), percent(share)],
        figures: [['How many', `${amountInWords(value, valueName)}${within}, ${percent(share)} of all`]],
      };
    },
  });
}
