// Converts a layer of zones.

import { failure } from '../../messages/errors.js';
import { yieldToEventLoop } from '../../runtime/event-loop.js';
import type { PolygonLayer, ZoneFeature } from '../zones/layer.js';
import { type Converter, converter } from './conversion.js';
import { couldBeAngles } from './projected-columns.js';
import { convertWithGdal, usableSystem } from './usable-system.js';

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
    const polygons = feature.polygons.map((rings) => rings.map((ring) => ringInDegrees(ring, convert, where, name)));
    features.push({ ...feature, polygons });
    await yieldToEventLoop();
  }
  return { ...unconverted, features };
}

function looksLikeDegrees({ features }: PolygonLayer): boolean {
  const outlines = features.flatMap(({ polygons }) => polygons.map(([outline]) => outline));
  const isSmall = (ring: Float64Array) => ring.every((x, at) => at % 2 === 1 || couldBeAngles([x, ring[at + 1]]));
  return outlines.length > 0 && outlines.every(isSmall);
}

function ringInDegrees(ring: Float64Array, convert: Converter, where: string, system: string): Float64Array {
  const converted = new Float64Array(ring.length);
  for (let at = 0; at < ring.length; at += 2) {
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
