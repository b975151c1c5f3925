// Features as zones.

import { isUtf8 } from 'node:buffer';
import { isOnGlobe } from '../../../analysis/geometry.js';
import type { Polygon } from '../../../analysis/zones.js';
import { failure } from '../../../messages/errors.js';
import { quoted } from '../../../messages/phrases.js';
import { chunksOf } from '../../sources/bytes.js';
import type { PolygonLayer, PropertyValue, ZoneFeature } from '../../zones/layer.js';
import type { Content } from '../format.js';
import { NoPolygons } from '../geometry/polygons.js';
import { type Feature, FeatureStream, isGeometry, notGeoJson } from './features.js';
import { asObject, type Json } from './json.js';
import { packingOf } from './packing.js';

type Complain = (cause: string, remedy: string) => Error;

const MOST_BYTES = 256 << 20;
const ONLY_POLYGONS = 'Zones are Polygons or MultiPolygons: remove the feature, or buffer it into one.';

export async function readPolygons(content: Content): Promise<PolygonLayer> {
  const { name } = content.source;
  const decode = (bytes: Buffer) => {
    // Labels go into the result, so a guess at their encoding would show.
    if (!isUtf8(bytes)) throw failure(`${name} is not UTF-8, as GeoJSON has to be`, 'Save or export it as UTF-8.');
    return bytes.toString();
  };
  const stream = new FeatureStream(name, limitedChunks(content), { decode, mostBytes: MOST_BYTES });
  const features: ZoneFeature[] = [];
  for await (const batch of stream.batches()) {
    if (features.length === 0 && batch.length > 1 && batch.every(isPoint)) throw new NoPolygons(name);
    for (const feature of batch) features.push(zoneOf(name, feature, features.length));
  }
  const { crs } = stream;
  if (crs === undefined) {
    for (const [index, zone] of features.entries()) checkDegrees(zone, complainer(name, zone, index));
  }
  return { name, features, crs };
}

async function* limitedChunks(content: Content): AsyncGenerator<Buffer> {
  const { source } = content;
  const tooLarge = failure(
    `${source.name} is over 256 MiB, too large to hold in memory`,
    'Check the order of the arguments: points come first.',
  );
  if ('size' in source && source.size > MOST_BYTES) throw tooLarge;
  let bytes = 0;
  for await (const chunk of chunksOf(source, packingOf(content))) {
    bytes += chunk.length;
    if (bytes > MOST_BYTES) throw tooLarge;
    yield chunk;
  }
}

function isPoint(feature: Feature): boolean {
  return asObject(feature.geometry).type === 'Point';
}

function zoneOf(name: string, feature: Feature, index: number): ZoneFeature {
  const geometry = feature.kind === 'row' ? Object.values(feature.properties).find(isGeometry) : feature.geometry;
  if (feature.kind === 'row' && !geometry && index === 0) throw notGeoJson(name);
  const id = labelText(feature.kind === 'row' ? feature.properties.id : feature.id);
  const properties = feature.kind === 'geometry' ? {} : scalarsOf(feature.properties);
  return { id, properties, polygons: polygonsOf(asObject(geometry), complainer(name, { id, properties }, index)) };
}

function scalarsOf(properties: Json): Record<string, PropertyValue> {
  const scalars = Object.entries(properties).map(([key, value]) => [key, typeof value === 'object' ? null : value]);
  return Object.fromEntries(scalars);
}

function complainer(name: string, { id, properties }: Omit<ZoneFeature, 'polygons'>, index: number): Complain {
  const label = labelText(properties.name) ?? id ?? String(index + 1);
  return (cause, remedy) => failure(`${name}: feature ${index + 1} (${quoted(label)}) ${cause}`, remedy);
}

function checkDegrees({ polygons }: ZoneFeature, complain: Complain): void {
  for (const ring of polygons.flat()) {
    for (let at = 0; at < ring.length; at += 2) {
      if (isOnGlobe(ring[at], ring[at + 1])) continue;
      throw complain(
        `has projected coordinates such as ${ring[at]},${ring[at + 1]}, not degrees`,
        'Convert the file, for instance with: ogr2ogr -t_srs EPSG:4326 zones.geojson FILE',
      );
    }
  }
}

function labelText(value: unknown): string | undefined {
  return ['string', 'number', 'boolean'].includes(typeof value) && value !== '' ? String(value) : undefined;
}

function polygonsOf({ type, coordinates, geometries }: Json, complain: Complain): Polygon[] {
  const listOf = (value: unknown): unknown[] => {
    if (Array.isArray(value)) return value;
    throw complain('has coordinates that are not nested as its type requires', 'Export the file again as GeoJSON.');
  };
  const ring = (positions: unknown) => ringOf(listOf(positions).map(listOf), complain);
  const polygon = (rings: unknown) => listOf(rings).map(ring);
  if (type === 'Polygon') return [polygon(coordinates)];
  if (type === 'MultiPolygon') return listOf(coordinates).map(polygon);
  if (type === 'GeometryCollection') return listOf(geometries).flatMap((part) => polygonsOf(asObject(part), complain));
  throw complain(typeof type === 'string' ? `is a ${quoted(type)}, not a polygon` : 'has no geometry', ONLY_POLYGONS);
}

function ringOf(positions: unknown[][], complain: Complain): Float64Array {
  const ring = new Float64Array(positions.length * 2);
  for (let i = 0; i < positions.length; i++) {
    const x = positions[i][0];
    const y = positions[i][1];
    if (typeof x !== 'number' || typeof y !== 'number' || !Number.isFinite(x + y)) {
      throw complain('has a position that is not two numbers', 'Write each as [longitude, latitude].');
    }
    ring[2 * i] = x;
    ring[2 * i + 1] = y;
  }
  if (ring[0] !== ring.at(-2) || ring[1] !== ring.at(-1)) {
    throw complain('has a ring that is not closed', 'End each ring with its first position.');
  }
  if (positions.length < 4) throw complain('has a ring of fewer than four positions', 'Remove that ring.');
  return ring;
}
