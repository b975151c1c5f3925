import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { library } from '../support/built-library.js';
import { haversineKm } from '../support/reference.js';
import { describeReal, fileWith, hotspot, printed, real, TRIPS } from '../support/run.js';
import { csvOf, noise } from '../support/simulations.js';

const { hotAreaAnalysis, hotSpotAnalysis } = library;

const DAYS = 20;
const background = noise(1, { perCell: 0.5, side: 40, days: DAYS });

/** A square of extra points, with `dayOf` a function from an even share to a day. */
function cluster(seed, [column, row], side, perCell, dayOf = (share) => share * DAYS) {
  return noise(seed, { perCell, side, days: 1 }).map(([x, y, share]) => [column + x, row + y, dayOf(share)]);
}

const POINTS = [
  ...background,
  ...cluster(2, [5, 5], 4, 60, (share) => DAYS * Math.sqrt(share)),
  ...cluster(3, [25, 30], 3, 70, (share) => DAYS * (1 - Math.sqrt(share))),
];
const PATH = fileWith(csvOf(POINTS));

test('areas are the hot cells of the whole period, joined', async () => {
  const cells = await hotSpotAnalysis(PATH, { timeStep: 'none', top: 'all' });
  const hot = cells.filter(({ confidence }) => confidence >= 95);
  const km2Of = ({ lon, lat }) =>
    haversineKm([lon - 0.005, lat], [lon + 0.005, lat]) * haversineKm([lon, lat - 0.005], [lon, lat + 0.005]);
  const sum = (some, figureOf) => some.reduce((total, cell) => total + figureOf(cell), 0);

  const areas = await hotAreaAnalysis(PATH, { cellSize: 0.01 });
  const groups = [hot.filter(({ x }) => x < 1020), hot.filter(({ x }) => x >= 1020)];
  expect(areas).toEqual(
    groups.map((group, index) => {
      const [busiest] = group.toSorted((a, b) => b.value - a.value);
      const value = sum(group, (cell) => cell.value);
      return {
        area: index + 1,
        near: expect.stringMatching(/^\p{Lu}/u),
        lon: busiest.lon,
        lat: busiest.lat,
        places: group.length,
        km2: expect.closeTo(sum(group, km2Of), 4),
        value,
        share: expect.closeTo(value / POINTS.length, 12),
        ratio: expect.closeTo(value / sum(group, km2Of) / (POINTS.length / sum(cells, km2Of)), 4),
        z: group[0].z,
        trend: ['rising', 'falling'][index],
      };
    }),
  );
});

test('it needs no option, and closes with the areas in words', () => {
  const { stdout, stderr } = hotspot(['-', 'hotareaanalysis', PATH]);
  expect(stdout.split('\n')[0]).toBe('area,near,lon,lat,places,km2,value,share,ratio,z,trend');
  expect(stderr).toMatch(/2 hot areas, with \d+% of the points:\n {2}1\. near \S+.*rising\n {2}2\. near .*falling\n/);
  expect(stderr).toContain('the average is that of the cells that hold a point');
});

test('with no area, or one that holds much of the data, it names the sites and --bounds', () => {
  const none = hotspot(['-', 'hotareaanalysis', fileWith(csvOf(background))]).stderr;
  expect(none).toMatch(/no area stands out.*hotsiteanalysis.*--bounds/s);
  expect(none).not.toContain('chance');
  expect(hotspot(['-', 'hotareaanalysis', TRIPS]).stderr).toMatch(/66% on.*hotsiteanalysis.*--bounds/s);
  expect(hotspot(['-', 'hotareaanalysis', PATH]).stderr).not.toContain('hotsiteanalysis');
});

test('a quiet cell that is hot for lying between busy ones takes them in', async () => {
  const counts = { '9,10': 18, '10,10': 1, '11,10': 18 };
  const cells = Array.from({ length: 100 }, (_, cell) => [5 + (cell % 10), 5 + Math.floor(cell / 10)]);
  const points = cells.flatMap(([x, y]) => Array(counts[[x, y]] ?? 4).fill([x + 0.5, y + 0.5, 0]));
  const path = fileWith(csvOf(points));
  const options = { cellSize: 0.01, block: 'rook' };
  const scored = await hotSpotAnalysis(path, { ...options, timeStep: 'none', top: 'all' });
  expect(scored.filter(({ confidence }) => confidence >= 95).map(({ value }) => value)).toEqual([1]);
  expect(await hotAreaAnalysis(path, options)).toMatchObject([{ places: 3, value: 37 }]);
});

