import type { Worker } from 'node:worker_threads';
import { failure } from '../../messages/errors.js';
import { compiled, compiledModules } from '../../runtime/built-files.js';
import { startThread } from '../../runtime/threads.js';
import type { PassWork, ThreadReport } from './reduce-parts.js';

/** The threads beside the main one. Each serves one pass, and is started ahead of it where that can be foreseen. */
export class WorkerPool {
  readonly #workers: { worker: Worker; report: Promise<ThreadReport> }[] = [];
  isClosed = false;

  growTo(size: number): void {
    while (!this.isClosed && this.#workers.length < size) {
      const worker = startThread('passThread');
      const report = reportOf(worker);
      // A report is awaited only if it is needed.
      report.catch(() => {});
      this.#workers.push({ worker, report });
    }
  }

  run(work: PassWork): Promise<ThreadReport>[] {
    return this.#workers.map(({ worker, report }) => {
      const modules = { 'scanner.wasm': compiled('scanner.wasm'), 'counters.wasm': compiled('counters.wasm') };
      worker.postMessage({ work, modules: { ...compiledModules, ...modules } });
      return report;
    });
  }

  /** For good: a run that was aborted may go on for a moment, and must start no thread. */
  close(): void {
    this.isClosed = true;
    this.terminate();
  }

  terminate(): void {
    for (const { worker } of this.#workers.splice(0)) void worker.terminate();
  }
}

function reportOf(worker: Worker): Promise<ThreadReport> {
  return new Promise((resolve, reject) => {
    const died = (cause: string) =>
      reject(failure(`a worker thread died: ${cause}`, 'If memory ran out, try fewer threads: --master local[1].'));
    worker.once('message', resolve);
    worker.once('error', (error) => died(error.message));
    worker.once('exit', (code) => died(`it ended with status ${code}`));
  });
}
