// Lays a scan out in the memory of ./assembly, which explains the rows, groups, entries and lines.

import { sumOf } from '../../analysis/statistics/summaries.js';
import { instantiate } from '../../base/package.js';
import { type ScanSetting, type StepWindow, windowsOf } from './cases.js';
import type { Circles } from './circles.js';
import { ExcessBounds } from './excess-bounds.js';

const PAGE_BYTES = 1 << 16;
const LANES = 4;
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
  setRows(address: number, bytes: number, totalsAt: number, circle: number, peaks: number): void;
  setWindows(address: number, count: number, shares: number, largestScale: number, total: number): void;
  measurePlaces(count: number): void;
  searchCircles(first: number, end: number, tried: number, lines: number, score: number): number;
}

/** Up to four windows, whose ends follow one another in a row, as do their starts unless they all start at 0. */
interface WindowGroup {
  endEntry: number;
  startEntry: number;
  windows: StepWindow[];
}

export class CircleSearch {
  readonly #wasm = instantiate<SearchExports>('scan.wasm');
  readonly #floats: Float32Array;
  readonly #ints: Uint32Array;
  /** Where each part starts, in words of four bytes. */
  readonly #at: Record<'circle' | 'rows' | 'peaks' | 'groups' | 'shares' | 'entries' | 'lines', number>;
  /** Where in a row the sums start, after the zeros, and where the totals do. */
  readonly #firstSum: number;
  readonly #totalsAt: number;
  readonly #rowWords: number;
  readonly #lineCount: number;
  /** The least and the greatest share of all cases that a window has, of those that have any. */
  readonly #shareRange: [number, number];
  readonly #linesByScore = new Map<number, Float32Array>();
  #linesInUse: Float32Array | undefined;
  #score = 0;

