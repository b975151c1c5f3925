// The zones of a statistic: in order, named, and without those that have nothing to be divided by.

import type { Zone } from '../../analysis/cube/zone-places.js';
import { isOnGlobe, normalised } from '../../analysis/geometry/geometry.js';
import { km2Of } from '../../analysis/geometry/measures.js';
import { sumOf } from '../../analysis/statistics/summaries.js';
import { rectangleAt } from '../../analysis/zones.js';
import { failure } from '../../base/errors.js';
import { counted, listed, quoted, zoneInWords } from '../../base/phrases.js';
import { parseNumber } from '../../input/columns/values/number.js';
import type { Context } from '../context.js';
import { isPerArea } from '../options.js';
import { type FeatureZone, resolveProperty, shapeOf, textOf } from './labels.js';
import { commonText, nameProperties } from './names.js';
import { compareLabels } from './order.js';
import type { ZoneFile } from './zone-file.js';

const NAMES_SHOWN = 8;

export interface StudyZone extends Zone, FeatureZone {
  /** What `--per` divides its value by. */
  divisor?: number;
}

export function studyZones(
  context: Context,
  file: ZoneFile,
  zones: FeatureZone[],
  per: string | undefined,
): StudyZone[] {
  const [nameProperty] = nameProperties(zones, file.properties);
  const named = zones.map((zone) => ({
    ...zone,
    name: nameProperty === undefined ? '' : commonText(zone, nameProperty),
    shape: shapeOf(zone),
  }));
  named.sort((a, b) => compareLabels(a.label, b.label));
  if (named.length === 0) throw failure(`${file.path} has no zones`);
  if (per === undefined) return named;

  const property = isPerArea(per) ? undefined : resolveProperty(file.layers, '--per', per);
  if (property) checkNumbers(file.path, named, property);
  const divided = named.map((zone) => ({ ...zone, divisor: property ? totalOf(zone, property) : km2Of(zone.shape) }));
  return withoutLacking(context, file.path, divided, ({ divisor }) => divisor > 0, per);
}

/** Leaving out a zone of `1,000` would drop just the largest ones. */
export function checkNumbers(path: string, zones: FeatureZone[], property: string): void {
  for (const { label, features } of zones) {
    const texts = features.map((feature) => textOf(feature, property).trim());
    const misspelled = texts.find((text) => /\d/.test(text) && Number.isNaN(parseNumber(text)));
    if (misspelled === undefined) continue;
    throw failure(
      `${path}: zone ${quoted(label)} has ${quoted(misspelled)} for ${quoted(property)}, which is not a number`,
      'Write numbers as 1234.5, without a unit or a thousands separator.',
    );
  }
}

/** The sum over a zone's features. NaN if none of them has a number there. */
export function totalOf({ features }: FeatureZone, property: string): number {
  const numbers = features.map((feature) => parseNumber(textOf(feature, property).trim()));
  const present = numbers.filter((number) => !Number.isNaN(number));
  return present.length > 0 ? sumOf(present) : Number.NaN;
}

/** Leaves out the zones that lack something, and names them. */
export function withoutLacking<Each extends Zone>(
  context: Context,
  path: string,
  zones: Each[],
  has: (zone: Each) => boolean,
  what: string,
): Each[] {
  const lacking = zones.filter((zone) => !has(zone));
  if (lacking.length === zones.length) {
    throw failure(`${path}: no zone has a number for ${quoted(what)}`, 'Name a property that holds plain numbers.');
  }
  if (lacking.length > 0) {
    const names = lacking.map(({ label, name }) => zoneInWords(label, name));
    context.warn(
      `${path}: left out ${counted(lacking.length, 'zone')} without ${quoted(what)}: ${listed(names, NAMES_SHOWN)}`,
    );
  }
  return zones.filter(has);
}

/** A repeated rectangle is one zone. */
export function rectangleZones(path: string, labels: string[], corners: Float64Array): FeatureZone[] {
  const zones = labels.map((label, index) => {
    const [west, south, east, north] = normalised(rectangleAt(corners, index));
    if (!isOnGlobe(west, south) || !isOnGlobe(east, north)) {
      throw failure(`${path}: the rectangle ${label} is not in degrees`, 'Give longitudes and latitudes.');
    }
    const ring = Float64Array.of(west, south, east, south, east, north, west, north, west, south);
    return { label, features: [{ properties: {}, polygons: [[ring]] }] };
  });
  return [...new Map(zones.map((zone) => [zone.label, zone])).values()];
}
