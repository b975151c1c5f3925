// Runs the built program, in folders that are removed afterwards.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { describe, expect } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'bin/hotspot.js');
export const TRIPS = join(ROOT, 'resources/trips.csv');
export const ZONES = join(ROOT, 'resources/zones.csv');
export const DISTRICTS = join(ROOT, 'resources/districts.geojson');

/** For long seeded runs, large files, long waits and whole scripts, which `npm run test:slow` runs instead of `npm test`. */
export const SLOW = { tags: 'slow' };

const hasTool = (name) => spawnSync('sh', ['-c', `command -v ${name}`]).status === 0;

/** For tests that start other programs, and are skipped without them. */
export const needing = (...tools) => ({ ...SLOW, skip: !tools.every(hasTool) });

const { HOTSPOT_REFERENCE_DATA } = process.env;
export const real = (path) => resolve(ROOT, HOTSPOT_REFERENCE_DATA ?? '.', path);
export const describeReal = (title, body) =>
  describe.skipIf(!HOTSPOT_REFERENCE_DATA)(`${title} (needs HOTSPOT_REFERENCE_DATA)`, SLOW, body);

let scratch;

export function removeFolders() {
  if (scratch) rmSync(scratch, { recursive: true, force: true });
  scratch = undefined;
}

/** A new folder that holds the given files. */
export function folderWith(files = {}) {
  scratch ??= mkdtempSync(join(tmpdir(), 'hotspot-test-'));
  const folder = mkdtempSync(join(scratch, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Some file systems write a truncated file out at once, which is slow, so the old one is removed first. */
export function replaceFile(path, content) {
  rmSync(path, { force: true });
  writeFileSync(path, content);
}

export const fileWith = (content, name = 'points.csv') => join(folderWith({ [name]: content }), name);
export const text = (...path) => readFileSync(join(...path), 'utf8');
export const summaryOf = (folder) => JSON.parse(text(folder, '_summary.json'));

/** Every entry below a folder, with the content of its files. */
export function snapshot(folder) {
  const entries = readdirSync(folder, { withFileTypes: true });
  return Object.fromEntries(
    entries.map((entry) => [
      entry.name,
      entry.isDirectory() ? snapshot(join(folder, entry.name)) : text(folder, entry.name),
    ]),
  );
}

const environment = (env) => ({ ...process.env, ...env });

/** A synchronous call is beyond the reach of the test's own timeout. */
const PATIENCE_MS = 110_000;

let commandThread;

function startCommandThread() {
  const { port1, port2 } = new MessageChannel();
  const finished = new Int32Array(new SharedArrayBuffer(4));
  const options = { workerData: { port: port2, finished }, transferList: [port2], execArgv: [] };
  new Worker(new URL('command-thread.js', import.meta.url), options).unref();
  return { port: port1, finished };
}

/** With options, such as `input`, `cwd` or `env`, it gets a process of its own. */
export function hotspot(args, options) {
  if (options) return inProcessOfItsOwn(args, options);
  commandThread ??= startCommandThread();
  const { port, finished } = commandThread;
  finished[0] = 0;
  port.postMessage(args.map(String));
  if (Atomics.wait(finished, 0, 0, PATIENCE_MS) !== 'timed-out') return receiveMessageOnPort(port).message;
  commandThread = undefined;
  throw new Error(`gave up waiting for hotspot ${args.join(' ')}`);
}

export function inProcessOfItsOwn(args, { env, ...options } = {}) {
  return spawnSync(process.execPath, [BIN, ...args], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    timeout: PATIENCE_MS,
    killSignal: 'SIGKILL',
    env: environment(env),
    ...options,
  });
}

/** What a run that has to succeed prints. */
export function printed(args, options) {
  const { status, stdout, stderr } = hotspot(args, options);
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Runs a shell script in which `hotspot` is the binary. */
export function shell(script, { env, ...options } = {}) {
  const prelude = 'set -eo pipefail; hotspot() { "$NODE" "$BIN" "$@"; };';
  return spawnSync('bash', ['-c', `${prelude} ${script}`], {
    encoding: 'utf8',
    env: environment({ ...env, NODE: process.execPath, BIN }),
    ...options,
  });
}

/** Starts a run, for a test to interfere with. */
export function start(args, { env, ...options } = {}) {
  const child = spawn(process.execPath, [BIN, ...args], { env: environment(env), ...options });
  const run = { child, stderr: '' };
  child.stdin.on('error', () => {});
  child.stderr.on('data', (chunk) => {
    run.stderr += chunk;
  });
  run.ended = once(child, 'close').then(([status, signal]) => ({ status, signal, stderr: run.stderr }));
  return run;
}

export async function until(condition, what) {
  for (const deadline = Date.now() + PATIENCE_MS; !(await condition()); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`gave up waiting until ${what}`);
  }
}

/** CSV with a header and no quotes, as objects. */
export function records(csv) {
  const [names, ...rows] = csv
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const value = (field) => (field === '' || Number.isNaN(Number(field)) ? field : Number(field));
  return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, value(row[i])])));
}

/** Each expected field has to be there: text exactly, and numbers to 1e-9. */
export function expectClose(actual, expected) {
  expect(actual.length).toBe(expected.length);
  const isClose = (a, b) => typeof b === 'number' && Math.abs(a - b) <= 1e-9 * Math.abs(b) + 1e-300;
  const rounded = expected.map((row, i) =>
    Object.fromEntries(
      Object.entries(row).map(([name, value]) => [name, isClose(actual[i][name], value) ? value : actual[i][name]]),
    ),
  );
  expect(rounded).toEqual(expected);
}
