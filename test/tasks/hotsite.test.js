import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../resources/synthetic.js';
import { library } from '../support/built-library.js';
import { fullestCircles, haversineKm } from '../support/reference.js';
import { describeReal, fileWith, folderWith, hotspot, real, SLOW, summaryOf } from '../support/run.js';
import { csvOf, noise, normal } from '../support/simulations.js';

const { distanceQuery, hotSiteAnalysis } = library;

const sum = (items, figureOf) => items.reduce((total, item) => total + figureOf(item), 0);
const wrapped = (lon) => (lon > 180 ? lon - 360 : lon);

/** Knots of points, some on one address, around a centre. */
function town(seed, [lon, lat], count) {
  const random = seededRandom(seed);
  const knots = Array.from({ length: 12 }, () => [0.02 * (random() - 0.5), 0.02 * (random() - 0.5), 0.002 * random()]);
  return Array.from({ length: count }, () => {
    const [x, y, spread] = knots[Math.floor(random() ** 2 * knots.length)];
    const offset = () => (spread < 0.0004 ? 0 : spread * normal(random));
    const position = [wrapped(lon + x + offset()), lat + y + offset()].map((degrees) => Number(degrees.toFixed(6)));
    return { lon: position[0], lat: position[1], w: Math.floor(4 * random()) };
  });
}

async function withMessages(points, options) {
  const messages = { warnings: [], notes: [] };
  const listeners = { onWarning: (text) => messages.warnings.push(text), onNote: (text) => messages.notes.push(text) };
  return { sites: await hotSiteAnalysis(points, { ...options, ...listeners }), ...messages };
}

describe.each([
  ['in a city', [10, 50]],
  ['across 180°', [180, -17]],
  ['in the far north', [20, 88]],
])('%s', (_, centre) => {
  test.each([1, 2, 3, 4, 5, 6])('sites hold to brute force, with seed %i', async (seed) => {
    const points = town(seed, centre, 400);
    const km = [0.05, 0.1, 0.3][seed % 3];
    const weight = seed % 2 === 0 ? 'w' : undefined;
    const weighted = points.map(({ lon, lat, w }) => [lon, lat, weight ? w : 1]);
    const options = { radius: `${km}km`, top: 8, weight };
    const sites = await hotSiteAnalysis(points, options);

    const holds = ({ lon, lat }) => sum(weighted, (point) => (haversineKm(point, [lon, lat]) <= km ? point[2] : 0));
    const values = sites.map(({ value }) => value);
    expect(values).toEqual(sites.map(holds));
    expect(values).toEqual(values.toSorted((a, b) => b - a));
    for (const [index, { lon, lat }] of sites.entries()) {
      for (const other of sites.slice(0, index))
        expect(haversineKm([lon, lat], [other.lon, other.lat])).toBeGreaterThan(2 * km);
    }
    const best = fullestCircles(weighted, km, 8);
    expect(values[0]).toBe(best[0]);
    expect(sum(values, Number)).toBeGreaterThanOrEqual(0.95 * sum(best, Number));

    const random = seededRandom(seed);
    const shuffled = points.map((point) => [random(), point]).sort(([a], [b]) => a - b);
    expect(
      await hotSiteAnalysis(
        shuffled.map(([, point]) => point),
        options,
      ),
    ).toEqual(sites);
  });
});

test('where too many positions are within reach, centres are sought on a grid, and the counts are still exact', async () => {
  const random = seededRandom(1);
  const points = Array.from({ length: 40_000 }, () => [10 + 0.01 * normal(random), 50 + 0.01 * normal(random)]);
  const path = fileWith(`lon,lat\n${points.join('\n')}\n`);
  const sites = await hotSiteAnalysis(path, { radius: '1500m', top: 3 });
  for (const { lon, lat, value } of sites)
    expect(await distanceQuery(path, [lon, lat], '1500m', { count: true })).toBe(value);
  const central = points.filter((point) => haversineKm(point, [10, 50]) <= 1.5).length;
  expect(sites[0].value).toBeGreaterThan(0.99 * central);
  expect(Math.min(...points.map((point) => haversineKm(point, [sites[0].lon, sites[0].lat])))).toBeGreaterThan(0.0002);
});

test('a radius of 0 ranks single positions', async () => {
  const rows = [...Array(5).fill('10.0000011,50'), ...Array(7).fill('10.00001,50'), '10.00002,50'];
  const sites = await hotSiteAnalysis(fileWith(`lon,lat\n${rows.join('\n')}\n`), { radius: 0 });
  expect(sites.map(({ lon, value, radius_km }) => [lon, value, radius_km])).toEqual([
    [10.00001, 7, 0],
    [10.000001, 5, 0],
    [10.00002, 1, 0],
  ]);
});

