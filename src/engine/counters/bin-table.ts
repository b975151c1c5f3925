import { MOST_POINTS } from '../../analysis/geometry/points.js';
import type { CountedPairs } from '../../analysis/survey/pair-counts.js';
import { MOST_BINS } from '../../analysis/survey/survey.js';
import { Workspace } from './workspace.js';

const SLOT_BYTES = 16;
const MOST_SLOTS = 4 * MOST_BINS;
const CAPACITY = MOST_BINS + MOST_POINTS;
/** An entry of each of the four lists. */
const LISTED_BYTES = 4 + 4 + 4 + 8;

/** Counts per bin. Once it is overfull, nothing may be added before it has been widened or emptied. */
export class BinTable {
  readonly #space = new Workspace(MOST_SLOTS * SLOT_BYTES + CAPACITY * LISTED_BYTES);
  readonly #slots = this.#space.allocate(Uint8Array, MOST_SLOTS * SLOT_BYTES);
  readonly #taken = this.#space.allocate(Int32Array, CAPACITY).byteOffset;
  /** Bins on their way in or out. */
  readonly #listed: CountedPairs = {
    x: this.#space.allocate(Int32Array, CAPACITY),
    y: this.#space.allocate(Int32Array, CAPACITY),
    counts: this.#space.allocate(Float64Array, CAPACITY),
  };
  readonly #copyIn = this.#space.columnCopier();
  #slotCount = 1;
  #size = 0;

  get isOverfull(): boolean {
    return this.#size > MOST_BINS;
  }

  /** A point's bin is `floor(x / binSize)`, `floor(y / binSize)`. Without `x`, all are in column 0. */
  addPoints(count: number, x: Float64Array | undefined, y: Float64Array, binSize: number): void {
    this.#makeRoomFor(count);
    const { loops } = this.#space;
    const listed = this.#listed;
    if (x) loops.findBins(count, this.#copyIn(x, count), binSize, listed.x.byteOffset);
    else listed.x.fill(0, 0, count);
    loops.findBins(count, this.#copyIn(y, count), binSize, listed.y.byteOffset);
    listed.counts.fill(1, 0, count);
    this.#addListed(count, 0);
  }

  /** Up to `MOST_POINTS` bins that are narrower by `shift` halvings. */
  addBins({ x, y, counts }: CountedPairs, shift: number): void {
    this.#makeRoomFor(counts.length);
    this.#listed.x.set(x);
    this.#listed.y.set(y);
    this.#listed.counts.set(counts);
    this.#addListed(counts.length, shift);
  }

  /** Makes the bins `2 ** shift` times as wide and as high. */
  widen(shift: number): void {
    this.#addListed(this.#takeIntoLists(), shift);
  }

  /** Leaves the table empty. */
  takeBins(): CountedPairs {
    const count = this.#takeIntoLists();
    const { x, y, counts } = this.#listed;
    return { x: x.slice(0, count), y: y.slice(0, count), counts: counts.slice(0, count) };
  }

  /** Slots are taken into use as they are needed, for touching all of them takes longer than a small input does. */
  #makeRoomFor(count: number): void {
    const wanted = 2 * (this.#size + count);
    if (wanted <= this.#slotCount) return;
    this.#slotCount = Math.min(MOST_SLOTS, 2 ** Math.ceil(Math.log2(2 * wanted)));
    const listed = this.#takeIntoLists();
    // Fresh memory that is first read and then written costs the system twice.
    this.#slots.fill(0, 0, this.#slotCount * SLOT_BYTES);
    this.#addListed(listed, 0);
  }

  #addListed(count: number, shift: number): void {
    const table = [this.#slots.byteOffset, this.#slotCount, this.#taken, this.#size] as const;
    this.#size = this.#space.loops.addBins(...table, count, ...this.#listAddresses(), shift);
  }

  #takeIntoLists(): number {
    const count = this.#size;
    this.#space.loops.takeBins(this.#taken, count, ...this.#listAddresses());
    this.#size = 0;
    return count;
  }

  #listAddresses(): [columns: number, rows: number, counts: number] {
    const { x, y, counts } = this.#listed;
    return [x.byteOffset, y.byteOffset, counts.byteOffset];
  }
}
