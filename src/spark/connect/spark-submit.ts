// The spark-submit command line that starts a Spark Connect server.

import { join } from 'node:path';
import { errorCode, failure, type HotspotError, reasonOf } from '../../base/errors.js';
import { LOOPBACK } from './address.js';
import type { LaunchTarget, Log } from './target.js';

const SERVER_CLASS = 'org.apache.spark.sql.connect.service.SparkConnectServer';
/** Stands in for the application's jar where the class is one of Spark's own. */
const NO_JAR = 'spark-internal';

export function submitCommand(): string {
  const { SPARK_HOME } = process.env;
  return SPARK_HOME ? join(SPARK_HOME, 'bin', 'spark-submit') : 'spark-submit';
}

/** Of two settings the later wins, so the user's cannot open the server to the network. */
export function submitArguments({ master, options }: LaunchTarget, port: number, log: Log): string[] {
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

export function submitEnvironment({ options }: LaunchTarget, token: string): NodeJS.ProcessEnv {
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

export function cannotSpawn(command: string, error: Error): HotspotError {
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
