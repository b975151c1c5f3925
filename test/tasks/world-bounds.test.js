// A box of 2 billion cells, which would take minutes to walk.

import { expect, test } from 'vitest';
import { library } from '../support/built-library.js';
import { fileWith, folderWith, printed, text } from '../support/run.js';
import { csvOf, noise } from '../support/simulations.js';

const { hotAreaAnalysis } = library;

const EARTH_KM2 = 4 * Math.PI * 6371.0088 ** 2;
const PATH = fileWith(csvOf(noise(1, { perCell: 30, side: 3, days: 1 })));

test.each([undefined, 'area'])('a hot area is set against the whole globe, with --per %s', async (per) => {
  const [area, ...others] = await hotAreaAnalysis(PATH, { bounds: [-180, -90, 180, 90], cellSize: 0.0056, per });
  expect(others).toEqual([]);
  expect(area.share).toBeGreaterThan(0.95);
  expect((area.ratio * area.km2) / EARTH_KM2).toBeCloseTo(area.share, 4);
});

test('the map of cells passes over the empty globe', () => {
  const output = folderWith();
  printed([output, 'hotspotanalysis', PATH, '--bounds', '-180,-90,180,90', '--cell-size', '0.0056', '--map']);
  expect(text(output, '_map.html')).toMatch(/Showing \d\d of 2,066,\d{3},\d{3} cells/);
});
