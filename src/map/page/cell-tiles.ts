// Draws places on canvas tiles. A Leaflet shape for each would not stay responsive beyond a few thousand.

import L from 'leaflet';
import type { CellModel } from './cell-model.js';

const TILE = 512;
const SMALLEST_PIXELS = 1.5;

/** Places to fill, by colour, in the order of drawing. */
export type Paint = Map<string, number[]>;

export class CellTiles extends L.GridLayer {
  /** Left, top, right and bottom of each place, in pixels at zoom 0. */
  readonly #boxes: Float64Array;
  readonly #tiles = new Map<HTMLElement, L.Coords>();
  #paint: Paint = new Map();

  constructor(model: CellModel, opacity: number) {
    super({ tileSize: TILE, opacity, noWrap: true, zIndex: 2, updateWhenZooming: false });
    this.#boxes = new Float64Array(4 * model.layer.places.x.length);
    for (const place of model.layer.places.x.keys()) {
      const bounds = model.boundsOf(place);
      const [from, to] = [bounds.getNorthWest(), bounds.getSouthEast()].map((corner) =>
        L.CRS.EPSG3857.latLngToPoint(corner.wrap(), 0),
      );
      this.#boxes.set([from.x, from.y, from.x + (model.layer.sizeX * 256) / 360, to.y], 4 * place);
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
    tile.width = tile.height = Math.round(TILE * Math.min(2, window.devicePixelRatio));
    this.#tiles.set(tile, coords);
    this.#draw(tile, coords);
    return tile;
  }

  #draw(tile: HTMLCanvasElement, { x, y, z }: L.Coords): void {
    const context = tile.getContext('2d') as CanvasRenderingContext2D;
    const size = tile.width;
    const scale = (2 ** z * size) / TILE;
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
        const gap = right - left > 9 ? 1 : 0;
        context.fillRect(
          left,
          top,
          Math.max(SMALLEST_PIXELS, right - left - gap),
          Math.max(SMALLEST_PIXELS, bottom - top - gap),
        );
      }
    }
  }
}
