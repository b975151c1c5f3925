const LONGEST_TURN_MS = 25;

let lastYield = Date.now();

/** Long synchronous work awaits this now and then, so that signals, timers and threads' messages get through. */
export function yieldToEventLoop(): Promise<void> | undefined {
  if (Date.now() - lastYield < LONGEST_TURN_MS) return undefined;
  lastYield = Date.now();
  return new Promise((resolve) => setImmediate(resolve));
}
