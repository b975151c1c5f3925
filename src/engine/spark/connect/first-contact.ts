// The first call to a server, which settles whether TLS is used.

import { setTimeout as sleep } from 'node:timers/promises';
import type { ServiceError } from '@grpc/grpc-js';
import { status } from '@grpc/grpc-js';
import type { Log } from '../target.js';
import { hostOf } from './address.js';
import type { Channel } from './channel.js';
import { explainFirstError, isBadCertificate, isConnectionLoss, speaksNoTls } from './explain-error.js';
import { isLoopback } from './loopback.js';
import type { ConfigResponse } from './protocol.js';
import { isServiceError } from './retry.js';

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
