// Any task's findings as the page takes them, over the data that they were found in.

import { overAllSteps } from '../../analysis/cube/cell-sums.js';
import type { Places } from '../../analysis/cube/places.js';
import { boxAround, circleRing } from '../../analysis/geometry/geometry.js';
import { indexBeyond, sumOf } from '../../analysis/statistics/summaries.js';
import { counted, grouped, percent, roughLengthInWords, rounded } from '../../base/phrases.js';
import type { Times } from '../../engine/counters/findings.js';
import { type Counts, type Profile, ROAD_SEPARATOR } from '../../engine/counters/profiler.js';
import type { Context } from '../../study/context.js';
import { commonestFirst, FEWEST_ROWS_SHOWN, goesByAddress, type NamedFinding } from '../../study/descriptions.js';
import { distinctNames, extentAround, nameOf, townNameOf, wayTo, whereInWords } from '../../study/names.js';
import { ALARM_P } from '../../study/scan/cases.js';
import type { Found } from '../../study/scan/scan.js';
import type { Study } from '../../study/study.js';
import type { Summed } from '../../study/sums.js';
import type { Finding, FindingLayer, MapContent } from './data.js';
import { dotsOf } from './dots.js';
import { emptyZones, extentOf, mostPlacesOf, numbered, placeShapes } from './shapes.js';
import { cornersOf, viewOf } from './view.js';
import { countedIn, holeNotes, placeName, weekdaysIn } from './words.js';

const MOST_FINDINGS = 200;
const FINDINGS_IN_VIEW = 10;
const BUSIEST_SHOWN = 10;
const VALUES_LISTED = 3;
const ADDRESSES_LABELLED = 30;

/** What only its task can say of a finding. `members` are places of the study, and none where it has a circle. */
export type Told = Omit<Finding, 'name' | 'gist' | 'centre' | 'circle' | 'addresses'> & { circleKm?: number };

interface Page<Found> extends Pick<MapContent, 'title' | 'headline'>, Pick<FindingLayer, 'headings'> {
  noun: string;
  found: Found[];
  tell(finding: Found): Told;
  steps?: string[];
  /** The times that were counted, if not all of the study's. */
  periods?: Times[];
  counted?: string;
  /** What the dots are, if not all points. */
  dots?: string;
}

/** The places, if findings are made of any, with what each holds. */
interface Valued {
  summed: Summed;
  places: Places;
  valueName: string;
  valueAt(place: number): number;
}

export function valuedBy(study: Study): Valued {
  const { places, sums } = study.cube;
  const totals = overAllSteps(sums).values;
  return { summed: study, places, valueName: study.valueName, valueAt: (place) => totals[places.seriesOf(place)] ?? 0 };
}

export async function findingMap<Found extends NamedFinding>(
  context: Context,
  valued: Valued,
  page: Page<Found>,
): Promise<MapContent> {
  const { summed, places, valueName, valueAt } = valued;
  const { title, found, steps = [] } = page;
  const hasNone = found.length === 0;
  const days = weekdaysIn(summed, page.periods);
  const listed = withWays(found.slice(0, MOST_FINDINGS));
  const findings = hasNone ? busiestPlaces(valued) : listed.map((each) => described(each, page.tell(each), days));
  const dots = await dotsOf(context, summed, page.periods);

  const wanted = [...new Set([...findings.flatMap(({ members }) => members), ...emptyZones(places)])];
  const shown = wanted.slice(0, mostPlacesOf(places));
  const numbers = numbered(shown);
  // A comparison of periods has warned of the holes that matter to it.
  const notes = page.periods ? [] : holeNotes(summed);
  if (found.length > MOST_FINDINGS) notes.push(`Showing the first ${MOST_FINDINGS} of ${grouped(found.length)}.`);
  if (shown.length < wanted.length) notes.push(`Showing ${grouped(shown.length)} of ${grouped(wanted.length)} places.`);

  const extents = findings.slice(0, FINDINGS_IN_VIEW).map(({ members, circle }) => {
    const ownPlaces = members.filter((place) => numbers.has(place));
    return circle ? cornersOf(boxAround([circle])) : extentOf(places, ownPlaces);
  });
  const around = dots && places.kind === 'cell' ? dots.some : extentOf(places, shown);
  return {
    title,
    headline: hasNone ? `${page.headline} The map shows the busiest places instead.` : page.headline,
    counted: page.counted ?? countedIn(summed),
    notes,
    view: viewOf(around, extents.flat()),
    closeUps: extents.filter((corners) => corners.length > 0).map(boxAround),
    layer: {
      kind: 'findings',
      nouns: {
        finding: hasNone ? 'busy place' : page.noun,
        dots: page.dots ?? summed.options.weight ?? 'points',
        values: valueName,
      },
      headings: hasNone ? [valueName] : page.headings,
      steps,
      dots: dots?.dots,
      places: await placeShapes(places, shown),
      values: shown.map((place) => Number(valueAt(place).toPrecision(4))),
      findings: findings.map((each) => ({
        ...each,
        members: each.members.flatMap((place) => numbers.get(place) ?? []),
      })),
    },
  };
}

/** A circle of cells or positions is drawn as a circle, and one of zones as those zones. */
export function circleOf(places: Places, found: Found): Pick<Told, 'members' | 'circleKm' | 'isDoubtful'> {
  const isDoubtful = found.p > ALARM_P;
  if (places.kind === 'zone') return { members: found.places, isDoubtful };
  return { members: [], circleKm: found.radiusKm + Math.sqrt(places.km2Of(found.centre) / Math.PI), isDoubtful };
}

