// The circles around each place, and the exact scores of cylinders over them.

import { EARTH_RADIUS_KM, haversineKm } from '../../analysis/geometry/geometry.js';
import type { Finder } from '../../analysis/indexes/finder.js';
import { buildNeighbourIndex, neighbourFinder } from '../../analysis/indexes/neighbours.js';
import { evenlySpaced, sumOf } from '../../analysis/statistics/summaries.js';
import { sharedInts } from '../../base/arrays.js';
import { checkpoint, type OnProgress } from '../../base/checkpoint.js';
import { expectedCases, FEWEST_CASES, type ScanSetting, type StepWindow, scanScore, windowsOf } from './cases.js';

/** Places this close to being equally far away enter a circle together. */
const SAME_DISTANCE = 1e-9;

/** Centre `c` has the entries from `starts[c]` up to `starts[c + 1]`. */
export interface Circles {
  starts: Int32Array;
  places: Int32Array;
  /** 1 where a circle can end with this entry, because the next place lies further out. */
  closes: Uint8Array;
}

export class CircleFinder {
  readonly #finder: Finder;
  readonly #placeTotals: Float64Array;
  readonly #km: Float64Array;

  /** `centres` are lon, lat pairs. */
  static async build(centres: Float64Array, setting: ScanSetting, mostKm: number): Promise<CircleFinder> {
    const reach = Math.min(mostKm, Math.PI * EARTH_RADIUS_KM + 1);
    const index = await buildNeighbourIndex(centres, { metric: 'great circle', length: reach });
    return new CircleFinder(centres, setting, neighbourFinder(index));
  }

  private constructor(
    private readonly centres: Float64Array,
    private readonly setting: ScanSetting,
    finder: Finder,
  ) {
    const { placeCount, placeTotals, stratumCount } = setting;
    this.#finder = finder;
    this.#placeTotals = Float64Array.from({ length: placeCount }, (_, place) =>
      sumOf(placeTotals.subarray(place * stratumCount, (place + 1) * stratumCount)),
    );
    this.#km = new Float64Array(placeCount);
  }

  /** The largest circle that holds at most half of the cases. */
  around(centre: number): { places: Int32Array; closes: Uint8Array } {
    const { find, found } = this.#finder;
    const { centres } = this;
    const km = this.#km;
    const nearest = found.slice(0, find(centres[2 * centre], centres[2 * centre + 1]));
    for (const place of nearest) km[place] = kmBetween(centres, centre, place);
    nearest.sort((a, b) => km[a] - km[b] || a - b);

    const closes = new Uint8Array(nearest.length);
    let size = 0;
    let cases = 0;
    for (let i = 0; i < nearest.length; i++) {
      cases += this.#placeTotals[nearest[i]];
      if (cases > this.setting.total / 2) break;
      if (i + 1 < nearest.length && km[nearest[i + 1]] <= km[nearest[i]] * (1 + SAME_DISTANCE)) continue;
      closes[i] = 1;
      size = i + 1;
    }
    return { places: nearest.slice(0, size), closes: closes.slice(0, size) };
  }

  /** From a sample of the centres. */
  estimateEntries(): number {
    const { placeCount } = this.setting;
    const sampled = evenlySpaced(placeCount, 16);
    return (sumOf(sampled.map((centre) => this.around(centre).places.length)) / sampled.length) * placeCount;
  }

  async all(onProgress?: OnProgress): Promise<Circles> {
    const lists: ReturnType<CircleFinder['around']>[] = [];
    const starts = sharedInts(this.setting.placeCount + 1);
    for (let centre = 0; centre < this.setting.placeCount; centre++) {
      lists.push(this.around(centre));
      starts[centre + 1] = starts[centre] + lists[centre].places.length;
      onProgress?.(centre / this.setting.placeCount);
      await checkpoint();
    }
    const entries = starts[lists.length];
    const circles = { starts, places: sharedInts(entries), closes: new Uint8Array(new SharedArrayBuffer(entries)) };
    for (const [centre, { places, closes }] of lists.entries()) {
      circles.places.set(places, starts[centre]);
      circles.closes.set(closes, starts[centre]);
    }
    return circles;
  }
}

export function kmBetween(centres: Float64Array, one: number, other: number): number {
  return haversineKm(centres[2 * one], centres[2 * one + 1], centres[2 * other], centres[2 * other + 1]);
}

// Scores cylinders exactly. The shuffles come here only for the few that might matter.

