// Converts a layer of zones.

import type { Polygon } from '../../analysis/zones.js';
import { complete } from '../../base/checkpoint.js';
import { failure } from '../../base/errors.js';
import { couldBeAngles } from '../columns/position-candidates.js';
import { type Converter, converter } from '../crs/conversion.js';
import { convertWithGdal, usableSystem } from '../crs/usable-system.js';
import type { PolygonLayer, ZoneFeature } from './layer.js';

const POSITIONS_PER_TURN = 4096;

/** A layer that states no coordinate system is given back as it is. */
export async function layerInDegrees(layer: PolygonLayer): Promise<PolygonLayer> {
  const { crs, ...unconverted } = layer;
  if (crs === undefined) return layer;
  const { name, conversion } = usableSystem(crs, layer.name, convertWithGdal(layer.name));
  if (!conversion) return unconverted;
  if (conversion.isProjected && looksLikeDegrees(layer)) {
    const warning = `${layer.name}: its coordinates are taken as degrees, although it states a projected system, ${name}`;
    return { ...unconverted, warning };
  }

  const convert = converter(conversion);
  const features: ZoneFeature[] = [];
  for (const [index, feature] of layer.features.entries()) {
    const where = `${layer.name}: feature ${index + 1}`;
    const polygons = await complete(polygonsInDegrees(feature.polygons, convert, where, name));
    features.push({ ...feature, polygons });
  }
  return { ...unconverted, features };
}

function looksLikeDegrees({ features }: PolygonLayer): boolean {
  // An empty polygon has no outline.
  const outlines = features.flatMap(({ polygons }) => polygons.flatMap((rings) => rings.slice(0, 1)));
  const isSmall = (ring: Float64Array) => ring.every((x, at) => at % 2 === 1 || couldBeAngles([x, ring[at + 1]]));
  return outlines.length > 0 && outlines.every(isSmall);
}

function* polygonsInDegrees(polygons: Polygon[], convert: Converter, where: string, system: string) {
  const converted: Polygon[] = [];
  for (const rings of polygons) {
    const polygon: Polygon = [];
    for (const ring of rings) polygon.push(yield* ringInDegrees(ring, convert, where, system));
    converted.push(polygon);
  }
  return converted;
}

function* ringInDegrees(ring: Float64Array, convert: Converter, where: string, system: string) {
  const converted = new Float64Array(ring.length);
  for (let at = 0; at < ring.length; at += 2) {
    if (at % (2 * POSITIONS_PER_TURN) === 0) yield;
    const place = convert(ring[at], ring[at + 1]);
    if (!place) {
      throw failure(
        `${where} has the position ${ring[at]},${ring[at + 1]}, which cannot be converted from ${system}`,
        'Check that the file states the right coordinate system.',
      );
    }
    converted.set(place, at);
  }
  return converted;
}
