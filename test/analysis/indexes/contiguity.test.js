import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../resources/synthetic.js';
import { contiguity } from '../../../src/analysis/indexes/contiguity.ts';
import { describeReal, real, SLOW } from '../../support/run.js';
import { box, listsFrom, near, ring, risesWithinOne, shape, watched } from '../shapes.js';

const neighbours = (shapes, rule) => listsFrom(contiguity(shapes, rule));
const polar = (radius, degrees) => [Math.cos, Math.sin].map((part) => radius * part((degrees * Math.PI) / 180));
const wedge = (from, to) => [[0, 0], polar(200, from), polar(200, to)];

async function contactOf(one, other) {
  const queen = (await neighbours([one, other], 'queen'))[0].length > 0;
  const rook = (await neighbours([one, other], 'rook'))[0].length > 0;
  if (rook) return queen ? 'side' : 'rook alone';
  return queen ? 'corner' : 'none';
}

/** The same ring with a vertex every `step`, starting a few vertices on. */
function cutUp(points, step) {
  const cut = points.flatMap(([x, y], i) => {
    const [nextX, nextY] = points[(i + 1) % points.length];
    const parts = Math.ceil(Math.hypot(nextX - x, nextY - y) / step);
    return Array.from({ length: parts }, (_, k) => [x + ((nextX - x) * k) / parts, y + ((nextY - y) * k) / parts]);
  });
  return [...cut.slice(30), ...cut.slice(0, 30)];
}

const SQUARE = box(-100, -100, 0, 0);
const PLACES = [
  [10, 0],
  [-74, 41],
  [20, -85],
  [180, 65],
];

describe.each(PLACES)('at %d, %d', (...place) => {
  test.each([
    ['a whole side', 'side', SQUARE, box(0, -100, 100, 0)],
    ['part of a side, with no vertex in common', 'side', SQUARE, box(0, -60, 100, 40)],
    ['a metre of side', 'side', SQUARE, box(0, -1, 100, 40)],
    ['9 cm to the east', 'side', SQUARE, box(0.09, -60, 100, -40)],
    ['11 cm to the east', 'none', SQUARE, box(0.11, -60, 100, -40)],
    ['9 cm to the north', 'side', SQUARE, box(-60, 0.09, -40, 100)],
    ['11 cm to the north', 'none', SQUARE, box(-60, 0.11, -40, 100)],
    ['a corner', 'corner', SQUARE, box(0, 0, 100, 100)],
    ['corners that overlap a little', 'corner', SQUARE, box(-0.09, -0.09, 100, 100)],
    ['corners 11 cm apart', 'none', SQUARE, box(0.08, 0.08, 100, 100)],
    ['a tip on a side', 'corner', box(-100, -100, 0, 70), wedge(-20, 20)],
    ['corners a fifth of a degree apart', 'corner', wedge(0, 30), wedge(30.2, 60)],
    ['crossing outlines', 'corner', box(-100, -10, 100, 10), box(-10, -100, 10, 100)],
    ['one inside the other', 'none', SQUARE, box(-60, -60, -40, -40)],
  ])('%s: %s, however finely cut', async (_, contact, one, other) => {
    const placed = (points) => shape(near(place, points));
    expect(await contactOf(placed(one), placed(other))).toBe(contact);
    expect(await contactOf(placed(other), placed(cutUp(one, 0.04)))).toBe(contact);
    expect(await contactOf(placed(cutUp(one, 0.07)), placed(cutUp(other, 0.03)))).toBe(contact);
  });

  test('a hole is an outline, and may wind in tiny segments', async () => {
    const circle = (radius, count) => Array.from({ length: count }, (_, i) => polar(radius, (360 * i) / count));
    const holed = shape(near(place, box(-9, -9, 9, 9)), near(place, circle(0.5, 100)));
    expect(await contactOf(holed, shape(near(place, circle(0.47, 71))))).toBe('side');
    expect(await contactOf(holed, shape(near(place, circle(0.3, 71))))).toBe('none');
  });
});

