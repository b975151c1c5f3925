import { expect, test } from 'vitest';
import { clipped, simplified } from '../../../src/output/map/lines.ts';
import { viewOf } from '../../../src/output/map/view.ts';

const city = Array.from({ length: 101 }, (_, i) => [10 + i / 100, 50 + i / 200]);

test('a stray point is left out of the view, unless it is wanted', () => {
  expect(viewOf([...city, [60, 0]])).toEqual([10, 50, 11, 50.5]);
  expect(viewOf(city, [[60, 0]])).toEqual([10, 0, 60, 50.5]);
});

test('a view goes the short way round, however longitudes are counted', () => {
  for (const east of [-178, 182]) {
    const ends = [179, east].map((lon, lat) => [lon, lat]);
    expect(viewOf(ends)).toEqual([179, 0, 182, 1]);
  }
});

test('a line keeps the corners that are beyond the tolerance', () => {
  expect(simplified([0, 0, 1, 0.01, 2, 0, 3, 1, 4, 0], 0.1)).toEqual([0, 0, 2, 0, 3, 1, 4, 0]);
});

test('a ring is cut to a box', () => {
  expect(clipped([0, 0, 4, 0, 0, 4], [2, -1, 5, 5])).toEqual([2, 0, 4, 0, 2, 2]);
});
