import { yieldToEventLoop } from './event-loop.js';

/** Runs work that pauses now and then, and lets signals through at its pauses. */
export async function complete<Result>(work: Generator<unknown, Result>): Promise<Result> {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
    await yieldToEventLoop();
  }
}
