// Shows how far a job has come, and notices one that the cluster has no room for.

import type { Log } from '../target.js';
import type { Address } from './address.js';
import type { ExecutionProgress } from './protocol.js';

/** As long as Spark waits before it complains in its own log. */
const STARVATION_MS = 15_000;

export class JobProgress {
  #starvationTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly address: Address,
    private readonly log: Log,
  ) {}

  show({ stages, numInflightTasks = 0 }: ExecutionProgress): void {
    let total = 0;
    let completed = 0;
    for (const { numTasks = 0, numCompletedTasks = 0, done } of stages) {
      total += numTasks;
      completed += done ? numTasks : numCompletedTasks;
    }
    if (total > 0) this.log.progress(completed / total, `${completed} of ${total} Spark tasks`);

    const isWaiting = completed === 0 && total > 0 && numInflightTasks === 0;
    if (isWaiting) this.#startWaiting();
    else this.stopWaiting();
  }

  stopWaiting(): void {
    clearTimeout(this.#starvationTimer);
    this.#starvationTimer = undefined;
  }

  #startWaiting(): void {
    // The log of a launched server is at hand, and Spark's own complaint is passed on from there.
    if (this.address.launched) return;
    const complaint =
      `Spark at ${this.address.endpoint} has the job, but has started none of its tasks\n` +
      "  hotspot goes on waiting. See in the cluster's UI whether it has workers with free cores and memory.";
    this.#starvationTimer ??= setTimeout(() => this.log.warn(complaint), STARVATION_MS);
  }
}