export function circleFigures(places: Places, found: Found): string[][] {
  const { members, circleKm, isDoubtful } = circleOf(places, found);
  return [
    ['Verdict', `${isDoubtful ? 'could be chance' : 'beyond chance'} (p = ${Number(found.p.toPrecision(3))})`],
    [
      'Extent',
      circleKm === undefined ? counted(members.length, 'zone') : `${roughLengthInWords(circleKm)} around its middle`,
    ],
  ];
}

/** Those that share a town's name all say where in it they lie. */
function withWays<Found extends NamedFinding>(found: Found[]): Found[] {
  const towns = found.map(({ extent }) => nameOf(extent));
  return found.map((finding, index) => {
    const hasNamesake = !finding.extent.zone && towns.indexOf(towns[index]) !== towns.lastIndexOf(towns[index]);
    return hasNamesake ? { ...finding, near: wayTo(finding.extent) ?? finding.near } : finding;
  });
}

function described(finding: NamedFinding, { circleKm, figures, ...told }: Told, days?: number[]): Finding {
  const { address, near, kind, peak, extent, profile } = finding;
  const name = goesByAddress(finding) ? address : near || whereInWords('', extent.centre).replace(/^at /, '');
  const hours = peak.replace(/(\d\d)-(\d\d)/, '$1:00–$2:00');
  const descriptions = [
    ['What', commonestIn(profile.kinds, (rows) => percent(rows / profile.rows))],
    ['Where', commonestIn(profile.addresses, grouped)],
    ['Busiest', hours && `${hours}${finding.isPeakClear ? '' : ', but not by much'}`],
  ];
  const otherZones = extent.zone && told.members.length > 1 && `and ${counted(told.members.length - 1, 'more zone')}`;
  const town = extent.zone && townNameOf(extent);
  const setting = goesByAddress(finding) ? nameOf(extent) : town && town !== name && `near ${town}`;
  const showsDays = told.series?.marked === undefined && sumOf(profile.weekdays) >= FEWEST_ROWS_SHOWN;
  return {
    ...told,
    name,
    gist: [otherZones, setting, kind, finding.isPeakClear && hours].filter(Boolean).join(' · '),
    centre: extent.centre,
    circle: circleKm === undefined ? undefined : Array.from(circleRing(extent.centre, circleKm)),
    figures: [...figures, ...descriptions.filter(([, value]) => value)],
    hours: peak ? Array.from(profile.hours) : undefined,
    weekdays: showsDays && days ? weekdayShares(profile.weekdays, days) : undefined,
    addresses: busiestAddresses(profile),
  };
}

/** In per cent of an average week: fifteen days have three of one weekday and two of the others. */
function weekdayShares(rows: Float64Array, days: number[]): number[] {
  const perDay = days.map((count, weekday) => rows[weekday] / count);
  return perDay.map((average) => Math.round((100 * average) / sumOf(perDay)));
}

function commonestIn(counts: Counts, sizeOf: (rows: number) => string): string {
  const values = commonestFirst(counts).slice(0, VALUES_LISTED);
  return values.map(([value, rows]) => `${value.replace(ROAD_SEPARATOR, ' & ')} (${sizeOf(rows)})`).join('\n');
}

/** Each stands in the middle of its rows. */
function busiestAddresses({ addresses, addressPositions }: Profile): Finding['addresses'] {
  const busiest = commonestFirst(addresses).slice(0, ADDRESSES_LABELLED);
  const spotsOf = new Map(busiest.map(([address]): [string, Spot[]] => [address, []]));
  for (const [key, rows] of addressPositions) {
    const [address, lon, lat] = JSON.parse(key);
    spotsOf.get(address)?.push({ lon, lat, rows });
  }
  const located = [...spotsOf].filter(([, spots]) => spots.length > 0);
  return located.map(([address, spots]) => [
    address.replace(ROAD_SEPARATOR, ' & '),
    medianOf(spots, 'lon'),
    medianOf(spots, 'lat'),
  ]);
}

type Spot = Record<'lon' | 'lat' | 'rows', number>;

function medianOf(spots: Spot[], axis: 'lon' | 'lat'): number {
  const sorted = spots.toSorted((a, b) => a[axis] - b[axis]);
  const counts = sorted.map(({ rows }) => rows);
  return sorted[indexBeyond(counts, sumOf(counts) / 2)][axis];
}

function busiestPlaces({ summed, places, valueName, valueAt }: Valued): Finding[] {
  const { x, y } = summed.series;
  const occupied = Array.from(x, (column, series) =>
    places.kind === 'zone' ? column : places.placeWithKey([column, y[series]]),
  );
  const busiest = occupied.sort((a, b) => valueAt(b) - valueAt(a)).slice(0, BUSIEST_SHOWN);
  const names = distinctNames(busiest.map((place) => extentAround(places, place)));
  return busiest.map((place, rank) => ({
    name: placeName(places, place, names[rank]),
    gist: '',
    centre: places.centreOf(place),
    members: [place],
    isDoubtful: true,
    row: [rounded(valueAt(place))],
    figures: [[valueName, rounded(valueAt(place))]],
    addresses: [],
  }));
}
