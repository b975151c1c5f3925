// Takes a survey, from points or from other surveys.

import { type CountedPairs, PairTable } from '../../analysis/cube/pair-table.js';
import { normalised } from '../../analysis/geometry/geometry.js';
import { MOST_POINTS, type Points, type Reducer } from '../../analysis/geometry/points.js';
import { sumOf } from '../../analysis/statistics/summaries.js';
import { BINS_PER_DEGREE, MOST_BINS, type Survey, type SurveyScope } from '../../analysis/survey/survey.js';
import { HOUR } from '../../base/calendar.js';
import { allocate, copyIn } from '../../base/wasm.js';
import { allocateColumns } from '../../input/rows/batch.js';
import { counterLoops } from './loops.js';

export class Surveyor implements Reducer<Survey> {
  #shift = 0;
  readonly #bins = new BinTable();
  readonly #hours = new PairTable();
  /** In front of `#hours`, which alone has no limit. */
  readonly #recentHours: BinTable | undefined;
  readonly #inScope: (points: Points) => Points;

  constructor(scope: SurveyScope = {}) {
    this.#recentHours = scope.period && new BinTable();
    this.#inScope = scopeFilter(scope);
  }

  /** The points must be on the globe. */
  add(points: Points): void {
    const { count, x, y, time } = this.#inScope(points);
    this.#bins.addPoints(count, x, y, 2 ** this.#shift / BINS_PER_DEGREE);
    this.#keepFewBins();
    this.#recentHours?.addPoints(count, undefined, time, HOUR);
    if (this.#recentHours?.isOverfull) this.#takeRecentHours();
  }

  /** Adds what was counted elsewhere. */
  merge({ shift, bins, hours }: Omit<Survey, 'points'>): void {
    if (shift > this.#shift) this.#widenTo(shift);
    for (let start = 0; start < bins.counts.length; start += MOST_POINTS) {
      this.#bins.addBins(sliceOf(bins, start, start + MOST_POINTS), this.#shift - shift);
      this.#keepFewBins();
    }
    this.#addHours(hours.x, hours.counts);
  }

  finish(): Survey {
    this.#takeRecentHours();
    const bins = this.#bins.takeBins();
    const hours = this.#hours.entries();
    const points = Math.max(sumOf(bins.counts), sumOf(hours.counts));
    return { points, shift: this.#shift, bins, hours };
  }

  #keepFewBins(): void {
    while (this.#bins.isOverfull) this.#widenTo(this.#shift + 1);
  }

  #widenTo(shift: number): void {
    this.#bins.widen(shift - this.#shift);
    this.#shift = shift;
  }

  #takeRecentHours(): void {
    const recent = this.#recentHours?.takeBins();
    if (recent) this.#addHours(recent.y, recent.counts);
  }

  #addHours(hours: Int32Array, counts: Float64Array): void {
    for (let i = 0; i < hours.length; i++) this.#hours.add(hours[i], 0, counts[i]);
  }
}

export function mergeSurveys(surveys: Omit<Survey, 'points'>[]): Survey {
  const surveyor = new Surveyor();
  for (const survey of surveys) surveyor.merge(survey);
  return surveyor.finish();
}

function sliceOf({ x, y, counts }: CountedPairs, start: number, end: number): CountedPairs {
  return { x: x.subarray(start, end), y: y.subarray(start, end), counts: counts.subarray(start, end) };
}

function scopeFilter({ bounds, period }: SurveyScope): (points: Points) => Points {
  const { from = -Infinity, to = Infinity } = period ?? {};
  if (!bounds && from === -Infinity && to === Infinity) return (points) => points;
  const [west, south, east, north] = bounds ? normalised(bounds) : [-Infinity, -Infinity, Infinity, Infinity];
  const kept = allocateColumns(MOST_POINTS);
  return ({ count, x, y, time }) => {
    let keptCount = 0;
    for (let i = 0; i < count; i++) {
      if (x[i] < west || x[i] > east || y[i] < south || y[i] > north) continue;
      if (period && (time[i] < from || time[i] >= to)) continue;
      kept.x[keptCount] = x[i];
      kept.y[keptCount] = y[i];
      kept.time[keptCount] = time[i];
      keptCount++;
    }
    return { ...kept, count: keptCount };
  };
}

