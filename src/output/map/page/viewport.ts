// The page draws everything on the turn of the globe that holds its data.

import type L from 'leaflet';
import { boxAround } from '../../../analysis/geometry/geometry.js';
import type { Box, Line } from '../data.js';

/** Within 180° of `middle`. */
export function wrapped(lon: number, middle = 0): number {
  return lon - 360 * Math.round((lon - middle) / 360);
}

export function movedNear(ring: Line, middle: number): Line {
  const [west, , east] = boxAround([ring]);
  const centre = (west + east) / 2;
  const turn = wrapped(centre, middle) - centre;
  return turn === 0 ? ring : ring.map((degrees, at) => (at % 2 === 0 ? degrees + turn : degrees));
}

/** The world's width at zoom 0. Each level doubles that. */
export const WORLD_PIXELS = 256;
const LAST_LATITUDE = 85.0511;
const RADIANS = Math.PI / 180;

/** How far south of the top of the Web Mercator map a latitude is, in degrees of longitude. */
export function southing(lat: number): number {
  const limited = Math.max(-LAST_LATITUDE, Math.min(LAST_LATITUDE, lat));
  return 180 - Math.atanh(Math.sin(limited * RADIANS)) / RADIANS;
}

/** What the map shows now, and a canvas to draw it on. */
export class Viewport {
  readonly width: number;
  readonly height: number;
  readonly pixelsPerDegree: number;
  readonly box: Box;
  readonly #top: number;

  constructor(
    map: L.Map,
    readonly context: CanvasRenderingContext2D,
  ) {
    const bounds = map.getBounds();
    this.width = map.getSize().x;
    this.height = map.getSize().y;
    this.pixelsPerDegree = (WORLD_PIXELS * 2 ** map.getZoom()) / 360;
    this.box = [bounds.getWest(), bounds.getSouth(), bounds.getEast(), bounds.getNorth()];
    this.#top = map.getPixelBounds().getTopLeft().y;
  }

  x(lon: number): number {
    return (lon - this.box[0]) * this.pixelsPerDegree;
  }

  y(lat: number): number {
    return this.yOfSouthing(southing(lat));
  }

  yOfSouthing(degrees: number): number {
    return degrees * this.pixelsPerDegree - this.#top;
  }

  meets([west, south, east, north]: Box): boolean {
    return west <= this.box[2] && east >= this.box[0] && south <= this.box[3] && north >= this.box[1];
  }

  pathOf(lines: Line[]): Path2D {
    const path = new Path2D();
    for (const line of lines) {
      path.moveTo(this.x(line[0]), this.y(line[1]));
      for (let at = 2; at < line.length; at += 2) path.lineTo(this.x(line[at]), this.y(line[at + 1]));
    }
    return path;
  }

  fill(path: Path2D, colour: string, rule: CanvasFillRule = 'nonzero'): void {
    this.context.fillStyle = colour;
    this.context.fill(path, rule);
  }

  stroke(path: Path2D, colour: string, width: number, dashes: number[] = []): void {
    const { context } = this;
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.lineJoin = 'round';
    context.setLineDash(dashes);
    context.stroke(path);
    context.setLineDash([]);
  }
}
