/** Closed rings of x, y pairs: the outline, then the holes. */
export type Polygon = Float64Array[];

export interface RectangleZones {
  kind: 'rectangles';
  labels: string[];
  /** x1, y1, x2, y2 of each, as written. */
  corners: Float64Array;
}

export interface PolygonZones {
  kind: 'polygons';
  labels: string[];
  /** The polygons of each zone. */
  shapes: Polygon[][];
}

export type Zones = RectangleZones | PolygonZones;
