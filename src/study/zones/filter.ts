// `--where` on a layer of polygons, whose features are its rows.

import { failure } from '../../base/errors.js';
import { counted } from '../../base/phrases.js';
import type { InputOptions } from '../../input/columns/columns.js';
import { describeCommonValues, fieldTest, findFilters } from '../../input/columns/filters.js';
import { Sample } from '../../input/columns/sample.js';
import type { ZoneFeature } from '../../input/zones/layer.js';
import type { Context } from '../context.js';
import { type FeatureZone, textOf } from './labels.js';
import type { ZoneFile } from './zone-file.js';

export async function meetingFilters(
  context: Context,
  { path, properties }: ZoneFile,
  zones: FeatureZone[],
  options: InputOptions,
): Promise<FeatureZone[]> {
  if (!options.where) return zones;
  const rowOf = (feature: ZoneFeature) => properties.map((property) => textOf(feature, property).trim());
  const rows = zones.flatMap(({ features }) => features.map(rowOf));
  const sample = new Sample(path, properties, properties.length, rows);
  const filters = (await findFilters(sample, options, false, context.warn)) ?? [];
  const tests = await Promise.all(filters.map(fieldTest));
  const meetsAll = (row: string[]) => filters.every(({ column }, index) => tests[index](row[column]));

  const keptRows = rows.filter(meetsAll).length;
  if (keptRows === 0)
    throw failure(`${path}: --where keeps no polygon`, describeCommonValues(sample, filters).join('\n  '));
  context.note(`filtered out ${counted(rows.length - keptRows, 'row')}`);
  return zones
    .map((zone) => ({ ...zone, features: zone.features.filter((feature) => meetsAll(rowOf(feature))) }))
    .filter(({ features }) => features.length > 0);
}