/** A circle around a place, over a window of steps. */
export interface Cylinder {
  centre: number;
  /** How many of the centre's nearest places it holds. */
  size: number;
  window: StepWindow;
  cases: number;
  expected: number;
  score: number;
}

export class CylinderScorer {
  readonly #windows: StepWindow[];
  /** Of the circle so far: its cases at each scanned step, those before each step, and its cases by stratum. */
  readonly #cases: Float64Array;
  readonly #casesBefore: Float64Array;
  readonly #totals: Float64Array;

  constructor(
    private readonly setting: ScanSetting,
    private readonly circles: Circles,
  ) {
    this.#windows = windowsOf(setting);
    this.#cases = new Float64Array(setting.stepTotals.length);
    this.#casesBefore = new Float64Array(setting.stepTotals.length + 1);
    this.#totals = new Float64Array(setting.stratumCount);
  }

  /** The best of the circles whose size is from `least` to `most`. In a tie, the smaller, shorter and earlier wins. */
  bestAround(cases: Float64Array, centre: number, least = 1, most = Infinity): Cylinder | undefined {
    const { starts, places, closes } = this.circles;
    const first = starts[centre];
    const largest = Math.min(most, starts[centre + 1] - first);
    this.#cases.fill(0);
    this.#totals.fill(0);
    let best: Cylinder | undefined;
    for (let size = 1; size <= largest; size++) {
      this.#addPlace(cases, places[first + size - 1]);
      if (size >= least && closes[first + size - 1]) best = this.#bestWindow(centre, size, best);
    }
    return best;
  }

  #addPlace(cases: Float64Array, place: number): void {
    const { placeTotals, stratumCount } = this.setting;
    const steps = this.#cases.length;
    for (let step = 0; step < steps; step++) this.#cases[step] += cases[place * steps + step];
    for (let stratum = 0; stratum < stratumCount; stratum++)
      this.#totals[stratum] += placeTotals[place * stratumCount + stratum];
  }

  #bestWindow(centre: number, size: number, bestSoFar: Cylinder | undefined): Cylinder | undefined {
    const { total, stratumTotals } = this.setting;
    const before = this.#casesBefore;
    for (let step = 0; step < this.#cases.length; step++) before[step + 1] = before[step] + this.#cases[step];

    let best = bestSoFar;
    let toBeat = best?.score ?? 0;
    for (const window of this.#windows) {
      const cases = before[window.end] - before[window.first];
      if (cases < FEWEST_CASES) continue;
      const expected = expectedCases(this.#totals, window.totals, stratumTotals);
      const excess = cases - expected;
      // No score is above this, which takes no logarithm.
      if (excess <= 0 || excess * excess * (1 / expected + 1 / (total - cases)) < 2 * toBeat) continue;
      const score = scanScore(cases, expected, total);
      if (score <= toBeat) continue;
      best = { centre, size, window, cases, expected, score };
      toBeat = score;
    }
    return best;
  }
}

export function placesOfCylinder({ starts, places }: Circles, { centre, size }: Cylinder): Int32Array {
  return places.subarray(starts[centre], starts[centre] + size);
}

/** Each centre's best cylinder, by score, without those that share a place with a better one. */
export async function findOutbreaks(
  setting: ScanSetting,
  circles: Circles,
  cases: Float64Array,
  centres: Float64Array,
  most: number,
  onProgress?: OnProgress,
): Promise<Cylinder[]> {
  const scorer = new CylinderScorer(setting, circles);
  const candidates: Cylinder[] = [];
  for (let centre = 0; centre < setting.placeCount; centre++) {
    const best = scorer.bestAround(cases, centre);
    if (best) candidates.push(best);
    onProgress?.(centre / setting.placeCount);
    await checkpoint();
  }
  const radius = (cylinder: Cylinder) => radiusKmOf(circles, centres, cylinder);
  candidates.sort((a, b) => b.score - a.score || a.size - b.size || radius(a) - radius(b) || a.centre - b.centre);

  const isTaken = new Uint8Array(setting.placeCount);
  const outbreaks: Cylinder[] = [];
  for (const candidate of candidates) {
    const places = placesOfCylinder(circles, candidate);
    if (places.some((place) => isTaken[place])) continue;
    for (const place of places) isTaken[place] = 1;
    outbreaks.push(candidate);
    if (outbreaks.length === most) break;
  }
  return outbreaks;
}

/** To the furthest of its places. */
export function radiusKmOf({ starts, places }: Circles, centres: Float64Array, { centre, size }: Cylinder): number {
  return kmBetween(centres, centre, places[starts[centre] + size - 1]);
}
