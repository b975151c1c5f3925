// From a file to its zones: what each is labelled, which features belong together, and which ids they answer to.

import type { ZoneSpace } from '../../analysis/cube/zone-places.js';
import { boxAround, isOnGlobe, type Polygon, rectangleAt, rectangleRing } from '../../analysis/geometry/geometry.js';
import { evenlySpaced, sumOf } from '../../analysis/statistics/summaries.js';
import { countUpTo } from '../../base/arrays.js';
import { checkpoint, inSlices } from '../../base/checkpoint.js';
import { failure, usageError } from '../../base/errors.js';
import { listed, nearest, quoted, shellWord } from '../../base/phrases.js';
import { columnLabel, type Needs } from '../columns/columns.js';
import { propertiesNamedLike } from '../columns/find-zone-id.js';
import { columnsNamed } from '../columns/sample.js';
import { canonicalId, isSmallNumber } from '../columns/values/zone-id.js';
import type { FileReport } from '../formats/format.js';
import type { ZoneOptions } from '../options.js';
import { textOf, type Warn, type ZoneFeature } from './features.js';
import type { ZoneFile } from './file.js';
import type { Rectangles } from './rectangles.js';

const WHOLE_NUMBER = /^\d+$/;
const FAR_APART = 1.25;
const ZONES_PER_PILE = 10_000;

/** The features that share a label. A rectangle has none. */
export interface Zone {
  label: string;
  /** Empty unless `withNames` finds one. */
  name: string;
  shape: Polygon[];
  features: ZoneFeature[];
}

/** The properties by which features are told apart. */
interface Labelling {
  /** The one whose values the rows' ids match. */
  key?: string;
  name?: string;
}

export function zoneOf(label: string, features: ZoneFeature[]): Zone {
  return { label, name: '', shape: features.flatMap(({ polygons }) => polygons), features };
}

/** What `--zone-name` and `--zone-key` mean in this file. Throws if they do not fit it. */
function labellingOf(file: ZoneFile, { zoneName, zoneKey, zoneId }: ZoneOptions): Labelling {
  if (file.rectangles) {
    const given = Object.entries({ '--zone-name': zoneName, '--zone-key': zoneKey, '--zone-id': zoneId });
    const [flag] = given.find(([, value]) => value !== undefined) ?? [];
    if (flag) throw usageError(`${flag} is for polygon zones, and ${file.path} holds rectangles`);
  }
  if (file.features.length === 0) return {};
  return {
    name: zoneName === undefined ? undefined : resolveProperty(file, '--zone-name', zoneName),
    key: zoneKey === undefined ? undefined : resolveProperty(file, '--zone-key', zoneKey),
  };
}

/** What the zones ask of the rows. */
export function needsOfZones(file: ZoneFile, options: ZoneOptions): Pick<Needs, 'zoneProperties' | 'meetsPolygons'> {
  // A wrong name is reported before the points are looked at.
  labellingOf(file, options);
  if (file.rectangles) return {};
  const { zoneKey } = options;
  const zoneProperties = zoneKey === undefined ? file.properties : [resolveProperty(file, '--zone-key', zoneKey)];
  return { zoneProperties, meetsPolygons: true };
}

/** The property that the rows' ids match. Nothing if they give positions. */
export function keyOfIds(file: ZoneFile, options: ZoneOptions, [rows]: FileReport[]): string | undefined {
  if (rows?.columns.position.kind !== 'zone id' || file.features.length === 0) return undefined;
  const column = columnLabel(rows.columns.names, rows.columns.position.column);
  const stated = labellingOf(file, options).key;
  const named = stated === undefined ? propertiesNamedLike(column, file.properties) : [stated];
  const matching = named.length > 0 ? named : propertiesHolding(file, rows.someIds ?? []);
  if (matching.length === 1) return matching[0];
  throw failure(
    `it is not clear which property of ${file.path} the ids in ${column} of ${rows.name} match`,
    `Name it with --zone-key: ${listed(matching.length > 0 ? matching : file.properties, 40) || 'it has none'}.`,
  );
}

