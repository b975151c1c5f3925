// Numbers places in the order in which they first come.

import { type CellBox, placesIn } from '../places/grid.js';

/** Up to this size, a box's places are looked up in a plain array, whose unused pages take no memory. */
const MOST_DIRECT = 1 << 24;

export interface PlaceTable {
  /** x, y of each place. */
  readonly places: number[];
  numberOf(x: number, y: number): number;
}

export function placeTable(box?: CellBox): PlaceTable {
  return box && placesIn(box) <= MOST_DIRECT ? new BoxTable(box) : new HashTable();
}

class BoxTable implements PlaceTable {
  readonly places: number[] = [];
  /** Each place's number plus one. */
  readonly #slots: Int32Array;

  constructor(private readonly box: CellBox) {
    this.#slots = new Int32Array(placesIn(box));
  }

  numberOf(x: number, y: number): number {
    const { minX, minY, maxY } = this.box;
    const at = (x - minX) * (maxY - minY + 1) + y - minY;
    this.#slots[at] ||= this.places.push(x, y) / 2;
    return this.#slots[at] - 1;
  }
}

class HashTable implements PlaceTable {
  readonly places: number[] = [];
  /** x, y, the place's number plus one, and a gap. */
  #slots = new Int32Array(4 << 10);

  numberOf(x: number, y: number): number {
    const slots = this.#slots;
    const at = slotFor(slots, x, y);
    if (slots[at + 2] !== 0) return slots[at + 2] - 1;
    const count = this.places.push(x, y) / 2;
    slots[at] = x;
    slots[at + 1] = y;
    slots[at + 2] = count;
    if (count * 8 > slots.length) this.#grow();
    return count - 1;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = new Int32Array(old.length * 2);
    for (let from = 0; from < old.length; from += 4) {
      if (old[from + 2] === 0) continue;
      const to = slotFor(slots, old[from], old[from + 1]);
      for (let i = 0; i < 3; i++) slots[to + i] = old[from + i];
    }
    this.#slots = slots;
  }
}

function slotFor(slots: Int32Array, x: number, y: number): number {
  const mask = slots.length - 1;
  const hash = Math.imul(Math.imul(x, 0x9e3779b1) + y, 0x85ebca6b);
  let at = ((hash ^ (hash >>> 15)) << 2) & mask;
  while (slots[at + 2] !== 0 && (slots[at] !== x || slots[at + 1] !== y)) at = (at + 4) & mask;
  return at;
}
