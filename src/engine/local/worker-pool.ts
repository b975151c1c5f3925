import type { Worker } from 'node:worker_threads';
import { failure } from '../../messages/errors.js';
import { builtFile, compiled } from '../../runtime/built-files.js';
import { workerThreads } from '../../runtime/libraries.js';
import type { Assignment, ShiftReport } from './reduce-parts.js';

/** The threads beside the main one. Each works one shift, and is started ahead of it where that can be foreseen. */
export class Crew {
  readonly #members: { worker: Worker; report: Promise<ShiftReport> }[] = [];

  /** Starts threads until there are `size`. */
  hire(size: number): void {
    while (this.#members.length < size) {
      // The parent's own flags, such as `--input-type`, may not apply to a file.
      const worker = new (workerThreads().Worker)(builtFile('worker.js'), { execArgv: [] });
      const report = reportOf(worker);
      // A report is awaited only if it is needed.
      report.catch(() => {});
      this.#members.push({ worker, report });
    }
  }

  assign(assignment: Assignment): Promise<ShiftReport>[] {
    return this.#members.map(({ worker, report }) => {
      const modules = { 'scanner.wasm': compiled('scanner.wasm'), 'counters.wasm': compiled('counters.wasm') };
      worker.postMessage({ assignment, modules });
      return report;
    });
  }

  dismiss(): void {
    for (const { worker } of this.#members.splice(0)) void worker.terminate();
  }
}

function reportOf(worker: Worker): Promise<ShiftReport> {
  return new Promise((resolve, reject) => {
    const died = (cause: string) =>
      reject(failure(`a worker thread died: ${cause}`, 'If memory ran out, try fewer threads: --master local[1].'));
    worker.once('message', resolve);
    worker.once('error', (error) => died(error.message));
    worker.once('exit', (code) => died(`it ended with status ${code}`));
  });
}