test('--bounds and the period leave points out of the counts and of the whole', async () => {
  const points = noise(1, { perCell: 200, side: 2, days: 10 });
  const options = {
    bounds: [10.0031, 50.0031, 10.0133, 50.0133],
    from: '2024-01-03',
    to: '2024-01-08',
    radius: '300m',
  };
  const isKept = ([x, y, day]) => [x, y].every((at) => at >= 0.31 && at < 1.3301) && day >= 2 && day < 7;
  const alone = await hotSiteAnalysis(fileWith(csvOf(points.filter(isKept))), { radius: '300m' });
  expect(await hotSiteAnalysis(fileWith(csvOf(points)), options)).toEqual(alone);
});

describe('the automatic radius', () => {
  const radiusOf = async (count, degrees, round = (value) => value) => {
    const random = seededRandom(1);
    const along = (middle) => round(middle + (degrees * normal(random)) / 3.3);
    const [site] = await hotSiteAnalysis(Array.from({ length: count }, () => ({ lon: along(10), lat: along(20) })));
    return site.radius_km;
  };
  test('suits a few streets, a city and a continent', async () => {
    expect([await radiusOf(400, 0.004), await radiusOf(8000, 0.15), await radiusOf(8000, 30)]).toEqual([
      0.025, 0.1, 25,
    ]);
  });
  test('is wider for very few points', async () => {
    expect(await radiusOf(100, 0.15)).toBeGreaterThanOrEqual(0.5);
  });
  test('is no finer than the coordinates', async () => {
    expect(await radiusOf(8000, 0.15, (value) => Number(value.toFixed(2)))).toBe(2);
  });
});

describe('the list checks itself', () => {
  test.each([0.5, 2, 8, 30])('uniform noise of %f points per cell and day is luck', SLOW, async (perCell) => {
    for (const seed of [1, 2, 3]) {
      const { warnings } = await withMessages(fileWith(csvOf(noise(seed, { perCell, side: 12 }))));
      expect(warnings).toEqual([expect.stringMatching(/much of this list is luck.*\n.*--radius/)]);
    }
  });

  test('lasting sites are not, and the share is that of the last third', () => {
    const background = noise(1, { perCell: 1, side: 12, days: 15 });
    const knots = noise(2, { perCell: 40, side: 1, days: 15 }).map(([x, , day], index) => [
      2 * (index % 5) + x / 100,
      5,
      day,
    ]);
    const out = folderWith();
    const { stderr } = hotspot([out, 'hotsiteanalysis', fileWith(csvOf([...background, ...knots])), '--top', '5']);
    expect(stderr).toMatch(
      /5 sites hold 22% of the points on 0.16 km²; picked from the first 10 days, they held 2\d% of the last 5\n/,
    );
    expect(stderr).not.toContain('luck');

    const late = [...background, ...knots].filter(([, , day]) => day >= 10);
    const inKnots = knots.filter(([, , day]) => day >= 10).length / late.length;
    expect(summaryOf(out).statistics.heldOutShare).toBeCloseTo(inKnots, 2);
  });

  test('without times it says that it cannot', async () => {
    const { notes } = await withMessages(town(1, [10, 50], 100));
    expect(notes.at(-1)).toContain('no telling how much of that is luck');
  });
});

test('polygons, and a radius without a unit, are refused with a way out', async () => {
  await expect(hotSiteAnalysis('resources/districts.geojson')).rejects.toThrow(/holds polygons.*\n.*hotspotanalysis/);
  await expect(hotSiteAnalysis('resources/trips.csv', { radius: '100' })).rejects.toThrow(/with its unit/);
});

describeReal('real files', () => {
  test.each([
    ['wild/chicago_crimes_2015.csv', { value: 29, address: '001XX N STATE ST', kind: 'THEFT', peak: '13-17' }, 279],
    ['portals/ca_switrs_chula_vista.csv', { value: 24, address: 'H ST & OAKLAWN AV', kind: '' }, 299],
    ['comparisons/chicago_aggravated_assaults.csv.gz', { value: 299, address: '', kind: '' }, 2921],
  ])('%s has the sites of every point tried', async (path, first, held) => {
    const { sites, warnings } = await withMessages(real(path));
    expect(sites[0]).toMatchObject({ ...first, radius_km: 0.1 });
    expect(sum(sites, ({ value }) => value)).toBeGreaterThanOrEqual(0.95 * held);
    expect(warnings.filter((warning) => !warning.includes('left out'))).toEqual([]);
  });

  test.each([{}, { weight: 'deaths' }, { weight: 'deaths', radius: '100m' }])(
    "Snow's deaths lead to the pump, with %o",
    async (options) => {
      const [{ lon, lat }] = await hotSiteAnalysis(real('comparisons/soho_cholera.csv'), options);
      expect(haversineKm([lon, lat], [-0.136749, 51.513338])).toBeLessThan(0.05);
    },
  );
});
