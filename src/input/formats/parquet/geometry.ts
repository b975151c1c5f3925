// What a file says about its geometry, in GeoParquet's metadata or in a column's logical type.

import type { Footer } from './footer.js';

export interface GeoMetadata {
  primary_column?: string;
  /** A coordinate system is PROJJSON, or WKT in files from before GeoParquet 0.4. */
  columns?: Record<string, { encoding?: string; crs?: object | string | null } | undefined>;
}

/** Longitude and latitude, or no known system. */
const NOTHING_TO_CONVERT = /^(OGC:CRS84|srid:0|)$/i;

export function primaryGeometry(footer: Footer): string | undefined {
  const name = geoMetadata(footer).primary_column;
  return typeof name === 'string' ? name : undefined;
}

/** Nothing stands for degrees. */
export function crsOf(footer: Footer, column: number): string | undefined {
  const { name, tree } = footer.columns[column];
  const stated = geoMetadata(footer).columns?.[name]?.crs;
  if (stated) return typeof stated === 'string' ? stated : JSON.stringify(stated);

  const logical = tree.element.logical_type;
  const crs = logical && 'crs' in logical ? logical.crs : undefined;
  if (crs === undefined || NOTHING_TO_CONVERT.test(crs)) return undefined;
  const key = /^projjson:(.*)/i.exec(crs)?.[1];
  if (key !== undefined) return metadataValue(footer, key) ?? crs;
  return crs.replace(/^srid:/i, 'EPSG:');
}

export function geoMetadata(footer: Footer): GeoMetadata {
  return JSON.parse(metadataValue(footer, 'geo') || '{}') ?? {};
}

function metadataValue({ metadata }: Footer, key: string): string | undefined {
  return metadata.key_value_metadata?.find((entry) => entry.key === key)?.value;
}
