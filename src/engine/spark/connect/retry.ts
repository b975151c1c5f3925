// Which failures are worth another try, and how long to wait before it.

import { setTimeout as sleep } from 'node:timers/promises';
import type { ServiceError } from '@grpc/grpc-js';
import { status } from '@grpc/grpc-js';
import protobuf from 'protobufjs';
import type { Log } from '../target.js';
import type { Channel } from './channel.js';
import { explainError, isConnectionLoss } from './explain-error.js';

/** As in Spark's own clients. */
const MAX_RETRIES = 15;
const FIRST_DELAY_MS = 50;
const DELAY_FACTOR = 4;
const LONGEST_SERVER_DELAY_MS = 600_000;
/** Theirs is a minute. With this, a server that is gone is given up after two minutes instead of twelve. */
const LONGEST_DELAY_MS = 10_000;

/** The parts of google.rpc.Status with which a server asks to be tried again later. */
const statusSchema = protobuf.parse(`
  syntax = "proto3";
  message Status { repeated Any details = 3; }
  message Any { string type_url = 1; bytes value = 2; }
  message RetryInfo { Duration retry_delay = 1; }
  message Duration { int64 seconds = 1; int32 nanos = 2; }
`).root;

/** Counts the failures in a row of one request. */
export class Retries {
  #count = 0;

  constructor(
    private readonly channel: Channel,
    private readonly log: Log,
  ) {}

  reset(): void {
    this.#count = 0;
  }

  /** Returns when it is time to try again, or throws the error, explained. */
  async after(error: ServiceError): Promise<void> {
    const { address } = this.channel;
    const isLost = isConnectionLoss(error);
    const serverDelayMs = delayAskedFor(error);
    if (!isLost && serverDelayMs === undefined) throw explainError(error, address);
    if (isLost && !address.launched && !this.channel.isClosed) {
      this.log.warn(`lost the connection to Spark at ${address.endpoint}; connecting again`);
    }
    await this.wait(error, serverDelayMs);
  }

  /** The same, for an error that the caller knows to be passing. */
  async wait(error: ServiceError, atLeastMs = 0): Promise<void> {
    const { address } = this.channel;
    if (this.#count === MAX_RETRIES) throw explainError(error, address);
    const backoffMs = Math.min(FIRST_DELAY_MS * DELAY_FACTOR ** this.#count, LONGEST_DELAY_MS);
    this.#count++;
    await sleep(Math.max(backoffMs, atLeastMs));
    if (this.channel.isClosed || address.launched?.hasEnded()) throw explainError(error, address);
    this.channel.reconnect();
  }
}

/** Anything else that is thrown is a bug, or has been explained already. */
export function isServiceError(error: unknown): error is ServiceError {
  const { code } = error as ServiceError;
  return typeof code === 'number' && code in status;
}

function delayAskedFor({ metadata }: ServiceError): number | undefined {
  const [bytes] = metadata?.get('grpc-status-details-bin') ?? [];
  if (!Buffer.isBuffer(bytes)) return undefined;
  try {
    const details: { typeUrl?: string; value?: Uint8Array }[] = decode('Status', bytes).details ?? [];
    const retryInfo = details.find(({ typeUrl }) => typeUrl?.endsWith('/google.rpc.RetryInfo'));
    if (!retryInfo) return undefined;
    const { seconds = 0, nanos = 0 } = decode('RetryInfo', retryInfo.value ?? new Uint8Array()).retryDelay ?? {};
    return Math.min(seconds * 1000 + nanos / 1e6, LONGEST_SERVER_DELAY_MS);
  } catch {
    // The error itself matters more than details that cannot be read.
    return undefined;
  }
}

function decode(typeName: string, bytes: Uint8Array) {
  const type = statusSchema.lookupType(typeName);
  return type.toObject(type.decode(bytes), { longs: Number });
}
