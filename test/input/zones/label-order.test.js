import { expect, test } from 'vitest';
import { seededRandom } from '../../../resources/synthetic.js';
import { sortedByBytes } from '../../../src/input/zones/zones.ts';

test('labels come in the order of their bytes, with their repeats together', async () => {
  const random = seededRandom(6);
  // In UTF-16, the last would come before the one ahead of it.
  const letters = ['', 'a', 'B', '-', '9', 'é', '語', 'ｚ', '😀'];
  const word = () => Array.from({ length: 5 }, () => letters[Math.floor(random() * letters.length)]).join('');
  const labels = Array.from({ length: 70_001 }, word);
  const zonesOf = new Map(labels.map((label) => [label, []]));
  for (const [zone, label] of labels.entries()) zonesOf.get(label).push(zone);
  const inOrder = [...zonesOf.keys()].map((label) => Buffer.from(label)).sort(Buffer.compare);

  const zones = await sortedByBytes([...labels.keys()], labels);
  expect(zones.join() === inOrder.map((bytes) => zonesOf.get(bytes.toString())).join()).toBe(true);
});
