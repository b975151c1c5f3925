// Starts a Spark Connect server for one run, through the user's spark-submit.

import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, failure, type HotspotError, reasonOf } from '../../base/errors.js';
import { type Address, freePort, isListening, LOOPBACK, withoutToken } from './address.js';
import type { LaunchTarget, Log } from './target.js';

const START_POLL_INTERVAL_MS = 200;
const STOP_POLL_INTERVAL_MS = 50;
const STOP_TIMEOUT_MS = 10_000;
/** A process's output can arrive after the news of its exit. */
const LOG_DRAIN_MS = 100;

const ERROR_LINES_SHOWN = 4;
const MAX_ERROR_LINE_LENGTH = 300;
/** Stack frames, entries below the level of an error, start-up notices and empty lines. */
const ROUTINE_LOG_LINE = /^\s|^\S+ \S+ (INFO|WARN) |^(WARNING|Using Spark)|^$/;
/** Spark's complaints that the cluster has no room: for a job's tasks, and on YARN for the application itself. */
const NO_ROOM =
  /Initial job has not accepted any resources.*|Application is added to the scheduler and is not yet activated.*/;
const NO_ROOM_REMEDY =
  'hotspot goes on waiting. If no worker is large enough, lower --executor-memory or --executor-cores.';

export class ConnectServer {
  readonly #token = randomBytes(32).toString('hex');
  readonly #errorLines: string[] = [];
  #child: ChildProcess | undefined;
  #watchdog: ChildProcess | undefined;
  /** Set once spark-submit has ended, or has failed to start. */
  #exitError: HotspotError | undefined;
  #isStopped = false;

  constructor(
    private readonly target: LaunchTarget,
    private readonly log: Log,
  ) {}