/** Most of these ids. Small numbers tell nothing, as any property that counts the features has those. */
function propertiesHolding({ properties, features }: ZoneFile, ids: string[]): string[] {
  const telling = ids.map(canonicalId).filter((id) => !isSmallNumber(id));
  return properties.filter((property) => {
    const keys = new Set(features.map((feature) => canonicalId(textOf(feature, property))));
    return telling.filter((id) => keys.has(id)).length > ids.length / 2;
  });
}

/** In the order of the file. `idKey` is that of `keyOfIds`. */
export function zonesOf(file: ZoneFile, options: ZoneOptions, warn: Warn, idKey?: string): Zone[] {
  const { name, key = idKey } = labellingOf(file, options);
  if (file.rectangles) return rectangleZones(file.path, file.rectangles);
  const zones = groupByLabel(file.features, {
    name: name ?? (key === undefined ? nameInOtherCase(file) : undefined),
    key,
  });
  if (key === undefined) warnOfNamesakes(file, zones, name !== undefined, warn);
  return zones;
}

/** `Name` or `NAME` labels features that have nothing else, if it tells them all apart. */
function nameInOtherCase({ features, properties }: ZoneFile): string | undefined {
  const property = properties.find((each) => each.toLowerCase() === 'name');
  if (property === undefined || properties.includes('name') || features.some(({ id }) => id)) return undefined;
  const names = new Set(features.map((feature) => textOf(feature, property)));
  return names.size === features.length && !names.has('') ? property : undefined;
}

/** With a key, rows fall into the zones by the ids that their features have there. */
export function spaceOf(zones: Zone[], key: string | undefined): ZoneSpace {
  const shapes = zones.map(({ shape }) => shape);
  if (key === undefined) return { kind: 'zones', shapes };
  const entries = zones.flatMap(({ features }, zone) =>
    features.map((feature) => [canonicalId(textOf(feature, key)), zone] as const),
  );
  return { kind: 'zones', shapes, zoneOfId: new Map(entries) };
}

/** The property that a user means, in any letter case. */
export function resolveProperty({ path, features, properties }: ZoneFile, flag: string, typed: string): string {
  const [index] = columnsNamed(properties, typed);
  if (index !== undefined) return properties[index];
  const similar = nearest(typed, properties, 2);
  const suggestion = similar ? `. Did you mean ${quoted(similar)}?` : '';
  throw failure(
    `${features[0]?.file ?? path} has no value for ${flag} ${quoted(typed)}${suggestion}`,
    `Its properties: ${listed(properties.map(quoted), 40) || 'none'}.`,
  );
}

/** A repeated rectangle is one zone. */
function rectangleZones(path: string, { labels, corners }: Rectangles): Zone[] {
  const zones = labels.map((label, index): Zone => {
    const [x1, y1, x2, y2] = rectangleAt(corners, index);
    if (!isOnGlobe(x1, y1) || !isOnGlobe(x2, y2)) {
      throw failure(`${path}: the rectangle ${label} is not in degrees`, 'Give longitudes and latitudes.');
    }
    return { label, name: '', shape: [[rectangleRing([x1, y1, x2, y2])]], features: [] };
  });
  return [...new Map(zones.map((zone) => [zone.label, zone])).values()];
}

function groupByLabel(features: ZoneFeature[], labelling: Labelling): Zone[] {
  const stated = features.map((feature) => statedLabel(feature, labelling));
  const taken = new Set(stated);
  const labelOfKey = new Map<string, string>();
  const groups = new Map<string, ZoneFeature[]>();
  for (const [index, feature] of features.entries()) {
    // A position must not pass for another feature's id.
    let label = stated[index] || (taken.has(String(index + 1)) ? `feature ${index + 1}` : String(index + 1));
    if (labelling.key !== undefined) {
      const key = canonicalId(textOf(feature, labelling.key));
      label = labelOfKey.get(key) ?? label;
      labelOfKey.set(key, label);
    }
    const group = groups.get(label) ?? [];
    group.push(feature);
    groups.set(label, group);
  }
  return [...groups].map(([label, group]) => zoneOf(label, group));
}