test('zones meet across the antimeridian, and whichever way longitudes are counted', async () => {
  const west = shape(box(170, 0, 180, 10));
  expect(await contactOf(west, shape(box(-180, 2, -170, 8)))).toBe('side');
  expect(await contactOf(west, shape(box(-179.9999995, 2, -170, 8)))).toBe('side');
  expect(await contactOf(west, shape(box(-179.999998, 2, -170, 8)))).toBe('none');
  expect(await contactOf(west, shape(box(-180, 10, -170, 20)))).toBe('corner');
  expect(await contactOf(shape(box(350, 0, 360, 10)), shape(box(0, 0, 10, 10)))).toBe('side');
});

test('a short stretch on the antimeridian counts once', async () => {
  expect(await contactOf(shape(box(170, 0, 180, 10)), shape(box(-180, 10 - 3e-6, -170, 20)))).toBe('corner');
});

test('a pole is a corner, not a side', async () => {
  expect(await contactOf(shape(box(0, 80, 40, 90)), shape(box(100, 80, 140, 90)))).toBe('corner');
  expect(await contactOf(shape(box(0, -90, 40, -80)), shape(box(40, -90, 90, -80)))).toBe('side');
});

test('zones may be missing, empty or a single spot', async () => {
  expect(await neighbours([], 'queen')).toEqual([]);
  expect(await neighbours([[], shape([[1, 0.5]]), shape(box(0, 0, 1, 1))], 'queen')).toEqual([[], [2], [1]]);
});

/** In the plane. */
function gapBetween([a, b], [c, d]) {
  const turn = (p, q, r) => Math.sign((q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]));
  if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) return 0;
  const gap = ([x, y], p, q) => {
    const [dx, dy] = [q[0] - p[0], q[1] - p[1]];
    const share = Math.max(0, Math.min(1, ((x - p[0]) * dx + (y - p[1]) * dy) / (dx * dx + dy * dy)));
    return Math.hypot(p[0] + share * dx - x, p[1] + share * dy - y);
  };
  return Math.min(gap(a, c, d), gap(b, c, d), gap(c, a, b), gap(d, a, b));
}

test.each(PLACES)('scattered triangles at %d, %d agree with brute force', SLOW, async (lon, lat) => {
  const random = seededRandom(1000 + lat);
  const triangles = Array.from({ length: 500 }, () => {
    const [x, y] = [30 * random() - 15, 30 * random() - 15];
    const size = random() < 0.05 ? 40 : 2;
    return [0, 1, 2].map(() => [x + size * (random() - 0.5), y + size * (random() - 0.5)]);
  });
  const sides = triangles.map((points) => points.map((point, i) => [point, points[(i + 1) % 3]]));
  const touch = (i, j) => sides[i].some((one) => sides[j].some((other) => gapBetween(one, other) <= 0.1));
  const expected = triangles.map((_, i) => [...triangles.keys()].filter((j) => i !== j && touch(i, j)));
  const shapes = triangles.map((points, i) => shape(near([lon - 360 * (i % 2), lat], points)));
  expect(await neighbours(shapes, 'queen')).toEqual(expected);
});

test.each(PLACES)('slanted bricks with gaps at %d, %d agree with brute force', async (lon, lat) => {
  const random = seededRandom(2000 + lat);
  const whole = (below) => Math.floor(below * random());
  const bricks = Array.from({ length: 900 }, (_, i) => {
    const [west, south] = [whole(60) - 30, 2 * (i % 30)];
    return { west, south, east: west + 1 + whole(random() < 0.1 ? 40 : 3), north: south + 2 };
  });
  const overlaps = (a, b) => [
    Math.min(a.east, b.east) - Math.max(a.west, b.west),
    Math.min(a.north, b.north) - Math.max(a.south, b.south),
  ];
  const expected = (isEnough) =>
    bricks.map((a) => [...bricks.keys()].filter((j) => a !== bricks[j] && isEnough(overlaps(a, bricks[j]))));
  const shapes = bricks.map(({ west, south, east, north }) => {
    const corners = box(west + 0.04, south + 0.04, east, north);
    const slanted = corners.map(([x, y]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]);
    return shape(near([lon, lat], slanted));
  });
  expect(await neighbours(shapes, 'queen')).toEqual(expected(([x, y]) => x >= 0 && y >= 0));
  expect(await neighbours(shapes, 'rook')).toEqual(expected(([x, y]) => x >= 0 && y >= 0 && x + y > 0));
});

