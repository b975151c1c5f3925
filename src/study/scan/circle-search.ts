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
  setRows(address: number, bytes: number, totalsAt: number, circle: number, peaks: number): void;
  setWindows(address: number, count: number, shares: number, largestScale: number, fall: number, total: number): void;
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
  readonly #arrays: Record<'circle' | 'rows' | 'peaks' | 'groups' | 'shares' | 'entries' | 'lines', Float32Array>;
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
    this.#rowWords = ROW_UNIT * Math.ceil((this.#totalsAt + stratumCount) / ROW_UNIT);
    this.#lineCount = this.#lineOf(LARGEST_ROOT) + 1;
    const groups = this.#windowGroups();

    this.#arrays = allocate(this.#wasm.memory, {
      // Its row, and that of the larger circle to which it may leap.
      circle: [Float32Array, 2 * this.#rowWords],
      rows: [Float32Array, placeCount * this.#rowWords],
      peaks: [Float32Array, placeCount],
      groups: [Float32Array, 2 * LANES * groups.length],
      shares: [Float32Array, MOST_STRATA * LANES * groups.length],
      entries: [Float32Array, 2 * circles.places.length],
      lines: [Float32Array, 2 * this.#lineCount],
    });
    const { least, most, mostFall } = this.#writeWindows(groups);
    this.#shareRange = [least, most];
    this.#writeEntries();

    const { rows, circle, peaks, shares } = this.#arrays;
    const largestScale = 1 / Math.sqrt(this.#shareRange[0]);
    this.#wasm.setRows(rows.byteOffset, 4 * this.#rowWords, 4 * this.#totalsAt, circle.byteOffset, peaks.byteOffset);
    this.#wasm.setWindows(
      this.#arrays.groups.byteOffset,
      groups.length,
      shares.byteOffset,
      largestScale,
      mostFall,
      total,
    );
  }

  /** Takes a shuffle's cases, by place and then scanned step. */
  load(cases: Float64Array): void {
    const { placeCount, placeTotals, stratumCount, stratumTotals, stepTotals, stratumOfStep, reachesEnd } =
      this.setting;
    const steps = stepTotals.length;
    const stepShares = stepTotals.map((stepTotal, step) => stepTotal && stepTotal / stratumTotals[stratumOfStep[step]]);
    const { rows } = this.#arrays;
    for (let place = 0; place < placeCount; place++) {
      const row = place * this.#rowWords;
      const totals = place * stratumCount;
      let excess = 0;
      for (let entry = 0; entry < steps; entry++) {
        const step = reachesEnd ? steps - 1 - entry : entry;
        excess += cases[place * steps + step] - placeTotals[totals + stratumOfStep[step]] * stepShares[step];
        rows[row + this.#firstSum + entry] = excess;
      }
      for (let stratum = 0; stratum < stratumCount; stratum++)
        rows[row + this.#totalsAt + stratum] = placeTotals[totals + stratum];
    }
    this.#wasm.measurePlaces(placeCount);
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

  #writeWindows(groups: WindowGroup[]): Record<'least' | 'most' | 'mostFall', number> {
    const { total, stratumTotals } = this.setting;
    let least = 1;
    let most = 0;
    let mostFall = 0;
    for (const [index, { endEntry, startEntry, windows }] of groups.entries()) {
      const group = 2 * LANES * index;
      asIntegers(this.#arrays.groups).set([4 * endEntry, 4 * startEntry], group);
      for (const [lane, { totals }] of windows.entries()) {
        const share = sumOf(totals) / total;
        // A scale of 0 keeps a window without cases, like an unused lane, from ever standing out.
        if (share === 0) continue;
        least = Math.min(least, share);
        most = Math.max(most, share);
        this.#arrays.groups[group + LANES + lane] = 1 / Math.sqrt(share);
        const shares = totals.map((cases, stratum) => cases && cases / stratumTotals[stratum]);
        this.#arrays.shares.set(shares, MOST_STRATA * (LANES * index + lane));
        mostFall = Math.max(mostFall, Math.max(...shares) / Math.sqrt(share));
      }
    }
    return { least, most: Math.max(least, most), mostFall };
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
function asIntegers({ buffer, byteOffset, length }: Float32Array): Uint32Array {
  return new Uint32Array(buffer, byteOffset, length);
}

function inWholeVectors(words: number): number {
  return LANES * Math.ceil(words / LANES);
}
