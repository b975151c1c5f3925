import type { Worker } from 'node:worker_threads';
import { builtFile } from './built-files.js';
import { workerThreads } from './libraries.js';

/** `role` is an export of ../program.ts. */
export function startThread(role: 'passThread' | 'shuffleThread', workerData?: unknown): Worker {
  const { Worker } = workerThreads();
  // The parent's own flags, such as `--input-type`, may not apply to a file.
  return new Worker(builtFile('launch.cjs'), { argv: [role], workerData, execArgv: [] });
}
