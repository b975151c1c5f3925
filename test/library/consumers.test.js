import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CONSUMER_OUTPUT, CONSUMERS } from '../support/consumers.js';
import { folderWith, ROOT, SLOW } from '../support/run.js';

/** Early releases of Node 20 cannot require an ES module. */
const AS_ON_NODE_20 = process.features.require_module ? ['--no-experimental-require-module'] : [];

function projectWith(files) {
  const cwd = folderWith(files);
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/hotspot'));
  return (command, ...args) => spawnSync(command, args, { cwd, encoding: 'utf8', timeout: 100_000 });
}

test.each(Object.keys(CONSUMERS))('%s compiles, finds a hot area in objects, and aborts a run', (name) => {
  const run = projectWith(CONSUMERS);
  const compiled = run(join(ROOT, 'node_modules/.bin/tsc'), '--strict', '--module', 'node16', name);
  expect(compiled).toMatchObject({ status: 0, stdout: '' });
  const ran = run(process.execPath, ...AS_ON_NODE_20, name.replace(/ts$/, 'js'));
  expect(ran).toMatchObject({ status: 0, stdout: CONSUMER_OUTPUT, stderr: '' });
});

test('require gives all that import gives, each as the same kind of thing', () => {
  const program = `const required = require('hotspot');
    import('hotspot').then((imported) => {
      assert.deepEqual(Object.keys(required).sort(), Object.keys(imported));
      console.log(required.stWithin([0, 0], [3, 4], 5), required.stContains([0, 0, 1, 1], [2, 2]));
    });`;
  expect(projectWith({})(process.execPath, '-e', program)).toMatchObject({ stdout: 'true false\n', stderr: '' });
});

test('a run that is aborted, at whatever stage, leaves no thread and no work behind', SLOW, () => {
  // Some 10^11 pairs: the program ends only if all the counting does.
  const run = projectWith({
    'many.csv': '1.5,2.5\n'.repeat(2e6),
    'abort.mjs': `import { distanceJoinQuery } from 'hotspot';
      process.once('worker', () => console.log('threads'));
      const others = Array.from({ length: 50_000 }, (_, i) => [1.5 + i / 1e6, 2.5]);
      const reasons = new Set();
      for (const delay of [0, 20, 50, 100, 200, 300, 400, 500, 600, 2000]) {
        const signal = AbortSignal.timeout(delay);
        await distanceJoinQuery('many.csv', others, 1, { count: true, signal }).catch(({ name }) => reasons.add(name));
        await new Promise((resolve) => setTimeout(resolve, 200));
      }
      console.log(...reasons);`,
  });
  const threads = availableParallelism() > 1 ? 'threads\n' : '';
  expect(run(process.execPath, 'abort.mjs')).toMatchObject({
    status: 0,
    stdout: `${threads}TimeoutError\n`,
    stderr: '',
  });
});
