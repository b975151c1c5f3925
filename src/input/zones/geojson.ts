import { isUtf8 } from 'node:buffer';
import { isOnGlobe } from '../../analysis/geometry.js';
import type { Polygon } from '../../analysis/zones.js';
import { failure } from '../../messages/errors.js';
import { quoted } from '../../messages/phrases.js';
import type { PolygonLayer } from './layer.js';

/** Any JSON object: nothing in a user's file is taken on trust. */
type Json = Record<string, unknown>;
type Complain = (cause: string, remedy: string) => Error;

const ONLY_POLYGONS = 'Zones are Polygons or MultiPolygons: remove the feature, or buffer it into one.';

export function parseGeoJsonLayer(name: string, bytes: Buffer): PolygonLayer {
  const features = featuresOf(name, bytes).map((feature, index) => {
    const properties = asObject(feature.properties);
    const id = labelText(feature.id);
    const label = labelText(properties.name) ?? id ?? String(index + 1);
    const complain: Complain = (cause, remedy) =>
      failure(`${name}: feature ${index + 1} (${quoted(label)}) ${cause}`, remedy);
    const scalars = Object.entries(properties).map(([key, value]) => [key, typeof value === 'object' ? null : value]);
    return { id, properties: Object.fromEntries(scalars), polygons: polygonsOf(asObject(feature.geometry), complain) };
  });
  return { name, features };
}

function featuresOf(name: string, bytes: Buffer): Json[] {
  // Labels go into the result, so a guess at their encoding would show.
  if (!isUtf8(bytes)) throw failure(`${name} is not UTF-8, as GeoJSON has to be`, 'Save or export it as UTF-8.');
  const root = parseJson(name, bytes.toString());
  if (root.type === 'FeatureCollection' && Array.isArray(root.features)) return root.features.map(asObject);
  if (root.type === 'Feature') return [root];
  if (root.coordinates || root.geometries) return [{ geometry: root }];
  throw failure(
    `${name} is JSON, but not GeoJSON`,
    'Convert it, for instance with: ogr2ogr -f GeoJSON zones.geojson FILE',
  );
}

function parseJson(name: string, text: string): Json {
  try {
    return asObject(JSON.parse(text.trim()));
  } catch (error) {
    const { message } = error as Error;
    const offset = /position (\d+)/.exec(message)?.[1];
    const place = offset ? `${name}:${lineAt(text, Number(offset))}` : name;
    throw failure(`${place}: not valid JSON: ${message}`, 'Mend it, or export it again.');
  }
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

function asObject(value: unknown): Json {
  return typeof value === 'object' && value !== null ? (value as Json) : {};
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
    if (typeof x !== 'number' || typeof y !== 'number') {
      throw complain('has a position that is not two numbers', 'Write each as [longitude, latitude].');
    }
    if (!isOnGlobe(x, y)) {
      throw complain(
        `has projected coordinates such as ${x},${y}, not degrees`,
        'Convert the file, for instance with: ogr2ogr -t_srs EPSG:4326 zones.geojson FILE',
      );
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
