// Starts a Spark Connect server for one run, through the user's spark-submit.

import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, failure, type HotspotError, reasonOf } from '../../messages/errors.js';
import { type Address, withoutToken } from './address.js';
import type { Log, SparkTarget } from './target.js';

const SERVER_CLASS = 'org.apache.spark.sql.connect.service.SparkConnectServer';
const LOOPBACK = '127.0.0.1';
const STOP_PATIENCE_MS = 10_000;
const LOG_LINES_SHOWN = 4;

export class ConnectServer {
  readonly #token = randomBytes(32).toString('hex');
  readonly #complaints: string[] = [];
  #child: ChildProcess | undefined;
  #watchdog: ChildProcess | undefined;
  #ended: HotspotError | undefined;
  #stopped = false;

  constructor(
    private readonly target: SparkTarget & { kind: 'launch' },
    private readonly log: Log,
  ) {}

  /** Waits for as long as spark-submit runs, as a cluster may take its time to find room. */
  async start(): Promise<Address> {
    const port = await freePort();
    if (this.#stopped) throw failure('Spark was stopped before it had started');
    this.log.tell(`starting Spark on ${this.target.master}`);
    this.#spawn(port);
    while (!(await isListening(port))) {
      if (this.#ended) throw this.#ended;
      await sleep(200);
    }
    return { endpoint: `${LOOPBACK}:${port}`, tls: false, token: this.#token, headers: {} };
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    if (this.#signal('SIGTERM')) {
      for (const deadline = Date.now() + STOP_PATIENCE_MS; !this.#ended && Date.now() < deadline; ) await sleep(50);
      this.#signal('SIGKILL');
    }
    this.#watchdog?.kill('SIGKILL');
  }

  #spawn(port: number): void {
    const { SPARK_HOME } = process.env;
    const command = SPARK_HOME ? join(SPARK_HOME, 'bin', 'spark-submit') : 'spark-submit';
    // In a process group of its own, so that it can be stopped together with whatever it starts.
    const child = spawn(command, this.#arguments(port), {
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
      env: { ...process.env, SPARK_CONNECT_AUTHENTICATE_TOKEN: this.#token },
    });
    this.#child = child;
    for (const input of [child.stdout, child.stderr])
      createInterface({ input }).on('line', (line) => this.#takeLogLine(line));
    child.once('error', (error) => {
      const missing = SPARK_HOME
        ? `there is no ${command}`
        : 'spark-submit is not on the PATH, and SPARK_HOME is not set';
      this.#ended = failure(
        `cannot start Spark: ${errorCode(error) === 'ENOENT' ? missing : `${command}: ${reasonOf(error)}`}`,
        'Set SPARK_HOME to an install of Spark 4, or use --remote, or leave out --master to run without Spark.',
      );
    });
    child.once('exit', async (code, signal) => {
      // Its last words may still be on their way.
      await sleep(100);
      const cause = [`spark-submit ended (${signal ?? `status ${code}`}) before Spark was ready`, ...this.#complaints];
      this.#ended = failure(cause.join('\n  '), 'Add --verbose to see its whole log. Spark 4 or later is needed.');
    });
    if (child.pid === undefined) return;
    // If hotspot is killed outright, this shell's input closes, and it stops the server instead.
    const script = 'read -r _; kill -s TERM -- "-$1"';
    this.#watchdog = spawn('/bin/sh', ['-c', script, 'sh', String(child.pid)], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    this.#watchdog.on('error', () => {});
  }

  /** Of two settings the later wins, so the user's cannot open the server to the network. */
  #arguments(port: number): string[] {
    const { master, options } = this.target;
    if (options.some(([flag, value]) => flag === '--deploy-mode' && value !== 'client')) {
      this.log.warn('--deploy-mode is always client: the driver runs here, where the result is written');
    }
    const passed = options.filter(([flag]) => flag !== '--class' && flag !== '--deploy-mode');
    return [
      ['--master', master, '--name', 'hotspot'],
      ...passed.map(([flag, value]) => (value === undefined ? [flag] : [flag, value])),
      ['--deploy-mode', 'client', '--class', SERVER_CLASS],
      ['--conf', `spark.connect.grpc.binding.address=${LOOPBACK}`, '--conf', `spark.connect.grpc.binding.port=${port}`],
      ['spark-internal'],
    ].flat();
  }

  #takeLogLine(line: string): void {
    const text = withoutToken(line, this.#token);
    this.log.detail(`spark: ${text}`);
    if (/^\s|^\S+ \S+ (INFO|WARN) |^(WARNING|Using Spark)|^$/.test(text)) return;
    if (this.#complaints.length < LOG_LINES_SHOWN) this.#complaints.push(text.slice(0, 300));
  }

  /** Returns whether any process of the server was there to get it. */
  #signal(signal: NodeJS.Signals): boolean {
    try {
      return this.#child?.pid !== undefined && process.kill(-this.#child.pid, signal);
    } catch {
      return false;
    }
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, LOOPBACK);
  try {
    await once(socket, 'connect');
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}
