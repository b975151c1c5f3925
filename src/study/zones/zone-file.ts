// A path of zones, as the tasks use it.

import { failure, usageError } from '../../base/errors.js';
import { listed, quoted, shellWord } from '../../base/phrases.js';
import type { PointSet } from '../../engine/engine.js';
import { columnLabel, type Needs, positionColumns } from '../../input/columns/columns.js';
import { propertiesNamedLike } from '../../input/columns/find-zone-id.js';
import { canonicalId } from '../../input/columns/values/zone-id.js';
import type { ZoneOptions } from '../../input/options.js';
import type { PolygonLayer, ZoneSource } from '../../input/zones/layer.js';
import { readZones } from '../../input/zones/read.js';
import type { Context } from '../context.js';
import { type FeatureZone, groupByLabel, type Labelling, propertiesOf, resolveProperty, textOf } from './labels.js';

export class ZoneFile {
  static async read(context: Context, path: string, options: ZoneOptions): Promise<ZoneFile> {
    const source = await readZones(context.sources, path, options);
    context.showZones(path, source);
    const file = new ZoneFile(path, source, options);
    for (const { warning } of file.layers) if (warning) context.warn(warning);
    // A wrong name is reported before the points are looked at.
    file.#labelling(undefined);
    return file;
  }

  /** Empty for rectangles. */
  readonly layers: PolygonLayer[];
  readonly properties: string[];

  private constructor(
    readonly path: string,
    readonly source: ZoneSource,
    private readonly options: ZoneOptions,
  ) {
    this.layers = source.kind === 'layers' ? source.layers : [];
    this.properties = propertiesOf(this.layers);
  }

  /** What the zones ask of the rows. */
  get needs(): Pick<Needs, 'zoneProperties' | 'meetsPolygons'> {
    if (this.source.kind === 'rectangles') return {};
    const { zoneKey } = this.options;
    const keys = zoneKey === undefined ? this.properties : [resolveProperty(this.layers, '--zone-key', zoneKey)];
    return { zoneProperties: keys, meetsPolygons: true };
  }

  /** The polygon zones. `key` is set if the points give ids. */
  zonesFor(context: Context, points: PointSet | undefined): { zones: FeatureZone[]; key?: string } {
    const labelling = this.#labelling(points);
    const zones = groupByLabel(this.layers, labelling);
    if (labelling.name === undefined && labelling.key === undefined) this.#warnOfNamesakes(context, zones);
    return { zones, key: points?.rules.zoneIds ? labelling.key : undefined };
  }

  #labelling(points: PointSet | undefined): Labelling {
    const { zoneName, zoneKey, zoneId } = this.options;
    if (this.source.kind === 'rectangles') {
      const [flag] = Object.entries({ '--zone-name': zoneName, '--zone-key': zoneKey, '--zone-id': zoneId })
        .filter(([, value]) => value !== undefined)
        .map(([name]) => name);
      if (flag) throw usageError(`${flag} is for polygon zones, and ${this.path} holds rectangles`);
      return {};
    }
    if (this.layers.every(({ features }) => features.length === 0)) return {};
    const name = zoneName === undefined ? undefined : resolveProperty(this.layers, '--zone-name', zoneName);
    if (zoneKey !== undefined) return { name, key: resolveProperty(this.layers, '--zone-key', zoneKey) };
    return { name, key: points?.rules.zoneIds ? this.#keyNamedLikeIds(points) : undefined };
  }

  #keyNamedLikeIds({ files: [{ name, columns }] }: PointSet): string {
    const column = columnLabel(columns.names, positionColumns(columns.position)[0]);
    const matching = propertiesNamedLike(column, this.properties);
    if (matching.length === 1) return matching[0];
    throw failure(
      `it is not clear which property of ${this.path} the ids in ${column} of ${name} match`,
      `Name it with --zone-key: ${listed(matching.length > 0 ? matching : this.properties, 40) || 'it has none'}.`,
    );
  }

  /** Thirty counties are called Washington, and would be one zone. */
  #warnOfNamesakes(context: Context, zones: FeatureZone[]): void {
    const joined = zones.filter(({ features }) => features.length > 1);
    if (joined.length === 0) return;
    const features = this.layers.flatMap((layer) => layer.features);
    const isKey = (property: string) =>
      /id$|code|fips|key/i.test(property) &&
      new Set(features.map((each) => textOf(each, property))).size === features.length;
    const key = this.properties.find(isKey);
    if (key === undefined) return;
    const labels = listed(
      joined.map(({ label }) => quoted(label)),
      3,
    );
    context.warn(
      `${this.path}: features that share a name are one zone, as ${labels} now ${joined.length === 1 ? 'is' : 'are'}\n  To keep them apart, add --zone-key ${shellWord(key)}`,
    );
  }
}

/** By each id that the zones' features have. */
export function zoneNumbersById(zones: FeatureZone[], key: string): Map<string, number> {
  const entries = zones.flatMap(({ features }, zone) =>
    features.map((feature) => [canonicalId(textOf(feature, key)), zone] as const),
  );
  return new Map(entries);
}
