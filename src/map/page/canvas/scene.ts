// Everything that is drawn on the map, in its order. The screen and a saved picture both come from here.

import L from 'leaflet';
import type { MapPage } from '../../data.js';
import { ZoneGeometry } from '../places/zone-geometry.js';
import { LAND, paintGraticule, paintSheets } from './backdrop.js';
import { Labels } from './labels.js';
import { Viewport } from './viewport.js';

const OVERLAY = '#3f3a8c';
/** Streets have to show through. */
const OPACITY_OVER_STREETS = 0.7;
/** A zone that is narrower on the screen than this many pixels for each letter gets no label. */
const PIXELS_PER_LETTER = 3.5;

/** A task's own part. */
export interface Drawing {
  shapes(view: Viewport): void;
  labels?(view: Viewport, labels: Labels): void;
}

export class Scene {
  drawing: Drawing | undefined;
  readonly #canvas = L.DomUtil.create('canvas', 'scene');
  readonly #overlay: ZoneGeometry | undefined;
  #frame = 0;

  /** One canvas for all of it: a Leaflet shape for each cell would not stay responsive beyond a few thousand. */
  constructor(
    private readonly map: L.Map,
    private readonly page: MapPage,
    middle: number,
  ) {
    this.#overlay = page.overlay && new ZoneGeometry(page.overlay.shapes, middle);
    const pane = map.createPane('scene');
    pane.style.zIndex = '300';
    pane.append(this.#canvas);
    map.on('move resize', () => {
      this.#frame ||= requestAnimationFrame(() => this.redraw());
    });
  }

  redraw(): void {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    const canvas = this.#canvas;
    const size = this.map.getSize();
    const density = window.devicePixelRatio > 1 ? 2 : 1;
    canvas.width = size.x * density;
    canvas.height = size.y * density;
    Object.assign(canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    L.DomUtil.setPosition(canvas, this.map.containerPointToLayerPoint([0, 0]));
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.scale(density, density);
    this.paint(context, this.page.basemap !== undefined);
  }

  paint(context: CanvasRenderingContext2D, isOverStreets: boolean): void {
    const { backdrop } = this.page;
    const view = new Viewport(this.map, context);
    const labels = new Labels(view, this.#roomOfControls());
    if (isOverStreets) {
      context.globalAlpha = OPACITY_OVER_STREETS;
    } else {
      context.fillStyle = LAND;
      context.fillRect(0, 0, view.width, view.height);
      if (!paintSheets(view, backdrop.sheets)) paintGraticule(view, labels);
    }
    this.drawing?.shapes(view);
    context.globalAlpha = 1;
    this.#overlay?.outline(view, this.#overlay.all, OVERLAY, 1.1);
    this.drawing?.labels?.(view, labels);
    this.#labelOverlay(view, labels);
    if (!isOverStreets) labels.towns(backdrop.towns);
  }

  #labelOverlay(view: Viewport, labels: Labels): void {
    const zones = this.#overlay;
    if (!zones) return;
    for (const [zone, label] of this.page.overlay?.labels.entries() ?? []) {
      const [west, , east] = zones.boxOf(zone);
      if ((east - west) * view.pixelsPerDegree < PIXELS_PER_LETTER * label.length) continue;
      const [lon, lat] = zones.centreOf(zone);
      labels.write(label, view.x(lon), view.y(lat), { size: 11, colour: OVERLAY, emphasis: 'italic', spacing: 3 });
    }
  }

  #roomOfControls(): [number, number, number, number][] {
    const container = this.map.getContainer();
    const { x, y } = container.getBoundingClientRect();
    return [...container.querySelectorAll('.leaflet-control')].map((control) => {
      const { left, top, right, bottom } = control.getBoundingClientRect();
      return [left - x, top - y, right - x, bottom - y];
    });
  }
}
