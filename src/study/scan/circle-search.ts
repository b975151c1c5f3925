// Lays a scan out in the memory of ./assembly, which explains the rows, groups, entries and lines.

import { sumOf } from '../../analysis/statistics/summaries.js';
import { allocate, instantiate } from '../../base/wasm.js';
import { type ScanSetting, type StepWindow, windowsOf } from './cases.js';
import type { Circles } from './circles.js';
import { ExcessBounds } from './excess-bounds.js';

const LANES = 4;
/** Rows are added so many words at a time. */
const ROW_UNIT = 4 * LANES;
const MOST_STRATA = 8;
/** Far more than single precision can be off in a score. */
const SCORE_SLACK = 0.01;
/** Lines are drawn for scores that are powers of this, so that a few sets of them serve any number of scores. */
const SCORE_FACTOR = 1.04;
/** No circle has 2^32 cases, so no root is above this. */
const LARGEST_ROOT = 2 ** 16;

interface SearchExports {
  memory: WebAssembly.Memory;
  LINE_SHIFT: { value: number };
  setRows(address: number, bytes: number, totalsAt: number, circles: number, peaks: number): void;
  setWindows(startVectors: number, groupsEach: number, endStride: number, scales: number, shares: number): void;
  setBounds(largestScale: number, fall: number, total: number): void;
  loadPlace(place: number, cases: number, totals: number, steps: number, count: number): void;
  searchCircles(first: number, end: number, tried: number, lines: number, score: number): number;
}

export class CircleSearch {
  readonly #wasm = instantiate<SearchExports>('scan.wasm');
  readonly #arrays: Record<'rows' | 'scales' | 'shares' | 'entries' | 'lines', Float32Array> &
    Record<'cases' | 'totals' | 'steps', Float64Array>;
  readonly #lineCount = this.#lineOf(LARGEST_ROOT) + 1;
  /** The least and the greatest share of all cases that a window has, of those that have any. */
  readonly #shareRange: [number, number];
  readonly #linesByScore = new Map<number, Float32Array>();
  #linesInUse: Float32Array | undefined;
  #score = 0;

  constructor(
    private readonly setting: ScanSetting,
    private readonly circles: Circles,
  ) {
    const { placeCount, placeTotals, stepTotals, stratumCount, longestWindow, reachesEnd } = setting;
    // Where windows reach the end, a row runs backwards from it. They all start at a vector of zeros, and those of a
    // group differ in their length. Otherwise those of a group differ in their start.
    const zeros = reachesEnd ? LANES : 1;
    const startVectors = reachesEnd ? 1 : Math.ceil(stepTotals.length / LANES);
    const groupsEach = reachesEnd ? Math.ceil(longestWindow / LANES) : longestWindow;
    const slotOf = ({ first, end }: StepWindow) => {
      const lengthLessOne = end - first - 1;
      if (reachesEnd) return lengthLessOne;
      return LANES * (Math.floor(first / LANES) * groupsEach + lengthLessOne) + (first % LANES);
    };
    const totalsAt = roundedUp(zeros + stepTotals.length, LANES);
    const rowWords = roundedUp(totalsAt + stratumCount, ROW_UNIT);

    const arrays = allocate(this.#wasm.memory, {
      // Its row, and that of the larger circle to which it may leap.
      circle: [Float32Array, 2 * rowWords],
      rows: [Float32Array, placeCount * rowWords],
      peaks: [Float32Array, placeCount],
      scales: [Float32Array, LANES * startVectors * groupsEach],
      shares: [Float32Array, MOST_STRATA * LANES * startVectors * groupsEach],
      entries: [Float32Array, 2 * circles.places.length],
      lines: [Float32Array, 2 * this.#lineCount],
      cases: [Float64Array, placeCount * stepTotals.length],
      totals: [Float64Array, placeTotals],
      steps: [Float64Array, 2 * stepTotals.length],
    });
    const { circle, rows, peaks, scales, shares } = arrays;
    this.#arrays = arrays;
    this.#wasm.setRows(rows.byteOffset, 4 * rowWords, 4 * totalsAt, circle.byteOffset, peaks.byteOffset);
    this.#wasm.setWindows(startVectors, groupsEach, 4 * zeros, scales.byteOffset, shares.byteOffset);
    for (let place = 0; place < placeCount; place++) {
      rows.set(placeTotals.subarray(place * stratumCount, (place + 1) * stratumCount), place * rowWords + totalsAt);
    }
    this.#shareRange = this.#writeWindows(slotOf);
    this.#writeSteps();
    this.#writeEntries();
  }

  /** By place and then scanned step. Once they have changed, `load` has to be called. */
  get cases(): Float64Array {
    return this.#arrays.cases;
  }

  load(): void {
    const { placeCount, stratumCount, stepTotals } = this.setting;
    const { cases, totals, steps } = this.#arrays;
    for (let place = 0; place < placeCount; place++) {
      const ownCases = cases.byteOffset + 8 * place * stepTotals.length;
      const ownTotals = totals.byteOffset + 8 * place * stratumCount;
      this.#wasm.loadPlace(place, ownCases, ownTotals, steps.byteOffset, stepTotals.length);
    }
  }

