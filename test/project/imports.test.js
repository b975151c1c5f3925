import { readdirSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, text } from '../support/run.js';

/** Each room of src/ may import only those after it. */
const ROOMS = [
  'cli',
  'index.ts',
  'library',
  'tasks',
  'output',
  'study',
  'spark',
  'engine',
  'input',
  'analysis',
  'base',
];

const files = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((path) => path.endsWith('.ts'));
const roomOf = (path) => path.split(sep)[0];

/** Of every kind: types and lazy imports too. */
const specifiersIn = (path) =>
  [...text(ROOT, 'src', path).matchAll(/(?:from |import\()'([^']+)'/g)].map(([, target]) => target);

const importsOf = (path) =>
  specifiersIn(path)
    .filter((target) => target.startsWith('.'))
    .map((target) => `${join(dirname(path), target.replace(/\.js$/, ''))}.ts`);

const IMPORTS = new Map(files.map((path) => [path, importsOf(path)]));
const EDGES = [...IMPORTS].flatMap(([from, targets]) => targets.map((to) => [from, to]));

test('every file is in a room, and every import is of a file', () => {
  expect(new Set(files.map(roomOf))).toEqual(new Set(ROOMS));
  expect(EDGES.filter(([, to]) => !IMPORTS.has(to))).toEqual([]);
});

test('a room imports only the rooms below it', () => {
  const level = (path) => ROOMS.indexOf(roomOf(path));
  expect(EDGES.filter(([from, to]) => level(to) < level(from))).toEqual([]);
});

test('no two folders import each other', () => {
  // Each end stands for the outermost folder that does not hold the other, or for its own loose files.
  const pairOf = (from, to) => {
    const [one, other] = [from, to].map((path) => dirname(path).split(sep));
    const depth = [...one, undefined].findIndex((name, level) => name !== other[level]) + 1;
    return depth === 0 ? [] : [[one, other].map((names) => names.slice(0, depth).join('/'))];
  };
  const pairs = EDGES.flatMap(([from, to]) => pairOf(from, to));
  const known = new Set(pairs.map((pair) => pair.join(' imports ')));
  expect(known).toContain('input/zones imports input/formats');
  expect(pairs.filter(([from, to]) => known.has(`${to} imports ${from}`))).toEqual([]);
});

test('no file imports itself, by however long a way', () => {
  const cleared = new Set();
  const visit = (path, trail) => {
    expect(trail, `a circle through ${path}`).not.toContain(path);
    if (cleared.has(path)) return;
    for (const next of IMPORTS.get(path)) visit(next, [...trail, path]);
    cleared.add(path);
  };
  for (const path of files) visit(path, []);
  expect(cleared.size).toBe(files.length);
});

test('the analysis uses nothing of Node', () => {
  const specifiers = files.filter((path) => roomOf(path) === 'analysis').flatMap(specifiersIn);
  expect(specifiers.filter((target) => target.startsWith('node:'))).toEqual([]);
});

test('tasks/ holds tasks, and what it takes to run one', () => {
  const others = files.filter((path) => roomOf(path) === 'tasks' && !text(ROOT, 'src', path).includes('= defineTask('));
  expect(others.sort()).toEqual(
    ['list.ts', 'query.ts', 'run.ts', 'scan.ts', 'task.ts'].map((name) => join('tasks', name)),
  );
});
