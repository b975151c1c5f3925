// A Spark Connect session: plans go out, Arrow tables come back.

import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Table, tableFromIPC } from 'apache-arrow';
import type { Address } from './address.js';
import { Channel } from './channel.js';
import { Operation } from './operation.js';
import { INTERRUPT_BY_TAG, type KeyValue, plainSql, type Relation } from './protocol.js';
import { firstContact, isServiceError, Retries } from './retry.js';
import type { Log } from './target.js';

const CLOSE_TIMEOUT_MS = 3000;
/** A shared session stays, so it is worth more time to leave it as it was found. */
const SHARED_CLOSE_TIMEOUT_MS = 15_000;
const REATTACHABLE = 'spark.connect.execute.reattachable.enabled';
const SILENT: Log = { warn() {}, tell() {}, detail() {}, progress() {} };

export class Session {
  readonly #channel: Channel;
  /** Whether the address names a session, which others may be using. */
  readonly #isShared: boolean;
  /** Tells this run's views and jobs from theirs. */
  readonly #tag = `hotspot_${randomBytes(6).toString('hex')}`;
  readonly #views: string[] = [];
  readonly #cachedViews: string[] = [];
  #earlierSettings: KeyValue[] = [];
  #isOpen = false;
  #isReattachable = true;

  constructor(
    address: Address,
    private readonly log: Log = SILENT,
  ) {
    this.#channel = new Channel(address);
    this.#isShared = address.sessionId !== undefined;
  }

