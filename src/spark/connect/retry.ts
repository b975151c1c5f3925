// Which failures are worth another try, and how long to wait before it.

import { setTimeout as sleep } from 'node:timers/promises';
import { type ServiceError, status } from '@grpc/grpc-js';
import protobuf from 'protobufjs';
import { hostOf, isLoopback } from './address.js';
import type { Channel } from './channel.js';
import { explainError, explainFirstError, isBadCertificate, isConnectionLoss, speaksNoTls } from './explain-error.js';
import type { ConfigResponse } from './protocol.js';
import type { Log } from './target.js';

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

// The first call to a server, which settles whether TLS is used.

/** Few and short, as a server that has never answered is most likely a wrong address. */
const RETRY_DELAYS_MS = [50, 200, 800];

/** Returns the answer to a Config operation. */
export async function firstContact(channel: Channel, operation: object, log: Log): Promise<ConfigResponse> {
  const { address } = channel;
  const delaysMs = [...RETRY_DELAYS_MS];
  let mayGiveUpTls = address.tls === 'preferred';
  while (true) {
    try {
      return await channel.config(operation);
    } catch (error) {
      if (!isServiceError(error)) throw error;
      if (channel.isClosed || !isWorthRetrying(error)) throw explainFirstError(error, address);

      // A hang-up in the handshake may be an accident. Only one that recurs means that the server has no TLS.
      const hangsUp = delaysMs.length === 0 && /before secure TLS|ECONNRESET/.test(error.details);
      if (mayGiveUpTls && (speaksNoTls(error) || hangsUp)) {
        mayGiveUpTls = false;
        giveUpTls(channel, log);
        continue;
      }

      if (delaysMs.length === 0) throw explainFirstError(error, address);
      await sleep(delaysMs.shift());
      channel.reconnect();
    }
  }
}

function isWorthRetrying(error: ServiceError): boolean {
  return isConnectionLoss(error) && error.code !== status.DEADLINE_EXCEEDED && !isBadCertificate(error);
}

function giveUpTls(channel: Channel, log: Log): void {
  if (!isLoopback(hostOf(channel.address))) {
    log.warn(
      `Spark at ${channel.address.endpoint} speaks no TLS, so the token and the data travel unencrypted\n` +
        '  Add ;use_ssl=true to refuse such a server, or ;use_ssl=false to accept it without this warning.',
    );
  }
  channel.giveUpTls();
}
