import { cellOf } from '../analysis/cube/grid.js';
import { POSITION_GRID } from '../analysis/cube/grid-places.js';
import type { Point } from '../analysis/geometry/geometry.js';
import type { Site } from '../analysis/sites.js';
import { sumOf, withoutNoise } from '../analysis/statistics/summaries.js';
import { failure, usageError } from '../base/errors.js';
import { defaulted, orWord, type ValuesOf } from '../base/options.js';
import { counted, durationsInWords, figure, grouped, lengthText, percent, rounded } from '../base/phrases.js';
import type { FindingGround } from '../engine/counters/findings.js';
import { describingOptions, inputOptions } from '../input/options.js';
import { radius } from '../input/syntax.js';
import { circleGeometry } from '../output/geojson.js';
import { DELIVERY_OPTIONS, topOption } from '../output/options.js';
import { rowsTable } from '../output/rows.js';
import type { Context } from '../study/context.js';
import {
  DESCRIPTION_COLUMNS,
  descriptionFields,
  type NamedFinding,
  namedFindings,
  placeInWords,
  profilesOf,
  suggestWeight,
  whatAndWhen,
} from '../study/descriptions.js';
import { openStudy } from '../study/open.js';
import { checkStudyOptions, periodAndBoundsOptions, studyOptions, studyPaths } from '../study/options.js';
import { type SiteScale, scaleForSites } from '../study/site-scale.js';
import { type HeldOut, pickSites } from '../study/sites.js';
import { coverageStatistics } from '../study/study.js';
import { type Summed, sumPoints } from '../study/sums.js';
import { defineTask, type Result } from './task.js';

const SITES_NAMED = 5;
const WIDEST_KM = 1000;
/** Much of a list is luck if it later holds less than this much of its own share. */
const LEAST_KEPT = 1 / 3;
/** Or if it is then barely denser than other ground. */
const BARELY_DENSER = 1.5;

const hotsiteOptions = {
  radius: defaulted(
    '--radius <length>',
    'such as 50m; 0 for single positions; or auto',
    orWord(radius, 'auto'),
    'auto',
  ),
  top: { ...topOption, help: 'how many sites to list', default: '20' },
  ...periodAndBoundsOptions,
  weight: studyOptions.weight,
  ...describingOptions,
  ...DELIVERY_OPTIONS,
  ...inputOptions,
};

type HotsiteOptions = ValuesOf<typeof hotsiteOptions>;

interface DescribedSite extends Site, NamedFinding {
  share: number;
}

const COLUMNS = ['site', 'near', 'lon', 'lat', 'radius_km', 'value', 'share', ...DESCRIPTION_COLUMNS];

export const hotsite = defineTask({
  name: 'hotsiteanalysis',
  summary: 'the worst small places, by address; try this first',
  details: `Lists the fullest circles of one radius that do not overlap. It needs no option, and claims no significance.
Rows: ${COLUMNS.join()}, largest value first.
address and kind are the commonest among a site's rows; peak is the four hours with most of them.`,
  arguments: ['points'],
  options: hotsiteOptions,

  plan([path], options) {
    checkStudyOptions(options);
    if (options.radius !== 'auto' && options.radius > WIDEST_KM) throw usageError(`--radius is at most ${WIDEST_KM}km`);
    return { ...studyPaths(path, options), run: (context) => findSites(context, path, options) };
  },
});

async function findSites(context: Context, path: string, options: HotsiteOptions): Promise<Result> {
  const input = await openStudy(context, path, options, { time: 'if readable', describes: true });
  if (input.holdsPolygons) {
    throw failure(`${path} holds polygons, and sites are made of points`, 'To rank polygons, use hotspotanalysis.');
  }
  const scale = await scaleForSites(context, input, options.radius);
  const summed = await sumPoints(context, scale, scale.division?.steps);
  const picked = await pickSites(context, scale, summed.series, options.top);

  // The grid only estimates what a circle holds. The further reading counts it.
  const profiles = await profilesOf(context, input.points, groundOf(scale, summed, picked.sites));
  const { radiusKm } = scale;
  const counts = picked.sites.map((site, index) => {
    const profile = profiles[index];
    return { ...site, profile, value: withoutNoise(radiusKm === 0 ? site.value : profile.value) };
  });
  const ranked = counts.filter(({ value }) => value > 0).sort((a, b) => b.value - a.value);

  const extents = ranked.map(({ centre }) => ({ centre, radiusKm }));
  const named = namedFindings(
    context,
    summed,
    'site',
    extents,
    ranked.map(({ profile }) => profile),
  );
  const total = sumOf(summed.series.values);
  const sites = ranked.map((site, index) => ({ ...site, ...named[index], share: site.value / total }));
  return resultOf(context, scale, summed, sites, picked.heldOut);
}

