import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../resources/synthetic.js';
import { library } from '../support/built-library.js';
import { haversineKm, inPolygon } from '../support/reference.js';
import { bestCylinders, withoutOverlaps } from '../support/reference-scan.js';
import { describeReal, fileWith, hotspot, printed, real, records, SLOW, start, text, until } from '../support/run.js';
import { csvOf, latticeZones, noise, risingCity } from '../support/simulations.js';

const { outbreakAnalysis } = library;

const dayOf = (step) => new Date(Date.UTC(2024, 0, 1 + step)).toISOString().slice(0, 10);

/** Thirty more cases in the quiet cells 2 and 3 of rows 2 and 3, on the days 15 to 17. */
const PLANTED = noise(7, { perCell: 2.5, side: 2, days: 3 }).map(([x, y, day]) => [x + 2, y + 2, day + 15]);
const CITY = fileWith(csvOf([...risingCity(1), ...PLANTED]));

describe('agrees with a scan by brute force', () => {
  test.each(Array.from({ length: 40 }, (_, seed) => seed + 1))('seed %i', async (seed) => {
    const random = seededRandom(seed);
    const upTo = (most) => 1 + Math.floor(random() * most);
    const stepCount = 8 + upTo(14);
    const scale = [1.5, 4, 300][seed % 3];
    const centres = Array.from({ length: 3 + upTo(12) }, () => [10, 50].map((start) => start + upTo(1e5) / 1e6));
    const cases = centres.map(() => Array.from({ length: stepCount }, () => Math.floor(random() ** 2 * scale)));
    const rows = cases.flatMap((series, place) => series.map((n, step) => `${centres[place]},${dayOf(step)},${n}\n`));
    const [recent, byWeekday, isNarrow] = [random() < 0.3, random() < 0.4, random() < 0.5];
    const maxSteps = upTo(4);

    const found = await outbreakAnalysis(fileWith(`lon,lat,date,n\n${rows.join('')}`), {
      weight: 'n',
      timeStep: '1d',
      maxRadius: isNarrow ? '4km' : 'none',
      maxSteps,
      recent,
      byWeekday,
      shuffles: 1,
      top: 'all',
    });

    const strata = byWeekday ? cases[0].map((_, step) => step % 7) : undefined;
    const maxKm = isNarrow ? 4 : Infinity;
    const expected = withoutOverlaps(bestCylinders(cases, centres, { maxKm, maxSteps, recent, strata }));
    expect(found).toMatchObject(
      expected.map((cylinder) => ({
        places: cylinder.places.length,
        radius_km: expect.closeTo(cylinder.radius, 5),
        first: `${dayOf(cylinder.window[0])}T00:00`,
        last: `${dayOf(cylinder.window.at(-1))}T00:00`,
        cases: cylinder.cases,
        expected: expect.closeTo(cylinder.expected, 8),
        ratio: expect.closeTo(cylinder.cases / cylinder.expected, 8),
        score: expect.closeTo(cylinder.score, 8),
      })),
    );
  });
});

test('it needs no option, and says in words what it found', () => {
  const { stdout, stderr } = hotspot(['-', 'outbreakanalysis', CITY]);
  expect(stdout.split('\n')[0]).toBe('outbreak,near,lon,lat,radius_km,places,first,last,cases,expected,ratio,score,p');
  expect(stderr).not.toContain('warning');
  expect(stderr).toMatch(/chose --cell-size \S+ --time-step 1d/);
  expect(stderr).toMatch(
    /1 outbreak beyond chance:\n {2}1\. near \S.*, 2024-01-16 to 2024-01-18: \d+ cases where [\d.]+ were expected, [\d.]+ times as many \(p = 0\.001\)\n$/,
  );
  expect(hotspot(['-', 'outbreakanalysis', fileWith(csvOf(risingCity(1)))]).stderr).toMatch(
    /nothing was beyond chance: the highest score has p = 0\.\d+\n$/,
  );
});

