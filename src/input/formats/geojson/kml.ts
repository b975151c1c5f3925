// KML as the GeoJSON features that it converts to, one on each line.

import { kml } from '@tmcw/togeojson';
import { DOMParser } from '@xmldom/xmldom';
import type { Geometry } from 'geojson';
import { failure } from '../../../base/errors.js';
import { quoted } from '../../../base/phrases.js';
import { type Packing, readHead } from '../../sources/bytes.js';
import type { Source } from '../../sources/source.js';
import { NoPolygons } from '../polygons.js';
import { decodeText } from '../text/records.js';

/** Its tree takes twenty times as much. */
const MOST_KML_BYTES = 64 << 20;

/** A map has pins beside its areas, and a pin for each area's label, so zones keep only their polygons. */
export async function* kmlAsGeoJson(
  source: Source,
  packing: Packing,
  purpose: 'points' | 'zones',
): AsyncGenerator<Buffer> {
  const { bytes, whole } = await readHead(source, packing, MOST_KML_BYTES);
  if (!whole) {
    throw failure(
      `${source.name} is over 64 MiB, the limit for KML, which is held in memory`,
      'Convert it, for instance with: ogr2ogr -f GPKG converted.gpkg FILE',
    );
  }
  const features = kml(documentOf(source.name, decodeText(bytes).trimStart())).features.flatMap((feature) => {
    if (purpose === 'points') return feature;
    const geometries = polygonsIn(feature.geometry);
    return geometries.length > 0 ? { ...feature, geometry: { type: 'GeometryCollection', geometries } } : [];
  });
  if (purpose === 'zones' && features.length === 0) throw new NoPolygons(source.name);
  for (const feature of features) yield Buffer.from(`${JSON.stringify(feature)}\n`);
}

function documentOf(name: string, text: string) {
  let problem = '';
  const onError = (level: string, message: string) => {
    if (level === 'fatalError') problem ||= message;
  };
  try {
    return new DOMParser({ onError }).parseFromString(text, 'text/xml');
  } catch (error) {
    const line = (error as { locator?: { lineNumber?: number } }).locator?.lineNumber ?? 1;
    throw failure(
      `${name}:${line}: the KML is cut off or damaged (${quoted(problem)})`,
      'Download or export it again.',
    );
  }
}

function polygonsIn(geometry: Geometry | null): Geometry[] {
  if (geometry?.type === 'GeometryCollection') return geometry.geometries.flatMap(polygonsIn);
  return geometry?.type === 'Polygon' || geometry?.type === 'MultiPolygon' ? [geometry] : [];
}
