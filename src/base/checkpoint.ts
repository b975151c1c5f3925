// Long work passes a checkpoint in its outer loop. There, signals, timers and threads' messages get through.

import { AsyncLocalStorage } from 'node:async_hooks';

const LONGEST_TURN_MS = 25;
/** The most items of a slice: enough for a look at the clock to cost nothing beside them. */
export const SLICE_LENGTH = 64;

/** Takes the share that is done, from 0 to 1. */
export type OnProgress = (share: number) => void;

let lastPause = Date.now();
const signalInForce = new AsyncLocalStorage<AbortSignal>();
let abortableRuns = 0;

/** Even an `await` of nothing takes time, so a loop with short turns asks this first. */
export function isCheckpointDue(): boolean {
  return Date.now() - lastPause >= LONGEST_TURN_MS;
}

export function checkpoint(): Promise<void> | undefined {
  signalInForce.getStore()?.throwIfAborted();
  if (!isCheckpointDue()) return undefined;
  lastPause = Date.now();
  return new Promise((resolve) => setImmediate(resolve));
}

/** The outer loop for many small items: `work` takes a slice at a time, and shorter slices where it is slow. */
export async function inSlices(
  count: number,
  work: (from: number, to: number) => void,
  onProgress?: OnProgress,
): Promise<void> {
  let length = 1;
  for (let done = 0; done < count; ) {
    const end = Math.min(count, done + length);
    work(done, end);
    done = end;
    if (isCheckpointDue()) {
      length = 1;
      onProgress?.(done / count);
      await checkpoint();
    } else {
      length = Math.min(2 * length, SLICE_LENGTH);
    }
  }
}

/** Rejects as soon as the signal is aborted. The work ends at its next checkpoint, and must not settle before. */
export function abortable<Result>(signal: AbortSignal, work: () => Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const abort = () => reject(signal.reason);
    signal.addEventListener('abort', abort);
    abortableRuns++;
    signalInForce
      .run(signal, work)
      .then(resolve, reject)
      .finally(() => {
        signal.removeEventListener('abort', abort);
        abortableRuns--;
        // While it is enabled, every promise of the caller's program is slower.
        if (abortableRuns === 0) signalInForce.disable();
      });
  });
}
