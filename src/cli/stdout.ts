// Standard output: results, help and the version.

import { errorCode, failure, reasonOf } from '../messages/errors.js';
import { yieldToEventLoop } from '../runtime/event-loop.js';
import { clearBar, ignoreErrorEvents, withoutControls } from './terminal.js';

/** Whoever reads standard output, such as `head`, has closed it. That is no failure. */
export class BrokenPipeError extends Error {}

/** Waits until the text has been taken, so that a slow reader slows the work instead of filling the memory. */
export async function print(text: string): Promise<void> {
  clearBar();
  // The write's callback gets the error too.
  ignoreErrorEvents(process.stdout);
  try {
    await write(process.stdout.isTTY ? withoutControls(text) : text);
  } catch (error) {
    if (errorCode(error) === 'EPIPE') throw new BrokenPipeError();
    throw failure(`cannot write to standard output: ${reasonOf(error)}`);
  }
  await yieldToEventLoop();
}

function write(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => (error ? reject(error) : resolve()));
  });
}
