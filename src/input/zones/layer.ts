// Polygons with their properties, as any format gives them.

import type { Polygon } from '../../analysis/zones.js';

/** A number that a double would round, such as a 64-bit id, is given as its digits. */
export type PropertyValue = string | number | boolean | null;

export interface ZoneFeature {
  /** GeoJSON's own id of a feature. */
  id?: string;
  properties: Record<string, PropertyValue>;
  /** Every ring is closed, and has at least four positions. */
  polygons: Polygon[];
}

export interface PolygonLayer {
  /** The file, as messages name it. */
  name: string;
  features: ZoneFeature[];
  /** The coordinate system that the file states: an EPSG code, a PROJ string, WKT or PROJJSON. Else it is degrees. */
  crs?: string;
  warning?: string;
}

/** What a path of zones holds. Polygons are in degrees. */
export type ZoneSource =
  { kind: 'rectangles'; labels: string[]; corners: Float64Array } | { kind: 'layers'; layers: PolygonLayer[] };
