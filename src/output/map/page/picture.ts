// The view as a PNG that can stand alone in a report: with its finding, warnings, legend, scale and credits.

import type L from 'leaflet';
import type { MapPage } from '../data.js';
import type { Legend } from './colours.js';
import { html } from './dom.js';
import { FONT } from './labels.js';
import type { Scene } from './scene.js';

const DENSITY = 2;
const MARGIN = 14;
const LINE_HEIGHT = 1.45;
const INK = '#1d2127';
const SOFT = '#5b626c';
const CAUTION = '#8a4b00';

/** A step of time that the map shows. */
export interface Moment {
  name: string;
  /** Whether it is the one that the headline speaks of. */
  isOfHeadline: boolean;
}

interface Picture {
  moment?: Moment;
  page: MapPage;
  map: L.Map;
  scene: Scene;
  legend: Legend;
  credits: string;
}

export function savePicture(picture: Picture): void {
  const canvas = html('canvas');
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  // A first pass finds how high the text makes it.
  const height = compose(context, picture);
  canvas.width = picture.map.getSize().x * DENSITY;
  canvas.height = height * DENSITY;
  context.fillStyle = 'white';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(DENSITY, DENSITY);
  compose(context, picture);
  html('a', { href: canvas.toDataURL('image/png'), download: fileNameOf(picture) }).click();
}

function fileNameOf({ page, moment }: Picture): string {
  const words = `${page.title} ${moment?.name ?? ''}`.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
  return `${words.join('-')}.png`;
}

/** Returns the height. */
function compose(context: CanvasRenderingContext2D, { page, map, scene, legend, moment, credits }: Picture): number {
  const { x: width, y: height } = map.getSize();
  const flow = new Flow(context, width);
  flow.paragraph(moment?.name ? `${page.title}, ${moment.name}` : page.title, 18, INK, 'bold');
  if (!moment || moment.isOfHeadline) flow.paragraph(page.headline, 13, INK);
  flow.paragraph(page.counted, 11, SOFT);
  for (const caution of [...page.warnings, ...page.notes]) flow.paragraph(caution, 11, CAUTION);

  context.save();
  context.translate(0, Math.round(flow.y + MARGIN / 2));
  context.beginPath();
  context.rect(0, 0, width, height);
  context.clip();
  // A browser does not let a page save another site's tiles, so the picture has the page's own coasts and names.
  scene.paint(context, false, true);
  paintScale(context, map);
  context.restore();
  flow.y += height + MARGIN;

  if (legend.title) flow.paragraph(legend.title, 12, INK, 'bold');
  flow.swatches(legend);
  for (const line of scene.drawing?.key?.() ?? []) flow.paragraph(line, 11, INK);
  flow.paragraph(credits, 10, SOFT);
  return flow.y + MARGIN;
}

function paintScale(context: CanvasRenderingContext2D, map: L.Map): void {
  const bar = map.getContainer().querySelector('.leaflet-control-scale-line') as HTMLElement;
  const bottom = map.getSize().y - MARGIN;
  Object.assign(context, { font: `11px ${FONT}`, fillStyle: INK, textAlign: 'left', textBaseline: 'bottom' });
  context.fillRect(MARGIN, bottom, bar.offsetWidth, 2);
  context.fillText(bar.textContent ?? '', MARGIN, bottom - 2);
}

/** Sets words from left to right, and line under line. */
class Flow {
  y = MARGIN;
  #x = MARGIN;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly width: number,
  ) {}

  paragraph(text: string, size: number, colour: string, emphasis = ''): void {
    this.#setFont(size, colour, emphasis);
    for (const word of text.split(/\s+/)) {
      const left = this.#advance(this.context.measureText(`${word} `).width, size);
      this.context.fillText(word, left, this.y);
    }
    this.#endLine(size);
  }

  swatches({ entries }: Legend): void {
    const { context } = this;
    const size = 12;
    for (const { colour, label, shape } of entries) {
      this.#setFont(size, INK, '');
      const left = this.#advance(context.measureText(label).width + 2.5 * size, size);
      context.fillText(label, left + 1.4 * size, this.y);
      if (colour === undefined) continue;
      const isLine = shape === 'ring' || shape === 'dashed';
      Object.assign(context, {
        fillStyle: isLine ? 'white' : colour,
        strokeStyle: isLine ? colour : '#0004',
        lineWidth: isLine ? 2 : 1,
      });
      context.beginPath();
      if (shape) context.arc(left + size / 2, this.y + size / 2, shape === 'dot' ? size / 4 : size / 2, 0, 2 * Math.PI);
      else context.rect(left, this.y, size, size);
      context.setLineDash(shape === 'dashed' ? [3, 2] : []);
      context.fill();
      context.stroke();
    }
    this.#endLine(1.3 * size);
  }

  #setFont(size: number, fillStyle: string, emphasis: string): void {
    const font = `${emphasis} ${size}px ${FONT}`;
    Object.assign(this.context, { font, fillStyle, textAlign: 'left', textBaseline: 'top' });
  }

  /** Returns where something this wide starts. */
  #advance(width: number, size: number): number {
    if (this.#x > MARGIN && this.#x + width > this.width - MARGIN) this.#endLine(size);
    this.#x += width;
    return this.#x - width;
  }

  #endLine(size: number): void {
    this.#x = MARGIN;
    this.y += LINE_HEIGHT * size;
  }
}