test('a star touches the zone at each tip, and reports its progress', SLOW, async () => {
  const count = 20_000;
  const angle = 360 / count;
  const star = Array.from({ length: 2 * count }, (_, i) => polar(i % 2 ? 1 : 10, (angle * i) / 2));
  const tips = Array.from({ length: count }, (_, i) =>
    shape([polar(10, angle * i), polar(10.01, angle * (i - 0.2)), polar(10.01, angle * (i + 0.2))]),
  );
  const shapes = [...tips, shape(star)];
  expect(await neighbours(shapes, 'queen')).toEqual([...tips.map(() => [count]), [...tips.keys()]]);
  const { result, shares } = await watched((onProgress) => contiguity(shapes, 'rook', onProgress));
  expect(result.items).toHaveLength(0);
  expect(shares.length).toBeGreaterThan(10);
  expect(risesWithinOne(shares)).toBe(true);
});

test('slices of a pie all touch, but share a side with only two', async () => {
  const slices = Array.from({ length: 360 }, (_, i) => shape(near([5, 50], wedge(i, i + 1))));
  expect((await neighbours(slices, 'queen')).map((list) => list.length)).toEqual(slices.map(() => 359));
  const beside = slices.map((_, i) => [(i + 1) % 360, (i + 359) % 360].sort((a, b) => a - b));
  expect(await neighbours(slices, 'rook')).toEqual(beside);
});

describeReal('published neighbours', async () => {
  const layer = (path) => {
    const { features } = JSON.parse(readFileSync(real(path), 'utf8'));
    const polygonsOf = ({ type, coordinates }) => (type === 'Polygon' ? [coordinates] : coordinates);
    return {
      rows: features.map(({ properties }) => properties),
      shapes: features.map(({ geometry }) => polygonsOf(geometry).map((rings) => rings.map(ring))),
    };
  };

  test.each([
    ['queen', 'queen'],
    ['rook', 'rook_bin'],
  ])("%s is ArcGIS's for the counties of California", async (rule, property) => {
    const { rows, shapes } = layer('statistics/california_neighbours.geojson');
    const found = (await neighbours(shapes, rule)).map((list) => new Set(list.map((zone) => rows[zone].MYID)));
    expect(found).toHaveLength(58);
    expect(found).toEqual(rows.map((row) => new Set(row[property].split(' ').map(Number))));
  });

  test("queen gives the Gi* of Guerry's departments", async () => {
    const { rows, shapes } = layer('statistics/guerry.geojson');
    const lines = readFileSync(real('expected/hotspot-guerry-classic.csv'), 'utf8').trim().split('\n').slice(1);
    const expected = new Map(lines.map((line) => line.split(',')).map((fields) => [fields[0], Number(fields[3])]));
    const values = rows.map((row) => row.Crm_prp);
    const count = values.length;
    const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
    const mean = sum(values) / count;
    const deviation = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / count);
    expect(expected.size).toBe(count);
    for (const [zone, list] of (await neighbours(shapes, 'queen')).entries()) {
      const size = list.length + 1;
      const excess = sum([zone, ...list].map((member) => values[member] - mean));
      const z = excess / deviation / Math.sqrt((size * (count - size)) / (count - 1));
      expect(z).toBeCloseTo(expected.get(rows[zone].Dprtmnt), 10);
    }
  });
});
