import { readdirSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, text } from '../support/run.js';

const MAY_IMPORT = {
  cli: ['tasks', 'engine', 'output', 'input', 'analysis'],
  tasks: ['engine', 'output', 'input', 'analysis'],
  engine: ['input', 'analysis'],
  output: ['input', 'analysis'],
  input: ['analysis'],
  analysis: [],
};

const files = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((path) => path.endsWith('.ts'));
const importsOf = (path) =>
  [...text(ROOT, 'src', path).matchAll(/(?:from |import\()'([^']+)'/g)].map(([, target]) => target);
const layerOf = (path) => path.split(sep)[0];

test.each(Object.entries(MAY_IMPORT))('%s imports only %j', (layer, allowed) => {
  const own = files.filter((path) => layerOf(path) === layer);
  const layers = own.flatMap((path) =>
    importsOf(path)
      .filter((target) => target.startsWith('.'))
      .map((target) => layerOf(join(dirname(path), target))),
  );
  expect(new Set(layers.filter((other) => other !== layer && other in MAY_IMPORT))).toEqual(new Set(allowed));
});

test('the analysis uses nothing of Node', () => {
  expect(
    files
      .filter((path) => layerOf(path) === 'analysis')
      .flatMap(importsOf)
      .filter((target) => target.startsWith('node:')),
  ).toEqual([]);
});
