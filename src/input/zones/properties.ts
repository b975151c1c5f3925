// The properties of zones as values: the numbers of `--weight` and `--per`, and the conditions of `--where`.

import { sumOf } from '../../analysis/statistics/summaries.js';
import { failure } from '../../base/errors.js';
import { counted, listed, quoted, zoneInWords } from '../../base/phrases.js';
import type { InputOptions } from '../columns/columns.js';
import { describeCommonValues, fieldTest, findFilters } from '../columns/filters.js';
import { Sample } from '../columns/sample.js';
import { parseNumber } from '../columns/values/number.js';
import { textOf, type Warn, type ZoneFeature } from './features.js';
import type { ZoneFile } from './file.js';
import { resolveProperty, type Zone, zoneOf } from './zones.js';

const NAMES_SHOWN = 8;

/** The sum over a zone's features. NaN if none of them has a number there. */
export function totalOf({ features }: Zone, property: string): number {
  const numbers = features.map((feature) => parseNumber(textOf(feature, property).trim()));
  const present = numbers.filter((number) => !Number.isNaN(number));
  return present.length > 0 ? sumOf(present) : Number.NaN;
}

/** The property that a flag names. Passing over a zone with `1,000` there would drop just the largest ones. */
export function propertyOfNumbers(file: ZoneFile, zones: Zone[], flag: string, typed: string): string {
  const property = resolveProperty(file, flag, typed);
  for (const { label, features } of zones) {
    const texts = features.map((feature) => textOf(feature, property).trim());
    const misspelled = texts.find((text) => /\d/.test(text) && Number.isNaN(parseNumber(text)));
    if (misspelled === undefined) continue;
    throw failure(
      `${file.path}: zone ${quoted(label)} has ${quoted(misspelled)} for ${quoted(property)}, which is not a number`,
      'Write numbers as 1234.5, without a unit or a thousands separator.',
    );
  }
  return property;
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
  const names = lacking.map(({ label, name }) => zoneInWords(label, name));
  warn(`${path}: left out ${counted(lacking.length, 'zone')} without ${quoted(what)}: ${listed(names, NAMES_SHOWN)}`);
  return zones.filter(has);
}

/** The zones without the features that `--where` drops. */
export async function meetingFilters(
  { path, properties }: ZoneFile,
  zones: Zone[],
  options: InputOptions,
  warn: Warn,
): Promise<Zone[]> {
  const rowOf = (feature: ZoneFeature) => properties.map((property) => textOf(feature, property).trim());
  const rows = zones.flatMap(({ features }) => features.map(rowOf));
  const sample = new Sample(path, properties, properties.length, rows);
  const filters = (await findFilters(sample, options, false, warn)) ?? [];
  const tests = await Promise.all(filters.map(fieldTest));
  const meetsAll = (row: string[]) => filters.every(({ column }, index) => tests[index](row[column]));
  if (!rows.some(meetsAll)) {
    throw failure(`${path}: --where keeps no polygon`, describeCommonValues(sample, filters).join('\n  '));
  }
  return zones
    .map(({ label, features }) =>
      zoneOf(
        label,
        features.filter((feature) => meetsAll(rowOf(feature))),
      ),
    )
    .filter(({ features }) => features.length > 0);
}
