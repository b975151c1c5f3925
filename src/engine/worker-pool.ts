import type { Worker } from 'node:worker_threads';
import { startThread, threadDied } from '../base/threads.js';
import { compiled, compiledModules } from '../base/wasm.js';
import type { PassWork, ThreadReport } from './reduce-parts.js';

/** The threads beside the main one. They are started ahead of a pass where that can be foreseen. */
export class WorkerPool {
  readonly #threads: PassThread[] = [];
  isClosed = false;

  growTo(size: number): void {
    while (!this.isClosed && this.#threads.length < size) this.#threads.push(new PassThread());
  }

  run(work: PassWork): Promise<ThreadReport>[] {
    return this.#threads.map((thread) => thread.run(work));
  }

  /** For good: a run that was aborted may go on for a moment, and must start no thread. */
  close(): void {
    this.isClosed = true;
    this.terminate();
  }

  terminate(): void {
    for (const { worker } of this.#threads.splice(0)) void worker.terminate();
  }
}

class PassThread {
  readonly worker: Worker = startThread('passThread');
  /** Oldest first. A thread that was slow to start still owes its report of a pass that ended without it. */
  readonly #awaited: ((report: ThreadReport) => void)[] = [];
  readonly #death = deathOf(this.worker);

  constructor() {
    this.worker.on('message', (report: ThreadReport) => this.#awaited.shift()?.(report));
    // It matters only while a report is awaited.
    this.#death.catch(() => {});
  }

  run(work: PassWork): Promise<ThreadReport> {
    const modules = { 'scanner.wasm': compiled('scanner.wasm'), 'counters.wasm': compiled('counters.wasm') };
    this.worker.postMessage({ work, modules: { ...compiledModules, ...modules } });
    const report = Promise.race([new Promise<ThreadReport>((resolve) => this.#awaited.push(resolve)), this.#death]);
    // A report is awaited only if it is needed.
    report.catch(() => {});
    return report;
  }
}

function deathOf(worker: Worker): Promise<never> {
  return new Promise((_, reject) => {
    worker.once('error', (error) => reject(threadDied(error.message)));
    worker.once('exit', (code) => reject(threadDied(`it ended with status ${code}`)));
  });
}
