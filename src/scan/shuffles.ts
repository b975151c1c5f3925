// Finds how often chance alone scores as high as each outbreak, on all cores.

import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ScanSetting } from '../analysis/scan/cases.js';
import type { Circles } from '../analysis/scan/circles.js';
import { sharedInts } from '../analysis/shared-arrays.js';
import type { Context } from '../engine/context.js';
import { reasonOf } from '../messages/errors.js';
import { yieldToEventLoop } from '../runtime/event-loop.js';
import { complete } from '../runtime/long-work.js';
import { startThread, threadDied } from '../runtime/threads.js';
import type { ShuffleWork } from './shuffle-work.js';
import { runShuffles, SHUFFLES_DONE } from './shuffle-work.js';

/** Less work than this, in seconds, is done before another thread would have started. */
const SECONDS_WORTH_A_THREAD = 0.1;
const PROGRESS_INTERVAL_MS = 100;

export interface ShuffleJob {
  setting: ScanSetting;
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
    () => context.progress(done() / shuffles, `${done()} of ${shuffles} shuffles`),
    PROGRESS_INTERVAL_MS,
  );
  try {
    await complete(runShuffles(work));
    // A thread that has not even started has taken no shuffle, and is not waited for.
    const allEnded = Promise.all(workers.map(({ ended }) => ended));
    while (done() < shuffles) {
      await Promise.race([allEnded, sleep(2)]);
      await yieldToEventLoop();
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
