import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../resources/synthetic.js';
import * as hotspot from '../../src/index.ts';
import { Inputs } from '../../src/library/inputs.ts';
import { DISTRICTS, fileWith, folderWith, SLOW, TRIPS, text, until } from '../support/run.js';

const ALL = [-180, -90, 180, 90];
const random = seededRandom(3);
const ROWS = Array.from({ length: 3000 }, () => ({
  lon: -74 + random() ** 2 / 10,
  lat: 40.7 + random() ** 2 / 10,
  time: new Date(Date.UTC(2024, 0, 1) + Math.floor(random() * 40 * 86_400) * 1000),
  size: Math.ceil(random() * 5),
}));
const lines = ROWS.map(({ lon, lat, time, size }) => `${lon},${lat},${time.toISOString()},${size}\n`);
const csvOf = (some) => `lon,lat,time,size\n${some.join('')}`;
const CSV = fileWith(csvOf(lines));
const FEATURES = ROWS.map(({ lon, lat, ...properties }) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Point', coordinates: [lon, lat] },
}));

async function* oneByOne(rows) {
  yield* rows;
}

describe('points', () => {
  const halves = [lines.slice(0, 1000), lines.slice(1000)].map((some) => fileWith(csvOf(some)));

  test.each([
    ['an array', () => ROWS],
    ['a Set', () => new Set(ROWS)],
    ['an iterator', () => ROWS.values()],
    ['an async generator', () => oneByOne(ROWS)],
    ['features', () => FEATURES],
    ['a FeatureCollection', () => ({ type: 'FeatureCollection', features: FEATURES })],
    ['rows with BigInts', () => ROWS.map((row) => ({ ...row, size: BigInt(row.size) }))],
    ['a list of paths, one of them twice', () => [...halves, halves[0]]],
    ['a file URL', () => pathToFileURL(CSV)],
  ])('as %s give what the file gives, though auto reads them twice', async (_, input) => {
    const options = { auto: true, weight: 'size', top: 20 };
    const expected = await hotspot.hotSpotAnalysis(CSV, options);
    expect(expected).toHaveLength(20);
    expect(await hotspot.hotSpotAnalysis(input(), options)).toEqual(expected);
  });

  test('from a generator too long to keep in memory are read twice', async () => {
    const padding = 'x'.repeat(10_000);
    const padded = oneByOne(ROWS.map((row) => ({ ...row, padding })));
    const expected = await hotspot.hotSpotAnalysis(CSV, { auto: true });
    expect(await hotspot.hotSpotAnalysis(padded, { auto: true })).toEqual(expected);
  });

  test('may be joined with themselves, though they can be run once', async () => {
    const rows = oneByOne(ROWS);
    const expected = await hotspot.distanceJoinQuery(CSV, CSV, '50m');
    expect(await hotspot.distanceJoinQuery(rows, rows, '50m')).toEqual(expected);
  });

  test('from and to may be Dates', async () => {
    const dates = { from: new Date('2024-01-05T06:00Z'), to: new Date('2024-01-20') };
    const expected = await hotspot.hotSpotAnalysis(CSV, { from: '2024-01-05T06:00', to: '2024-01-20' });
    expect(await hotspot.hotSpotAnalysis(ROWS, dates)).toEqual(expected);
    await expect(hotspot.hotSpotAnalysis(ROWS, { from: new Date('soon') })).rejects.toThrow('"Invalid Date"');
  });

  test('that are left out are known by their argument and number', async () => {
    const warnings = [];
    const rows = [{ x: 1, y: 2 }, { x: Number.NaN, y: 2 }, { x: 1 }, { x: Infinity, y: 2 }, { y: '4', x: '3' }];
    expect(await hotspot.rangeQuery(rows, ALL, { onWarning: (message) => warnings.push(message) })).toEqual([
      { x: 1, y: 2 },
      { x: 3, y: 4 },
    ]);
    expect(warnings.join()).toMatch(/points: left out 2 of 5 rows for a missing.*points:4: "Infinity" in x/s);
    expect(await hotspot.rangeQuery([], ALL)).toEqual([]);
  });

  const circular = { x: 1, y: 2 };
  circular.self = circular;
  test.each([
    [[{ x: 1, y: 2 }, null], 'points:2: this is not a row: it is null'],
    [[new Map()], 'points:1: this is not a row: it is a Map'],
    [[circular], 'points:1: this is not a row: Converting circular'],
    [[{ x: 1, y: 2 }, [1, 2]], 'points:2: this is not a row: it is an array'],
    [[{ a: 1, b: 2 }], 'points: no coordinate columns among a, b'],
    [Promise.resolve([]), 'points is neither a path nor data'],
    [[CSV, 'nowhere.csv'], 'nowhere.csv: no such file'],
  ])('that are wrong are refused: %#', async (input, message) => {
    const error = await hotspot.rangeQuery(input, ALL).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(hotspot.HotspotError);
    expect(error.message).toContain(message);
  });

  test("pass on their iterable's own error", async () => {
    const error = new RangeError('the connection was lost');
    async function* failing() {
      yield* ROWS;
      throw error;
    }
    await expect(hotspot.rangeQuery(failing(), ALL)).rejects.toBe(error);
  });
});

