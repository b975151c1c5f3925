import { expect, test } from 'vitest';
import { Comparison } from '../../src/output/expect.ts';
import { fileWith, hotspot, printed, TRIPS, ZONES } from '../support/run.js';

const reversed = (text) => `${text.trimEnd().split('\n').reverse().join('\n')}\n`;
const CELLS = ['-', 'hotcellanalysis', TRIPS];
const SCORED_CELLS = [...CELLS, '--scores'];
const ZONE_COUNTS = ['-', 'hotzoneanalysis', TRIPS, ZONES];
const SPOTS = ['-', 'hotspotanalysis', TRIPS, '--cell-size', '200m'];

test.each([
  ['Only the order differs', ZONE_COUNTS, () => reversed(printed(ZONE_COUNTS))],
  ['Only the order differs', SCORED_CELLS, () => reversed(printed(SCORED_CELLS)).replace(/(\.\d{11})\d+/g, '$1')],
  ['The answer has scores, which were not asked for. Add --scores.', CELLS, () => printed(SCORED_CELLS)],
  ['The answer has no scores', SCORED_CELLS, () => printed(CELLS)],
  ['add --classic', SPOTS, () => printed([...SPOTS, '--classic'])],
])('a difference is explained: %s', (explanation, args, answer) => {
  const { status, stderr } = hotspot([...args, '--expect', fileWith(answer())]);
  expect([status, stderr]).toEqual([3, expect.stringContaining(explanation)]);
});

test('other rows are not put down to their order', () => {
  const answer = reversed(printed(SCORED_CELLS)).replace(/\.\d+\n/, '.5\n');
  const { status, stderr } = hotspot([...SCORED_CELLS, '--expect', fileWith(answer)]);
  expect([status, stderr]).toEqual([3, expect.not.stringContaining('Only')]);
});

test.each([
  [true, 'line 3\n    expected: (no line)\n    got:      103\n'],
  [false, 'line 1\n    expected: 101\n    got:      200\n'],
])('a long result (unordered: %s) shows its true first difference', async (unordered, difference) => {
  const comparison = new Comparison('answer', '101\n102\n', { columns: ['x'], unordered });
  const descending = Array.from({ length: 100 }, (_, line) => `${200 - line}\n`);
  for await (const _ of comparison.watch(descending));
  const [, shown] = comparison.differences().split(/\)\n {2}(.*)/s);
  expect(shown.slice(0, difference.length)).toBe(difference);
});
