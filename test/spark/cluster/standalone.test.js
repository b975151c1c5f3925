import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { freePort, LOOPBACK } from '../../../src/spark/connect/address.ts';
import { folderWith, start, TRIPS, ZONES } from '../../support/run.js';
import { SPARK_HOME } from './install.js';
import { expectSameAsEmbedded, until } from './support.js';

const daemons = [];
let cluster;

function startDaemon(className, args) {
  const env = {
    ...process.env,
    SPARK_DAEMON_JAVA_OPTS: '-Dspark.master.rest.enabled=false',
    // A worker looks for it in a source tree, which pyspark is not.
    SPARK_SCALA_VERSION: '2.13',
  };
  const options = ['--host', LOOPBACK, '--webui-port', '0', ...args];
  const child = spawn(join(SPARK_HOME, 'bin/spark-class'), [`org.apache.spark.deploy.${className}`, ...options], {
    env,
  });
  const daemon = { child, log: '', ended: once(child, 'close') };
  for (const output of [child.stdout, child.stderr]) {
    output.on('data', (chunk) => {
      daemon.log += chunk;
    });
  }
  daemons.push(daemon);
  return daemon;
}

beforeAll(async () => {
  const port = await freePort();
  const url = `spark://${LOOPBACK}:${port}`;
  startDaemon('master.Master', ['--port', `${port}`]);
  const worker = startDaemon('worker.Worker', ['--cores', '2', '--memory', '1g', '--work-dir', folderWith(), url]);
  await until(() => /Successfully registered with master/.test(worker.log), 'the worker has joined');
  cluster = { worker, options: ['--master', url, '--conf', 'spark.ui.enabled=false'] };
});

afterAll(async () => {
  vi.unstubAllEnvs();
  for (const { child } of daemons) child.kill();
  await Promise.all(daemons.map(({ ended }) => ended));
});

test("a standalone cluster gives the embedded engine's result, whatever its defaults", async () => {
  const defaults = [
    'spark.sql.execution.arrow.compression.codec zstd',
    'spark.sql.session.timeZone Asia/Tokyo',
    'spark.sql.legacy.parameterSubstitution.constantsOnly true',
    'spark.connect.execute.reattachable.enabled false',
  ];
  vi.stubEnv('SPARK_CONF_DIR', folderWith({ 'spark-defaults.conf': defaults.join('\n') }));
  vi.stubEnv('SPARK_REMOTE', `sc://${LOOPBACK}:${await freePort()}`);
  // No JVM starts in so little.
  vi.stubEnv('SPARK_DAEMON_MEMORY', '1m');
  const submit = [...cluster.options, '--driver-memory', '1g', '--driver-default-class-path', folderWith()];
  await expectSameAsEmbedded(submit, ['hotzoneanalysis', TRIPS, ZONES, 'hotcellanalysis', TRIPS]);
  vi.unstubAllEnvs();
  expect(cluster.worker.log).toMatch(/Asked to launch executor .* for hotspot/);
});

test("a cluster without room has Spark's complaint passed on", async () => {
  const running = start([...cluster.options, '--executor-memory', '2g', folderWith(), 'hotcellanalysis', TRIPS]);
  try {
    await until(() => /warning/.test(running.stderr), 'there is a warning');
  } finally {
    running.child.kill('SIGINT');
  }
  expect(await running.ended).toMatchObject({
    status: 130,
    stderr: expect.stringMatching(/Spark says: Initial job has not accepted any resources.*--executor-memory/s),
  });
});
