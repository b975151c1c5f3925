// Numbers places in the order in which they first come.

import { hashOfPair } from '../hash.js';
import { type CellBox, placesIn } from './grid.js';

/** Up to this size, a box's places are looked up in a plain array, whose unused pages take no memory. */
const MOST_DIRECT = 1 << 24;
/** A hash slot is x, y, the place's number plus one (0 while the slot is empty), and padding to a power of two. */
const SLOT_INTS = 4;
const INITIAL_SLOTS = 1024;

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
  /** Each place's number plus one, so that 0 means a place not yet seen. */
  readonly #slots: Int32Array;

  constructor(private readonly box: CellBox) {
    this.#slots = new Int32Array(placesIn(box));
  }

  numberOf(x: number, y: number): number {
    const { minX, minY, maxY } = this.box;
    const rows = maxY - minY + 1;
    const at = (x - minX) * rows + y - minY;
    if (this.#slots[at] === 0) {
      this.places.push(x, y);
      this.#slots[at] = this.places.length / 2;
    }
    return this.#slots[at] - 1;
  }
}

/** Open addressing with linear probing. */
class HashTable implements PlaceTable {
  readonly places: number[] = [];
  #slots = new Int32Array(INITIAL_SLOTS * SLOT_INTS);

  numberOf(x: number, y: number): number {
    const slots = this.#slots;
    const at = slotFor(slots, x, y);
    if (slots[at + 2] !== 0) return slots[at + 2] - 1;
    this.places.push(x, y);
    const count = this.places.length / 2;
    slots[at] = x;
    slots[at + 1] = y;
    slots[at + 2] = count;
    const isOverHalfFull = 2 * count * SLOT_INTS > slots.length;
    if (isOverHalfFull) this.#grow();
    return count - 1;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = new Int32Array(old.length * 2);
    for (let from = 0; from < old.length; from += SLOT_INTS) {
      if (old[from + 2] === 0) continue;
      const to = slotFor(slots, old[from], old[from + 1]);
      for (let i = 0; i < 3; i++) slots[to + i] = old[from + i];
    }
    this.#slots = slots;
  }
}

/** Where the place's slot starts, or else the empty slot that it would take. */
function slotFor(slots: Int32Array, x: number, y: number): number {
  const mask = slots.length - 1;
  let at = (hashOfPair(x, y) << 2) & mask;
  while (slots[at + 2] !== 0 && (slots[at] !== x || slots[at + 1] !== y)) at = (at + SLOT_INTS) & mask;
  return at;
}
