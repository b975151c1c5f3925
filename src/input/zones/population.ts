// `--population`: a table with a row for each zone, which is matched to them by whichever column holds their ids.

import { sumOf } from '../../analysis/statistics/summaries.js';
import { failure } from '../../base/errors.js';
import { counted, grouped, listed, quoted } from '../../base/phrases.js';
import { folded } from '../columns/filters.js';
import { propertiesNamedLike } from '../columns/find-zone-id.js';
import { columnsNamed, type Sample } from '../columns/sample.js';
import { isMissing, parseAmount } from '../columns/values/number.js';
import { canonicalId, isSmallNumber } from '../columns/values/zone-id.js';
import type { ZoneOptions } from '../options.js';
import type { Sources } from '../sources/sources.js';
import { readTable } from '../table.js';
import { textOf, type Warn, type ZoneFeature } from './features.js';
import type { ZoneFile } from './file.js';
import { resolveProperty, type Zone } from './zones.js';

/** Of the best match. Among those that do as well, the likeliest is taken. */
const NEARLY_AS_MANY = 0.9;
/** Stands for a feature's own id, which is no property. */
const FEATURE_ID = '';

export interface PopulationOptions extends ZoneOptions {
  per: string;
  population?: string;
  /** `--zone-id` may then be theirs, and not the table's. */
  pointsHaveIds?: boolean;
}

interface Match {
  column: number;
  property: string;
  /** How many different ids both have. */
  shared: number;
}

const idOf = (text: string) => folded(canonicalId(text));
const keyOf = (feature: ZoneFeature, property: string) =>
  idOf(property === FEATURE_ID ? (feature.id ?? '') : textOf(feature, property));

/** By zone, and NaN where one has none. */
export async function populationsOf(
  sources: Sources,
  path: string,
  file: ZoneFile,
  zones: Zone[],
  options: PopulationOptions,
  warn: Warn,
): Promise<{ populations: number[]; rows: number; note: string }> {
  const { table, lines } = await readTable(sources, path, options);
  const numbers = table.resolve('--per', options.per);
  const { column, property } = bestMatch(table, numbers, file, options);
  const propertyName = property || 'id';
  const keysOfZones = zones.map(({ features }) => [...new Set(features.map((feature) => keyOf(feature, property)))]);

  const zoneOfKey = new Map<string, number>();
  const ids = new Set(table.values(column).map(idOf));
  for (const [zone, keys] of keysOfZones.entries()) {
    const repeated = keys.find((key) => zoneOfKey.has(key) && ids.has(key));
    if (repeated !== undefined) {
      throw failure(
        `${file.path}: several zones have ${quoted(repeated)} as their ${propertyName}, so ${table.file} cannot say which it means`,
        'Match by a code with --zone-id and --zone-key, or join such zones with --zone-key.',
      );
    }
    for (const key of keys) zoneOfKey.set(key, zone);
  }

  const { decimalComma } = table.amounts(numbers);
  for (const doubt of table.doubts) warn(doubt);
  const figures = zones.map((): number[] => []);
  for (const [row, fields] of table.rows.entries()) {
    const zone = zoneOfKey.get(idOf(fields[column]));
    if (zone === undefined || isMissing(fields[column]) || isMissing(fields[numbers])) continue;
    const population = parseAmount(fields[numbers], decimalComma);
    if (!(population >= 0)) {
      throw failure(
        `${table.file}:${lines[row]}: ${quoted(fields[numbers])} in ${table.label(numbers)} is ${population < 0 ? 'negative' : 'not a number'}`,
        'Write all populations in one style and without a unit, and leave an unknown one empty.',
      );
    }
    figures[zone].push(population);
  }
  const repeats = figures.filter((own, zone) => own.length > keysOfZones[zone].length).length;
  if (repeats > 0) warn(`${table.file} has several rows for ${counted(repeats, 'zone')}, which are added up`);

  const matched = figures.filter((own) => own.length > 0).length;
  return {
    populations: figures.map((own) => (own.length > 0 ? sumOf(own) : Number.NaN)),
    rows: table.rows.length,
    note: `${grouped(matched)} of ${counted(zones.length, 'zone')} have a population, by ${table.label(column)} and their ${propertyName}`,
  };
}

function bestMatch(
  table: Sample,
  numbers: number,
  file: ZoneFile,
  { zoneId, zoneKey, pointsHaveIds }: PopulationOptions,
): Match {
  const isOfPoints = zoneId !== undefined && pointsHaveIds && columnsNamed(table.names ?? [], zoneId).length === 0;
  const others = table.columns.filter((column) => column !== numbers);
  const columns = zoneId === undefined || isOfPoints ? others : [table.resolve('--zone-id', zoneId)];
  const properties =
    zoneKey === undefined ? [...file.properties, FEATURE_ID] : [resolveProperty(file, '--zone-key', zoneKey)];
  const keysOf = properties.map((property) => new Set(file.features.map((feature) => keyOf(feature, property))));
  const matches = columns.flatMap((column) => {
    const ids = [...new Set(table.values(column).map(idOf))];
    return properties.map((property, index) => ({
      column,
      property,
      shared: ids.filter((id) => keysOf[index].has(id)).length,
    }));
  });
  const most = matches.reduce((highest, { shared }) => Math.max(highest, shared), 0);
  if (most === 0) {
    throw failure(
      `no column of ${table.file} holds the ids of the zones in ${file.path}`,
      `Its columns: ${table.describeColumns()}. Their properties: ${listed(file.properties, 40) || 'none'}. Name a pair with --zone-id and --zone-key.`,
    );
  }

  // Any two columns that number their rows match, and mean nothing by it.
  const isTelling = ({ column, property }: Match) =>
    table.mostly(column, (id) => !isSmallNumber(id)) || propertiesNamedLike(table.label(column), [property]).length > 0;
  const isUnique = ({ property }: Match) => keysOf[properties.indexOf(property)].size === file.features.length;
  const merit = (match: Match) => 2 * Number(isTelling(match)) + Number(isUnique(match));
  const likely = matches.filter(({ shared }) => shared >= NEARLY_AS_MANY * most);
  return likely.sort((a, b) => merit(b) - merit(a) || b.shared - a.shared)[0];
}
