let lastBreath = Date.now();

/** Long synchronous work awaits this now and then, so that signals, timers and threads' messages get through. */
export function breathe(): Promise<void> | undefined {
  if (Date.now() - lastBreath < 25) return undefined;
  lastBreath = Date.now();
  return new Promise((resolve) => setImmediate(resolve));
}
