// From features to zones: what each is labelled, and which belong together.

import type { Polygon } from '../../analysis/zones.js';
import { failure } from '../../base/errors.js';
import { listed, nearest, quoted } from '../../base/phrases.js';
import { columnsNamed } from '../../input/columns/sample.js';
import { canonicalId } from '../../input/columns/values/zone-id.js';
import type { PolygonLayer, ZoneFeature } from '../../input/zones/layer.js';

/** Features that share a label. */
export interface FeatureZone {
  label: string;
  features: ZoneFeature[];
}

export interface Labelling {
  /** The property whose values the rows' ids match. */
  key?: string;
  name?: string;
}

export function propertiesOf(layers: PolygonLayer[]): string[] {
  const names = new Set<string>();
  for (const { features } of layers) {
    for (const { properties } of features) for (const name of Object.keys(properties)) names.add(name);
  }
  return [...names];
}

/** The property that a user means, in any letter case. */
export function resolveProperty(layers: PolygonLayer[], flag: string, typed: string): string {
  const properties = propertiesOf(layers);
  const [index] = columnsNamed(properties, typed);
  if (index !== undefined) return properties[index];
  const similar = nearest(typed, properties, 2);
  throw failure(
    `${layers[0].name} has no value for ${flag} ${quoted(typed)}${similar ? `. Did you mean ${quoted(similar)}?` : ''}`,
    `Its properties: ${listed(properties.map(quoted), 40) || 'none'}.`,
  );
}

export function textOf({ properties }: ZoneFeature, property: string): string {
  return Object.hasOwn(properties, property) ? String(properties[property] ?? '') : '';
}

export function groupByLabel(layers: PolygonLayer[], labelling: Labelling): FeatureZone[] {
  const features = layers.flatMap((layer) => layer.features);
  const stated = layers.flatMap((layer) => layer.features.map((_, index) => statedLabel(layer, index, labelling)));
  const taken = new Set(stated);
  const labelOfKey = new Map<string, string>();
  const zones = new Map<string, FeatureZone>();
  for (const [index, feature] of features.entries()) {
    // A position must not pass for another feature's id.
    let label = stated[index] || (taken.has(String(index + 1)) ? `feature ${index + 1}` : String(index + 1));
    if (labelling.key !== undefined) {
      const key = canonicalId(textOf(feature, labelling.key));
      label = labelOfKey.get(key) ?? label;
      labelOfKey.set(key, label);
    }
    const zone = zones.get(label) ?? { label, features: [] };
    zone.features.push(feature);
    zones.set(label, zone);
  }
  return [...zones.values()];
}

/** Empty for a feature that has only its position. */
function statedLabel({ name: file, features }: PolygonLayer, index: number, { key, name }: Labelling): string {
  const feature = features[index];
  const required = (flag: string, property: string) => {
    const text = textOf(feature, property);
    if (text) return text;
    throw failure(
      `${file}: feature ${index + 1} has no value for ${flag} ${quoted(property)}`,
      `Its properties: ${listed(Object.keys(feature.properties).map(quoted), 40) || 'none'}.`,
    );
  };
  const keyText = key === undefined ? undefined : required('--zone-key', key);
  if (name !== undefined) return required('--zone-name', name);
  return keyText ?? (textOf(feature, 'name') || feature.id || '');
}

export function shapeOf({ features }: FeatureZone): Polygon[] {
  return features.flatMap(({ polygons }) => polygons);
}
