import { parentPort } from 'node:worker_threads';
import { compiledModules } from '../base/wasm.js';
import { type PassWork, reduceParts } from './reduce-parts.js';

/** Passes are served one after the other, so that the reports come in their order. */
let served = Promise.resolve();

parentPort?.on('message', ({ work, modules }: { work: PassWork; modules: object }) => {
  Object.assign(compiledModules, modules);
  served = served.then(() => serve(work));
});

async function serve(work: PassWork): Promise<void> {
  const report = await reduceParts(work);
  parentPort?.postMessage(report, buffersIn(report.results));
}

/** The memory behind every typed array in a value, so that it can be handed over instead of copied. */
function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return value.buffer instanceof ArrayBuffer ? [value.buffer] : [];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}
