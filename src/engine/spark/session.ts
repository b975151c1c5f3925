// A Spark Connect session: plans go out, Arrow tables come back.

import { randomUUID } from 'node:crypto';
import { Client, credentials, Metadata, type ServiceError, status } from '@grpc/grpc-js';
import { type Table, tableFromIPC } from 'apache-arrow';
import { failure, type HotspotError } from '../../messages/errors.js';
import { type Address, withoutToken } from './address.js';
import { INTERRUPT_ALL, type Relation, SERVICE, schema } from './protocol.js';

const CONNECT_PATIENCE_MS = 15_000;
const GOODBYE_PATIENCE_MS = 3000;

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
  readonly #metadata = new Metadata();
  readonly #identity: { sessionId: string; userContext: { userId: string } };
  #views = 0;
  #cached: string[] = [];
  #opened = false;

  constructor(private readonly address: Address) {
    const { endpoint, tls, token, userId = 'hotspot', headers } = address;
    this.#client = new Client(`dns:${endpoint}`, tls ? credentials.createSsl() : credentials.createInsecure(), {
      'grpc.max_receive_message_length': -1,
      // A gRPC server hangs up on a client that pings more often than every five minutes.
      'grpc.keepalive_time_ms': 310_000,
      'grpc.enable_http_proxy': /^(127\.|localhost:|\[::1\])/.test(endpoint) ? 0 : 1,
    });
    for (const [name, value] of Object.entries(headers)) this.#metadata.set(name, value);
    if (token) this.#metadata.set('authorization', `Bearer ${token}`);
    this.#identity = { sessionId: randomUUID(), userContext: { userId } };
  }

  async open(): Promise<void> {
    const pairs = Object.entries(SETTINGS).map(([key, value]) => ({ key, value }));
    await this.#call('Config', { operation: { set: { pairs } } }, CONNECT_PATIENCE_MS).catch((error) => {
      throw this.#explain(error);
    });
    this.#opened = true;
  }

  /** The result, a batch at a time. Spark is asked for the next only when the last has been taken. */
  batches(relation: Relation): AsyncGenerator<Table> {
    return this.#execute({ root: relation });
  }

  async rows<Row>(relation: Relation): Promise<Row[]> {
    const rows: Row[] = [];
    for await (const table of this.batches(relation)) for (const row of table) rows.push(row.toJSON() as Row);
    return rows;
  }

  /** Gives a relation a name that SQL can use. */
  async view(input: Relation): Promise<string> {
    const name = `hotspot_${this.#views++}`;
    await this.#execute({ command: { createDataframeView: { input, name } } }).next();
    return name;
  }

  /** A view whose rows Spark keeps, in memory or on disk, once they have been computed. */
  async cachedView(input: Relation): Promise<string> {
    const name = await this.view(input);
    this.#cached.push(name);
    await this.rows({ sql: { query: `CACHE LAZY TABLE ${name}`, namedArguments: {} } });
    return name;
  }

  /** Cancels what is still running and frees what was cached, if the server can still be reached. */
  async close(): Promise<void> {
    const goodbye = async () => {
      await this.#call('Interrupt', { interruptType: INTERRUPT_ALL }, GOODBYE_PATIENCE_MS);
      for (const name of this.#cached) await this.rows({ sql: { query: `UNCACHE TABLE ${name}`, namedArguments: {} } });
      await this.#call('ReleaseSession', {}, GOODBYE_PATIENCE_MS);
    };
    const timeUp = new Promise((resolve) => setTimeout(resolve, GOODBYE_PATIENCE_MS).unref());
    if (this.#opened) await Promise.race([goodbye().catch(() => {}), timeUp]);
    this.#client.close();
  }

  /** Not reattachable, so the stream lasts as long as the job does, and Spark cancels the job if it breaks. */
  async *#execute(plan: object): AsyncGenerator<Table> {
    const response = schema.lookupType('ExecutePlanResponse');
    const stream = this.#client.makeServerStreamRequest(
      `/${SERVICE}/ExecutePlan`,
      this.#encoder('ExecutePlan'),
      (bytes) => response.decode(bytes) as { arrowBatch?: { data: Uint8Array } },
      { plan },
      this.#metadata,
    );
    try {
      for await (const { arrowBatch } of stream) if (arrowBatch) yield tableFromIPC(arrowBatch.data);
    } catch (error) {
      throw this.#explain(error as ServiceError);
    } finally {
      stream.on('error', () => {}).cancel();
    }
  }

  #call(method: string, request: object, patience: number): Promise<unknown> {
    const options = { deadline: Date.now() + patience };
    return new Promise((resolve, reject) => {
      const done = (error: ServiceError | null) => (error ? reject(error) : resolve(undefined));
      this.#client.makeUnaryRequest(
        `/${SERVICE}/${method}`,
        this.#encoder(method),
        () => {},
        request,
        this.#metadata,
        options,
        done,
      );
    });
  }

  #encoder(method: string): (request: object) => Buffer {
    const type = schema.lookupType(`${method}Request`);
    return (request) => Buffer.from(type.encode({ ...this.#identity, ...request }).finish());
  }

  #explain({ code, details, message }: ServiceError): HotspotError {
    const { endpoint, token } = this.address;
    const cause = withoutToken(details ?? message, token)
      .split(/\n| Resolution note/)[0]
      .slice(0, 600);
    if (code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED) {
      const problem = token ? 'refused the token' : 'needs a token';
      return failure(
        `Spark at ${endpoint} ${problem}`,
        `Give it as --remote 'sc://${endpoint}/;token=…', or in SPARK_CONNECT_AUTHENTICATE_TOKEN.`,
      );
    }
    if (!this.#opened) {
      return failure(
        `cannot reach Spark Connect at ${endpoint}: ${cause}`,
        'Check that a Spark 4 Connect server listens there, and whether it needs ;use_ssl=true.',
      );
    }
    if (code === status.UNAVAILABLE || code === status.CANCELLED || /RST_STREAM|ECONNRESET/.test(cause)) {
      return failure(`lost the connection to Spark at ${endpoint}: ${cause}`, "See the server's log, then run again.");
    }
    return failure(`Spark failed: ${cause}`);
  }
}