const SLOT_BYTES = 16;
const MOST_SLOTS = 4 * MOST_BINS;
const CAPACITY = MOST_BINS + MOST_POINTS;

/**
 * Counts per bin, three times as fast as a `PairTable` but with a limit. Once it is overfull, nothing may be added before
 * it has been widened or emptied.
 */
class BinTable {
  readonly #loops = counterLoops();
  readonly #arrays = allocate(this.#loops.memory, {
    slots: [Uint8Array, MOST_SLOTS * SLOT_BYTES],
    taken: [Int32Array, CAPACITY],
    values: [Float64Array, MOST_POINTS],
    // Bins on their way in or out.
    x: [Int32Array, CAPACITY],
    y: [Int32Array, CAPACITY],
    counts: [Float64Array, CAPACITY],
  });
  #slotCount = 1;
  #size = 0;

  get isOverfull(): boolean {
    return this.#size > MOST_BINS;
  }

  /** A point's bin is `floor(x / binSize)`, `floor(y / binSize)`. Without `x`, all are in column 0. */
  addPoints(count: number, x: Float64Array | undefined, y: Float64Array, binSize: number): void {
    this.#makeRoomFor(count);
    const { values, x: columns, y: rows, counts } = this.#arrays;
    if (x) this.#loops.findIndexes(count, copyIn(values, x, count), 0, binSize, 0, columns.byteOffset);
    else columns.fill(0, 0, count);
    this.#loops.findIndexes(count, copyIn(values, y, count), 0, binSize, 0, rows.byteOffset);
    counts.fill(1, 0, count);
    this.#addListed(count, 0);
  }

  /** Up to `MOST_POINTS` bins that are narrower by `shift` halvings. */
  addBins({ x, y, counts }: CountedPairs, shift: number): void {
    this.#makeRoomFor(counts.length);
    this.#arrays.x.set(x);
    this.#arrays.y.set(y);
    this.#arrays.counts.set(counts);
    this.#addListed(counts.length, shift);
  }

  /** Makes the bins `2 ** shift` times as wide and as high. */
  widen(shift: number): void {
    this.#addListed(this.#takeIntoLists(), shift);
  }

  /** Leaves the table empty. */
  takeBins(): CountedPairs {
    const count = this.#takeIntoLists();
    const { x, y, counts } = this.#arrays;
    return { x: x.slice(0, count), y: y.slice(0, count), counts: counts.slice(0, count) };
  }

  /** Slots are taken into use as they are needed, for touching all of them takes longer than a small input does. */
  #makeRoomFor(count: number): void {
    const wanted = 2 * (this.#size + count);
    if (wanted <= this.#slotCount) return;
    this.#slotCount = Math.min(MOST_SLOTS, 2 ** Math.ceil(Math.log2(2 * wanted)));
    const listed = this.#takeIntoLists();
    // Fresh memory that is first read and then written costs the system twice.
    this.#arrays.slots.fill(0, 0, this.#slotCount * SLOT_BYTES);
    this.#addListed(listed, 0);
  }

  #addListed(count: number, shift: number): void {
    const table = [this.#arrays.slots.byteOffset, this.#slotCount, this.#arrays.taken.byteOffset, this.#size] as const;
    this.#size = this.#loops.addBins(...table, count, ...this.#listAddresses(), shift);
  }

  #takeIntoLists(): number {
    const count = this.#size;
    this.#loops.takeBins(this.#arrays.taken.byteOffset, count, ...this.#listAddresses());
    this.#size = 0;
    return count;
  }

  #listAddresses(): [columns: number, rows: number, counts: number] {
    const { x, y, counts } = this.#arrays;
    return [x.byteOffset, y.byteOffset, counts.byteOffset];
  }
}
