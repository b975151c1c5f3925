// One plan's run on the server. It outlives a connection: a new stream goes on after the last response taken.

import { randomUUID } from 'node:crypto';
import type { ServiceError } from '@grpc/grpc-js';
import { failure } from '../../base/errors.js';
import type { Address } from './address.js';
import type { Channel } from './channel.js';
import { explainError } from './explain-error.js';
import type { ArrowBatch, ExecutePlanResponse, ExecutionProgress } from './protocol.js';
import { isServiceError, Retries } from './retry.js';
import type { Log } from './target.js';

export class Operation {
  /** Chosen here, so that the server can be asked about a plan of which no answer has arrived. */
  readonly #operationId = randomUUID();
  readonly #retries: Retries;
  #isSent = false;
  #lastResponseId: string | undefined;
  #rowCount = 0;

  constructor(
    private readonly channel: Channel,
    private readonly request: { plan: object; tags: string[] },
    private readonly log: Log,
    /** A server can have that turned off. */
    private readonly isReattachable: boolean,
  ) {
    this.#retries = new Retries(channel, log);
  }

  /** Each batch of the result once and in order, as Arrow bytes. */
  async *batches(): AsyncGenerator<Uint8Array> {
    const progress = new JobProgress(this.channel.address, this.log);
    const responses = this.isReattachable ? this.#responses() : this.#responsesOfOneStream();
    try {
      for await (const { responseId, arrowBatch, executionProgress } of responses) {
        if (executionProgress) progress.show(executionProgress);
        if (!arrowBatch) continue;
        progress.stopWaiting();
        this.#countRows(arrowBatch);
        this.#release({ releaseUntil: { responseId } });
        yield arrowBatch.data;
      }
    } finally {
      progress.stopWaiting();
      this.#release({ releaseAll: {} });
    }
  }

  /** The server ends a stream every few minutes. Only `resultComplete` says that nothing more is to come. */
  async *#responses(): AsyncGenerator<ExecutePlanResponse> {
    while (true) {
      try {
        for await (const response of this.#attach()) {
          this.#retries.reset();
          this.#lastResponseId = response.responseId;
          yield response;
          if (response.resultComplete) return;
        }
        this.#retries.reset();
      } catch (error) {
        if (!isServiceError(error)) throw error;
        await this.#recover(error);
      }
    }
  }

  async *#responsesOfOneStream(): AsyncGenerator<ExecutePlanResponse> {
    try {
      yield* this.channel.stream('ExecutePlan', { ...this.request, operationId: this.#operationId });
    } catch (error) {
      throw isServiceError(error) ? explainError(error, this.channel.address) : error;
    }
  }

  #attach(): AsyncGenerator<ExecutePlanResponse> {
    const operationId = this.#operationId;
    if (this.#isSent) {
      return this.channel.stream('ReattachExecute', { operationId, lastResponseId: this.#lastResponseId });
    }
    this.#isSent = true;
    const requestOptions = [{ reattachOptions: { reattachable: true } }];
    return this.channel.stream('ExecutePlan', { ...this.request, operationId, requestOptions });
  }

  #recover(error: ServiceError): Promise<void> {
    // Once a response has been taken, running the plan again would repeat rows.
    const neverArrived = this.#lastResponseId === undefined && error.details.includes('OPERATION_NOT_FOUND');
    if (neverArrived) this.#isSent = false;
    // An earlier request, held up on the way, has reached the server after all.
    const wasOvertaken = /OPERATION_ALREADY_EXISTS|INVALID_CURSOR\.DISCONNECTED/.test(error.details);
    return neverArrived || wasOvertaken ? this.#retries.wait(error) : this.#retries.after(error);
  }

  #countRows({ startOffset = this.#rowCount, rowCount = 0 }: ArrowBatch): void {
    if (startOffset !== this.#rowCount) {
      throw failure(
        `Spark sent row ${startOffset + 1} of a result where row ${this.#rowCount + 1} was due`,
        'Run again. If it recurs, look at whatever stands between hotspot and the server.',
      );
    }
    this.#rowCount += rowCount;
  }

  /** Not waited for, and free to fail: in time, the server lets go by itself. */
  #release(extent: object): void {
    if (!this.isReattachable) return;
    this.channel.call('ReleaseExecute', { operationId: this.#operationId, ...extent }).catch(() => {});
  }
}

// Shows how far a job has come, and notices one that the cluster has no room for.

/** As long as Spark waits before it complains in its own log. */
const STARVATION_MS = 15_000;

class JobProgress {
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
