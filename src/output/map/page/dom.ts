import type { Position } from './geometry.js';
import { wrapped } from './viewport.js';

type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number>;

function fill<Kind extends Element>(node: Kind, attributes: Attributes, children: Child[]): Kind {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  // Strings become text nodes. Nothing on the page is ever made from markup.
  node.append(...children.filter((child) => child !== false && child !== undefined));
  return node;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function swatch(colour: string, shape = ''): HTMLElement {
  const property = shape === 'ring' || shape === 'dashed' ? 'border-color' : 'background';
  return html('span', { class: `swatch ${shape}`, style: `${property}:${colour}` });
}

/** A heading above pairs of a name and a value. */
export function figures(heading: string, pairs: string[][]): HTMLElement {
  const entries = pairs.flatMap(([name, value]) => [html('dt', {}, name), html('dd', {}, value)]);
  return html('div', { class: 'figures' }, html('strong', {}, heading), html('dl', {}, ...entries));
}

const NUMBER = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });
const SMALL_NUMBER = new Intl.NumberFormat('en', { maximumSignificantDigits: 2 });

export function numberText(value: number): string {
  return (Math.abs(value) < 0.1 ? SMALL_NUMBER : NUMBER).format(value);
}

const CLOSEST_ZOOM = 17;

/** To the same spot on OpenStreetMap, at a scale that suits something `degrees` wide. */
export function streetLink([lon, lat]: Position, degrees: number): HTMLElement {
  const zoom = Math.max(3, Math.min(CLOSEST_ZOOM, Math.floor(Math.log2(360 / degrees))));
  const [x, y] = [wrapped(lon), lat].map((value) => Number(value.toFixed(5)));
  const href = `https://www.openstreetmap.org/?mlat=${y}&mlon=${x}#map=${zoom}/${y}/${x}`;
  return html('a', { class: 'streets', href, target: '_blank', rel: 'noreferrer' }, `${y}, ${x} on OpenStreetMap ↗`);
}