  /** Waits for as long as spark-submit runs, as a cluster may take its time to find room. */
  async start(): Promise<Address> {
    const port = await freePort();
    if (this.#isStopped) throw failure('Spark was stopped before it had started');
    this.log.tell(`starting Spark on ${this.target.master}`);
    this.#spawn(port);
    while (!(await isListening(port))) {
      if (this.#exitError) throw this.#exitError;
      await sleep(START_POLL_INTERVAL_MS);
    }
    const launched = { hasEnded: () => this.#exitError !== undefined };
    return { endpoint: `${LOOPBACK}:${port}`, tls: 'off', token: this.#token, headers: {}, launched };
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    const wasRunning = this.#signalGroup('SIGTERM');
    if (wasRunning) {
      await this.#waitForExit();
      this.#signalGroup('SIGKILL');
    }
    this.#watchdog?.kill('SIGKILL');
  }

  #spawn(port: number): void {
    const command = submitCommand();
    // In a process group of its own, so that it can be stopped together with whatever it starts.
    const child = spawn(command, submitArguments(this.target, port, this.log), {
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
      env: submitEnvironment(this.target, this.#token),
    });
    this.#child = child;

    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on('line', (line) => this.#onLogLine(line));
    }
    child.once('error', (error) => {
      this.#exitError = cannotSpawn(command, error);
    });
    child.once('exit', (code, signal) => this.#onExit(signal ?? `status ${code}`));
    if (child.pid !== undefined) this.#watchdog = startWatchdog(child.pid);
  }

  #onLogLine(line: string): void {
    const text = withoutToken(line, this.#token);
    this.log.detail(`spark: ${text}`);
    const [complaint] = NO_ROOM.exec(text) ?? [];
    if (complaint) this.log.warn(`Spark says: ${complaint}\n  ${NO_ROOM_REMEDY}`);
    if (!ROUTINE_LOG_LINE.test(text) && this.#errorLines.length < ERROR_LINES_SHOWN) {
      this.#errorLines.push(text.slice(0, MAX_ERROR_LINE_LENGTH));
    }
  }

  async #onExit(exitStatus: string): Promise<void> {
    await sleep(LOG_DRAIN_MS);
    const lines = [`spark-submit ended (${exitStatus}) before Spark was ready`, ...this.#errorLines];
    this.#exitError = failure(lines.join('\n  '), 'Add --verbose to see its whole log. Spark 4 or later is needed.');
  }

  async #waitForExit(): Promise<void> {
    const deadline = Date.now() + STOP_TIMEOUT_MS;
    while (!this.#exitError && Date.now() < deadline) await sleep(STOP_POLL_INTERVAL_MS);
  }

  /** Returns whether any process of the server's group was there to get the signal. */
  #signalGroup(signal: NodeJS.Signals): boolean {
    const groupId = this.#child?.pid;
    if (groupId === undefined) return false;
    try {
      return process.kill(-groupId, signal);
    } catch {
      return false;
    }
  }
}

/** If hotspot is killed outright, this shell's input closes, and it stops the server instead. */
function startWatchdog(groupId: number): ChildProcess {
  const script = 'read -r _; kill -s TERM -- "-$1"';
  const watchdog = spawn('/bin/sh', ['-c', script, 'sh', String(groupId)], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  // The run can do without it.
  watchdog.on('error', () => {});
  return watchdog;
}

// The spark-submit command line that starts a Spark Connect server.

const SERVER_CLASS = 'org.apache.spark.sql.connect.service.SparkConnectServer';
/** Stands in for the application's jar where the class is one of Spark's own. */
const NO_JAR = 'spark-internal';

function submitCommand(): string {
  const { SPARK_HOME } = process.env;
  return SPARK_HOME ? join(SPARK_HOME, 'bin', 'spark-submit') : 'spark-submit';
}

/** Of two settings the later wins, so the user's cannot open the server to the network. */
function submitArguments({ master, options }: LaunchTarget, port: number, log: Log): string[] {
  if (options.some(([flag, value]) => flag === '--deploy-mode' && value !== 'client')) {
    log.warn('--deploy-mode is always client: the driver runs here, where the result is written');
  }
  const passedOn = options.filter(([flag]) => flag !== '--class' && flag !== '--deploy-mode');
  const userArguments = passedOn.flatMap(([flag, value]) => (value === undefined ? [flag] : [flag, value]));
  return [
    ['--master', master],
    ['--name', 'hotspot'],
    // Spark would end the session after an hour of a stalled reader, such as a pager. This server ends with the run.
    ['--conf', 'spark.connect.session.manager.defaultSessionTimeout=365d'],
    userArguments,
    ['--deploy-mode', 'client'],
    ['--class', SERVER_CLASS],
    ['--conf', `spark.connect.grpc.binding.address=${LOOPBACK}`],
    ['--conf', `spark.connect.grpc.binding.port=${port}`],
    [NO_JAR],
  ].flat();
}

function submitEnvironment({ options }: LaunchTarget, token: string): NodeJS.ProcessEnv {
  const environment: NodeJS.ProcessEnv = { ...process.env, SPARK_CONNECT_AUTHENTICATE_TOKEN: token };
  // spark-submit takes it for --remote, and refuses that beside --master.
  delete environment.SPARK_REMOTE;
  // Spark counts a Connect server among its daemons, and lets their memory override the driver's.
  if (options.some(setsDriverMemory)) delete environment.SPARK_DAEMON_MEMORY;
  return environment;
}

function setsDriverMemory([flag, value]: LaunchTarget['options'][number]): boolean {
  return flag === '--driver-memory' || (flag === '--conf' && Boolean(value?.startsWith('spark.driver.memory=')));
}

function cannotSpawn(command: string, error: Error): HotspotError {
  return failure(
    `cannot start Spark: ${spawnProblem(command, error)}`,
    'Set SPARK_HOME to an install of Spark 4, or use --remote, or leave out --master to run without Spark.',
  );
}

function spawnProblem(command: string, error: Error): string {
  if (errorCode(error) !== 'ENOENT') return `${command}: ${reasonOf(error)}`;
  if (process.env.SPARK_HOME) return `there is no ${command}`;
  return 'spark-submit is not on the PATH, and SPARK_HOME is not set';
}