/** Empty for a feature that has only its position. */
function statedLabel(feature: ZoneFeature, { key, name }: Labelling): string {
  const required = (flag: string, property: string) => {
    const text = textOf(feature, property);
    if (text) return text;
    throw failure(
      `${feature.file}: feature ${feature.number} has no value for ${flag} ${quoted(property)}`,
      `Its properties: ${listed(Object.keys(feature.properties).map(quoted), 40) || 'none'}.`,
    );
  };
  const keyText = key === undefined ? undefined : required('--zone-key', key);
  if (name !== undefined) return required('--zone-name', name);
  return keyText ?? (textOf(feature, 'name') || feature.id || '');
}

/** Thirty counties are called Washington, and would be one zone. A name that joins most features is meant to. */
function warnOfNamesakes({ path, features, properties }: ZoneFile, zones: Zone[], isNamed: boolean, warn: Warn): void {
  const joined = zones.filter((zone) => zone.features.length > 1);
  const isKey = (property: string) =>
    /id$|code|fips|key/i.test(property) &&
    new Set(features.map((each) => textOf(each, property))).size === features.length;
  const key = joined.length > 0 ? properties.find(isKey) : undefined;
  const isDissolved = zones.length < features.length / 2;
  const suspects = isNamed ? joined.filter((zone) => !isDissolved && liesFarApart(zone)) : joined;
  if (suspects.length === 0 || (key === undefined && !isNamed)) return;
  const labels = suspects.map(({ label }) => quoted(label));
  const remedy = key === undefined ? 'leave out --zone-name' : `add --zone-key ${shellWord(key)}`;
  warn(
    `${path}: features that share a name are one zone, as ${listed(labels, 3)} now ${labels.length === 1 ? 'is' : 'are'}\n  To keep them apart, ${remedy}`,
  );
}

/** Features that touch in a chain span no more than their own widths together. */
function liesFarApart({ shape, features }: Zone): boolean {
  const diagonalOf = (polygons: Polygon[]) => {
    const [west, south, east, north] = boxAround(polygons.flat());
    return Math.hypot(east - west, north - south);
  };
  return diagonalOf(shape) > FAR_APART * sumOf(features.map(({ polygons }) => diagonalOf(polygons)));
}

/** Some zones, by their numbers, in the order of their labels' bytes in UTF-8. */
export async function sortedByBytes(zones: number[], labels: string[]): Promise<number[]> {
  // The built-in sort cannot be interrupted, so millions are first dealt into piles between a sample of them.
  const sample = evenlySpaced(zones.length, Math.floor(zones.length / ZONES_PER_PILE));
  const fences = sample.map((index) => bytesOf(labels[zones[index]])).sort();
  const piles: number[][] = [[], ...fences.map(() => [])];
  await inSlices(zones.length, (from, to) => {
    for (const zone of zones.slice(from, to)) piles[countUpTo(fences, bytesOf(labels[zone]))].push(zone);
  });

  const sorted: number[] = [];
  for (const pile of piles) {
    const keyed = pile.map((zone) => ({ zone, key: bytesOf(labels[zone]) }));
    keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
    for (const { zone } of keyed) sorted.push(zone);
    await checkpoint();
  }
  return sorted;
}

/** A character for each byte, as strings compare far faster than buffers do. */
function bytesOf(label: string): string {
  const isAscii = Buffer.byteLength(label) === label.length;
  return isAscii ? label : Buffer.from(label).toString('latin1');
}

/** Whole numbers by their size, and then all other labels by their characters, whatever the locale. */
export function compareLabels(one: string, other: string): number {
  const oneIsNumber = WHOLE_NUMBER.test(one);
  const otherIsNumber = WHOLE_NUMBER.test(other);
  if (oneIsNumber !== otherIsNumber) return oneIsNumber ? -1 : 1;
  if (oneIsNumber && BigInt(one) !== BigInt(other)) return BigInt(one) < BigInt(other) ? -1 : 1;
  return Number(one > other) - Number(one < other);
}