test('--recent sounds the alarm only while an outbreak lasts', async () => {
  const alarmsUpTo = async (to) =>
    (await outbreakAnalysis(CITY, { recent: true, to, shuffles: 99 }))
      .filter(({ p }) => p <= 0.01)
      .map(({ last }) => last);
  expect(await alarmsUpTo('2024-01-19')).toEqual(['2024-01-18T00:00']);
  expect(await alarmsUpTo('2024-01-29')).toEqual([]);
});

test("--recent keeps today's first cases, which would otherwise pass for stray dates", async () => {
  const thisMorning = [0.01, 0.02, 0.03, 0.04].map((day) => [0.5, 0.5, 28 + day]);
  const farOff = [6, 6, 900];
  const path = fileWith(csvOf([...risingCity(1), ...thisMorning, farOff]));
  const [first] = await outbreakAnalysis(path, { recent: true, shuffles: 99 });
  expect(first).toMatchObject({ last: '2024-01-29T00:00', cases: 4, p: 0.01 });
});

test.each([
  [{ recent: true, to: '2024-02-03' }, (point) => point, /the data ends at 2024-01-28T.*, 5 steps before the last/],
  [{ timeStep: '1d' }, ([x, y, day]) => [x, y, 7 * Math.floor(day / 7)], /one date every 1w/],
])('with %j, it warns of steps that the data cannot speak for', async (options, change, warning) => {
  const warnings = [];
  const path = fileWith(csvOf(risingCity(1).map(change)));
  await outbreakAnalysis(path, { ...options, shuffles: 1, onWarning: (each) => warnings.push(each) });
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});

test("--by-weekday takes a district's usual Saturday for what it is", SLOW, async () => {
  const saturdays = [5, 12, 19, 26].flatMap((saturday) =>
    noise(saturday, { perCell: 12, side: 2, days: 1 }).map(([x, y, day]) => [x + 2, y + 2, day + saturday]),
  );
  const path = fileWith(csvOf([...risingCity(1), ...saturdays]));
  const warnings = [];
  expect((await outbreakAnalysis(path, { onWarning: (each) => warnings.push(each) }))[0].p).toBe(0.001);
  expect(warnings).toEqual([expect.stringMatching(/same days of every week.*outbreak 1\n.*add --by-weekday$/)]);
  expect((await outbreakAnalysis(path, { byWeekday: true }))[0].p).toBeGreaterThan(0.05);
});

test('the result is the same on any number of threads', SLOW, () => {
  const on = (threads) =>
    printed(['--master', `local[${threads}]`, '-', 'outbreakanalysis', CITY, '--max-radius', 'none']);
  expect(on(3)).toBe(on(1));
});

test('zones are places, and GeoJSON has the outline of those in an outbreak', () => {
  const zones = fileWith(JSON.stringify(latticeZones(6, 2)), 'zones.geojson');
  const [{ properties, geometry }] = JSON.parse(
    printed(['-', 'outbreakanalysis', CITY, '--zones', zones, '--max-radius', '1km', '--format', 'geojson']),
  ).features;
  expect(properties).toMatchObject({ lon: 10.03, lat: 50.03, places: 1, first: '2024-01-16T00:00', p: 0.001 });
  expect(geometry.coordinates[0].slice(1).sort()).toEqual([
    [10.02, 50.02],
    [10.02, 50.04],
    [10.04, 50.02],
    [10.04, 50.04],
  ]);
});

test('where the places are positions, the outline is a circle that holds them', () => {
  const points = [...risingCity(1, { count: 1500 }), ...PLANTED];
  const [{ properties, geometry }] = JSON.parse(
    printed(['-', 'outbreakanalysis', fileWith(csvOf(points)), '--format', 'geojson', '--shuffles', '19']),
  ).features;
  const centre = [properties.lon, properties.lat];
  expect(inPolygon(geometry.coordinates, centre)).toBe(true);
  for (const vertex of geometry.coordinates[0])
    expect(haversineKm(centre, vertex)).toBeCloseTo(properties.radius_km, 1);
});

