import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { afterEach, expect, test } from 'vitest';
import { fileWith, folderWith, printed, snapshot, start, TRIPS, ZONES } from '../../support/run.js';
import { SPARK_HOME } from './install.js';
import { expectSameAsEmbedded, processesLike, run, startServer, until } from './support.js';

const MARK = `hotspot-test-${process.pid}`;
const CLUSTER = ['--master', 'local-cluster[2,1,1024]', '--name', MARK, '--conf', 'spark.ui.enabled=false'];
/** Some 10¹⁰ pairs: it runs until it is stopped. */
const LONG_TASK = ['distancejoinquery', ...Array(2).fill(fileWith('1,1\n'.repeat(100_000))), '1', '--count'];

const drivers = () => processesLike(new RegExp(`java.*${MARK}`));
const executors = () => processesLike(new RegExp(`${SPARK_HOME.replace(/\W/g, '\\$&')}.*CoarseGrainedExecutorBackend`));
afterEach(() => expect([...drivers(), ...executors()]).toEqual([]));

const output = folderWith();
printed([output, 'hotcellanalysis', TRIPS]);
const before = snapshot(output);

async function expectFailure(ended, status, message) {
  expect(await ended).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(snapshot(output)).toEqual(before);
}

test('a spark-submit line runs on separate executor processes', async () => {
  let most = 0;
  const watcher = setInterval(() => {
    most = Math.max(most, executors().length);
  }, 1000);
  const submit = [...CLUSTER, '--class', 'cse512.Entrance', '--executor-memory', '600m'];
  await expectSameAsEmbedded(submit, ['hotzoneanalysis', TRIPS, ZONES, 'hotcellanalysis', TRIPS]).finally(() =>
    clearInterval(watcher),
  );
  expect(most).toBe(2);
});

test('the server listens on loopback whatever the user sets, and Ctrl-C stops it', async () => {
  const running = start([
    ...CLUSTER,
    '--conf',
    'spark.connect.grpc.binding.address=0.0.0.0',
    '--verbose',
    output,
    ...LONG_TASK,
  ]);
  await until(() => /Starting job/.test(running.stderr) && executors().length === 2, 'a job runs');
  const port = /binding\.port=(\d+)/.exec(spawnSync('ps', ['-ww', '-o', 'args=', '-p', `${drivers()[0]}`]).stdout)[1];
  expect(running.stderr).toMatch(new RegExp(`Connect server started at: 127\\.0\\.0\\.1:${port}`));
  running.child.kill('SIGINT');
  await expectFailure(running.ended, 130, /hotspot: interrupted/);
});

test('a server that dies in mid-job takes its executors with it', async () => {
  const running = start([...CLUSTER, '--verbose', output, ...LONG_TASK]);
  await until(() => /Starting job/.test(running.stderr) && executors().length === 2, 'a job runs');
  process.kill(drivers()[0], 'SIGKILL');
  await expectFailure(running.ended, 1, /hotspot: lost the connection to Spark/);
});

test('the server does not outlive a hotspot that is killed outright', async () => {
  const running = start([...CLUSTER, folderWith(), ...LONG_TASK]);
  await until(() => executors().length > 0, 'an executor runs');
  running.child.kill('SIGKILL');
  await until(() => drivers().length + executors().length === 0, 'Spark has stopped');
  expect((await running.ended).signal).toBe('SIGKILL');
});

test('Ctrl-C cancels the job on a remote server, which goes on serving', async () => {
  const log = [];
  let lastLine;
  const onLog = (line) => {
    log.push(line);
    lastLine = Date.now();
  };
  const server = await startServer(MARK, { onLog });
  try {
    const running = start([...server.remote, output, ...LONG_TASK]);
    const count = (pattern) => log.filter((line) => pattern.test(line)).length;
    // Every other task is over within moments.
    await until(
      () => count(/Running task/) > count(/Executor: Finished task/) && Date.now() - lastLine > 5000,
      'the join runs',
    );
    running.child.kill('SIGINT');
    await expectFailure(running.ended, 130, /interrupted/);
    await until(() => count(/cancel/i) > 0, 'Spark has cancelled the job');
    expect((await run([...server.remote, folderWith(), 'rangequery', TRIPS, '0,0,1,1'])).status).toBe(0);
  } finally {
    await server.stop();
  }
});

test('an unreachable server', async () => {
  const socket = createServer().listen(0, '127.0.0.1');
  await once(socket, 'listening');
  const endpoint = `127.0.0.1:${socket.address().port}`;
  await once(socket.close(), 'close');
  await expectFailure(
    run(['--remote', `sc://${endpoint}`, output, 'hotcellanalysis', TRIPS]),
    1,
    `cannot reach Spark Connect at ${endpoint}`,
  );
});

test('a missing spark-submit', async () => {
  const args = [...CLUSTER, output, 'hotcellanalysis', TRIPS];
  await expectFailure(
    run(args, { env: { SPARK_HOME: '', PATH: folderWith() } }),
    1,
    /spark-submit is not on the PATH, and SPARK_HOME is not set/,
  );
  await expectFailure(run(args, { env: { SPARK_HOME: folderWith() } }), 1, /there is no .*bin\/spark-submit/);
});

test("spark-submit's own complaint is passed on", async () => {
  await expectFailure(
    run([...CLUSTER, '--properties-file', '/no/such.conf', output, 'hotcellanalysis', TRIPS]),
    1,
    /before Spark was ready.*no\/such\.conf/s,
  );
});
