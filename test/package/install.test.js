// Installs the last commit as the README says to. It needs the npm registry.

import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { TASKS } from '../../src/tasks/list.ts';
import { CASES } from '../support/answers.js';
import { CONSUMER_OUTPUT, CONSUMERS } from '../support/consumers.js';
import { folderWith, ROOT, summaryOf, TRIPS, text, ZONES } from '../support/run.js';

/** Without what npm tells its scripts about this package. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/i.test(name)),
);

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout + stderr;
}

function expectAnswersIn(folder) {
  for (const { args, answerPath } of CASES.filter(({ name }) => name === 'hotzone' || name === 'hotcell')) {
    expect(text(folder, 'out', args[1], 'part-00000.csv')).toBe(text(answerPath));
  }
}

function expectWorkingBinary(binary) {
  const elsewhere = folderWith();
  run(elsewhere, binary, 'out', 'hotzoneanalysis', TRIPS, ZONES, '--map', 'hotcellanalysis', TRIPS);
  expectAnswersIn(elsewhere);
}

function expectEveryTask(binary) {
  const furtherArguments = {
    hotzoneanalysis: [ZONES],
    riskanalysis: ['--cases', '4>=3'],
    rangequery: ['-75,40,-73,41'],
    rangejoinquery: [ZONES],
    distancequery: ['-73.98,40.75', '1km'],
    distancejoinquery: [TRIPS, '10m'],
  };
  const elsewhere = folderWith();
  const tasks = TASKS.flatMap(({ name }) => [name, TRIPS, ...(furtherArguments[name] ?? [])]);
  run(elsewhere, binary, '--map', 'out', ...tasks);
  for (const { name } of TASKS) expect(summaryOf(join(elsewhere, 'out', name)).rows, name).toBeGreaterThan(0);
}

function freshClone() {
  const clone = folderWith();
  run(clone, 'git', 'clone', '--quiet', ROOT, '.');
  return clone;
}

test('npm start in a fresh clone runs both tasks, and says where the results are', () => {
  const clone = freshClone();
  expect(run(clone, 'npm', 'start')).toContain(join('out', 'hotcellanalysis', 'part-00000.csv'));
  expectAnswersIn(clone);
  expect(run(clone, 'git', 'status', '--porcelain')).toBe('');
});

test('npm install --global . puts it on the path', () => {
  const prefix = folderWith();
  run(freshClone(), 'npm', 'install', '--global', '--prefix', prefix, '.');
  expectWorkingBinary(join(prefix, 'bin/hotspot'));
});

test('the packed package is a command and a typed library, without the benchmark or the build tools', () => {
  const project = folderWith({
    'package.json': '{ "type": "module" }',
    ...CONSUMERS,
    'use.ts': `import { rangeQuery, stWithin } from 'hotspot';
      const count: number = await rangeQuery('points.csv', [0, 0, 1, 1], { count: true });
      // @ts-expect-error: rows have no z
      (await rangeQuery('points.csv', '0,0,1,1'))[count].z;
      stWithin([0, 0], '1,1', '2km');`,
  });
  run(freshClone(), 'npm', 'pack', '--pack-destination', project);
  const packed = readdirSync(project).find((name) => name.endsWith('.tgz'));
  expect(statSync(join(project, packed)).size).toBeLessThan(8e6);
  run(project, 'npm', 'install', `./${packed}`);
  expectWorkingBinary(join(project, 'node_modules/.bin/hotspot'));
  expectEveryTask(join(project, 'node_modules/.bin/hotspot'));
  run(project, join(ROOT, 'node_modules/.bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext', 'use.ts');
  run(project, join(ROOT, 'node_modules/.bin/tsc'), '--strict', '--module', 'node16', ...Object.keys(CONSUMERS));
  for (const program of ['consumer.mjs', 'consumer.cjs']) {
    expect(run(project, process.execPath, program)).toBe(CONSUMER_OUTPUT);
  }
  expect(['@duckdb', 'assemblyscript'].filter((name) => existsSync(join(project, 'node_modules', name)))).toEqual([]);
});

test('a git+file: URL installs into a project', () => {
  const project = folderWith({ 'package.json': '{}' });
  run(project, 'npm', 'install', `git+${pathToFileURL(ROOT)}`);
  expectWorkingBinary(join(project, 'node_modules/.bin/hotspot'));
});
