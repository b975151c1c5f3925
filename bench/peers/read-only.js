// The floor: reads a file on all cores, in the pieces that hotspot uses, and does nothing with it.

import { fstatSync, openSync, readSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { isMainThread, Worker, workerData } from 'node:worker_threads';

const PIECE = 1 << 20;
const PART = 16 << 20;

const job = workerData ?? { path: process.argv[2], nextPart: new Int32Array(new SharedArrayBuffer(4)) };
for (let thread = 1; isMainThread && thread < availableParallelism(); thread++) {
  new Worker(new URL(import.meta.url), { workerData: job });
}
const fd = openSync(job.path);
const { size } = fstatSync(fd);
// Aligned to a page, as hotspot's memory is: some processors copy to an unaligned buffer at less than half the speed.
const piece = new Uint8Array(new WebAssembly.Memory({ initial: PIECE >> 16 }).buffer);
const takePart = () => Atomics.add(job.nextPart, 0, 1) * PART;
for (let start = takePart(); start < size; start = takePart()) {
  for (let at = start; at < Math.min(start + PART, size); at += PIECE) readSync(fd, piece, 0, PIECE, at);
}
