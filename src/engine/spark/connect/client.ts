// From an address to a gRPC client: its credentials, options and headers.

import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { checkServerIdentity } from 'node:tls';
import type { ChannelCredentials, ChannelOptions } from '@grpc/grpc-js';
import { Client, credentials, Metadata } from '@grpc/grpc-js';
import { failure, reasonOf } from '../../../messages/errors.js';
import type { Address } from './address.js';
import { hostOf, isBinaryHeader } from './address.js';
import { isLoopback } from './loopback.js';

/** The defaults of Spark's connection string. */
const KEEPALIVE_INTERVAL_MS = 60_000;
const KEEPALIVE_TIMEOUT_MS = 20_000;
/** Node runs a timer at once if its delay is any longer. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const UNLIMITED = -1;

export function clientFor(address: Address, usesTls: boolean): Client {
  const host = hostOf(address);
  const options: ChannelOptions = {
    'grpc.max_receive_message_length': address.maxMessageBytes ?? UNLIMITED,
    'grpc.max_send_message_length': address.maxMessageBytes ?? UNLIMITED,
    'grpc.enable_http_proxy': isLoopback(host) ? 0 : 1,
    // Otherwise a new client takes over the failed connection of the one before.
    'grpc.use_local_subchannel_pool': 1,
    ...keepaliveOptions(address),
  };
  if (usesTls && isIP(host)) {
    // gRPC would name the address in the handshake, which TLS forbids. The certificate is still held to the address.
    options['grpc.ssl_target_name_override'] = 'unnamed.invalid';
    options['grpc.default_authority'] = address.endpoint;
  }
  return new Client(`dns:${address.endpoint}`, usesTls ? tlsCredentials(host) : credentials.createInsecure(), options);
}

export function metadataFor({ headers, token }: Address): Metadata {
  const metadata = new Metadata();
  for (const [name, value] of Object.entries(headers)) {
    metadata.set(name, isBinaryHeader(name) ? Buffer.from(value, 'latin1') : value);
  }
  if (token) metadata.set('authorization', `Bearer ${token}`);
  return metadata;
}

function keepaliveOptions({ keepalive = { isEnabled: true, withoutCalls: true } }: Address): ChannelOptions {
  const { isEnabled, intervalMs = KEEPALIVE_INTERVAL_MS, timeoutMs = KEEPALIVE_TIMEOUT_MS, withoutCalls } = keepalive;
  if (!isEnabled) return {};
  return {
    'grpc.keepalive_time_ms': Math.min(intervalMs, LONGEST_TIMER_MS),
    'grpc.keepalive_timeout_ms': Math.min(timeoutMs, LONGEST_TIMER_MS),
    'grpc.keepalive_permit_without_calls': withoutCalls ? 1 : 0,
  };
}

function tlsCredentials(host: string): ChannelCredentials {
  return credentials.createSsl(trustedCertificates(), null, null, {
    checkServerIdentity: (_, certificate) => checkServerIdentity(host, certificate),
  });
}

/** Null stands for Node's own. gRPC's variable replaces those, and by itself would cancel Node's variable too. */
function trustedCertificates(): Buffer | null {
  if (!process.env.GRPC_DEFAULT_SSL_ROOTS_FILE_PATH) return null;
  const texts = ['GRPC_DEFAULT_SSL_ROOTS_FILE_PATH', 'NODE_EXTRA_CA_CERTS'].map(readCertificates);
  return Buffer.from(texts.join('\n'));
}

function readCertificates(variable: string): string {
  const path = process.env[variable];
  try {
    return path ? readFileSync(path, 'utf8') : '';
  } catch (error) {
    throw failure(`cannot read the trusted certificates in ${path}: ${reasonOf(error)}`, `Mend or unset ${variable}.`);
  }
}
