import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../resources/synthetic.js';
import { numberLines } from '../../src/output/csv.ts';
import { library } from '../support/built-library.js';
import { haversineKm, inRectangle, planarDistance } from '../support/reference.js';
import { fileWith, folderWith, hotspot, printed, SLOW, shell, snapshot, TRIPS } from '../support/run.js';

const { distanceJoinQuery, distanceQuery, hotZoneAnalysis, rangeJoinQuery, rangeQuery } = library;

const saved = (rows) => fileWith(`${rows.join('\n')}\n`);
const some = (item) => fc.array(item, { minLength: 1, maxLength: 60, size: 'max' });
/** Coarse, so that duplicates, shared edges and exact distances are common; and now and then far away. */
const coordinate = fc.oneof(
  { weight: 20, arbitrary: fc.integer({ min: -8, max: 8 }).map((n) => n / 10) },
  fc.constantFrom(1e15, -3e9, 1e-200, 1e300),
);
const planarPoint = fc.tuple(coordinate, coordinate);
const rectangle = fc.tuple(coordinate, coordinate, coordinate, coordinate);

async function expectRows(query, expected) {
  expect((await query({})).map(Object.values)).toEqual(expected);
  expect(await query({ count: true })).toBe(expected.length);
}

test('range queries give the rows of brute force, in order', SLOW, async () => {
  const property = fc.asyncProperty(some(planarPoint), some(rectangle), async (points, rectangles) => {
    const [path, rectanglesPath] = [saved(points), saved(rectangles)];
    await expectRows(
      (options) => rangeQuery(path, rectangles[0], options),
      points.filter((point) => inRectangle(rectangles[0], ...point)),
    );
    const pairs = points.flatMap((point) =>
      rectangles.filter((box) => inRectangle(box, ...point)).map((box) => [...point, ...box]),
    );
    await expectRows((options) => rangeJoinQuery(path, rectanglesPath, options), pairs);
    expect((await hotZoneAnalysis(path, rectanglesPath)).reduce((sum, { count }) => sum + count, 0)).toBe(pairs.length);
  });
  await fc.assert(property, { seed: 9, numRuns: 150 });
});

test('a join stays right where a far rectangle crowds the others into one bucket', async () => {
  const random = seededRandom(10);
  const points = Array.from({ length: 300 }, () => [random(), random()]);
  const rectangles = [
    ...Array.from({ length: 12_000 }, () => [random(), random()]).map(([x, y]) => [x, y, x + 0.02, y - 0.02]),
    [1e6, 1e6, 1e6, 1e6],
  ];
  const pairs = points.flatMap((point) =>
    rectangles.filter((box) => inRectangle(box, ...point)).map((box) => [...point, ...box]),
  );
  const [path, rectanglesPath] = [
    saved(points),
    fileWith(rectangles.map((box) => box.map((edge) => edge.toFixed(17))).join('\r\n')),
  ];
  expect(await rangeJoinQuery(path, rectanglesPath, { count: true })).toBe(pairs.length);
  await expectRows((options) => rangeJoinQuery(path, saved(rectangles), options), pairs);
});

function distanceProperty(point, distance, isNear) {
  return fc.asyncProperty(some(point), some(point), distance, async (points, others, reach) => {
    const [path, othersPath] = [saved(points), saved(others)];
    await expectRows(
      (options) => distanceQuery(path, others[0], reach, options),
      points.filter((each) => isNear(each, others[0], reach)),
    );
    const pairs = points.flatMap((each) =>
      others.filter((other) => isNear(each, other, reach)).map((other) => [...each, ...other]),
    );
    await expectRows((options) => distanceJoinQuery(path, othersPath, reach, options), pairs);
  });
}

test('planar distances give the rows of brute force, in order', SLOW, async () => {
  const distance = fc.constantFrom(0, 0.1, 0.2, 0.30000000000000004, 0.5, Math.sqrt(0.02), 3, 1e15, 1e300);
  await fc.assert(
    distanceProperty(planarPoint, distance, (a, b, reach) => planarDistance(a, b) <= reach),
    { seed: 11, numRuns: 200 },
  );
});

