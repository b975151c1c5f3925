import type { Worker } from 'node:worker_threads';
import { failure, type HotspotError } from './errors.js';
import { workerThreads } from './libraries.js';
import { builtFile } from './package.js';

/** `role` is an export of cli/program.ts. */
export function startThread(role: 'passThread' | 'shuffleThread', workerData?: unknown): Worker {
  const { Worker } = workerThreads();
  // The parent's own flags, such as `--input-type`, may not apply to a file.
  return new Worker(builtFile('launch.cjs'), { argv: [role], workerData, execArgv: [] });
}

export function threadDied(cause: string): HotspotError {
  return failure(`a worker thread died: ${cause}`, 'If memory ran out, try fewer threads: --master local[1].');
}
