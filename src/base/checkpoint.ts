import { AsyncLocalStorage } from 'node:async_hooks';

const LONGEST_TURN_MS = 25;

let lastYield = Date.now();

const signalInForce = new AsyncLocalStorage<AbortSignal>();
let abortableRuns = 0;

/** Long synchronous work awaits this now and then, so that signals, timers and threads' messages get through. */
export function yieldToEventLoop(): Promise<void> | undefined {
  signalInForce.getStore()?.throwIfAborted();
  if (Date.now() - lastYield < LONGEST_TURN_MS) return undefined;
  lastYield = Date.now();
  return new Promise((resolve) => setImmediate(resolve));
}

/** Rejects as soon as the signal is aborted. The work ends where it next yields, and must not settle before. */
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

/** Runs work that pauses now and then, and lets signals through at its pauses. */
export async function complete<Result>(work: Generator<unknown, Result>): Promise<Result> {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
    await yieldToEventLoop();
  }
}