describe('zones', () => {
  const districts = JSON.parse(text(DISTRICTS));

  test.each([
    ['a FeatureCollection', districts],
    ['features', oneByOne(districts.features)],
    ['rows with a geometry', districts.features.map(({ properties, geometry }) => ({ ...properties, geometry }))],
  ])('as %s', async (_, zones) => {
    expect(await hotspot.hotZoneAnalysis(TRIPS, zones)).toEqual(await hotspot.hotZoneAnalysis(TRIPS, DISTRICTS));
  });

  test.each([
    [[[0, 1, 2, 3]]],
    [[{ x1: 0, y1: 1, x2: 2, y2: 3 }]],
    [[{ name: 'a, b', north: 3, south: 1, east: 2, west: 0 }]],
    [['a', 'b'].map((name) => join(folderWith({ a: '0,1,2,3\n', b: '7,7,8,8\n' }), name))],
  ])('as rectangles: %#', async (rectangles) => {
    const points = [
      [0.5, 2.5],
      [2.5, 0.5],
    ];
    expect(await hotspot.hotZoneAnalysis(points, rectangles)).toEqual([{ zone: '0,1,2,3', count: 1 }]);
    expect(await hotspot.rangeJoinQuery(points, rectangles)).toEqual([{ x: 0.5, y: 2.5, x1: 0, y1: 1, x2: 2, y2: 3 }]);
  });
});

test('data in memory does not take the name of a file beside it', () => {
  const inputs = new Inputs([ROWS, 'points']);
  expect(inputs.pathOf('points', ROWS)).toBe('points (as given)');
  expect(inputs.pathOf('other-points', 'points')).toBe('points');
});

describe('a signal', () => {
  const reason = new Error('enough');

  test('that is already aborted starts nothing', async () => {
    await expect(hotspot.rangeQuery('nowhere.csv', ALL, { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
  });

  test('closes an endless iterable, and leaves another run alone', SLOW, async () => {
    const controller = new AbortController();
    let isClosed = false;
    function* endless() {
      try {
        for (let round = 0; ; round++) {
          if (round === 15) controller.abort(reason);
          yield* ROWS;
        }
      } finally {
        isClosed = true;
      }
    }
    const aborted = hotspot.rangeQuery(endless(), ALL, { count: true, signal: controller.signal });
    const many = Array(20).fill(ROWS).flat();
    const other = hotspot.rangeQuery(many, ALL, { count: true, signal: new AbortController().signal });
    await expect(aborted).rejects.toBe(reason);
    await until(() => isClosed, 'the iterable is closed');
    expect(await other).toBe(many.length);
  });

  test('does not wait for an iterable that is silent', async () => {
    const controller = new AbortController();
    async function* silent() {
      yield ROWS[0];
      await new Promise(() => controller.abort(reason));
    }
    await expect(hotspot.rangeQuery(silent(), ALL, { signal: controller.signal })).rejects.toBe(reason);
  });
});

test('a bigint inside a nested object is a value like any other', async () => {
  const rows = [1n, 2n].map((id) => ({ lon: 1, lat: 2, meta: { id } }));
  expect(await hotspot.rangeQuery(rows, ALL, { where: 'meta.id=2', count: true })).toBe(1);
});
