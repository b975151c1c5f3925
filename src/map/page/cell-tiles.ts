// Draws places on canvas tiles. A Leaflet shape for each would not stay responsive beyond a few thousand.

import L from 'leaflet';
import type { CellModel } from './cell-model.js';

const TILE_PIXELS = 512;
const SMALLEST_PIXELS = 1.5;
/** Cells wider than this are drawn with a gap between them. */
const WIDEST_WITHOUT_GAP = 9;
/** The world's width at zoom 0. Each level doubles that. */
export const WORLD_PIXELS = 256;

/** Places to fill, by colour, in the order of drawing. */
export type Paint = Map<string, number[]>;

export class CellTiles extends L.GridLayer {
  /** Left, top, right and bottom of each place, in pixels at zoom 0. */
  readonly #boxes: Float64Array;
  readonly #tiles = new Map<HTMLElement, L.Coords>();
  #paint: Paint = new Map();

  constructor(model: CellModel, opacity: number) {
    super({ tileSize: TILE_PIXELS, opacity, noWrap: true, zIndex: 2, updateWhenZooming: false });
    this.#boxes = new Float64Array(4 * model.layer.places.x.length);
    const width = (model.layer.sizeX * WORLD_PIXELS) / 360;
    for (const place of model.layer.places.x.keys()) {
      const bounds = model.boundsOf(place);
      const topLeft = pixelAtZoom0(bounds.getNorthWest());
      const bottomRight = pixelAtZoom0(bounds.getSouthEast());
      this.#boxes.set([topLeft.x, topLeft.y, topLeft.x + width, bottomRight.y], 4 * place);
    }
    this.on('tileunload', ({ tile }) => this.#tiles.delete(tile));
  }

  /** Paints over the tiles that are there, which unlike `redraw` does not flicker. */
  show(paint: Paint): void {
    this.#paint = paint;
    for (const [tile, coords] of this.#tiles) this.#draw(tile as HTMLCanvasElement, coords);
  }

  protected override createTile(coords: L.Coords): HTMLElement {
    const tile = document.createElement('canvas');
    const size = Math.round(TILE_PIXELS * Math.min(2, window.devicePixelRatio));
    tile.width = size;
    tile.height = size;
    this.#tiles.set(tile, coords);
    this.#draw(tile, coords);
    return tile;
  }

  #draw(tile: HTMLCanvasElement, { x, y, z }: L.Coords): void {
    const context = tile.getContext('2d') as CanvasRenderingContext2D;
    const size = tile.width;
    const scale = (2 ** z * size) / TILE_PIXELS;
    const boxes = this.#boxes;
    context.clearRect(0, 0, size, size);
    for (const [colour, places] of this.#paint) {
      context.fillStyle = colour;
      for (const place of places) {
        const left = Math.round(boxes[4 * place] * scale - x * size);
        const top = Math.round(boxes[4 * place + 1] * scale - y * size);
        const right = Math.round(boxes[4 * place + 2] * scale - x * size);
        const bottom = Math.round(boxes[4 * place + 3] * scale - y * size);
        if (left > size || top > size || right < 0 || bottom < 0) continue;
        const gap = right - left > WIDEST_WITHOUT_GAP ? 1 : 0;
        const width = Math.max(SMALLEST_PIXELS, right - left - gap);
        const height = Math.max(SMALLEST_PIXELS, bottom - top - gap);
        context.fillRect(left, top, width, height);
      }
    }
  }
}

function pixelAtZoom0(position: L.LatLng): L.Point {
  return L.CRS.EPSG3857.latLngToPoint(position.wrap(), 0);
}