  async open(): Promise<void> {
    const keys = [REATTACHABLE, ...(this.#isShared ? Object.keys(SETTINGS) : [])];
    const { pairs } = await firstContact(this.#channel, { getOption: { keys } }, this.log);
    const [reattachable, ...earlierSettings] = pairs;
    this.#isReattachable = reattachable?.value?.trim().toLowerCase() !== 'false';
    this.#earlierSettings = earlierSettings;
    this.#isOpen = true;
    await this.#applySettings();
  }

  /** The result, a batch at a time. Spark is asked for the next only when the last has been taken. */
  async *batches(relation: Relation): AsyncGenerator<Table> {
    for await (const bytes of this.#execute({ root: relation })) yield tableFromIPC(bytes);
  }

  /** The same, but fetched whole first: Spark drops a result of which nothing has been taken for five minutes. */
  async *fetchedBatches(relation: Relation): AsyncGenerator<Table> {
    const tables: Table[] = [];
    for await (const table of this.batches(relation)) tables.push(table);
    yield* tables;
  }

  /** The whole result, which has to be small. */
  async rows<Row>(relation: Relation): Promise<Row[]> {
    const rows: Row[] = [];
    for await (const table of this.batches(relation)) {
      for (const row of table) rows.push(row.toJSON() as Row);
    }
    return rows;
  }

  /**
   * Spark answers a read from any session's cache of the same read, whose rows may be stale and know no file. The
   * option `reader` means nothing to it, but makes this run's reads unlike all others.
   */
  files(format: string, globs: string[], options: Record<string, string> = {}): Relation {
    return { read: { dataSource: { format, paths: globs, options: { ...options, reader: this.#tag } } } };
  }

  /** A view of this name is dropped at the end, if the session goes on. */
  newViewName(): string {
    const name = `${this.#tag}_${this.#views.length}`;
    this.#views.push(name);
    return name;
  }

  /** Gives a relation a name that SQL can use. */
  async view(input: Relation): Promise<string> {
    const name = this.newViewName();
    await this.#perform({ command: { createDataframeView: { input, name } } });
    return name;
  }

  /** A view whose rows Spark keeps, in memory or on disk, once they have been computed. */
  async cachedView(input: Relation): Promise<string> {
    const name = await this.view(input);
    this.#cachedViews.push(name);
    await this.#perform({ root: plainSql(`CACHE LAZY TABLE ${name}`) });
    return name;
  }

  /** Never fails, nor waits for long, as the server may be gone. */
  async close(): Promise<void> {
    if (this.#isOpen) {
      this.#isOpen = false;
      const timeout = sleep(this.#isShared ? SHARED_CLOSE_TIMEOUT_MS : CLOSE_TIMEOUT_MS, undefined, { ref: false });
      const released = this.#release().catch(() => {});
      await Promise.race([released, timeout]);
    }
    this.#channel.close();
  }

  /** Cancels what is still running and frees what was cached. */
  async #release(): Promise<void> {
    await this.#channel.call('Interrupt', { interruptType: INTERRUPT_BY_TAG, operationTag: this.#tag });
    if (this.#isShared) {
      await this.#restoreSettings();
      for (const name of this.#views.toReversed()) {
        await this.#perform({ root: plainSql(`DROP VIEW IF EXISTS ${name}`) });
      }
    } else {
      for (const name of this.#cachedViews) await this.#perform({ root: plainSql(`UNCACHE TABLE ${name}`) });
      await this.#channel.call('ReleaseSession', {});
    }
  }

  /** The answer is not decoded: under a shared session's own settings, it may be compressed. */
  async #perform(plan: object): Promise<void> {
    for await (const _answer of this.#execute(plan));
  }

  async *#execute(plan: object): AsyncGenerator<Uint8Array> {
    // Another user of the session may have changed them since.
    if (this.#isShared && this.#isOpen) await this.#applySettings();
    const operation = new Operation(this.#channel, { plan, tags: [this.#tag] }, this.log, this.#isReattachable);
    yield* operation.batches();
  }

  async #applySettings(): Promise<void> {
    const pairs = Object.entries(SETTINGS).map(([key, value]) => ({ key, value }));
    const retries = new Retries(this.#channel, this.log);
    while (true) {
      try {
        await this.#channel.config({ set: { pairs } });
        return;
      } catch (error) {
        if (!isServiceError(error)) throw error;
        await retries.after(error);
      }
    }
  }

  async #restoreSettings(): Promise<void> {
    const pairs = this.#earlierSettings.filter(({ value }) => value !== undefined);
    const keys = this.#earlierSettings.filter(({ value }) => value === undefined).map(({ key }) => key);
    await this.#channel.config({ set: { pairs } });
    await this.#channel.config({ unset: { keys } });
  }
}

/** They hold for one session alone, and make results independent of the cluster's defaults. */
export const SETTINGS = {
  'spark.sql.session.timeZone': 'UTC',
  // A value that does not convert is then null, to be counted as unreadable, and does not end the job.
  'spark.sql.ansi.enabled': 'false',
  // The JVM interprets larger methods instead of compiling them, and parsing a row makes a large one.
  'spark.sql.codegen.hugeMethodLimit': '8000',
  // Each lambda inside another takes the analyser a few more rounds.
  'spark.sql.analyzer.maxIterations': '500',
  'spark.sql.variable.substitute': 'false',
  'spark.sql.files.ignoreCorruptFiles': 'false',
  'spark.sql.files.ignoreMissingFiles': 'false',
  'spark.sql.legacy.parquet.nanosAsLong': 'true',

  // The rest are Spark's own defaults. First, how a result is sent.
  'spark.sql.execution.arrow.compression.codec': 'none',
  'spark.sql.execution.arrow.useLargeVarTypes': 'false',
  // What a statement means.
  'spark.sql.caseSensitive': 'false',
  'spark.sql.parser.escapedStringLiterals': 'false',
  'spark.sql.legacy.parameterSubstitution.constantsOnly': 'false',
  'spark.sql.timestampType': 'TIMESTAMP_LTZ',
  'spark.sql.legacy.timeParserPolicy': 'CORRECTED',
  // What a Parquet column holds.
  'spark.sql.parquet.binaryAsString': 'false',
  'spark.sql.parquet.int96AsTimestamp': 'true',
  'spark.sql.parquet.int96TimestampConversion': 'false',
  'spark.sql.parquet.inferTimestampNTZ.enabled': 'true',
};
