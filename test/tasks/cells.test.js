import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../resources/synthetic.js';
import { mergeCellSums } from '../../src/analysis/cube/cell-sums.ts';
import { CellSummer } from '../../src/analysis/cube/summer.ts';
import { library } from '../support/built-library.js';
import { cellCounts, giStar, hotCells, parseTrips } from '../support/reference.js';
import { expectClose, fileWith, hotspot, printed, SLOW, TRIPS, text } from '../support/run.js';

const { emergingAnalysis, hotCellAnalysis, hotSpotAnalysis } = library;

const DAY_ZERO = Date.parse('2015-01-01') / 1000;
/** Points as `[lon, lat, days since 2015, weight]`. */
const saved = (points) =>
  fileWith(
    `lon,lat,time,w\n${points.map(([x, y, days, w = 1]) => `${x},${y},${Math.floor(DAY_ZERO + days * 86_400)},${w}\n`).join('')}`,
  );
const dated = (...dates) =>
  fileWith(`date,lon,lat\n${dates.map((date, i) => `${date},${i === 0 ? 5 : 1},1\n`).join('')}`);
const range = (count) => [...Array(count).keys()];

async function warningsOf(path, options) {
  const warnings = [];
  await hotSpotAnalysis(path, { ...options, onWarning: (warning) => warnings.push(warning) });
  return warnings.join('\n');
}

describe('hotcellanalysis', () => {
  test('every cell and score is that of brute force', async () => {
    expect((await hotCellAnalysis(TRIPS, { top: 'all' })).map(Object.values)).toEqual(
      hotCells(cellCounts(parseTrips(text(TRIPS)))),
    );
  });

  test('divides by 0.01, as the keys do', () => {
    expect(printed(['-', 'hotcellanalysis', saved([[-73.99, 40.73, 0]])])).toBe('-7399,4072,1\n');
  });

  test('warns that months fold, and says where the data lies if not in New York', () => {
    expect(
      hotspot([
        '-',
        'hotcellanalysis',
        saved([
          [-74, 40.7, 0],
          [-74, 40.7, 31],
        ]),
      ]).stderr,
    ).toContain('spans 2 months (2015-01, 2015-02)');
    const { status, stderr } = hotspot([
      '-',
      'hotcellanalysis',
      saved([
        [-87.7, 41.8, 0],
        [0, 0, 0],
        [-87.5, 41.9, 0],
      ]),
    ]);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/longitude -87.7 to -87.5 and latitude 41.8 to 41.9\n.*hotspotanalysis/),
    ]);
  });
});