function groundOf({ radiusKm, input }: SiteScale, { source }: Summed, sites: Site[]): FindingGround {
  const centres = sites.map(({ centre }) => centre);
  const cellOfCentre = (centre: Point) => centre.map((degrees) => cellOf(degrees, 1e-6, POSITION_GRID.nudge)) as Point;
  const shapes: FindingGround['shapes'] =
    radiusKm === 0
      ? { kind: 'cells', grid: POSITION_GRID, cells: centres.map(cellOfCentre) }
      : { kind: 'circles', centres, radius: { metric: 'great circle', length: radiusKm } };
  return { count: sites.length, shapes, bounds: input.bounds, period: source?.times };
}

function resultOf(
  context: Context,
  scale: SiteScale,
  summed: Summed,
  sites: DescribedSite[],
  heldOut?: HeldOut,
): Result {
  const { radiusKm, input } = scale;
  const share = sumOf(sites.map((site) => site.share));
  const verdict = verdictOf(scale, sites, share, heldOut);
  for (const line of [...siteLines(sites, input.options.weight), verdict]) context.note(line);
  if (heldOut) warnOfLuck(context, share, heldOut);
  suggestWeight(context, input.points);

  const rows = sites.map((site, index) => {
    const { near, centre, value } = site;
    return [index + 1, near, ...centre, figure(radiusKm), value, figure(site.share), ...descriptionFields(site)];
  });
  return {
    table: {
      columns: COLUMNS,
      header: true,
      scores: ['value', 'share'],
      rows: [rows],
      geometry: (_, index) => circleGeometry(sites[index].centre, radiusKm),
    },
    statistics: {
      ...coverageStatistics(summed),
      radius: lengthText(radiusKm),
      sites: sites.length,
      share: figure(share),
      heldOutShare: heldOut && figure(heldOut.share),
    },
    rows: () => rowsTable(input.points, groundOf(scale, summed, sites), { column: 'site' }),
    async map() {
      const { siteMap } = await import('../output/map/site-map.js');
      return siteMap(context, summed, sites, verdict);
    },
  };
}

function siteLines(sites: DescribedSite[], weight: string | undefined): string[] {
  const lines = sites.slice(0, SITES_NAMED).map((site, index) => {
    const size = weight === undefined ? counted(site.value, 'point') : `${rounded(site.value)} ${weight}`;
    return `${index + 1}. ${placeInWords(site)}: ${size}${whatAndWhen(site)}`;
  });
  if (sites.length > SITES_NAMED) lines.push(`and ${grouped(sites.length - SITES_NAMED)} more, in the result`);
  return lines;
}

function verdictOf({ radiusKm, division, input }: SiteScale, sites: Site[], share: number, heldOut?: HeldOut): string {
  const subject = input.options.weight ?? 'points';
  if (sites.length === 0) return `no circle holds any ${subject}`;
  const ground = radiusKm > 0 ? ` on ${rounded(sites.length * Math.PI * radiusKm ** 2)} km²` : '';
  const holding = `${counted(sites.length, 'site')} ${sites.length === 1 ? 'holds' : 'hold'}`;
  const own = `${holding} ${percent(share)} of the ${subject}${ground}`;
  if (!division || !heldOut)
    return `${own}; without earlier and later points to compare, there is no telling how much of that is luck`;
  const [early, late] = durationsInWords(division.early, division.late);
  return `${own}; picked from the first ${early}, ${sites.length === 1 ? 'it' : 'they'} held ${percent(heldOut.share)} of the last ${late}`;
}

function warnOfLuck(context: Context, ownShare: number, { share, averageShare = 0 }: HeldOut): void {
  const isKept = share >= LEAST_KEPT * ownShare;
  if (isKept && share >= BARELY_DENSER * averageShare) return;
  const against = isKept
    ? `and any ground of that size would hold ${percent(averageShare)}`
    : `against ${percent(ownShare)} for the list`;
  context.warn(
    `much of this list is luck: sites picked from the earlier points held ${percent(share)} of the later ones, ${against}\n  A longer period, a larger --radius or a smaller --top would give a steadier list.`,
  );
}