test('a period that is wider than the data keeps the trends', async () => {
  const areas = await hotAreaAnalysis(PATH, { from: '2023-01-01', to: '2025-01-01' });
  expect(areas.map(({ trend }) => trend)).toEqual(['rising', 'falling']);
});

test('a share that stays is steady, although the whole city grows', async () => {
  const growing = [...background, ...cluster(2, [5, 5], 4, 60)].map(([x, y, day]) => [x, y, Math.sqrt(day * DAYS)]);
  expect(await hotAreaAnalysis(fileWith(csvOf(growing)))).toMatchObject([{ trend: 'steady' }]);
});

test('no row and no file is lost over its time', async () => {
  const [{ value }] = await hotAreaAnalysis(PATH, { cellSize: 0.01 });
  const withOddTimes = fileWith(`${csvOf(POINTS)}10.07,50.07,,1\n10.07,50.07,soon,1\n10.07,50.07,-20000000000,1\n`);
  const [area] = await hotAreaAnalysis(withOddTimes, { cellSize: 0.01, strict: true });
  expect(area).toMatchObject({ value: value + 3, trend: 'rising' });

  const warnings = [];
  const ambiguous = fileWith(csvOf(POINTS).replace(/,\d{10},/g, ',3/4/2015,'));
  const [timeless] = await hotAreaAnalysis(ambiguous, { cellSize: 0.01, onWarning: (text) => warnings.push(text) });
  expect(timeless).toMatchObject({ value, trend: '' });
  expect(warnings).toEqual([expect.stringMatching(/times are not used.*day and month are ambiguous/)]);
});

test('at sea an area has no name, and under ten steps no trend', async () => {
  const atSea = POINTS.map(([x, y, day]) => [x - 5000, y - 2000, Math.floor(day / 4)]);
  const notes = [];
  const [area] = await hotAreaAnalysis(fileWith(csvOf(atSea)), { onNote: (text) => notes.push(text) });
  expect(area).toMatchObject({ near: '', trend: '' });
  expect(notes).toContain('no trends: the points fill 5 steps, and a trend takes 10');
  expect(notes.join('\n')).toMatch(/1\. at 30\.\d+°N 39\.\d+°W/);
});

test('in GeoJSON an area is one outline, with a hole where it is a ring', () => {
  const isInRing = ([x, y]) => Math.max(Math.abs(x - 16), Math.abs(y - 16)) > 4;
  const ring = cluster(4, [10, 10], 12, 40).filter(isInRing);
  const geoJson = printed([
    '-',
    'hotareaanalysis',
    fileWith(csvOf([...background, ...ring])),
    '--cell-size',
    '0.01',
    '--format',
    'geojson',
  ]);
  const [{ geometry, properties }, ...others] = JSON.parse(geoJson).features;
  const area = (positions) =>
    positions.slice(1).reduce((sum, [x, y], i) => sum + ((positions[i][0] - x) * (positions[i][1] + y)) / 2, 0);
  expect([geometry.type, geometry.coordinates.map((each) => Math.sign(area(each))), others]).toEqual([
    'Polygon',
    [1, -1],
    [],
  ]);
  expect(area(geometry.coordinates[0]) + area(geometry.coordinates[1])).toBeCloseTo(properties.places * 1e-4, 9);

  const validity = ['-q', '-dialect', 'sqlite', '-sql', 'SELECT ST_IsValid(geometry) AS valid FROM areas'];
  const gdal = spawnSync('ogrinfo', [...validity, fileWith(geoJson, 'areas.geojson')], { encoding: 'utf8' });
  if (!gdal.error) expect(gdal.stdout).toContain('valid (Integer) = 1');
});

describeReal('hot areas in real files are where they are known to be', () => {
  test.each([
    ['wild/chicago_crimes_2015.csv', ['West Garfield Park', 'Chicago Loop', 'Auburn Gresham', 'South Shore']],
    ['portals/toronto_homicide_hub.csv', ['North St.James Town', 'Thorncliffe Park']],
    ['course/trips', ['Times Square', 'East Elmhurst']],
    ['wild/usgs_quakes_month.csv', ['Ridgecrest', 'Ponce', 'Santa Rosa', 'Hawaiian Ocean View', 'Riverside']],
  ])('%s', async (name, firstNames) => {
    const areas = await hotAreaAnalysis(real(name));
    expect(areas.length).toBeLessThan(10);
    expect(areas.slice(0, firstNames.length).map(({ near }) => near)).toEqual(firstNames);
  });
});