  constructor(
    private readonly setting: ScanSetting,
    private readonly circles: Circles,
  ) {
    const { placeCount, stepTotals, stratumCount, total } = setting;
    // Windows that reach the end all start at a vector of zeros.
    this.#firstSum = setting.reachesEnd ? LANES : 1;
    this.#totalsAt = inWholeVectors(this.#firstSum + stepTotals.length);
    this.#rowWords = this.#totalsAt + inWholeVectors(stratumCount);
    this.#lineCount = this.#lineOf(LARGEST_ROOT) + 1;
    const groups = this.#windowGroups();

    let used = PAGE_BYTES / 4;
    const reserve = (words: number) => {
      used += inWholeVectors(words);
      return used - inWholeVectors(words);
    };
    this.#at = {
      // Groups and totals are read a little beyond a row's end.
      circle: reserve(this.#rowWords + MOST_STRATA),
      rows: reserve(placeCount * this.#rowWords + MOST_STRATA),
      peaks: reserve(placeCount),
      groups: reserve(2 * LANES * groups.length),
      shares: reserve(MOST_STRATA * LANES * groups.length),
      entries: reserve(2 * circles.places.length),
      lines: reserve(2 * this.#lineCount),
    };
    const { memory } = this.#wasm;
    memory.grow(Math.ceil((4 * used) / PAGE_BYTES));
    this.#floats = new Float32Array(memory.buffer);
    this.#ints = new Uint32Array(memory.buffer);

    this.#shareRange = this.#writeWindows(groups);
    this.#writeEntries();
    const at = this.#at;
    this.#wasm.setRows(4 * at.rows, 4 * this.#rowWords, 4 * this.#totalsAt, 4 * at.circle, 4 * at.peaks);
    this.#wasm.setWindows(4 * at.groups, groups.length, 4 * at.shares, 1 / Math.sqrt(this.#shareRange[0]), total);
  }

  /** Takes a shuffle's cases, by place and then scanned step. */
  load(cases: Float64Array): void {
    const { placeCount, placeTotals, stratumCount, stratumTotals, stepTotals, stratumOfStep, reachesEnd } =
      this.setting;
    const steps = stepTotals.length;
    const stepShares = stepTotals.map((stepTotal, step) => stepTotal && stepTotal / stratumTotals[stratumOfStep[step]]);
    const floats = this.#floats;
    for (let place = 0; place < placeCount; place++) {
      const row = this.#at.rows + place * this.#rowWords;
      const totals = place * stratumCount;
      let excess = 0;
      for (let entry = 0; entry < steps; entry++) {
        const step = reachesEnd ? steps - 1 - entry : entry;
        excess += cases[place * steps + step] - placeTotals[totals + stratumOfStep[step]] * stepShares[step];
        floats[row + this.#firstSum + entry] = excess;
      }
      for (let stratum = 0; stratum < stratumCount; stratum++)
        floats[row + this.#totalsAt + stratum] = placeTotals[totals + stratum];
    }
    this.#wasm.measurePlaces(placeCount);
  }

  /** Sets the score that `next` looks for. */
  aimAt(score: number): void {
    const roundScore = SCORE_FACTOR ** Math.floor(Math.log(score) / Math.log(SCORE_FACTOR));
    const lines = this.#linesByScore.get(roundScore) ?? this.#linesFor(roundScore);
    this.#linesByScore.set(roundScore, lines);
    if (lines !== this.#linesInUse) this.#floats.set(lines, this.#at.lines);
    this.#linesInUse = lines;
    this.#score = score - SCORE_SLACK * Math.max(1, score / 10);
  }

  /** The size of the next circle around a centre, beyond the size `tried`, that may reach the score. 0 if none may. */
  next(centre: number, tried: number): number {
    const { starts } = this.circles;
    const entries = 4 * this.#at.entries;
    return this.#wasm.searchCircles(
      entries + 8 * starts[centre],
      entries + 8 * starts[centre + 1],
      tried,
      4 * this.#at.lines,
      this.#score,
    );
  }

  /** Where windows reach the end, a row runs backwards from it, so that each window's excess is one entry. */
  #windowGroups(): WindowGroup[] {
    const groups: WindowGroup[] = [];
    for (const window of windowsOf(this.setting)) {
      const endEntry = this.setting.reachesEnd ? this.#firstSum - 1 + window.end - window.first : window.end;
      const group = groups.at(-1);
      const continuesGroup =
        group && group.windows.length < LANES && group.endEntry + group.windows.length === endEntry;
      const startEntry = this.setting.reachesEnd ? 0 : window.first;
      if (continuesGroup && (this.setting.reachesEnd || window.first > 0)) group.windows.push(window);
      else groups.push({ endEntry, startEntry, windows: [window] });
    }
    return groups;
  }

  #writeWindows(groups: WindowGroup[]): [least: number, most: number] {
    const { total, stratumTotals } = this.setting;
    let least = 1;
    let most = 0;
    for (const [index, { endEntry, startEntry, windows }] of groups.entries()) {
      const group = this.#at.groups + 2 * LANES * index;
      this.#ints.set([4 * endEntry, 4 * startEntry], group);
      for (const [lane, { totals }] of windows.entries()) {
        const share = sumOf(totals) / total;
        // A scale of 0 keeps a window without cases, like an unused lane, from ever standing out.
        if (share === 0) continue;
        least = Math.min(least, share);
        most = Math.max(most, share);
        this.#floats[group + LANES + lane] = 1 / Math.sqrt(share);
        const shares = totals.map((cases, stratum) => cases && cases / stratumTotals[stratum]);
        this.#floats.set(shares, this.#at.shares + MOST_STRATA * (LANES * index + lane));
      }
    }
    return [least, Math.max(least, most)];
  }

  /**
   * A window expects its share of a circle's cases. With strata it expects at least its share of what the circle
   * would hold if it were everywhere as quiet as in its quietest stratum, and that is what the entry has.
   */
  #writeEntries(): void {
    const { placeCount, placeTotals, stratumCount, stratumTotals, total } = this.setting;
    const { starts, places, closes } = this.circles;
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
        this.#ints[this.#at.entries + 2 * entry] = places[entry];
        this.#floats[this.#at.entries + 2 * entry + 1] = closes[entry] ? Math.sqrt(leastShare * total) : -1;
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

function inWholeVectors(words: number): number {
  return LANES * Math.ceil(words / LANES);
}
