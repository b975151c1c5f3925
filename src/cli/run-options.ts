// The options that hold for a whole run, most of them spark-submit's.

import { availableParallelism } from 'node:os';
import { usageError } from '../base/errors.js';
import { quoted } from '../base/phrases.js';
import type { SparkTarget } from '../spark/connect/target.js';

export const RUN_OPTIONS = [
  ['--master <url>', 'local[N] for N threads (default: all cores), or a Spark cluster'],
  ['--remote <url>', 'a Spark Connect server: sc://host:port'],
  ['--dry-run', 'show how the input would be read, and write nothing'],
  ['-q, --quiet', 'print only warnings and errors'],
  ['-v, --verbose', "also print each file's layout, and Spark's log"],
  ['-V, --version', 'print the version'],
  ['-h, --help', "print this help, or after a task, that task's"],
];

/** Accepted, so that old scripts run. They matter only where Spark is launched. */
const SUBMIT_SWITCHES = ['supervise', 'load-spark-defaults'];
const SUBMIT_OPTIONS = `archives class conf deploy-mode driver-class-path driver-cores driver-default-class-path
  driver-java-options driver-library-path driver-memory exclude-packages executor-cores executor-memory
  extra-properties-file files jars keytab name num-executors packages principal properties-file proxy-user py-files
  queue repositories total-executor-cores`.split(/\s+/);

export const SUBMIT_FLAGS = [
  ...SUBMIT_SWITCHES.map((name) => `--${name}`),
  ...SUBMIT_OPTIONS.map((name) => (name === 'conf' ? '-c, --conf <value>' : `--${name} <value>`)),
];

/** `local`, `local[4]`, `local[*]`, or with Spark's number of retries, `local[4,2]`. Captures the threads. */
const LOCAL_MASTER = /^local(?:\[\s*(\*|[1-9]\d*)\s*(?:,\s*\d+\s*)?\])?$/;
const CLUSTER_MASTER = /^(spark:\/\/.|k8s:\/\/.|yarn$|local-cluster\[.*\]$)/;

interface LocalTarget {
  kind: 'local';
  threads: number;
  /** For a user who may believe that the run is on a cluster. */
  note?: string;
}

export type Target = LocalTarget | SparkTarget;

export function targetOf(master: string | undefined, remote: string | undefined, submit: [string, string?][]): Target {
  if (remote !== undefined) {
    if (master !== undefined) throw usageError('--remote and --master exclude each other', 'Give one.');
    return { kind: 'remote', url: remote };
  }
  if (master === undefined) return { kind: 'local', threads: availableParallelism(), note: localNote(submit) };

  const local = LOCAL_MASTER.exec(master);
  if (local) {
    const threads = local[1] ?? '1';
    const count = threads === '*' ? availableParallelism() : Number(threads);
    return { kind: 'local', threads: count, note: localNote(submit) };
  }
  if (CLUSTER_MASTER.test(master)) return { kind: 'launch', master, options: submit };
  throw usageError(
    `--master ${quoted(master)} is not valid`,
    "Write local, 'local[4]', 'local[*]', spark://host:7077, yarn, k8s://… or 'local-cluster[2,1,1024]'. For sc://, use --remote.",
  );
}

/** No value is repeated, for it may hold a token. */
function localNote(submit: [string, string?][]): string | undefined {
  const isSet = (key: string) => submit.some(([flag, value]) => flag === '--conf' && value?.startsWith(`${key}=`));
  const note = (setting: string, flag: string) =>
    `running on this machine, without Spark, although ${setting} is set: only ${flag} chooses a cluster`;
  if (isSet('spark.master')) return note('--conf spark.master', '--master');
  if (isSet('spark.remote')) return note('--conf spark.remote', '--remote');
  if (process.env.SPARK_REMOTE) return note('SPARK_REMOTE', '--remote "$SPARK_REMOTE"');
  return undefined;
}
