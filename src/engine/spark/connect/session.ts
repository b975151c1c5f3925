// A Spark Connect session: plans go out, Arrow tables come back.

import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ServiceError } from '@grpc/grpc-js';
import { Client, credentials, Metadata } from '@grpc/grpc-js';
import type { Table } from 'apache-arrow';
import { tableFromIPC } from 'apache-arrow';
import type { Address } from './address.js';
import { explainError } from './explain-error.js';
import type { Relation } from './protocol.js';
import { INTERRUPT_ALL, SERVICE, schema } from './protocol.js';
import { plainSql } from './relations.js';

const CONNECT_TIMEOUT_MS = 15_000;
const CLOSE_TIMEOUT_MS = 3000;
/** A gRPC server hangs up on a client that pings more often than every five minutes. */
const KEEPALIVE_INTERVAL_MS = 310_000;

/** They hold for this session alone, and make results independent of the cluster's defaults. */
const SETTINGS = {
  'spark.sql.session.timeZone': 'UTC',
  // A value that does not convert is then null, to be counted as unreadable, and does not end the job.
  'spark.sql.ansi.enabled': 'false',
  // The JVM interprets larger methods instead of compiling them, and parsing a row makes a large one.
  'spark.sql.codegen.hugeMethodLimit': '8000',
  'spark.sql.variable.substitute': 'false',
  'spark.sql.files.ignoreCorruptFiles': 'false',
  'spark.sql.files.ignoreMissingFiles': 'false',
  'spark.sql.legacy.parquet.nanosAsLong': 'true',
};

export class Session {
  readonly #client: Client;
  readonly #metadata: Metadata;
  /** Part of every request. */
  readonly #identity: { sessionId: string; userContext: { userId: string } };
  readonly #cachedViews: string[] = [];
  #viewCount = 0;
  #isOpen = false;

  constructor(private readonly address: Address) {
    this.#client = clientFor(address);
    this.#metadata = metadataFor(address);
    this.#identity = { sessionId: randomUUID(), userContext: { userId: address.userId ?? 'hotspot' } };
  }

  async open(): Promise<void> {
    const pairs = Object.entries(SETTINGS).map(([key, value]) => ({ key, value }));
    try {
      await this.#call('Config', { operation: { set: { pairs } } }, CONNECT_TIMEOUT_MS);
    } catch (error) {
      throw explainError(error as ServiceError, this.address, this.#isOpen);
    }
    this.#isOpen = true;
  }

  /** The result, a batch at a time. Spark is asked for the next only when the last has been taken. */
  batches(relation: Relation): AsyncGenerator<Table> {
    return this.#execute({ root: relation });
  }

  /** The whole result, which has to be small. */
  async rows<Row>(relation: Relation): Promise<Row[]> {
    const rows: Row[] = [];
    for await (const table of this.batches(relation)) {
      for (const row of table) rows.push(row.toJSON() as Row);
    }
    return rows;
  }

  /** Gives a relation a name that SQL can use. */
  async view(input: Relation): Promise<string> {
    const name = `hotspot_${this.#viewCount++}`;
    // A command gives no batches, so asking for the first runs it to its end.
    await this.#execute({ command: { createDataframeView: { input, name } } }).next();
    return name;
  }

  /** A view whose rows Spark keeps, in memory or on disk, once they have been computed. */
  async cachedView(input: Relation): Promise<string> {
    const name = await this.view(input);
    this.#cachedViews.push(name);
    await this.rows(plainSql(`CACHE LAZY TABLE ${name}`));
    return name;
  }

  /** Never fails, nor waits for long, as the server may be gone. */
  async close(): Promise<void> {
    if (this.#isOpen) {
      const timeout = sleep(CLOSE_TIMEOUT_MS, undefined, { ref: false });
      const released = this.#release().catch(() => {});
      await Promise.race([released, timeout]);
    }
    this.#client.close();
  }

  /** Cancels what is still running and frees what was cached. */
  async #release(): Promise<void> {
    await this.#call('Interrupt', { interruptType: INTERRUPT_ALL }, CLOSE_TIMEOUT_MS);
    for (const name of this.#cachedViews) await this.rows(plainSql(`UNCACHE TABLE ${name}`));
    await this.#call('ReleaseSession', {}, CLOSE_TIMEOUT_MS);
  }

  /** Not reattachable, so the stream lasts as long as the job does, and Spark cancels the job if it breaks. */
  async *#execute(plan: object): AsyncGenerator<Table> {
    const responseType = schema.lookupType('ExecutePlanResponse');
    const decode = (bytes: Buffer) => responseType.decode(bytes) as { arrowBatch?: { data: Uint8Array } };
    const encode = this.#encoder('ExecutePlan');
    const path = `/${SERVICE}/ExecutePlan`;
    const stream = this.#client.makeServerStreamRequest(path, encode, decode, { plan }, this.#metadata);
    try {
      for await (const { arrowBatch } of stream) {
        if (arrowBatch) yield tableFromIPC(arrowBatch.data);
      }
    } catch (error) {
      throw explainError(error as ServiceError, this.address, this.#isOpen);
    } finally {
      // Cancelling a stream that has not ended makes it emit an error.
      stream.on('error', () => {});
      stream.cancel();
    }
  }

  /** A call with a single response, which is not needed. */
  #call(method: string, request: object, timeoutMs: number): Promise<void> {
    const path = `/${SERVICE}/${method}`;
    const encode = this.#encoder(method);
    const ignoreResponse = () => {};
    const options = { deadline: Date.now() + timeoutMs };
    return new Promise((resolve, reject) => {
      this.#client.makeUnaryRequest(path, encode, ignoreResponse, request, this.#metadata, options, (error) => {
        if (error) reject(error);
        else resolve();
      });
    });
  }

  #encoder(method: string): (request: object) => Buffer {
    const requestType = schema.lookupType(`${method}Request`);
    return (request) => {
      const message = { ...this.#identity, ...request };
      return Buffer.from(requestType.encode(message).finish());
    };
  }
}

function clientFor({ endpoint, tls }: Address): Client {
  const channelCredentials = tls ? credentials.createSsl() : credentials.createInsecure();
  const isLoopback = /^(127\.|localhost:|\[::1\])/.test(endpoint);
  return new Client(`dns:${endpoint}`, channelCredentials, {
    'grpc.max_receive_message_length': -1,
    'grpc.keepalive_time_ms': KEEPALIVE_INTERVAL_MS,
    'grpc.enable_http_proxy': isLoopback ? 0 : 1,
  });
}

function metadataFor({ headers, token }: Address): Metadata {
  const metadata = new Metadata();
  for (const [name, value] of Object.entries(headers)) metadata.set(name, value);
  if (token) metadata.set('authorization', `Bearer ${token}`);
  return metadata;
}
