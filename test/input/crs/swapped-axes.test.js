import { expect, test } from 'vitest';
import { describeReal, fileWith, hotspot, real } from '../../support/run.js';

/** Rows of two numbers around a position, as they are given. */
function fileAround([first, second], header = '', format = (pair) => pair.join()) {
  const rows = Array.from({ length: 30 }, (_, i) => format([first + (i % 6) / 100, second + (i % 4) / 100]));
  return fileWith(`${header}${rows.join('\n')}\n`);
}

const run = (path, ...options) => hotspot(['-', 'hotspotanalysis', path, '--time-step', 'none', ...options]);

test.each([
  ['New York', [40.75, -73.98], 'in Antarctica'],
  ['Chicago', [41.88, -87.63], 'in Antarctica'],
  ['London', [51.5, -0.12], 'in the open sea'],
  ['Paris', [48.86, 2.35], 'in the open sea'],
  ['São Paulo', [-23.55, -46.63], 'in the open sea'],
  ['Malé', [4.17, 73.51], 'in the open sea'],
])('%s, latitude first, gets a warning whose options end it', (_, position, where) => {
  const files = [
    fileAround(position),
    fileAround(position, 'x,y\n'),
    fileAround(position, '', (pair) => `a;(${pair})`),
  ];
  for (const path of files) {
    const { stderr } = run(path);
    expect(stderr).toContain(`the points lie ${where}`);
    const [, options] = /If they are swapped, give (.*)/.exec(stderr);
    expect(run(path, ...options.split(' ')).stderr).not.toContain('swapped');
  }
});

test.each([
  ['the Sahara, which is Sudan when swapped', [10, 25]],
  ['Chukotka, beyond the 180th meridian', [-175, 66.5]],
  ['the North Atlantic, which is sea either way', [-30, 45]],
])('%s gets none', (_, position) => {
  const { status, stderr } = run(fileAround(position, 'lon,lat\n'));
  expect(status).toBe(0);
  expect(stderr).not.toContain('swapped');
});

test('a geometry has no order that an option could change', () => {
  const path = fileAround([40.75, -73.98], 'point\n', (pair) => `POINT (${pair.join(' ')})`);
  expect(run(path).stderr).toContain('If they are swapped, write each geometry with its longitude first');
});

test('a planar query gets none, as its numbers need not be degrees', () => {
  expect(hotspot(['-', 'rangequery', fileAround([40.75, -73.98], 'x,y\n'), '0,0,1,1']).stderr).not.toContain('swapped');
});

describeReal('thefts that grep has cut from their header', () => {
  test('are not left in Antarctica', () => {
    expect(run(real('cases/thefts-noheader.csv')).stderr).toMatch(/Antarctica.*\n.*--point-order lat,lon/);
  });
});
