// Finds how often chance alone scores as high as each finding of a scan, on all cores.

import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { sharedInts } from '../../base/arrays.js';
import { checkpoint, inSlices } from '../../base/checkpoint.js';
import { reasonOf } from '../../base/errors.js';
import { startThread, threadDied } from '../../base/threads.js';
import type { Context } from '../context.js';
import type { ScanSetting } from './cases.js';
import { CircleSearch } from './circle-search.js';
import type { Circles } from './circles.js';
import { type Comparison, ComparisonScorer } from './comparison.js';
import { CylinderScorer } from './cylinders.js';
import { Shuffler } from './shuffler.js';

/** Less work than this, in seconds, is done before another thread would have started. */
const SECONDS_WORTH_A_THREAD = 0.1;
const PROGRESS_INTERVAL_MS = 100;

/** What is scanned: the cube of an outbreak scan, or cases against a base. */
export type Subject = ScanSetting | Comparison;

interface ShuffleJob {
  setting: Subject;
  circles: Circles;
  /** Descending. */
  scores: number[];
  shuffles: number;
  estimatedSeconds: number;
}

/** The p of each score. */
export async function shuffledP(context: Context, job: ShuffleJob): Promise<number[]> {
  const { setting, circles, scores, shuffles } = job;
  if (scores.length === 0) return [];
  const work: ShuffleWork = {
    setting,
    circles,
    scores: scores.toReversed(),
    reached: sharedInts(shuffles),
    counters: sharedInts(2),
  };
  const threads = Math.min(context.threads, shuffles, Math.ceil(job.estimatedSeconds / SECONDS_WORTH_A_THREAD));
  const workers = Array.from({ length: threads - 1 }, () => startWorker(work));
  const done = () => Atomics.load(work.counters, SHUFFLES_DONE);
  const ticker = setInterval(
    () => context.progress(`${done()} of ${shuffles} shuffles`)(done() / shuffles),
    PROGRESS_INTERVAL_MS,
  );
  try {
    await runShuffles(work);
    // A thread that has not even started has taken no shuffle, and is not waited for.
    const allEnded = Promise.all(workers.map(({ ended }) => ended));
    while (done() < shuffles) {
      await Promise.race([allEnded, sleep(2)]);
      await checkpoint();
    }
  } finally {
    clearInterval(ticker);
    for (const { worker } of workers) void worker.terminate();
  }

  const timesReached = scores.map(() => 0);
  for (const count of work.reached)
    for (let rank = scores.length - count; rank < scores.length; rank++) timesReached[rank]++;
  return timesReached.map((times) => (1 + times) / (1 + shuffles));
}

function startWorker(work: ShuffleWork) {
  const worker = startThread('shuffleThread', work);
  const ended = once(worker, 'exit').catch((error) => {
    throw threadDied(reasonOf(error));
  });
  // It is awaited only if it is needed.
  ended.catch(() => {});
  return { worker, ended };
}

// What one thread does: it takes the next shuffle that nobody has taken, until none is left.

/** Entries of `ShuffleWork.counters`. */
const NEXT_SHUFFLE = 0;
const SHUFFLES_DONE = 1;
/** Scores that are the same on paper may differ in their last digits. */
const SAME_SCORE = 1 - 1e-11;
const SWEEPS = 8;

/** Plain data, so that it can go to a thread. */
interface ShuffleWork {
  setting: Subject;
  circles: Circles;
  /** The scores that were observed, ascending. */
  scores: number[];
  /** Shared between the threads: for each shuffle, how many of the scores its best one reaches. */
  reached: Int32Array;
  counters: Int32Array;
}

/** The cases as chance might have dealt them. */
interface Trial {
  shuffle(number: number): void;
  /** Whether a circle around the centre scores as high. */
  reaches(centre: number, score: number): boolean;
}

function outbreakTrial(setting: ScanSetting, circles: Circles): Trial {
  const search = new CircleSearch(setting, circles);
  const shuffler = new Shuffler(setting, search.cases);
  const scorer = new CylinderScorer(setting, circles);
  let aim = 0;
  return {
    shuffle(number) {
      shuffler.shuffle(number);
      search.load();
    },
    reaches(centre, score) {
      if (score !== aim) search.aimAt(score);
      aim = score;
      for (let size = search.next(centre, 0); size > 0; size = search.next(centre, size)) {
        if ((scorer.bestAround(search.cases, centre, size, size)?.score ?? 0) >= score) return true;
      }
      return false;
    },
  };
}

/** A cluster shows around several centres side by side, so it is met sooner by several coarse sweeps than by a fine one. */
function inSweeps(count: number): Int32Array {
  const centres = Int32Array.from({ length: count }, (_, centre) => centre);
  return centres.sort((a, b) => (a % SWEEPS) - (b % SWEEPS));
}

/** A shuffle's seed follows from its number, so it does not matter which thread takes it. */
export async function runShuffles(work: ShuffleWork): Promise<void> {
  const { setting, circles, scores, reached, counters } = work;
  const trial = 'baseIs' in setting ? new ComparisonScorer(setting, circles) : outbreakTrial(setting, circles);

  const centres = inSweeps(circles.starts.length - 1);
  /** How many of the scores the shuffle at hand has reached so far. */
  let count = 0;

  /** The best score itself is not needed. Looking only for the next observed one rules out far more circles. */
  function searchAround(first: number, end: number): void {
    for (let turn = first; turn < end; turn++) {
      while (count < scores.length && trial.reaches(centres[turn], scores[count] * SAME_SCORE)) count++;
    }
  }

  const takeShuffle = () => Atomics.add(counters, NEXT_SHUFFLE, 1);
  for (let shuffle = takeShuffle(); shuffle < reached.length; shuffle = takeShuffle()) {
    trial.shuffle(shuffle);
    count = 0;
    await inSlices(centres.length, searchAround);
    Atomics.store(reached, shuffle, count);
    Atomics.add(counters, SHUFFLES_DONE, 1);
  }
}
