// The gRPC channel to one Spark Connect session: single calls and streams, with no retries.

import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { checkServerIdentity } from 'node:tls';
import {
  type ChannelCredentials,
  type ChannelOptions,
  Client,
  connectivityState,
  credentials,
  Metadata,
  type ServiceError,
} from '@grpc/grpc-js';
import { failure, reasonOf } from '../../base/errors.js';
import { VERSION } from '../../base/package.js';
import { type Address, hostOf, isBinaryHeader, isLoopback } from './address.js';
import { type ConfigResponse, type ExecutePlanResponse, SERVICE, schema } from './protocol.js';

/** gRPC itself would wait for ever for a peer that takes the connection and says nothing. */
const CONNECT_TIMEOUT_MS = 15_000;

export class Channel {
  readonly #metadata: Metadata;
  /** Part of every request. */
  readonly #identity: object;
  /** With it, a server that was restarted refuses a request, and does not run it in a new session without settings. */
  #serverSideSessionId: string | undefined;
  #usesTls: boolean;
  #client: Client;
  #isClosed = false;

  constructor(readonly address: Address) {
    this.#usesTls = address.tls !== 'off';
    this.#client = clientFor(address, this.#usesTls);
    this.#metadata = metadataFor(address);
    this.#identity = {
      sessionId: address.sessionId ?? randomUUID(),
      userContext: { userId: address.userId ?? 'hotspot' },
      clientType: [address.userAgent, `hotspot/${VERSION}`].filter(Boolean).join(' '),
    };
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  giveUpTls(): void {
    this.#usesTls = false;
    this.#replaceClient();
  }

  /** The next call then connects at once, and not when gRPC's own back-off has passed. */
  reconnect(): void {
    if (!this.#isClosed && this.#state() !== connectivityState.READY) this.#replaceClient();
  }

  async config(operation: object): Promise<ConfigResponse> {
    const response = decode<ConfigResponse>('ConfigResponse', await this.call('Config', { operation }));
    this.#serverSideSessionId ??= response.serverSideSessionId;
    return response;
  }

  call(method: string, request: object): Promise<Buffer> {
    const path = `/${SERVICE}/${method}`;
    const message = this.#encode(method, request);
    const options = { deadline: Date.now() + CONNECT_TIMEOUT_MS };
    return new Promise((resolve, reject) => {
      const settle = (error: ServiceError | null, response?: Buffer) => (response ? resolve(response) : reject(error));
      this.#client.makeUnaryRequest(path, asIs, asIs, message, this.#metadata, options, settle);
    });
  }

  async *stream(method: 'ExecutePlan' | 'ReattachExecute', request: object): AsyncGenerator<ExecutePlanResponse> {
    const message = this.#encode(method, request);
    const stream = this.#client.makeServerStreamRequest(`/${SERVICE}/${method}`, asIs, asIs, message, this.#metadata);
    const connectTimer = setTimeout(() => {
      if (!this.#isClosed && this.#state() === connectivityState.CONNECTING) stream.cancel();
    }, CONNECT_TIMEOUT_MS);
    try {
      for await (const bytes of stream) yield decode<ExecutePlanResponse>('ExecutePlanResponse', bytes);
    } finally {
      clearTimeout(connectTimer);
      // Cancelling a stream that has not ended makes it emit an error.
      stream.on('error', () => {});
      stream.cancel();
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#client.close();
  }

  #state(): connectivityState {
    return this.#client.getChannel().getConnectivityState(false);
  }

  #replaceClient(): void {
    this.#client.close();
    this.#client = clientFor(this.address, this.#usesTls);
  }

  #encode(method: string, request: object): Buffer {
    const message = { ...this.#identity, clientObservedServerSideSessionId: this.#serverSideSessionId, ...request };
    return Buffer.from(schema.lookupType(`${method}Request`).encode(message).finish());
  }
}

function asIs(bytes: Buffer): Buffer {
  return bytes;
}

function decode<Message>(typeName: string, bytes: Buffer): Message {
  const type = schema.lookupType(typeName);
  return type.toObject(type.decode(bytes), { longs: Number, arrays: true }) as Message;
}

// From an address to a gRPC client: its credentials, options and headers.

/** The defaults of Spark's connection string. */
const KEEPALIVE_INTERVAL_MS = 60_000;
const KEEPALIVE_TIMEOUT_MS = 20_000;
/** Node runs a timer at once if its delay is any longer. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const UNLIMITED = -1;

function clientFor(address: Address, usesTls: boolean): Client {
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
