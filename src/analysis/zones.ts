import type { Rectangle } from './geometry/geometry.js';

/** Closed rings of x, y pairs: the outline, then the holes. */
export type Polygon = Float64Array[];

export type Outline = { kind: 'rectangle'; corners: Rectangle } | { kind: 'polygons'; polygons: Polygon[] };

export type Zones =
  /** x1, y1, x2, y2 of each, as written. */
  | { kind: 'rectangles'; corners: Float64Array }
  /** The polygons of each zone. */
  | { kind: 'polygons'; shapes: Polygon[][] };

export type LabelledZones = Zones & { labels: string[] };

export function rectangleAt(corners: Float64Array, index: number): Rectangle {
  return [corners[4 * index], corners[4 * index + 1], corners[4 * index + 2], corners[4 * index + 3]];
}

export function outlineOfZone(zones: Zones, zone: number): Outline {
  if (zones.kind === 'polygons') return { kind: 'polygons', polygons: zones.shapes[zone] };
  return { kind: 'rectangle', corners: rectangleAt(zones.corners, zone) };
}
