import { workerData } from 'node:worker_threads';
import type { ShuffleWork } from './shuffle-work.js';
import { runShuffles } from './shuffle-work.js';

for (const _pause of runShuffles(workerData as ShuffleWork));
