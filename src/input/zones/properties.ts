// The properties of zones as values: the numbers of `--weight` and `--per`, and the conditions of `--where`.

import { isMiscounted } from '../../analysis/cube/cover.js';
import { km2Of } from '../../analysis/geometry/measures.js';
import { sumOf } from '../../analysis/statistics/summaries.js';
import { failure } from '../../base/errors.js';
import { counted, listed, quoted, shellWord, zoneInWords } from '../../base/phrases.js';
import type { InputOptions } from '../columns/columns.js';
import { describeCommonValues, fieldTest, findFilters } from '../columns/filters.js';
import { Sample } from '../columns/sample.js';
import { parseAmount } from '../columns/values/number.js';
import { textOf, type Warn, type ZoneFeature } from './features.js';
import type { ZoneFile } from './file.js';
import { resolveProperty, type Zone, zoneOf } from './zones.js';

const NAMES_SHOWN = 8;

/** Gives the sum of a property over a zone's features, or NaN if none of them has a number there. */
export function totalFinder(
  file: ZoneFile,
  zones: Zone[],
  flag: string,
  typed: string,
  warn: Warn,
): (zone: Zone) => number {
  const property = resolveProperty(file, flag, typed);
  const table = tableOf(file, zones);
  const { decimalComma } = table.amounts(file.properties.indexOf(property));
  for (const doubt of table.doubts) warn(doubt);
  const numbersOf = ({ label, features }: Zone) =>
    features.flatMap((feature) => {
      const text = textOf(feature, property).trim();
      const number = parseAmount(text, decimalComma && typeof feature.properties[property] === 'string');
      if (!Number.isNaN(number)) return number;
      // Passing over a zone with `1,000 people` would drop just the largest ones.
      if (!/\d/.test(text)) return [];
      throw failure(
        `${file.path}: zone ${quoted(label)} has ${quoted(text)} for ${quoted(property)}, which is not a number`,
        'Write all numbers in one style, and without a unit.',
      );
    });

  const repeating = zones.filter((zone) => {
    const numbers = numbersOf(zone);
    return numbers.length > 1 && numbers[0] > 1 && numbers.every((number) => number === numbers[0]);
  });
  if (repeating.length > 0) {
    warn(
      `${file.path}: every part of ${namesOf(repeating)} has the same ${quoted(property)}, and the parts are added up\n  If that is the figure of the whole zone, merge its parts into one feature.`,
    );
  }
  return (zone) => (numbersOf(zone).length > 0 ? sumOf(numbersOf(zone)) : Number.NaN);
}

/** Gives a zone's km². */
export function areaFinder({ path }: ZoneFile, zones: Zone[], warn: Warn): (zone: Zone) => number {
  const faulty = zones.filter(({ shape }) => isMiscounted(shape));
  if (faulty.length > 0) {
    warn(
      `${path}: the outlines of ${namesOf(faulty)} cross themselves or each other, so the area that --per divides by is wrong\n  Mend them, for instance with: ogr2ogr -makevalid valid.gpkg ${shellWord(path)}`,
    );
  }
  return ({ shape }) => km2Of(shape);
}

function namesOf(zones: Zone[]): string {
  return listed(
    zones.slice(0, NAMES_SHOWN + 1).map(({ label, name }) => zoneInWords(label, name)),
    NAMES_SHOWN,
  );
}

function rowOf({ properties }: ZoneFile, feature: ZoneFeature): string[] {
  return properties.map((property) => textOf(feature, property).trim());
}

function tableOf(file: ZoneFile, zones: Zone[]): Sample {
  const rows = zones.flatMap(({ features }) => features.map((feature) => rowOf(file, feature)));
  return new Sample(file.path, file.properties, file.properties.length, rows);
}

/** Leaves out the zones that lack something, and names them. */
export function withoutLacking(
  path: string,
  zones: Zone[],
  has: (zone: Zone) => boolean,
  what: string,
  warn: Warn,
): Zone[] {
  const lacking = zones.filter((zone) => !has(zone));
  if (lacking.length === 0) return zones;
  if (lacking.length === zones.length) {
    throw failure(`${path}: no zone has a number for ${quoted(what)}`, 'Name a property that holds plain numbers.');
  }
  warn(`${path}: left out ${counted(lacking.length, 'zone')} without ${quoted(what)}: ${namesOf(lacking)}`);
  return zones.filter(has);
}

/** The zones without the features that `--where` drops. */
export async function meetingFilters(
  file: ZoneFile,
  zones: Zone[],
  options: InputOptions,
  warn: Warn,
): Promise<Zone[]> {
  const { path } = file;
  const sample = tableOf(file, zones);
  const { rows } = sample;
  const filters = (await findFilters(sample, options)) ?? [];
  for (const doubt of sample.doubts) warn(doubt);
  const tests = await Promise.all(filters.map(fieldTest));
  const meetsAll = (row: string[]) => filters.every(({ column }, index) => tests[index](row[column]));
  for (const [index, { column, kind }] of filters.entries()) {
    const unread = sample.values(column).filter((value) => tests[index](value) === undefined);
    if (unread.length === 0) continue;
    warn(
      `${path}: left out ${counted(unread.length, 'polygon')} whose ${sample.label(column)} is not a ${kind}, such as ${quoted(unread[0])}`,
    );
  }
  if (!rows.some(meetsAll)) {
    throw failure(`${path}: --where keeps no polygon`, describeCommonValues(sample, filters).join('\n  '));
  }
  return zones
    .map(({ label, features }) =>
      zoneOf(
        label,
        features.filter((feature) => meetsAll(rowOf(file, feature))),
      ),
    )
    .filter(({ features }) => features.length > 0);
}
