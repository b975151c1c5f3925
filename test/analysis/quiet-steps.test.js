import { expect, test } from 'vitest';
import { fileWith, hotspot, printed, records } from '../support/run.js';

const DAY = 86_400_000;
const STEPS = 1500;
/** Place and step. The gaps between the steps are both shorter and longer than those that are passed over. */
const POINTS = [0, 1, 200, 700, 702, 703, 1100, 1499].flatMap((step, i) => [
  [i % 4, step],
  [(i * i) % 3, step],
]);
const rowOf = ([place, step]) => `${place + 0.5},0.5,${new Date(Date.UTC(2020, 0, 1) + step * DAY).toISOString()}`;
const points = fileWith(`lon,lat,time\n${POINTS.map(rowOf).join('\n')}\n`);

/** Gi* by its definition, hottest first. */
function bruteForce(reach) {
  const cells = [0, 1, 2, 3].flatMap((x) => Array.from({ length: STEPS }, (_, t) => ({ x, t })));
  const sumNear = ({ x, t }, places, steps) =>
    POINTS.filter(([place, step]) => Math.abs(place - x) <= places && Math.abs(step - t) <= steps).length;
  const n = cells.length;
  const mean = POINTS.length / n;
  const deviation = Math.sqrt(cells.reduce((sum, cell) => sum + sumNear(cell, 0, 0) ** 2, 0) / n - mean * mean);
  const scored = cells.map(({ x, t }) => {
    const w = (x === 0 || x === 3 ? 2 : 3) * (Math.min(t + reach, STEPS - 1) - Math.max(t - reach, 0) + 1);
    const z = (sumNear({ x, t }, 1, reach) - mean * w) / (deviation * Math.sqrt((n * w - w * w) / (n - 1)));
    return { x, t, value: sumNear({ x, t }, 0, 0), z };
  });
  return scored.sort((a, b) => b.z - a.z || b.x - a.x || b.t - a.t);
}

test.each([1, 5])('a cube with long empty stretches ranks as by brute force, with blocks of ±%i steps', (reach) => {
  const task = ['-', 'hotspotanalysis', points, '--cell-size', '1', '--block-steps', `${reach}`];
  const ranked = (...options) =>
    records(printed([...task, ...options])).map(({ x, t, value, z }) => ({ x, t, value, z }));
  const expected = bruteForce(reach);
  expect(ranked('--top', 'all')).toEqual(expected);
  expect(ranked('--top', '300')).toEqual(expected.slice(0, 300));
  expect(ranked('--top', '70', '--cold')).toEqual(expected.toReversed().slice(0, 70));
});

test('more cells than can be listed are refused, and the first of them are not', () => {
  const task = ['-', 'hotspotanalysis', points, '--cell-size', '1', '--bounds', '-180,-90,180,90'];
  expect(hotspot([...task, '--top', 'all'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--top asks for 97,200,000 cells, and at most 50,000,000 can be listed'),
  });
  expect(records(printed([...task, '--top', '3'])).length).toBe(3);
});

test.each([[[]], [['--cold']]])('passing over the empty places of a box changes no row: %j', (order) => {
  const scattered = fileWith('0.5,0.5\n0.5,0.5\n1.5,7.5\n-19.5,-29.5\n19.5,29.5\n19.5,12.5\n');
  const task = ['-', 'hotspotanalysis', scattered, '--cell-size', '1', '--bounds', '-20,-30,20,30', ...order];
  const all = records(printed([...task, '--top', 'all']));
  expect(all.length).toBe(2400);
  expect(records(printed([...task, '--top', '60']))).toEqual(all.slice(0, 60));
});

test('a few points in a box around the world are scored', () => {
  const task = ['-', 'hotspotanalysis', fileWith('1.5,2.5\n1.5,2.5\n30.5,40.5\n'), '--bounds', '-180,-90,180,90'];
  const { stdout, stderr } = hotspot([...task, '--top', '1']);
  expect(records(stdout)).toMatchObject([{ x: 151, y: 251 }]);
  expect(stderr).toContain('of 648,000,000 cells');
});
