// What a finding is like: its address, its kind and its busiest hours.

import type { Places } from '../analysis/cube/places.js';
import { sumOf } from '../analysis/statistics/summaries.js';
import type { Survey } from '../analysis/survey/survey.js';
import { spanOfTimes, timelineOf } from '../analysis/survey/timeline.js';
import { DAY, HOUR } from '../base/calendar.js';
import { failure } from '../base/errors.js';
import { listed, percent, shellWord } from '../base/phrases.js';
import { type FindingGround, NO_FINDING } from '../engine/counters/findings.js';
import { addTo, type Counts, emptyProfile, type Profile, ROAD_SEPARATOR } from '../engine/counters/profiler.js';
import type { PointSet } from '../engine/engine.js';
import { type Columns, columnLabel } from '../input/columns/columns.js';
import { secondOfDay } from '../input/columns/values/time.js';
import { warnOfArtefacts } from './artefacts.js';
import type { Context } from './context.js';
import { distinctNames, type Extent, nameOf, whereInWords } from './names.js';
import type { Summed } from './sums.js';

export const DESCRIPTION_COLUMNS = ['address', 'kind', 'peak'] as const;
/** A value that fewer rows have might point to one household. */
export const FEWEST_ROWS_SHOWN = 3;
const PEAK_HOURS = 4;
const QUIET_STARTS = [2, 3, 4];
const CLEAR_PEAK_Z = 2.8;
const LONGEST_IN_SENTENCE = 60;
/** A finding of a larger radius is not called by one address. */
const WIDEST_ADDRESS_KM = 0.5;
/** A task that does not need the further reading makes it unasked for up to this many rows. */
const MOST_ROWS_UNASKED = 1_000_000;

export interface NamedFinding extends Record<'near' | (typeof DESCRIPTION_COLUMNS)[number], string> {
  extent: Extent;
  /** Whether the peak stands out. Some four hours are the busiest even where all are alike, or the rows have only a few. */
  isPeakClear: boolean;
  profile: Profile;
}

/** The ground of findings that are some of a study's places each. */
export function groundOfPlaces({ ground, source }: Summed, places: Places, members: number[][]): FindingGround {
  const common = { count: members.length, period: source?.times };
  if (ground.kind === 'zoning') {
    const findingOfShape = new Int32Array(places.count).fill(NO_FINDING);
    for (const [finding, zones] of members.entries()) for (const zone of zones) findingOfShape[zone] = finding;
    return { ...common, shapes: ground.space, findingOfShape };
  }
  const cells = members.flat().map((place) => places.keyOf(place) as [number, number]);
  const findingOfShape = Int32Array.from(members.flatMap((own, finding) => own.map(() => finding)));
  return { ...common, shapes: { kind: 'cells', grid: ground, cells }, findingOfShape, bounds: ground.clip };
}

/** For `--rows`. */
export function pointsOf({ source, path }: Summed): PointSet {
  if (source) return source.points;
  throw failure(
    `--rows lists points, and ${path} holds polygons`,
    'Use --format geojson to get the findings as shapes.',
  );
}

/** For a task that has the columns only with `--describe`. */
export function profilesIfCheap(
  context: Context,
  { source, options }: Summed,
  ground: FindingGround,
): Promise<Profile[]> {
  const points = source?.points;
  const isCheap = context.engine === 'local' && points?.canReadAgain && points.tally.rows <= MOST_ROWS_UNASKED;
  return profilesOf(context, isCheap || options.describe ? points : undefined, ground);
}

/** Names the columns that it goes by. Without points, nothing is known. */
export async function profilesOf(
  context: Context,
  points: PointSet | undefined,
  ground: FindingGround,
): Promise<Profile[]> {
  if (!points || ground.count === 0) return Array.from({ length: ground.count }, emptyProfile);
  const sources = context.engine === 'spark' ? 'on Spark, address, kind and peak are left empty' : sourcesOf(points);
  if (sources) context.note(sources);
  return context.inTurn(points.profile(ground));
}

function sourcesOf({ files }: PointSet): string {
  return listed([...new Set(files.map(({ columns }) => describedBy(columns)))].filter(Boolean), 3);
}

/** Such as "address from Block, kind from Primary Type". */
function describedBy(columns: Columns): string {
  const { address = [], kind } = columns.describing ?? {};
  const labelOf = (column: number) => columnLabel(columns.names, column);
  const sources = address.length > 0 ? [`address from ${address.map(labelOf).join(' & ')}`] : [];
  if (kind !== undefined) sources.push(`kind from ${labelOf(kind)}`);
  return sources.join(', ');
}

/** A table of places with a count each would otherwise pass for one of events. */
export function suggestWeight(context: Context, { files: [{ columns }], rules }: PointSet): void {
  const count = columns.describing?.count;
  if (count === undefined || rules.weight) return;
  const name = columnLabel(columns.names, count);
  context.note(`each row counts once; to add up ${name} instead, give --weight ${shellWord(name)}`);
}

