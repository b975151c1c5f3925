import type { Worker } from 'node:worker_threads';
import { builtFile, compiled } from '../../built-files.js';
import { failure } from '../../errors.js';
import { workerThreads } from '../../libraries.js';
import type { Assignment, ShiftReport } from './shift.js';

/** The threads beside the main one. They start at once, to be ready when the indexes are. */
export class Crew {
  readonly #workers: Worker[];
  readonly #reports: Promise<ShiftReport>[];

  constructor(size: number) {
    // The parent's own flags, such as `--input-type`, may not apply to a file.
    this.#workers = Array.from(
      { length: size },
      () => new (workerThreads().Worker)(builtFile('worker.js'), { execArgv: [] }),
    );
    this.#reports = this.#workers.map(reportOf);
    // A report is awaited only if it is needed.
    for (const report of this.#reports) report.catch(() => {});
  }

  assign(assignment: Assignment): Promise<ShiftReport>[] {
    for (const worker of this.#workers) {
      const modules = { 'scanner.wasm': compiled('scanner.wasm'), 'counters.wasm': compiled('counters.wasm') };
      worker.postMessage({ assignment, modules });
    }
    return this.#reports;
  }

  dismiss(): void {
    for (const worker of this.#workers) void worker.terminate();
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