test.each([
  ['1.5', 'points.csv:3: the --weight is 1.5'],
  ['-1', 'points.csv:3: the --weight is -1'],
])('a weight of %s is refused by name, although the sum of its cell is whole', (weight, message) => {
  const rest = 3 - Number(weight);
  const rows = `lon,lat,date,n\n1,1,2024-01-01,4\n2,2,2024-01-02,${weight}\n2,2,2024-01-02,${rest}\n1,1,2024-01-03,4\n`;
  const { status, stderr } = hotspot(['-', 'outbreakanalysis', fileWith(rows), '--weight', 'n', '--time-step', '1d']);
  expect(status).toBe(1);
  expect(stderr).toContain(message);
  expect(stderr).toContain('whole');
});

test('a scan that would take hours is refused, with the options that narrow it', () => {
  const path = fileWith(csvOf(noise(1, { perCell: 1, side: 10, days: 300 })));
  const wide = ['--cell-size', 'none', '--time-step', '1d', '--max-radius', 'none'];
  const { status, stderr } = hotspot(['-', 'outbreakanalysis', path, ...wide]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/would take about [\d,.]+ hours/);
  expect(stderr).toMatch(/--max-radius.*--cell-size.*--recent/);
});

test('Ctrl-C ends the shuffles', async () => {
  const run = start(['--verbose', '-', 'outbreakanalysis', CITY, '--shuffles', '900000']);
  await until(() => run.stderr.includes('lon'), 'the input is open');
  await new Promise((done) => setTimeout(done, 1000));
  run.child.kill('SIGINT');
  expect((await run.ended).status).toBe(130);
});

test.each([
  [['--time-step', 'none'], 'Give a --time-step such as 1d'],
  [['--time-step', '1w', '--by-weekday'], '--by-weekday needs steps that lie within one day'],
  [['--max-radius', '2'], 'a length with its unit'],
  [['--zones', 'zones.geojson', '--cell-size', '1km'], '--zones and --cell-size exclude each other'],
])('%s is a usage error', (options, message) => {
  const { status, stderr } = hotspot(['-', 'outbreakanalysis', CITY, ...options]);
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});

describeReal("SaTScan's own results", () => {
  const FEVER = { weight: 'cases', cellSize: 'none', timeStep: '1d', maxRadius: 'none', maxSteps: 12 };

  test.each([
    ['nyc_fever_satscan.csv', false],
    ['nyc_fever_satscan_recent.csv', true],
  ])('%s', async (name, recent) => {
    const expected = records(text(real(`statistics/${name}`)));
    const period = { from: '2001-11-01', to: '2001-11-25' };
    const found = await outbreakAnalysis(real('statistics/nyc_fever.csv'), { ...FEVER, ...period, recent });
    for (const [rank, { places, first, last, cases, score, p }] of expected.entries()) {
      expect(found[rank]).toMatchObject({ places, first: `${first}T00:00`, last: `${last}T00:00`, cases });
      expect(Math.abs(found[rank].score - score)).toBeLessThan(1e-6);
      const errorOfDifference = Math.sqrt((2 * p * (1 - p)) / 999);
      expect(Math.abs(found[rank].p - p)).toBeLessThanOrEqual(3 * errorOfDifference);
    }
  });

  test.each([
    [false, { places: 7, first: '2022-03-19T00:00', last: '2022-03-20T00:00', cases: 201 }, 68.59, 83.813024],
    [true, { places: 53, first: '2022-03-14T00:00', last: '2022-03-20T00:00', cases: 3495 }, 3154.7, 18.500379],
  ])('the green taxis of March 2022, by weekday: %s', async (byWeekday, cylinder, expected, score) => {
    const [first] = await outbreakAnalysis(real('portals/tlc_green_2022-03.parquet'), {
      zones: real('portals/taxi_zones.zip'),
      timeStep: '1d',
      from: '2022-03-01',
      to: '2022-04-01',
      maxRadius: 'none',
      byWeekday,
      top: 1,
    });
    expect(first).toMatchObject({ ...cylinder, expected: expect.closeTo(expected, 2), p: 0.001 });
    expect(Math.abs(first.score - score)).toBeLessThan(1e-6);
  });
});
