// Pointing at and choosing what is on the map, by mouse, by touch or by keyboard.

import type L from 'leaflet';
import { nearest, type Position } from './geometry.js';

const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const ZOOMS: Record<string, number> = { '+': 1, '=': 1, '-': -1 };
/** For the arrow keys, a thing to the side is as far as this many straight ahead. */
const SIDEWAYS_PENALTY = 3;

/** Cells, zones or findings, numbered from 0. */
export interface Pickable {
  /** In the plural. */
  noun: string;
  count: number;
  centreOf(thing: number): Position;
  under(event: L.LeafletMouseEvent): number | undefined;
  /** The chosen one. */
  current(): number;
  hover(thing: number | undefined): void;
  choose(thing: number): void;
}

export function listenTo(map: L.Map, things: Pickable, reveal: (position: Position) => void): void {
  if (things.count === 0) return;
  let hovered: number | undefined;
  const hover = (thing: number | undefined) => {
    hovered = thing;
    things.hover(thing);
  };
  map.on('mousemove', (event) => hover(things.under(event)));
  map.on('mouseout', () => hover(undefined));
  map.on('click', (event) => {
    // A click takes the focus from a row, which ends that row's hover.
    hover(things.under(event));
    if (hovered !== undefined) things.choose(hovered);
  });

  const container = map.getContainer();
  container.setAttribute(
    'aria-label',
    `Map. The arrow keys move between ${things.noun}, Enter chooses one, and plus and minus zoom.`,
  );
  container.addEventListener('focus', () => container.matches(':focus-visible') && hover(things.current()));
  container.addEventListener('blur', () => hover(undefined));
  container.addEventListener('keydown', (event) => {
    const { key, target, ctrlKey, metaKey } = event;
    if (target !== container || ctrlKey || metaKey || !(key === 'Enter' || key in ARROWS || key in ZOOMS)) return;
    event.preventDefault();
    const from = hovered ?? things.current();
    const thing = key in ARROWS ? (nextTo(things, from, ARROWS[key]) ?? from) : from;
    const [lon, lat] = things.centreOf(thing);
    if (key === 'Enter') things.choose(thing);
    if (key in ZOOMS) map.setZoomAround([lat, lon], map.getZoom() + ZOOMS[key]);
    reveal([lon, lat]);
    hover(thing);
  });
}

function nextTo({ count, centreOf }: Pickable, from: number, [east, north]: number[]): number | undefined {
  const [fromX, fromY] = centreOf(from);
  const distanceTo = (thing: number) => {
    const [x, y] = centreOf(thing);
    const ahead = (x - fromX) * east + (y - fromY) * north;
    const sideways = Math.abs((x - fromX) * north + (y - fromY) * east);
    return ahead > 0 ? ahead + SIDEWAYS_PENALTY * sideways : Infinity;
  };
  return nearest(Array(count).keys(), distanceTo, Infinity);
}
