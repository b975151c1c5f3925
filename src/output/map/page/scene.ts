// Everything that is drawn on the map, in its order. The screen and a saved picture both come from here.

import L from 'leaflet';
import { signedArea } from '../../../analysis/geometry/geometry.js';
import type { Line, MapPage, Sheet } from '../data.js';
import { ZoneGeometry } from './geometry.js';
import { Labels } from './labels.js';
import { Viewport, wrapped } from './viewport.js';

const OVERLAY = '#3f3a8c';
/** Streets have to show through. */
const OPACITY_OVER_STREETS = 0.7;
/** A zone that is narrower on the screen than this many pixels for each letter gets no label. */
const PIXELS_PER_LETTER = 3.5;

/** A task's own part. */
export interface Drawing {
  /** A picture or a print `isStill`, and has nothing chosen. */
  shapes(view: Viewport, isStill: boolean): void;
  labels?(view: Viewport, labels: Labels): void;
  /** A line for each number on the map. */
  key?(): string[];
}

export class Scene {
  drawing: Drawing | undefined;
  /** Whether there are tiles under the canvas. Until there are, it has the page's own coasts. */
  isOverStreets = false;
  isPrinted = false;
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
    this.paint(context, this.isOverStreets, this.isPrinted);
  }

  paint(context: CanvasRenderingContext2D, isOverStreets: boolean, isStill: boolean): void {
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
    this.drawing?.shapes(view, isStill);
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

// Land, water and borders where they are true at the map's scale, and a graticule where there is none of them.

const LAND = '#faf9f6';
const WATER = '#d6e6f1';
const SHORE = '#e8f0f4';
const BEYOND_THE_WORLD = '#eceef1';
const BORDER = '#b9b0bd';
/** A line that may be further from the truth than this is not drawn. */
const MOST_ERROR_PIXELS = 12;
/** In degrees. */
const BORDER_ERROR = 0.03;
const LAKE_ERROR = 0.012;
const SHORE_STROKES = 8;
const GRATICULE_PIXELS = 130;
const GRATICULE_STEPS = [1e-5, 1e-4, 1e-3, 0.01, 0.1, 1].flatMap((unit) => [unit, 2 * unit, 5 * unit]);

/** Returns whether a coast or a border is in view. */
function paintSheets(view: Viewport, sheets: Sheet[]): boolean {
  const { context } = view;
  const isTrue = (error: number) => error * view.pixelsPerDegree <= MOST_ERROR_PIXELS;
  const usable = sheets.filter((sheet) => isTrue(sheet.error) && view.meets(sheet.box));
  if (usable.includes(sheets[0])) {
    context.fillStyle = BEYOND_THE_WORLD;
    context.fillRect(0, 0, view.width, view.height);
  }
  let hasLines = false;
  for (const [index, { box, coasts, borders }] of usable.entries()) {
    if (usable.slice(index + 1).some((finer) => covers(finer, view))) continue;
    const [left, top] = [Math.ceil(view.x(box[0])), Math.ceil(view.y(box[3]))];
    const frame = new Path2D();
    frame.rect(left, top, Math.floor(view.x(box[2])) - left, Math.floor(view.y(box[1])) - top);
    const trueBorders = isTrue(BORDER_ERROR) ? borders : [];
    context.save();
    context.clip(frame);
    view.fill(frame, WATER);
    view.fill(view.pathOf(coasts), LAND);
    blurShores(
      view,
      coasts.filter((ring) => signedArea(ring) < 0),
    );
    view.stroke(view.pathOf(trueBorders), BORDER, 0.8);
    context.restore();
    hasLines ||= [...coasts, ...trueBorders].some((line) => isInView(line, view));
  }
  return hasLines;
}

/** The source is rougher for lakes than for the sea, so their shores fade over the width that is in doubt. */
function blurShores(view: Viewport, lakes: Line[]): void {
  const doubt = 2 * LAKE_ERROR * view.pixelsPerDegree;
  if (doubt < SHORE_STROKES) return;
  const path = view.pathOf(lakes);
  for (let stroke = SHORE_STROKES; stroke > 0; stroke--) {
    view.context.globalAlpha = 1 / stroke;
    view.stroke(path, SHORE, (doubt * stroke) / SHORE_STROKES);
  }
}

function covers({ box }: Sheet, view: Viewport): boolean {
  return box[0] <= view.box[0] && box[1] <= view.box[1] && box[2] >= view.box[2] && box[3] >= view.box[3];
}

function isInView(line: Line, view: Viewport): boolean {
  for (let at = 0; at < line.length; at += 2) {
    if (view.meets([line[at], line[at + 1], line[at], line[at + 1]])) return true;
  }
  return false;
}

function paintGraticule(view: Viewport, labels: Labels): void {
  const [west, south, east, north] = view.box;
  const step = GRATICULE_STEPS.find((each) => each * view.pixelsPerDegree >= GRATICULE_PIXELS) ?? 30;
  const multiples = (from: number, to: number) => {
    const first = Math.ceil(from / step);
    return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step);
  };
  const meridians = multiples(west, east);
  const parallels = multiples(south, north);
  const lines = [...meridians.map((lon) => [lon, south, lon, north]), ...parallels.map((y) => [west, y, east, y])];
  view.stroke(view.pathOf(lines), '#e0e2e5', 1);

  const style = { size: 10, colour: '#868d96', spacing: 2 };
  for (const lon of meridians) labels.write(degreesText(wrapped(lon), 'E', 'W'), view.x(lon), 9, style);
  for (const lat of parallels) labels.write(degreesText(lat, 'N', 'S'), 32, view.y(lat), style);
}

function degreesText(degrees: number, positive: string, negative: string): string {
  return `${Number(Math.abs(degrees).toFixed(5))}°${degrees < 0 ? negative : positive}`;
}
