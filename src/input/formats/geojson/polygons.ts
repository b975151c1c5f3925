// Features as zones.

import { isUtf8 } from 'node:buffer';
import type { Polygon } from '../../../analysis/geometry/geometry.js';
import { failure } from '../../../base/errors.js';
import { quoted } from '../../../base/phrases.js';
import type { InputOptions } from '../../columns/columns.js';
import { type Content, MOST_TEXT_BYTES, tooMuchText } from '../format.js';
import {
  BadGeometry,
  type MissingCrs,
  NoPolygons,
  type PolygonRow,
  type PolygonTable,
  type PropertyValue,
} from '../polygons.js';
import { type Feature, FeatureStream, isGeometry, jsonChunks, notGeoJson, packingOf } from './features.js';
import { asObject, type Json } from './json.js';

const ONLY_POLYGONS = 'Zones are Polygons or MultiPolygons: remove the feature, or buffer it into one.';

const NO_SYSTEM: MissingCrs = {
  cause: 'the file states no other coordinate system',
  remedy: 'Convert the file, for instance with: ogr2ogr -t_srs EPSG:4326 zones.geojson FILE',
};

export function openPolygons(content: Content, { layer }: InputOptions): PolygonTable {
  const { name } = content.source;
  const decode = (bytes: Buffer) => {
    // Labels go into the result, so a guess at their encoding would show.
    if (!isUtf8(bytes)) throw failure(`${name} is not UTF-8, as GeoJSON has to be`, 'Save or export it as UTF-8.');
    return bytes.toString();
  };
  const stream = new FeatureStream(name, limitedChunks(content), { decode, mostBytes: MOST_TEXT_BYTES, layer });
  async function* rows(): AsyncGenerator<PolygonRow> {
    let index = 0;
    for await (const batch of stream.batches()) {
      if (index === 0 && batch.length > 1 && batch.every(isPoint)) throw new NoPolygons(name);
      for (const feature of batch) yield polygonRow(name, feature, index++);
    }
  }
  return { rows: rows(), crs: () => stream.crs, missingCrs: NO_SYSTEM, allowsEmpty: true };
}

async function* limitedChunks(content: Content): AsyncGenerator<Buffer> {
  const { source } = content;
  if ('size' in source && source.size > MOST_TEXT_BYTES) throw tooMuchText(source.name);
  let bytes = 0;
  for await (const chunk of jsonChunks(source, packingOf(content), 'zones')) {
    bytes += chunk.length;
    if (bytes > MOST_TEXT_BYTES) throw tooMuchText(source.name);
    yield chunk;
  }
}

function isPoint(feature: Feature): boolean {
  return asObject(feature.geometry).type === 'Point';
}

function polygonRow(name: string, feature: Feature, index: number): PolygonRow {
  const geometry = feature.kind === 'row' ? Object.values(feature.properties).find(isGeometry) : feature.geometry;
  if (feature.kind === 'row' && !geometry && index === 0) throw notGeoJson(name);
  const id = labelText(feature.kind === 'row' ? feature.properties.id : feature.id);
  const properties = feature.kind === 'geometry' ? {} : scalarsOf(feature.properties);
  const label = labelText(properties.name) ?? id ?? String(index + 1);
  return {
    where: `${name}: feature ${index + 1} (${quoted(label)})`,
    id,
    properties,
    polygons: () => polygonsOf(geometry),
  };
}

function scalarsOf(properties: Json): Record<string, PropertyValue> {
  const scalars = Object.entries(properties).map(([key, value]) => [key, typeof value === 'object' ? null : value]);
  return Object.fromEntries(scalars);
}

function labelText(value: unknown): string | undefined {
  return ['string', 'number', 'boolean'].includes(typeof value) && value !== '' ? String(value) : undefined;
}

function polygonsOf(geometry: unknown): Polygon[] {
  const { type, coordinates, geometries } = asObject(geometry);
  if (type === 'Polygon') return [polygonOf(coordinates)];
  if (type === 'MultiPolygon') return listOf(coordinates).map(polygonOf);
  if (type === 'GeometryCollection') return listOf(geometries).flatMap(polygonsOf);
  const cause = typeof type === 'string' ? `is a ${quoted(type)}, not a polygon` : 'has no geometry';
  throw new BadGeometry(cause, ONLY_POLYGONS);
}

function polygonOf(rings: unknown): Polygon {
  return listOf(rings).map((positions) => ringOf(listOf(positions)));
}

function ringOf(positions: unknown[]): Float64Array {
  const ring = new Float64Array(positions.length * 2);
  for (let i = 0; i < positions.length; i++) {
    const position = listOf(positions[i]);
    const x = position[0];
    const y = position[1];
    if (typeof x !== 'number' || typeof y !== 'number') {
      throw new BadGeometry('has a position that is not two numbers', 'Write each as [longitude, latitude].');
    }
    ring[2 * i] = x;
    ring[2 * i + 1] = y;
  }
  return ring;
}

function listOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw new BadGeometry(
    'has coordinates that are not nested as its type requires',
    'Export the file again as GeoJSON.',
  );
}
