import { sumOf } from '../statistics/summaries.js';
import { allocateSeries, type CellSums } from './cell-sums.js';
import { type CellBox, placesIn } from './grid.js';

/** Beyond this many cells in all, further steps are left to the accumulator. */
const MOST_CELLS = 1 << 24;
/** A power of two. Points in any order find their step's sums here, for up to this many steps. */
const RECENT_STEPS = 1 << 14;
/** No step is this far from 1970. */
const NO_STEP = 2 ** 31 - 1;

/**
 * Sums for every place of a small box, a step at a time, so that a point costs one addition. A cell whose sum is 0
 * looks empty here, so only values above 0 may be added.
 */
export class DenseSums {
  readonly #placeCount: number;
  readonly #sumsByStep = new Map<number, Float64Array>();
  /** In front of the map, by a step's last bits. */
  readonly #recentSteps = new Int32Array(RECENT_STEPS).fill(NO_STEP);
  readonly #recentSums = new Array<Float64Array>(RECENT_STEPS).fill(new Float64Array(0));

  constructor(private readonly box: CellBox) {
    this.#placeCount = placesIn(box);
  }

  /** `place` counts the box's places by x, then y. Returns false if there is no room for another step. */
  add(place: number, step: number, value: number): boolean {
    const sums = this.sumsAt(step);
    if (sums === undefined) return false;
    sums[place] += value;
    return true;
  }

  sumsAt(step: number): Float64Array | undefined {
    const recent = step & (RECENT_STEPS - 1);
    if (this.#recentSteps[recent] !== step && !this.#recall(step, recent)) return undefined;
    return this.#recentSums[recent];
  }

  finish(): CellSums {
    const { minX, minY, maxY } = this.box;
    const rows = maxY - minY + 1;
    const entryCounts = new Uint32Array(this.#placeCount);
    for (const sums of this.#sumsByStep.values()) {
      for (let place = 0; place < sums.length; place++) if (sums[place] > 0) entryCounts[place]++;
    }
    const occupied = Int32Array.from(entryCounts.keys()).filter((place) => entryCounts[place] > 0);
    const series = allocateSeries(occupied.length, sumOf(entryCounts));

    // A counting sort by place.
    const next = new Uint32Array(this.#placeCount);
    for (const [index, place] of occupied.entries()) {
      next[place] = series.starts[index];
      series.starts[index + 1] = series.starts[index] + entryCounts[place];
    }
    for (const [step, sums] of this.#sumsByStep) {
      for (let place = 0; place < sums.length; place++) {
        if (sums[place] === 0) continue;
        const at = next[place]++;
        series.steps[at] = step;
        series.values[at] = sums[place];
      }
    }
    const x = occupied.map((place) => minX + Math.floor(place / rows));
    const y = occupied.map((place) => minY + (place % rows));
    return { x, y, ...series };
  }

  #recall(step: number, recent: number): boolean {
    let sums = this.#sumsByStep.get(step);
    if (!sums) {
      // An array takes as much room as some dozens of its cells.
      if ((this.#sumsByStep.size + 1) * (this.#placeCount + 32) > MOST_CELLS) return false;
      sums = new Float64Array(this.#placeCount);
      this.#sumsByStep.set(step, sums);
    }
    this.#recentSteps[recent] = step;
    this.#recentSums[recent] = sums;
    return true;
  }
}
