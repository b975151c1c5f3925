import { describe, expect, test } from 'vitest';
import { library } from '../support/built-library.js';
import { noise } from '../support/simulations.js';

const { emergingAnalysis, hotAreaAnalysis, hotSpotAnalysis } = library;
const SPLIT = expect.stringMatching(/180th meridian.*\n.*from 0 to 360/);

/** Even points from 179.9 to 180.1, and a heap of 0.04° around `heapLon`. */
function pacific(heapLon) {
  const from = (west, south, points) =>
    points.map(([x, y, day]) => ({ lon: west + x / 100, lat: south + y / 100, time: new Date(2e12 + day * 864e5) }));
  return [
    ...from(179.9, -17, noise(1, { perCell: 1, side: 20 })),
    ...from(heapLon - 0.02, -16.92, noise(2, { perCell: 10, side: 4 })),
  ];
}

const signed = (rows) => rows.map((row) => ({ ...row, lon: row.lon > 180 ? row.lon - 360 : row.lon }));

async function warningsOf(task, rows, options) {
  const warnings = [];
  await task(rows, { cellSize: 0.01, ...options, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

describe.each([
  ['hotspotanalysis', hotSpotAnalysis],
  ['emerginganalysis', emergingAnalysis],
  ['hotareaanalysis', hotAreaAnalysis],
])('%s', (_, task) => {
  test.each([0.01, '1km'])(
    'warns of a cluster that cells of %s split at 180°, and its advice helps',
    async (cellSize) => {
      expect(await warningsOf(task, signed(pacific(180)), { cellSize })).toContainEqual(SPLIT);
      expect(await warningsOf(task, pacific(180), { cellSize })).not.toContainEqual(SPLIT);
    },
  );

  test('says nothing of a cluster beside it, nor where the study area ends there', async () => {
    expect(await warningsOf(task, signed(pacific(179.94)))).not.toContainEqual(SPLIT);
    const western = pacific(180).filter(({ lon }) => lon < 180);
    expect(await warningsOf(task, western)).not.toContainEqual(SPLIT);
  });
});

test('blocks that go by distance reach across 180°, but areas do not', async () => {
  const rows = signed(pacific(180));
  expect(await warningsOf(hotSpotAnalysis, rows, { block: '2km' })).not.toContainEqual(SPLIT);
  expect(await warningsOf(hotAreaAnalysis, rows, { block: '2km' })).toContainEqual(SPLIT);
});
