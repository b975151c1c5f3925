// The floor: reads a file on all cores, in the pieces that hotspot uses, and does nothing with it.

import { fstatSync, openSync, readSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { isMainThread, Worker, workerData } from 'node:worker_threads';

const PIECE = 256 << 10;
const PART = 16 << 20;

const job = workerData ?? { path: process.argv[2], nextPart: new Int32Array(new SharedArrayBuffer(4)) };
for (let thread = 1; isMainThread && thread < availableParallelism(); thread++) {
  new Worker(new URL(import.meta.url), { workerData: job });
}
const fd = openSync(job.path);
const { size } = fstatSync(fd);
const piece = Buffer.allocUnsafe(PIECE);
const takePart = () => Atomics.add(job.nextPart, 0, 1) * PART;
for (let start = takePart(); start < size; start = takePart()) {
  for (let at = start; at < Math.min(start + PART, size); at += PIECE) readSync(fd, piece, 0, PIECE, at);
}
