// Hot areas as the page takes them.

import { type Period, stepStart } from '../../analysis/cube/period.js';
import { sumsByStep } from '../../analysis/hot-areas.js';
import { sumOf } from '../../analysis/statistics/summaries.js';
import { isoMinutes } from '../../base/calendar.js';
import { counted, percent, rounded } from '../../base/phrases.js';
import type { Context } from '../../study/context.js';
import type { NamedFinding } from '../../study/descriptions.js';
import { measureOf } from '../../study/options.js';
import type { SharesOverTime } from '../../study/shares.js';
import type { Study } from '../../study/study.js';
import type { MapContent, Series } from './data.js';
import { findingMap, valuedBy } from './finding-map.js';
import { readableSteps, whereIs } from './words.js';

const MOST_BARS = 120;

interface Area extends NamedFinding {
  /** The busiest first. */
  members: number[];
  km2: number;
  value: number;
  share: number;
  ratio: number;
  trend: string;
}

/** Steps that share a bar, each with the whole's sum. */
type Bar = [step: number, total: number][];

export function areaMap(context: Context, study: Study, areas: Area[], shares: SharesOverTime): Promise<MapContent> {
  const { options, period } = study;
  const bars = barsOf(shares);
  const subject = options.weight ?? 'points';
  const measure = measureOf(options);
  return findingMap(context, valuedBy(study), {
    title: 'Hot areas',
    headline: headlineOf(study, areas, subject, measure),
    noun: 'hot area',
    headings: [areas[0]?.trend ? 'Trend' : '', 'Share', measure],
    steps: readableSteps(
      bars.map(([[step]]) => isoMinutes(stepStart(period as Period, step))),
      period && { ...period, length: period.length * (bars[0]?.length ?? 1) },
    ),
    found: areas,
    tell: (area) => ({
      members: area.members,
      row: [area.trend, percent(area.share), `${rounded(area.ratio)}×`],
      figures: [
        ['How many', `${rounded(area.value)} ${study.valueName} on ${rounded(area.km2)} km²`],
        ['Share', `${percent(area.share)} of all ${subject}${area.trend && `, ${area.trend}`}`],
        [measure, `${rounded(area.ratio)} times the average`],
      ],
      series: { names: { observed: subject, expected: 'at a steady share' }, ...seriesOf(study, area, bars) },
    }),
  });
}

function barsOf({ totals }: SharesOverTime): Bar[] {
  const width = Math.ceil(totals.length / MOST_BARS);
  const bars: Bar[] = [];
  for (let first = 0; first < totals.length; first += width) bars.push(totals.slice(first, first + width));
  return bars;
}

function seriesOf({ cube, series }: Study, { members }: Area, bars: Bar[]): Omit<Series, 'names'> {
  const sums = sumsByStep(cube.places, series, members);
  const observed = bars.map((bar) => sumOf(bar.map(([step]) => sums.get(step) ?? 0)));
  const wholes = bars.map((bar) => sumOf(bar.map(([, total]) => total)));
  const share = sumOf(observed) / sumOf(wholes) || 0;
  return { start: 0, observed, expected: wholes.map((whole) => Number((whole * share).toPrecision(5))) };
}

function headlineOf({ cube }: Study, areas: Area[], subject: string, measure: string): string {
  if (areas.length === 0) return 'No area stands out from the other places that hold points.';
  const [first] = areas;
  const where = whereIs(cube.places, first.members[0], first.near);
  const ratio = `${rounded(first.ratio)} times the average ${measure}`;
  const together = `${percent(sumOf(areas.map(({ share }) => share)))} of the ${subject}`;
  if (areas.length === 1) return `One hot area, centred ${where}, holds ${together}, at ${ratio}.`;
  return `${counted(areas.length, 'hot area')} hold ${together}. The first, centred ${where}, has ${percent(first.share)}, at ${ratio}.`;
}
