import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, vi } from 'vitest';
import { ConnectServer } from '../../../src/spark/connect/launch.ts';
import { folderWith, snapshot, start } from '../../support/run.js';
import { SPARK_HOME } from './install.js';

Object.assign(process.env, { SPARK_HOME, SPARK_LOCAL_IP: '127.0.0.1' });

/** The flags that show every point's place and time. */
export const FINE = ['--cell-size', '0.00001', '--time-step', '1h', '--top', '2000'];

/** A real Connect server on loopback. `mark` is part of its command line. */
export async function startServer(mark, { onLog = () => {}, moreSettings = [] } = {}) {
  const settings = [
    'spark.ui.enabled=false',
    'spark.sql.shuffle.partitions=2',
    'spark.sql.files.maxPartitionBytes=500000',
    ...moreSettings,
  ];
  const options = [['--name', mark], ['--driver-memory', '2g'], ...settings.map((setting) => ['--conf', setting])];
  const server = new ConnectServer({ master: 'local[2]', options }, { warn() {}, tell() {}, detail: onLog });
  const { endpoint, token } = await server.start();
  const address = { endpoint, tls: 'off', token, headers: {} };
  const remote = ['--remote', `sc://${endpoint}/;token=${token}`];
  return { endpoint, token, address, remote, stop: () => server.stop() };
}

/** A server for all the tests of a file. `server` is filled in before the first. */
export function serverForFile(mark, options) {
  const server = {};
  beforeAll(async () => {
    Object.assign(server, await startServer(mark, options));
  });
  afterAll(() => server.stop());
  return { server, expectSame: (...args) => expectSameAsEmbedded(server.remote, args) };
}

/** The ids of the living processes whose command line matches. */
export function processesLike(pattern) {
  const lines = spawnSync('ps', ['-eww', '-o', 'pid=,stat=,args='], { encoding: 'utf8' }).stdout.split('\n');
  return lines.filter((line) => pattern.test(line) && !/^\s*\d+ Z/.test(line)).map((line) => Number.parseInt(line, 10));
}

/** More patient than the other tests' `until`, as several JVMs on a busy machine take minutes to start. */
export async function until(condition, what) {
  await vi.waitFor(() => expect(condition(), `waiting until ${what}`).toBe(true), { timeout: 280_000, interval: 500 });
}

/** Not synchronous, for the server's log has to be drained meanwhile. */
export const run = (args, options) => start(args, options).ended;

/** What the engines have to agree on: the rows, a query's in any order, the counts and the statistics. */
async function resultsOf(args) {
  const output = folderWith();
  const { status, stderr } = await run([join(output, 'out'), ...args]);
  expect(status, stderr).toBe(0);
  const { out } = snapshot(output);
  return (out._SUCCESS === '' ? [out] : Object.values(out)).map((files) => {
    const { task, inputs, statistics } = JSON.parse(files['_summary.json']);
    const all = files['part-00000.csv'].split('\n');
    // Spark leaves the description empty.
    const lines = all[0].endsWith(',address,kind,peak') ? all.map((line) => line.replace(/(,[^,]*){3}$/, '')) : all;
    return { task, inputs, statistics, lines: task.endsWith('query') ? lines.sort() : lines };
  });
}

export async function expectSameAsEmbedded(sparkOptions, args) {
  const expected = await resultsOf(args);
  expect(expected.every(({ lines }) => lines.length > 1)).toBe(true);
  expect(await resultsOf([...sparkOptions, ...args])).toEqual(expected);
}