/** Names and describes findings, in their final order. `noun` is what the task calls one. */
export function namedFindings(
  context: Context,
  { survey, options, source }: Summed,
  noun: string,
  extents: Extent[],
  profiles: Profile[],
): NamedFinding[] {
  warnOfArtefacts(context, profiles, noun, survey);
  const utcWarning = source?.points.files[0].utcWarning;
  const tellsHours = profiles.some(({ hours }) => (options.describe === false ? standsOut(hours) : peakOf(hours)));
  if (utcWarning && tellsHours && !looksLocal(survey)) context.warn(utcWarning);
  const names = distinctNames(extents);
  const hasAllHours = !options.hours && coversDay(survey);
  return profiles.map((profile, index) => ({
    near: names[index],
    extent: extents[index],
    address: addressOf(profile.addresses),
    kind: commonest(profile.kinds),
    peak: peakOf(profile.hours),
    isPeakClear: hasAllHours && standsOut(profile.hours),
    profile,
  }));
}

/** Values that are equally common go by the alphabet. */
export function commonestFirst(counts: Counts, fewest = FEWEST_ROWS_SHOWN): [value: string, rows: number][] {
  const shown = [...counts].filter(([, rows]) => rows >= fewest);
  return shown.sort(([one, oneRows], [other, otherRows]) => otherRows - oneRows || (one < other ? -1 : 1));
}

function commonest(counts: Counts, fewest?: number): string {
  return commonestFirst(counts, fewest)[0]?.[0] ?? '';
}

/** A junction is the same whichever road comes first. Where no junction is common enough, a road may be. */
function addressOf(addresses: Counts): string {
  const inAnyOrder = (address: string) => address.split(ROAD_SEPARATOR).sort().join(ROAD_SEPARATOR);
  const junctions: Counts = new Map();
  const roads: Counts = new Map();
  for (const [address, count] of addresses) {
    addTo(junctions, inAnyOrder(address), count);
    addTo(roads, address.split(ROAD_SEPARATOR)[0], count);
  }
  const junction = commonest(junctions);
  if (!junction) return commonest(roads);
  const spellings = new Map([...addresses].filter(([address]) => inAnyOrder(address) === junction));
  return commonest(spellings, 1).replace(ROAD_SEPARATOR, ' & ');
}

/** Of spans that are equally busy, the first that starts with an hour that has a row. */
function peakOf(hours: Float64Array): string {
  if (sumOf(hours) < FEWEST_ROWS_SHOWN) return '';
  const totals = totalsFromEachHour(hours);
  const start = totals.indexOf(Math.max(...totals));
  return [start, (start + PEAK_HOURS) % 24].map((hour) => String(hour).padStart(2, '0')).join('-');
}

function totalsFromEachHour(hours: Float64Array): Float64Array {
  const twice = Float64Array.of(...hours, ...hours);
  return hours.map((rows, hour) => (rows > 0 ? sumOf(twice.subarray(hour, hour + PEAK_HOURS)) : 0));
}

export function descriptionFields({ address, kind, peak }: NamedFinding): string[] {
  return [address, kind, peak];
}

/** Such as "001XX N STATE ST, Chicago Loop", or "near Chicago". */
export function placeInWords(finding: NamedFinding): string {
  const { address, near, extent } = finding;
  if (!goesByAddress(finding)) return whereInWords(near, extent.centre);
  // An address tells namesakes apart better than their bearings do.
  const town = nameOf(extent);
  return !town || address.includes(town) ? shortened(address) : `${shortened(address)}, ${town}`;
}

export function goesByAddress({ address, extent }: NamedFinding): boolean {
  return address !== '' && extent.radiusKm <= WIDEST_ADDRESS_KM;
}

/** Such as ", mostly THEFT, most often 13-17", to end a sentence. */
export function whatAndWhen(finding: NamedFinding): string {
  const { address, kind, peak, profile } = finding;
  const share = (profile.kinds.get(kind) ?? 0) / profile.rows;
  const what =
    kind &&
    `, ${share > 0.5 ? 'mostly' : percent(share)} ${shortened(kind)}${profile.value === profile.rows ? '' : ' (by rows)'}`;
  const where = address && !goesByAddress(finding) ? `; commonest address: ${shortened(address)}` : '';
  return `${what}${finding.isPeakClear ? `, most often ${peak}` : ''}${where}`;
}

function standsOut(hours: Float64Array): boolean {
  const share = PEAK_HOURS / 24;
  const even = share * sumOf(hours);
  return (
    sumOf(hours) >= FEWEST_ROWS_SHOWN &&
    Math.max(...totalsFromEachHour(hours)) >= even + CLEAR_PEAK_Z * Math.sqrt(even * (1 - share))
  );
}

function coversDay(survey: Survey | undefined): boolean {
  const [first, last] = (survey && spanOfTimes(timelineOf(survey))) ?? [0, Infinity];
  return last - first >= DAY - PEAK_HOURS * HOUR;
}

/** Many portals mark local times as UTC. Those are at their quietest, by far, in the small hours. */
function looksLocal(survey: Survey | undefined): boolean {
  const { times, counts } = survey ? timelineOf(survey) : { times: [], counts: [] };
  const hours = new Float64Array(24);
  for (const [at, time] of times.entries()) hours[secondOfDay(time) / HOUR] += counts[at];
  const totals = hours.map((_, hour) => sumOf([...hours, ...hours].slice(hour, hour + PEAK_HOURS)));
  const quietest = totals.indexOf(Math.min(...totals));
  return QUIET_STARTS.includes(quietest) && totals[quietest] < (0.75 * sumOf(hours) * PEAK_HOURS) / 24;
}

function shortened(text: string): string {
  return text.length > LONGEST_IN_SENTENCE ? `${text.slice(0, LONGEST_IN_SENTENCE)}…` : text;
}