describe('hotspotanalysis', () => {
  test('every cell is that of brute force, in order, with and without bounds', SLOW, async () => {
    const point = fc.tuple(
      fc.integer({ min: -3, max: 3 }),
      fc.integer({ min: 1, max: 5 }),
      fc.integer({ min: 0, max: 4 }),
      fc.integer({ min: 1, max: 9 }),
    );
    const property = fc.asyncProperty(
      fc.array(point, { maxLength: 40 }),
      fc.boolean(),
      fc.integer({ min: 1, max: 200 }),
      async (more, bounded, top) => {
        const points = [[-3, 1, 0, 1], [3, 5, 4, 2], ...more];
        const box = range(11).flatMap((x) => range(9).map((y) => [x - 5, y - 1]));
        const places = box.filter(([x, y]) => bounded || points.some((p) => p[0] === x && p[1] === y));
        const valueAt = (...cell) =>
          points.filter((p) => `${p.slice(0, 3)}` === `${cell}`).reduce((sum, p) => sum + p[3], 0);
        const expected = giStar(
          places.flatMap(([x, y]) => range(5).map((t) => ({ x, y, t, value: valueAt(x, y, t) }))),
        );

        const path = saved(points.map(([x, y, t, w]) => [x / 100, y / 100, t + 0.5, w]));
        const options = { weight: 'w', bounds: bounded ? [-0.05, -0.01, 0.06, 0.08] : undefined };
        expectClose(await hotSpotAnalysis(path, { ...options, top: 'all' }), expected);
        expectClose(await hotSpotAnalysis(path, { ...options, top }), expected.slice(0, top));
        expectClose(await hotSpotAnalysis(path, { ...options, top, cold: true }), expected.toReversed().slice(0, top));
      },
    );
    await fc.assert(property, { seed: 16, numRuns: 60 });
  });

  const noise = (seed) => {
    const random = seededRandom(seed);
    return range(60_000).map(() => [10 + random() * 0.3, 50 + random() * 0.3, random() * 12]);
  };

  test('finds a hot spot planted in noise, and next to nothing in noise alone', async () => {
    const planted = range(270).map((i) => [
      10.115 + (i % 3) / 100,
      50.205 + (Math.floor(i / 3) % 3) / 100,
      5.5 + (Math.floor(i / 9) % 3),
    ]);
    const [hottest] = await hotSpotAnalysis(saved([...noise(17), ...planted]));
    expect(hottest).toMatchObject({
      x: 1012,
      y: 5021,
      t: 6,
      lon: 10.125,
      lat: 50.215,
      start: '2015-01-07T00:00',
      confidence: 99,
    });

    const significant = async (fdr) =>
      (await hotSpotAnalysis(saved(noise(18)), { top: 'all', fdr })).filter(
        ({ confidence }) => Math.abs(confidence) >= 95,
      ).length;
    expect(await significant(true)).toBeLessThanOrEqual(3);
    expect(await significant(false)).toBeGreaterThan(300);
  });

  test('emerginganalysis finds one that starts on the last day', async () => {
    const places = await emergingAnalysis(saved([...noise(19), ...range(200).map(() => [10.105, 50.105, 11.5])]));
    expect(places.length).toBe(900);
    expect(places.filter(({ pattern }) => pattern === 'new hot').map(({ x, y }) => [x, y])).toEqual(
      range(9).map((i) => [1009 + Math.floor(i / 3), 5009 + (i % 3)]),
    );
  });

  test.each([
    ['a park', ([x, y]) => Math.floor(100 * x) === 1011 && Math.floor(100 * y) === 5010, ['1 hot place']],
    ['busy streets', () => false, []],
  ])('emerginganalysis says whether a hot place is empty itself: %s', async (_, isPark, counts) => {
    const streets = noise(19).filter((point) => !isPark(point));
    // Without any point, the park would be no part of the study area.
    const stroller = [10.115, 50.105, 3];
    const points = [...streets, stroller, ...range(200).map(() => [10.105, 50.105, 11.5])];
    const notes = [];
    await emergingAnalysis(saved(points), { onNote: (note) => notes.push(note) });
    expect(notes.flatMap((note) => /^.*(?= with next to nothing of)/.exec(note) ?? [])).toEqual(counts);
  });

  test.each([
    [{ timeStep: '6h' }, ['2015-01-01 05:59', '2015-01-01 06:00'], ['2015-01-01T00:00', '2015-01-01T06:00']],
    [{ timeStep: '1w' }, ['1969-12-28', '1969-12-29'], ['1969-12-22T00:00', '1969-12-29T00:00']],
    [{ timeStep: '7d' }, ['2015-01-07', '2015-01-08'], ['2015-01-01T00:00', '2015-01-08T00:00']],
    [{ timeStep: '3mo' }, ['2015-03-31 23:59', '2015-04-01'], ['2015-01-01T00:00', '2015-04-01T00:00']],
    [
      { timeStep: '1mo', from: '2015-01-31' },
      ['2015-02-27', '2015-03-31'],
      ['2015-01-31T00:00', '2015-02-28T00:00', '2015-03-31T00:00'],
    ],
    [
      { from: '2015-01-01T12:00', to: '2015-01-03T12:00' },
      ['2015-01-02 12:00', '2015-01-03 12:00'],
      ['2015-01-01T12:00', '2015-01-02T12:00'],
    ],
    [{ timeStep: 'none', to: '2016-01-01' }, ['2015-01-01', '2015-05-01', '2015-06-01'], ['']],
  ])('steps with %j', async (options, dates, starts) => {
    const cells = await hotSpotAnalysis(dated(...dates), { ...options, top: 'all' });
    expect([...new Set(cells.sort((a, b) => a.t - b.t).map(({ start }) => start))]).toEqual(starts);
  });

  test('a length gives cells that are square on the ground', async () => {
    const path = saved([
      [10, 60.2, 0],
      [10, 60.2, 0],
      [11, 59.9, 0],
    ]);
    const degrees = 1 / ((6371.0088 * Math.PI) / 180);
    expect((await hotSpotAnalysis(path, { cellSize: '1km' }))[0]).toMatchObject({
      x: Math.floor(10 / (2 * degrees)),
      y: Math.floor(60.2 / degrees),
    });
    const bounded = await hotSpotAnalysis(path, { cellSize: '10km', bounds: '9,-61,12,61', top: 'all' });
    expect(bounded.find(({ value }) => value === 2)).toMatchObject({ x: Math.floor(1 / degrees) });
  });

  test('warns that a file without times is one step', async () => {
    expect(await warningsOf(fileWith('1,1\n1,1\n5,5\n'))).toContain('has no time column');
  });

  test.each([
    [
      'every cell has the same value',
      [
        [1, 1, 0],
        [5, 5, 0],
      ],
      {},
    ],
    [
      'every cell has the same value',
      [
        [1, 1, 0, 0.1],
        [1, 1, 0, 0.2],
        [5, 5, 0, 0.3],
      ],
      { weight: 'w' },
    ],
    ['fewer than two cells', [[1, 1, 0]], {}],
    ['no point is inside --bounds', [[1, 1, 0]], { bounds: '5,5,6,6' }],
    ['no point is in the period', [[1, 1, 0]], { from: '2020-01-01' }],
    ['more than 2³¹ cells', [[1, 1, 0]], { bounds: '-180,-90,180,90', cellSize: 0.001 }],
    [
      'more than 2³¹ cells',
      [
        [1, 1, 0],
        [1, 1, 9000],
      ],
      { bounds: '0,0,10,10' },
    ],
  ])('refuses where %s', async (message, points, options) => {
    await expect(hotSpotAnalysis(saved(points), options)).rejects.toThrow(message);
  });

  test('a trend needs ten steps', async () => {
    await expect(
      emergingAnalysis(
        saved([
          [1, 1, 0],
          [1, 1, 8],
        ]),
      ),
    ).rejects.toThrow('at least 10 steps, and the data covers 9 steps');
  });
});

test('cell sums survive many folds, and a merge', SLOW, () => {
  const random = seededRandom(21);
  const [accumulators, expected] = [[new CellSummer(), new CellSummer()], new Map()];
  for (let i = 0; i < 1_500_000; i++) {
    const cell = [60, 60, 90].map((size) => Math.floor((random() - 0.5) * size));
    accumulators[+(i % 5 === 0)].add(...cell, i % 3);
    expected.set(`${cell}`, (expected.get(`${cell}`) ?? 0) + (i % 3));
  }
  const { x, y, starts, steps, values } = mergeCellSums(accumulators.map((accumulator) => accumulator.finish()));
  const wrong = [...x.keys()].flatMap((p) =>
    range(starts[p + 1] - starts[p]).filter(
      (i) => expected.get(`${x[p]},${y[p]},${steps[starts[p] + i]}`) !== values[starts[p] + i],
    ),
  );
  expect([values.length, wrong]).toEqual([expected.size, []]);
});
