import type { Worker } from 'node:worker_threads';
import { failure, type HotspotError } from './errors.js';
import { workerThreads } from './libraries.js';
import { builtFile } from './package.js';

/** A thread's objects seldom outlive a row, so V8's own 48 MB for young ones would hold nothing but garbage. */
const resourceLimits = { maxYoungGenerationSizeMb: 6 };

/** `role` is an export of cli/program.ts. */
export function startThread(role: 'passThread' | 'shuffleThread', workerData?: unknown): Worker {
  const { Worker } = workerThreads();
  // The parent's own flags, such as `--input-type`, may not apply to a file.
  return new Worker(builtFile('launch.cjs'), { argv: [role], workerData, execArgv: [], resourceLimits });
}

export function threadDied(cause: string): HotspotError {
  return failure(`a worker thread died: ${cause}`, 'If memory ran out, try fewer threads: --master local[1].');
}
