// Inputs so large that comparing every pair, or reading each blank line as a row, would take minutes.
// @module-tag slow

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { heavyTasks, lines } from '../support/heavy.js';
import { fileWith, folderWith, hotspot, printed, shell, start, until } from '../support/run.js';

test.each(['0', '5', '600km'])('half a million coincident points are counted within %s', (distance) => {
  const points = fileWith('1,2\n4,6\n'.repeat(250_000));
  const pairs = distance === '0' ? 2 * 250_000 ** 2 : 500_000 ** 2;
  expect(printed(['-', 'distancejoinquery', points, points, distance, '--count'])).toBe(
    `distancejoinquery\n${pairs}\n`,
  );
});

test('200,000 rectangles, one inside the other, are counted', () => {
  const count = 200_000;
  const rectangles = fileWith(lines(count, (i) => `${-i},${-i},${i},${i}`));
  const points = fileWith(lines(count, (i) => `${i},0`));
  const pairs = (count * (count + 1)) / 2;
  expect(printed(['-', 'rangejoinquery', points, rectangles, '--count'])).toBe(`rangejoinquery\n${pairs}\n`);
});

test('a star of 400,000 vertices holds the points on its spikes, and none between them', () => {
  const count = 400_000;
  const at = (i, radius) => [Math.cos, Math.sin].map((along) => radius * along((2 * Math.PI * (i % count)) / count));
  const ring = Array.from({ length: count + 1 }, (_, i) => at(i, i % 2 ? 10 : 1));
  const star = fileWith(JSON.stringify({ type: 'Polygon', coordinates: [ring] }), 'star.geojson');
  // A point takes a good part of all edges to place, so only every 25th spike and gap gets one.
  const points = fileWith(lines(count / 25, (i) => at(25 * i, 5).join(',')));
  expect(printed(['-', 'hotzoneanalysis', points, star])).toBe(`1,${count / 50}\n`);
});

test.each(['\n', '\r\n', ' ,\r'])('30 million blank lines of %j are passed over, and counted', (blank) => {
  const million = gzipSync(blank.repeat(1e6));
  const members = [gzipSync('1.5,2.5\n'.repeat(100)), ...Array(30).fill(million), gzipSync('1.5,2.5\noops,2\n')];
  const points = fileWith(Buffer.concat(members), 'a.gz');
  expect(hotspot(['-', 'rangequery', points, '0,0,5,5', '--count'])).toMatchObject({
    stdout: 'rangequery\n101\n',
    stderr: expect.stringContaining('a.gz:30000102'),
  });
});

test('each of many small files is read by its own layout', () => {
  const fileAt = (_, i) => [`${i}/a.csv`, i % 2 ? 'lon,lat\n1.5,20.5\n' : 'lat;lon\n20.5;1.5\n'];
  const folder = folderWith(Object.fromEntries(Array.from({ length: 1000 }, fileAt)));
  expect(printed(['-', 'rangequery', join(folder, '**'), '1,20,2,21', '--count'])).toBe('rangequery\n1000\n');
});

describe('work that would take minutes', () => {
  const cases = Object.keys(heavyTasks).map((name, i) => [i % 2 ? 'SIGTERM' : 'SIGINT', name]);
  test.each(cases)('ends on %s: %s', async (signal, name) => {
    const output = folderWith();
    const run = start([output, ...heavyTasks[name]()]);
    try {
      await until(() => readdirSync(output).length > 0, 'the run has begun');
      await sleep(1500);
      run.child.kill(signal);
      await until(() => run.child.exitCode !== null, 'the run has ended');
      expect(await run.ended).toMatchObject({ status: 130, stderr: expect.stringContaining('interrupted') });
      expect(readdirSync(output)).toEqual([]);
    } finally {
      run.child.kill('SIGKILL');
    }
  });
});

test.each([
  ['output', '| head -c 0'],
  ['error', '2>&1 > /dev/null | head -c 0'],
])('a threaded run ends quietly when its standard %s is closed', (_, redirection) => {
  // Large enough for a thread to be started at once.
  const env = { P: fileWith(`${`-73.5,40.5,${'x'.repeat(500)}\n`.repeat(1e5)}oops,1,x\n`) };
  const { status, stderr } = shell(`hotspot --master 'local[2]' - rangequery "$P" -74,40,-73,41 ${redirection}`, {
    env,
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
