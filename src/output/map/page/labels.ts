// Text on the map. What is written first keeps its room, and nothing is written over it.

import type { Backdrop } from '../data.js';
import type { Viewport } from './viewport.js';

export const FONT = 'system-ui, sans-serif';
const BADGE_RADIUS = 10;
const LONGEST_LABEL = 36;
const TOWN_SPACING = 13;
/** At one degree to the pixel, a town would need this many people for a label. It goes with the square. */
const POPULATION_AT_A_DEGREE = 2e7;
const CITY = 500_000;

export type Room = [left: number, top: number, right: number, bottom: number];

export interface TextStyle {
  size: number;
  colour: string;
  emphasis?: string;
  /** How much room it wants around it. */
  spacing: number;
}

export class Labels {
  /** `taken` starts with what lies over the map, such as its buttons. */
  constructor(
    private readonly view: Viewport,
    private readonly taken: Room[],
  ) {}

  /** Returns whether there was room for it. */
  write(text: string, x: number, y: number, { size, colour, emphasis = '', spacing }: TextStyle): boolean {
    if (!this.#isFree([x, y, x, y], spacing)) return false;
    const { context } = this.view;
    context.font = `${emphasis} ${size}px ${FONT}`;
    const halfWidth = context.measureText(text).width / 2;
    if (!this.#take([x - halfWidth, y - size / 2, x + halfWidth, y + size / 2], spacing)) return false;
    context.textAlign = 'center';
    context.textBaseline = 'middle';
    context.lineJoin = 'round';
    context.lineWidth = 3;
    context.strokeStyle = '#ffffffd8';
    context.strokeText(text, x, y);
    context.fillStyle = colour;
    context.fillText(text, x, y);
    return true;
  }

  /** On whichever side of something there is room. Returns whether there was any. */
  beside(whole: string, [left, top, right, bottom]: Room, style: TextStyle): boolean {
    const text = whole.length > LONGEST_LABEL ? `${whole.slice(0, LONGEST_LABEL)}…` : whole;
    const { context } = this.view;
    context.font = `${style.emphasis ?? ''} ${style.size}px ${FONT}`;
    const sideways = context.measureText(text).width / 2 + style.spacing + 3;
    const upwards = style.size / 2 + style.spacing + 3;
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    const inView = Math.max(sideways, Math.min(this.view.width - sideways, x));
    const spots = [
      [right + sideways, y],
      [left - sideways, y],
      [inView, top - upwards],
      [inView, bottom + upwards],
    ];
    return spots.some(([spotX, spotY]) => this.write(text, spotX, spotY, style));
  }

  /** A diamond with a text beside it, if there is room for that. */
  pin(text: string, x: number, y: number, style: TextStyle): boolean {
    const room: Room = [x - 4, y - 4, x + 4, y + 4];
    if (x < 0 || x > this.view.width || !this.beside(text, room, style)) return false;
    const diamond = new Path2D(`M${x - 4} ${y}l4 -4l4 4l-4 4z`);
    this.view.fill(diamond, 'white');
    this.view.stroke(diamond, style.colour, 1.2);
    this.reserve(room);
    return true;
  }

  /** A number in a disc, on a line to its spot so that it hides nothing there. Returns where the disc is. */
  badge(number: number, x: number, y: number, colour: string): Room | undefined {
    const { view } = this;
    for (const reach of [24, 44]) {
      for (const eighth of [7, 5, 1, 3, 0, 4, 6, 2]) {
        const discX = x + reach * Math.cos((eighth * Math.PI) / 4);
        const discY = y + reach * Math.sin((eighth * Math.PI) / 4);
        const room: Room = [discX - BADGE_RADIUS, discY - BADGE_RADIUS, discX + BADGE_RADIUS, discY + BADGE_RADIUS];
        if (!this.#take(room, 1)) continue;
        const disc = new Path2D();
        disc.arc(discX, discY, BADGE_RADIUS, 0, 2 * Math.PI);
        view.stroke(disc, 'white', 3);
        view.stroke(new Path2D(`M${x} ${y}L${discX} ${discY}`), colour, 1.2);
        view.fill(disc, colour);
        Object.assign(view.context, { font: `bold 11px ${FONT}`, textAlign: 'center', textBaseline: 'middle' });
        view.context.fillStyle = 'white';
        view.context.fillText(String(number), discX, discY + 0.5, 2 * BADGE_RADIUS - 2);
        return room;
      }
    }
    return undefined;
  }

  /** Keeps text off something that has to be seen. */
  reserve(room: Room): void {
    this.taken.push(room);
  }

  towns(towns: Backdrop['towns']): void {
    const { view } = this;
    const leastPopulation = POPULATION_AT_A_DEGREE / Math.max(2, view.pixelsPerDegree) ** 2;
    const isLocal = view.pixelsPerDegree > 100;
    let isLargest = true;
    for (const [name, lon, lat, population] of towns) {
      if (!isLocal && population < leastPopulation) break;
      if (!view.meets([lon, lat, lon, lat])) continue;
      const style = townStyle(population, isLocal, isLargest);
      // A city is wide enough for its name to move aside.
      const shifts = isLocal && isLargest ? [0, 20, -20, 40, -40, 60, -60] : [0];
      shifts.some((shift) => this.write(name, view.x(lon), view.y(lat) + shift, style));
      isLargest = false;
    }
  }

  #take(room: Room, spacing: number): boolean {
    if (!this.#isFree(room, spacing)) return false;
    this.taken.push(room);
    return true;
  }

  #isFree([left, top, right, bottom]: Room, spacing: number): boolean {
    if (left < 0 || top < 0 || right > this.view.width || bottom > this.view.height) return false;
    return this.taken.every(
      (other) =>
        left - spacing > other[2] ||
        right + spacing < other[0] ||
        top - spacing > other[3] ||
        bottom + spacing < other[1],
    );
  }
}

function townStyle(population: number, isLocal: boolean, isLargest: boolean): TextStyle {
  if (isLocal && isLargest) return { size: 17, colour: '#1d2127', emphasis: 'bold', spacing: 2 };
  if (isLocal && population >= CITY) return { size: 13, colour: '#2f353d', emphasis: 'bold', spacing: 4 };
  return { size: 11, colour: '#454c56', spacing: TOWN_SPACING };
}
