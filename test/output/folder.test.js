import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  fileWith,
  folderWith,
  hotspot,
  printed,
  shell,
  snapshot,
  start,
  summaryOf,
  TRIPS,
  text,
  until,
  ZONES,
} from '../support/run.js';

const WHOLE = ['_SUCCESS', '_summary.json', 'part-00000.csv'];
const SMALL_TASK = ['hotzoneanalysis', TRIPS, ZONES];
const HUGE_TASK = ['distancejoinquery', TRIPS, TRIPS, '4'];

function earlierResult() {
  const output = folderWith();
  printed([output, ...SMALL_TASK]);
  return { output, before: snapshot(output) };
}

const visible = (files) => Object.fromEntries(Object.entries(files).filter(([name]) => !name.startsWith('.')));
const hidden = (output) => readdirSync(output).filter((name) => name.startsWith('.'));
/** Has Node run some code before hotspot's, in every thread. */
const preload = (code) => ({ env: { NODE_OPTIONS: `--require ${JSON.stringify(fileWith(code, 'preload.cjs'))}` } });

describe.each(['SIGINT', 'SIGTERM', 'SIGKILL'])('%s', (signal) => {
  async function expectCleanEnd(run, { output, before }) {
    run.child.kill(signal);
    expect(await run.ended).toMatchObject(
      signal === 'SIGKILL' ? { signal } : { status: 130, stderr: 'hotspot: interrupted\n' },
    );
    expect(hidden(output).length).toBe(signal === 'SIGKILL' ? 1 : 0);
    expect(visible(snapshot(output))).toEqual(before);
    printed([output, ...SMALL_TASK]);
    expect(snapshot(output)).toEqual(before);
  }

  test('in mid-scan', async () => {
    const earlier = earlierResult();
    const run = start([earlier.output, 'hotcellanalysis', '-']);
    await new Promise((resolve) => run.child.stdin.write(text(TRIPS).repeat(5), resolve));
    await expectCleanEnd(run, earlier);
  });

  test('in mid-write', async () => {
    const earlier = earlierResult();
    const run = start([earlier.output, ...HUGE_TASK]);
    const written = () =>
      statSync(join(earlier.output, `${hidden(earlier.output)[0]}/part-00000.csv`), { throwIfNoEntry: false })?.size;
    await until(() => written() > 0, 'rows are being written');
    await expectCleanEnd(run, earlier);
  });
});

test.each([1, 2, 3])(
  'SIGKILL at rename %i of the commit leaves whole files, and no _SUCCESS to vouch for a mix',
  (nth) => {
    const { output, before } = earlierResult();
    const task = ['rangequery', TRIPS, '0,0,1,1', '--count'];
    const kill = `const fs = require('fs'), { renameSync } = fs; let calls = 0;
    fs.renameSync = (...args) => (++calls === ${nth} ? process.kill(process.pid, 'SIGKILL') : renameSync(...args));`;
    expect(hotspot([output, ...task], preload(kill)).signal).toBe('SIGKILL');
    const after = snapshot(output);
    expect(after._SUCCESS).toBeUndefined();
    expect([before['part-00000.csv'], printed(['-', ...task])]).toContain(after['part-00000.csv']);
    printed([output, ...task]);
    expect(readdirSync(output).sort()).toEqual(WHOLE);
  },
);

describe('a full disk', () => {
  test('as a limit on file size', () => {
    const { output, before } = earlierResult();
    const result = shell('trap "" XFSZ; ulimit -f 200; hotspot "$OUT" distancejoinquery "$P" "$P" 100', {
      env: { OUT: output, P: TRIPS },
    });
    expect(result).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/cannot write to .*: file too large\n +Make room/),
    });
    expect(snapshot(output)).toEqual(before);
  });

  const canMount = shell('unshare -rm mount -t tmpfs tmpfs "$OUT"', { env: { OUT: folderWith() } }).status === 0;
  test.runIf(canMount)('as a small file system (needs unshare)', () => {
    const inside = `mount -t tmpfs -o size=256k tmpfs "$OUT"; "$NODE" "$BIN" -q "$OUT" hotcellanalysis "$P"; cp -r "$OUT" "$COPY/before"
      "$NODE" "$BIN" "$OUT" distancejoinquery "$P" "$P" 100; echo $?; cp -r "$OUT" "$COPY/after"`;
    const env = { OUT: folderWith(), COPY: folderWith(), P: TRIPS, INSIDE: inside };
    expect(shell('unshare -rm bash -c "$INSIDE"', { env })).toMatchObject({
      stdout: '1\n',
      stderr: expect.stringContaining('no space left on device'),
    });
    const { before, after } = snapshot(env.COPY);
    expect([Object.keys(after).sort(), after]).toEqual([WHOLE, before]);
  });
});

test.each([
  ['exits', 'process.exit(9)', 'it ended with status 9'],
  ['throws', "throw new Error('out of memory')", 'out of memory'],
])('a worker that %s while it holds a part', (_, death, cause) => {
  const { output, before } = earlierResult();
  // The main thread waits after taking a part, so that the worker is sure to get one.
  const dying = `const fs = require('fs'), { isMainThread } = require('worker_threads'), flag = __filename + '.flag', { add } = Atomics;
    Atomics.add = (...args) => {
      const taken = add(...args);
      if (!isMainThread) { fs.writeFileSync(flag, ''); ${death}; }
      while (!fs.existsSync(flag));
      return taken;
    };`;
  const result = hotspot(
    ['--master', 'local[2]', output, 'hotcellanalysis', fileWith(text(TRIPS).repeat(40))],
    preload(dying),
  );
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(`a worker thread died: ${cause}`) });
  expect(snapshot(output)).toEqual(before);
});

test('runs into one output leave the whole result of one of them', async () => {
  const output = join(folderWith(), 'out');
  // Slow renames make the commits overlap, unless they exclude each other.
  const slow = preload(`const fs = require('fs'), { renameSync } = fs;
    fs.renameSync = (...args) => { Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.random() * 150); renameSync(...args); };`);
  const runs = [1, 2, 3, 4, 5, 6].map((top) =>
    start([output, 'hotcellanalysis', TRIPS, '--top', `${top}`, '--format', top % 2 ? 'csv' : 'geojson'], slow),
  );
  for (const run of runs) expect((await run.ended).status).toBe(0);
  const { options } = summaryOf(output);
  expect(readdirSync(output).sort()).toEqual(['_SUCCESS', '_summary.json', `part-00000.${options.format}`]);
  expect(text(output, `part-00000.${options.format}`)).toBe(
    printed(['-', 'hotcellanalysis', TRIPS, '--top', options.top, '--format', options.format]),
  );
});

test("a good run does not take a running one's files for litter", async () => {
  const output = folderWith();
  const slow = start([output, 'rangequery', '-', '0,0,2,2']);
  await until(() => hidden(output).length > 0, 'the first run has started');
  printed([output, ...SMALL_TASK]);
  slow.child.stdin.end('1,1\n');
  expect((await slow.ended).status).toBe(0);
  expect(text(output, 'part-00000.csv')).toBe('1,1\n');
});
