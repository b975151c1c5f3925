// What one thread does: it takes the next shuffle that nobody has taken, until none is left.

import type { ScanSetting } from '../analysis/scan/cases.js';
import type { Circles } from '../analysis/scan/circles.js';
import { CylinderScorer } from '../analysis/scan/cylinders.js';
import { Shuffler } from '../analysis/scan/shuffle.js';
import { CircleSearch } from './circle-search.js';

/** Entries of `ShuffleWork.counters`. */
const NEXT_SHUFFLE = 0;
export const SHUFFLES_DONE = 1;
/** Scores that are the same on paper may differ in their last digits. */
const SAME_SCORE = 1 - 1e-11;
/** A pause comes after about this many of the circles' entries. */
const ENTRIES_BETWEEN_PAUSES = 20_000;

/** Plain data, so that it can go to a thread. */
export interface ShuffleWork {
  setting: ScanSetting;
  circles: Circles;
  /** The scores that were observed, ascending. */
  scores: number[];
  /** Shared between the threads: for each shuffle, how many of the scores its best one reaches. */
  reached: Int32Array;
  counters: Int32Array;
}

/** A shuffle's seed follows from its number, so it does not matter which thread takes it. */
export function* runShuffles(work: ShuffleWork): Generator<void, void> {
  const { setting, circles, scores, reached, counters } = work;
  const shuffler = new Shuffler(setting);
  const search = new CircleSearch(setting, circles);
  const scorer = new CylinderScorer(setting, circles);

  /** The best score itself is not needed. Looking only for the next observed one rules out far more cylinders. */
  function* scoresReached(): Generator<void, number> {
    let count = 0;
    let lastPause = 0;
    search.aimAt(scores[0]);
    for (let centre = 0; centre < setting.placeCount; centre++) {
      for (let size = search.next(centre, 0); size > 0; size = search.next(centre, size)) {
        const best = scorer.bestAround(shuffler.cases, centre, size, size)?.score ?? 0;
        while (count < scores.length && best >= scores[count] * SAME_SCORE) count++;
        if (count === scores.length) return count;
        search.aimAt(scores[count]);
      }
      if (circles.starts[centre] - lastPause < ENTRIES_BETWEEN_PAUSES) continue;
      lastPause = circles.starts[centre];
      yield;
    }
    return count;
  }

  const takeShuffle = () => Atomics.add(counters, NEXT_SHUFFLE, 1);
  for (let shuffle = takeShuffle(); shuffle < reached.length; shuffle = takeShuffle()) {
    shuffler.shuffle(shuffle);
    search.load(shuffler.cases);
    Atomics.store(reached, shuffle, yield* scoresReached());
    Atomics.add(counters, SHUFFLES_DONE, 1);
    yield;
  }
}