test('great circles give the rows of brute force, across the antimeridian and at the poles', SLOW, async () => {
  const point = fc.tuple(
    fc.constantFrom(-180, -179.99, -179.5, -90, 0, 0.01, 90, 179.5, 179.99, 180, 359.99),
    fc.constantFrom(-90, -89.99, -0.01, 0, 60, 89.5, 89.99, 90),
  );
  const distance = fc.constantFrom('0km', '1.2km', '2.3km', '56km', '112km', '5000km', '20100km');
  // The plain formula leaves some nanometres between two names of one place.
  const isNear = (a, b, reach) => haversineKm(a, b) <= Number.parseFloat(reach) + 1e-9;
  await fc.assert(distanceProperty(point, distance, isNear), { seed: 12, numRuns: 200 });
});

test.each([
  ['1112m', 2],
  ['1111m', 1],
  ['0.691mi', 2],
  ['0.69mi', 1],
  ['1.112KM', 2],
])('%s reaches %i of two points', async (reach, count) => {
  expect(
    await distanceQuery(
      saved([
        [0, 0],
        [0, 0.01],
      ]),
      '0,0',
      reach,
      { count: true },
    ),
  ).toBe(count);
});

test('numbers are written as String writes them', () => {
  const short = fc
    .tuple(fc.integer({ min: -2e9, max: 2e9 }), fc.integer({ min: 0, max: 16 }))
    .map(([digits, places]) => digits / 10 ** places);
  const row = fc.tuple(
    short,
    fc.double({ noNaN: true }),
    fc.constantFrom(0, -0, 1e6, 999999.999999999, 1e-6, -1.2345678901234567e-6),
  );
  fc.assert(
    fc.property(some(row), (rows) => numberLines(rows) === `${rows.join('\n')}\n`),
    { seed: 13, numRuns: 2000 },
  );
});

test('a spark-submit line of the original runs unchanged', () => {
  const cwd = folderWith({ 'p.csv': '-1,1\n-2,2\n-9,9\n', 'r.csv': '-3,0,0,3\n-9,9,-2,2\n' });
  const line = `--master local[2] --class cse512.Entrance --executor-memory 4g --conf a=b -c c=d --supervise --name x app.jar result/output
    RangeQuery p.csv -3,0,0,3 rangejoinquery p.csv r.csv distancequery p.csv -1,1 1 distancejoinquery p.csv p.csv 2`;
  printed(line.split(/\s+/), { cwd });
  expect(Object.entries(snapshot(join(cwd, 'result'))).map(([name, files]) => [name, files['part-00000.csv']])).toEqual(
    [
      ['output0', 'RangeQuery\n2\n'],
      ['output1', 'rangejoinquery\n4\n'],
      ['output2', 'distancequery\n1\n'],
      ['output3', 'distancejoinquery\n5\n'],
    ],
  );
});

test('`| head` ends a huge join quietly', () => {
  expect(shell('hotspot - distancejoinquery "$P" "$P" 4 | head -n 2 | wc -l', { env: { P: TRIPS } })).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/^\s*2\n$/),
  });
});

test.each([
  [['rangequery', TRIPS, '1,2,3'], 'x1,y1,x2,y2, such as'],
  [['rangequery', TRIPS, '1,2,,4'], 'x1,y1,x2,y2, such as'],
  [['distancequery', TRIPS, '1;2', '1'], 'x,y, such as'],
  [['distancequery', TRIPS, '1,2', '-1'], '0 or more'],
  [['distancequery', TRIPS, '1,200', '1km'], 'longitude,latitude'],
  [['distancejoinquery', TRIPS, TRIPS, '2 miles'], '500m, 2km, 1mi'],
])('%j is a usage error that shows the form', (args, form) => {
  expect(hotspot(['-', ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(form) });
});
