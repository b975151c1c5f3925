import type { LabelledZones, Polygon } from '../../analysis/zones.js';
import type { ZoneSource } from '../../input/zones/layer.js';
import { failure, usageError } from '../../messages/errors.js';
import { listed, quoted } from '../../messages/phrases.js';

export function labelZones(source: ZoneSource, path: string, nameProperty: string | undefined): LabelledZones {
  if (source.kind === 'rectangles') {
    if (nameProperty !== undefined) throw usageError(`--zone-name is for GeoJSON zones, and ${path} holds rectangles`);
    return source;
  }
  const zones = new Map<string, Polygon[]>();
  let position = 0;
  for (const { name, features } of source.layers) {
    for (const [index, { id, properties, polygons }] of features.entries()) {
      position++;
      const named = String(properties[nameProperty ?? 'name'] ?? '');
      const label = named || id || String(position);
      if (nameProperty !== undefined && !named) {
        throw failure(
          `${name}: feature ${index + 1} (${quoted(label)}) has no value for --zone-name ${quoted(nameProperty)}`,
          `Its properties: ${listed(Object.keys(properties).map(quoted)) || 'none'}.`,
        );
      }
      zones.set(label, [...(zones.get(label) ?? []), ...polygons]);
    }
  }
  return { kind: 'polygons', labels: [...zones.keys()], shapes: [...zones.values()] };
}