  /** Sets the score that `next` looks for. */
  aimAt(score: number): void {
    const roundScore = SCORE_FACTOR ** Math.floor(Math.log(score) / Math.log(SCORE_FACTOR));
    const lines = this.#linesByScore.get(roundScore) ?? this.#linesFor(roundScore);
    this.#linesByScore.set(roundScore, lines);
    if (lines !== this.#linesInUse) this.#arrays.lines.set(lines);
    this.#linesInUse = lines;
    this.#score = score - SCORE_SLACK * Math.max(1, score / 10);
  }

  /** The size of the next circle around a centre, beyond the size `tried`, that may reach the score. 0 if none may. */
  next(centre: number, tried: number): number {
    const { starts } = this.circles;
    const { entries, lines } = this.#arrays;
    const first = entries.byteOffset + 8 * starts[centre];
    const end = entries.byteOffset + 8 * starts[centre + 1];
    return this.#wasm.searchCircles(first, end, tried, lines.byteOffset, this.#score);
  }

  /** Returns the range of their shares. */
  #writeWindows(slotOf: (window: StepWindow) => number): [least: number, most: number] {
    const { total, stratumTotals } = this.setting;
    let least = 1;
    let most = 0;
    let mostFall = 0;
    for (const window of windowsOf(this.setting)) {
      const share = sumOf(window.totals) / total;
      // A scale of 0 keeps a window without cases from ever standing out.
      if (share === 0) continue;
      least = Math.min(least, share);
      most = Math.max(most, share);
      const shares = window.totals.map((cases, stratum) => cases && cases / stratumTotals[stratum]);
      this.#arrays.scales[slotOf(window)] = 1 / Math.sqrt(share);
      this.#arrays.shares.set(shares, MOST_STRATA * slotOf(window));
      mostFall = Math.max(mostFall, Math.max(...shares) / Math.sqrt(share));
    }
    this.#wasm.setBounds(1 / Math.sqrt(least), mostFall, total);
    return [least, Math.max(least, most)];
  }

  #writeSteps(): void {
    const { stepTotals, stratumOfStep, stratumTotals, reachesEnd } = this.setting;
    const { steps } = this.#arrays;
    for (const [step, cases] of stepTotals.entries()) {
      const sum = reachesEnd ? stepTotals.length - 1 - step : step;
      asIntegers(steps).set([8 * step, 8 * stratumOfStep[step]], 4 * sum);
      steps[2 * sum + 1] = cases && cases / stratumTotals[stratumOfStep[step]];
    }
  }

  /**
   * A window expects its share of a circle's cases. With strata it expects at least its share of what the circle
   * would hold if it were everywhere as quiet as in its quietest stratum, and that is what the entry has.
   */
  #writeEntries(): void {
    const { placeCount, placeTotals, stratumCount, stratumTotals, total } = this.setting;
    const { starts, places, closes } = this.circles;
    const { entries } = this.#arrays;
    const entryPlaces = asIntegers(entries);
    const circleTotals = new Float64Array(stratumCount);
    for (let centre = 0; centre < placeCount; centre++) {
      circleTotals.fill(0);
      for (let entry = starts[centre]; entry < starts[centre + 1]; entry++) {
        let leastShare = 1;
        for (let stratum = 0; stratum < stratumCount; stratum++) {
          circleTotals[stratum] += placeTotals[places[entry] * stratumCount + stratum];
          if (stratumTotals[stratum] > 0)
            leastShare = Math.min(leastShare, circleTotals[stratum] / stratumTotals[stratum]);
        }
        entryPlaces[2 * entry] = places[entry];
        entries[2 * entry + 1] = Math.sqrt(leastShare * total) * (closes[entry] ? 1 : -1);
      }
    }
  }

  #linesFor(score: number): Float32Array {
    const { total } = this.setting;
    const [leastShare, mostShare] = this.#shareRange;
    const bounds = new ExcessBounds(score, total);
    const lines = new Float32Array(2 * this.#lineCount);
    // A root is 0, or at least that of one case.
    for (let line = this.#lineOf(0.99); line <= this.#lineOf(Math.sqrt(total)); line++) {
      const { slope, offset } = bounds.lineFor(
        this.#leastRootOf(line) ** 2 * leastShare,
        this.#leastRootOf(line + 1) ** 2 * mostShare,
      );
      lines.set([slope, offset], 2 * line);
    }
    lines.set([0, bounds.lineFor(0, total).offset]);
    return lines;
  }

  #lineOf(root: number): number {
    return new Uint32Array(Float32Array.of(root).buffer)[0] >>> this.#wasm.LINE_SHIFT.value;
  }

  #leastRootOf(line: number): number {
    return new Float32Array(Uint32Array.of(line << this.#wasm.LINE_SHIFT.value).buffer)[0];
  }
}

/** For the words of a record that are whole numbers. */
function asIntegers({ buffer, byteOffset, byteLength }: Float32Array | Float64Array): Uint32Array {
  return new Uint32Array(buffer, byteOffset, byteLength / 4);
}

function roundedUp(words: number, unit: number): number {
  return unit * Math.ceil(words / unit);
}
