// What the three scans share: their options, and how their findings are named, drawn and told.

import type { Geometry } from 'geojson';
import type { Places } from '../analysis/cube/places.js';
import { usageError } from '../base/errors.js';
import { defaulted, optional, orWord, type Syntax, type ValuesOf } from '../base/options.js';
import { counted, figure, grouped, rounded } from '../base/phrases.js';
import type { Times } from '../engine/counters/findings.js';
import { describingOptions, inputOptions, zoneOptions } from '../input/options.js';
import { cellSize, probability, radius, wholeNumber } from '../input/syntax.js';
import { circleGeometry, mergedGeometry } from '../output/geojson.js';
import { DELIVERY_OPTIONS, topOption } from '../output/options.js';
import { rowsTable } from '../output/rows.js';
import type { Row } from '../output/table.js';
import type { Context } from '../study/context.js';
import {
  groundOfPlaces,
  type NamedFinding,
  namedFindings,
  placeInWords,
  pointsOf,
  profilesIfCheap,
  profilesOf,
} from '../study/descriptions.js';
import { extentOfCircle } from '../study/names.js';
import { checkStudyOptions, periodAndBoundsOptions, studyOptions } from '../study/options.js';
import { ALARM_P, MANY_CASES } from '../study/scan/cases.js';
import type { Found, ScanRequest } from '../study/scan/scan.js';
import type { Summed } from '../study/sums.js';

const FINDINGS_NAMED = 3;
const REGION_KM = 25;

const radiusOrNone: Syntax<number> = {
  form: `${radius.form}, none`,
  read: (text) => (text.toLowerCase() === 'none' ? Infinity : radius.read(text)),
};

export const scanOptions = {
  cellSize: defaulted(
    '--cell-size <size>',
    'such as 200m; none for the positions themselves; or auto',
    orWord(orWord(cellSize, 'none'), 'auto'),
    'auto',
  ),
  ...periodAndBoundsOptions,
  weight: { ...studyOptions.weight, help: 'a column of whole numbers of cases' },
  zones: studyOptions.zones,
  ...zoneOptions,
  maxRadius: defaulted(
    '--max-radius <length>',
    'of a circle: such as 2km; 0 for each place alone; none; or auto',
    orWord(radiusOrNone, 'auto'),
    'auto',
  ),
  shuffles: defaulted('--shuffles <N>', 'how often the cases are dealt anew, for p', wholeNumber(1), '999'),
  top: { ...topOption, help: 'how many to list', default: '10' },
  alarm: optional('--alarm <p>', 'exit with 4 if a finding has this p or less', probability),
  ...describingOptions,
  ...DELIVERY_OPTIONS,
  ...inputOptions,
};

type ScanOptions = ValuesOf<typeof scanOptions>;

export function checkScanOptions(options: ScanOptions): void {
  checkStudyOptions(options);
  const { alarm = 1, shuffles } = options;
  if (alarm >= 1 / (1 + shuffles)) return;
  throw usageError(
    `--alarm ${alarm} could never go off, as ${grouped(shuffles)} shuffles give no p that low`,
    `Add --shuffles ${Math.ceil(1 / alarm) - 1}`,
  );
}

/** The findings that set `--alarm` off, in words. */
export function alarmOf<Finding extends Found>(
  findings: Finding[],
  { alarm = 0 }: ScanOptions,
  sentenceOf: (finding: Finding) => string,
): string[] {
  return findings.filter(({ p }) => p <= alarm).map(sentenceOf);
}

interface Telling<Finding> {
  /** What one is called, and the first column of the result. */
  noun: string;
  /** When its rows are, if not at any time. */
  timesOf?(finding: Finding): Times[];
  /** Whether the result has no columns for a description, unless it is asked to. */
  isOptional?: boolean;
}

/** Adds what their rows say, and gives the parts of a result that go by their ground. */
export async function described<Finding extends Found>(
  context: Context,
  { summed, places }: { summed: Summed; places: Places },
  found: Finding[],
  { noun, timesOf, isOptional }: Telling<Finding>,
) {
  const members = found.map((each) => each.places);
  const ground = { ...groundOfPlaces(summed, places, members), times: timesOf && found.map(timesOf) };
  const profiles = await (isOptional
    ? profilesIfCheap(context, summed, ground)
    : profilesOf(context, summed.source?.points, ground));
  const extents = found.map(({ centre, radiusKm }) => extentOfCircle(places, centre, radiusKm));
  const named = namedFindings(context, summed, noun, extents, profiles);
  const geometry = (_: Row, index: number): Geometry => {
    const { centre, radiusKm } = found[index];
    return places.arePoints
      ? circleGeometry(places.centreOf(centre), radiusKm)
      : mergedGeometry(places, members[index]);
  };
  return {
    findings: found.map((each, index) => ({ ...each, ...named[index] })),
    geometry,
    rows: () => rowsTable(pointsOf(summed), ground, { column: noun }),
  };
}

export const WHERE_COLUMNS = ['near', 'lon', 'lat', 'radius_km', 'places'];

/** For those columns, to the digits that mean something. */
export function whereFields({ near, extent, radiusKm, places }: Found & NamedFinding): Row {
  return [near, ...extent.centre.map(figure), radiusKm, places.length];
}

/** How many findings are beyond chance, and the first of them. `nothing` says that none is, and `namesBest` tells the first even so. */
export function verdictLines<Finding extends Found>(
  findings: Finding[],
  { shuffles, top }: ScanRequest,
  { noun, nothing, namesBest }: { noun: string; nothing: string; namesBest?: boolean },
  sentenceOf: (finding: Finding) => string,
): string[] {
  const alarms = findings.filter(({ p }) => p <= ALARM_P);
  if (alarms.length === 0) {
    if (1 / (1 + shuffles) > ALARM_P) return [`with so few --shuffles, no p can be as low as ${ALARM_P}`];
    if (findings.length === 0) return [nothing];
    if (namesBest) return [`${nothing}, not even the first:`, `1. ${sentenceOf(findings[0])}`];
    return [`${nothing}: the highest score has p = ${findings[0].p}`];
  }
  const lines = [`${alarms.length === top ? 'at least ' : ''}${counted(alarms.length, noun)} beyond chance:`];
  for (const [rank, alarm] of alarms.slice(0, FINDINGS_NAMED).entries())
    lines.push(`${rank + 1}. ${sentenceOf(alarm)}`);
  if (alarms.length > FINDINGS_NAMED) lines.push(`and ${grouped(alarms.length - FINDINGS_NAMED)} more, in the result`);
  if (alarms[0].cases >= MANY_CASES)
    lines.push('with this many cases nearly any difference is significant, so go by the ratio');
  return lines;
}

/** A name alone would make a region pass for a town. */
export function circleInWords(found: Found & NamedFinding): string {
  const reach = found.radiusKm >= REGION_KM ? ` (and ${rounded(found.radiusKm)} km around)` : '';
  return `${placeInWords(found)}${reach}`;
}

/** As in "2.45 times as many". */
export function timesAsMany(ratio: number): string {
  return `${Number(ratio.toFixed(2))} times as many`;
}
