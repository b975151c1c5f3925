import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { seededRandom } from '../../resources/synthetic.js';
import { library, runWithFlags } from '../support/built-library.js';
import { open } from '../support/read.js';
import { describeReal, fileWith, folderWith, hotspot, real, SLOW, summaryOf, text } from '../support/run.js';
import { csvOf, noise, unchangingCity } from '../support/simulations.js';

const city = (options) => unchangingCity(2, { count: 20_000, side: 12, ...options });

/** Also checks that the printed options give the same rows. */
function chosenFor(path, { task = 'hotspotanalysis', auto = ['--auto'] } = {}) {
  const output = folderWith();
  const { status, stderr } = hotspot([output, task, path, ...auto]);
  expect(status, stderr).toBe(0);
  const flags = /chose (.*)/.exec(stderr)[1];
  expect(summaryOf(output).statistics.chosen).toBe(flags);
  expect(hotspot(['-', task, path, ...flags.split(' ')]).stdout).toBe(text(output, 'part-00000.csv'));
  return { flags, stderr, statistics: summaryOf(output).statistics };
}

const runAuto = (path, others = []) => runWithFlags(library.hotSpotAnalysis, path, ['--auto', ...others]);

/** The options that a run of the library chose, which have to give the same rows. */
async function replayedFlags({ rows, notes }, path, others = []) {
  const flags = /chose (.*)/.exec(notes)[1];
  const again = await runWithFlags(library.hotSpotAnalysis, path, [...flags.split(' '), ...others]);
  expect(again.rows, path).toEqual(rows);
  return flags;
}

const flagsOfFile = async (path, others) => replayedFlags(await runAuto(path, others), path, others);
const flagsFor = (points, others) => flagsOfFile(fileWith(csvOf(points)), others);

test.each([
  [1, '1h'],
  [30, '1d'],
  [26 * 7, '1w'],
  [731, '1mo'],
  [7305, '12mo'],
])('%i days get steps of %s', async (days, step) => {
  const points = city({ days }).map(([x, y, day]) => [x, y, days > 365 ? day - days : day]);
  expect(await flagsFor(points.map(([x, y, day]) => [x, y, days === 731 ? day + days : day]))).toMatch(
    new RegExp(`--time-step ${step}$`),
  );
});

test('neither far-off points nor the order of the rows move the choice', SLOW, async () => {
  const random = seededRandom(3);
  const farOff = Array.from({ length: 150 }, () => [(random() - 0.5) * 9000, (random() - 0.8) * 9000, 3]);
  const flags = await flagsFor(city());
  expect(flags).toBe('--cell-size 200m --time-step 1d');
  expect(await flagsFor([...city(), ...farOff])).toBe(flags);
  expect(await flagsFor(city().sort((a, b) => a[2] - b[2]))).toBe(flags);
});

test('a survey is the same on any number of threads, also once its bins have been widened', SLOW, async () => {
  const path = fileWith(csvOf(city({ count: 150_000 })));
  const surveys = [];
  for (const threads of [1, 2, 5]) {
    const points = await open(path, { threads, partBytes: 20_000 });
    const { shift, bins, hours } = await points.survey({ period: { from: -Infinity, to: Infinity } })();
    const sorted = ({ x, y, counts }) => [...counts].map((count, i) => `${x[i]},${y[i]},${count}`).sort();
    surveys.push({ shift, bins: sorted(bins).join(' '), hours: sorted(hours).join(' ') });
  }
  expect(surveys[0].shift).toBeGreaterThan(0);
  expect(surveys.slice(1)).toEqual([surveys[0], surveys[0]]);
});

test('cells are whole multiples of rounded coordinates, so that rounding makes no stripes', () => {
  const rounded = noise(4, { perCell: 2, side: 30 }).map(([x, y, day]) => [
    10 * Math.floor(x),
    10 * Math.floor(y),
    day,
  ]);
  const { flags, statistics } = chosenFor(fileWith(csvOf(rounded)));
  expect(flags).toBe('--cell-size 0.1 --time-step 1d');
  expect(statistics.thresholds[1].cells).toBe(0);
});

test('steps are no shorter than the dates are exact', async () => {
  const byDay = city({ days: 5 }).map(([x, y, day]) => [x, y, Math.floor(day)]);
  expect(await flagsFor(byDay)).toMatch(/--time-step 1d$/);
});

test('thin data loses its time, and then keeps the rows that have none', () => {
  const path = fileWith(`${csvOf(city({ count: 600, days: 400 }))}10.05,50.05,,1\n`);
  const { flags, stderr, statistics } = chosenFor(path);
  expect(flags).toMatch(/--time-step none$/);
  expect(stderr).toContain('too few to divide by both place and time');
  expect(statistics.points).toBe(601);
  expect(chosenFor(path, { task: 'emerginganalysis' }).statistics.steps).toBeGreaterThanOrEqual(12);
});

test('stray dates are left out and reported, but only by --auto and only up to 1% of the rows', () => {
  const strays = (count) => Array.from({ length: count }, (_, i) => [5, 5, i % 2 ? -9000 : 45 + i]);
  const path = fileWith(csvOf([...city(), ...strays(20)]));
  const { flags, stderr } = chosenFor(path);
  expect(flags).toMatch(/1d --from 2024-01-01 --to 2024-01-31$/);
  expect(stderr).toContain('left out 20 points with stray dates');
  expect(chosenFor(path, { auto: ['--time-step', 'auto'] }).flags).toBe('--time-step 1d');

  const { statistics } = chosenFor(fileWith(csvOf([...city(), ...strays(600)])));
  expect(statistics.outsidePeriod).toBeLessThanOrEqual(206);
});

test('a real decline is kept', async () => {
  const dwindling = city({ days: 1 }).map(([x, y, share]) => [x, y, Math.min(24.5, -4 * Math.log(1 - share))]);
  expect(await flagsFor(dwindling)).not.toContain('--to');
});

test('what is given is kept', async () => {
  const points = [...city(), [5, 5, 99]];
  expect(await flagsFor(points, ['--cell-size', '1km'])).toBe('--time-step 1d --to 2024-01-31');
  expect(await flagsFor(points, ['--time-step', '3h', '--to', '2024-01-21'])).toBe('--cell-size 500m');
});

test('standard input can be surveyed and then counted', () => {
  const input = csvOf(city());
  const piped = hotspot(['-', 'hotspotanalysis', '-', '--auto'], { input });
  expect(piped.stdout).toBe(hotspot(['-', 'hotspotanalysis', fileWith(input), '--auto']).stdout);
  expect(piped.stdout.split('\n').length).toBe(52);
});

describeReal('--auto on real files', () => {
  const OPTIONS = {
    'uber_2014-09.csv': ['--time-format', 'M/d/yyyy H:mm:ss'],
    'nyc_squirrels_wkt.csv': ['--time-format', 'MMddyyyy'],
    'berlin_accidents_2019_semicolon.csv': ['--lon', 'XGCSWGS84', '--lat', 'YGCSWGS84'],
  };

  test.each(['wild', 'portals', 'course', 'cases', 'statistics'])('none in %s gets a sparse cube', async (folder) => {
    let scored = 0;
    for (const name of readdirSync(real(folder))) {
      const path = real(`${folder}/${name}`);
      const others = OPTIONS[name] ?? [];
      const run = await runAuto(path, others).catch((error) => {
        expect(error, name).toBeInstanceOf(library.HotspotError);
      });
      if (!run) continue;
      await replayedFlags(run, path, others);
      scored++;
      // A handful of points are sparse at any scale.
      if (!run.warnings.includes('sparse')) continue;
      expect(hotspot(['-', 'hotspotanalysis', path, '--auto', ...others]).stderr, name).toMatch(/read \d rows/);
    }
    expect(scored).toBeGreaterThan(0);
  });

  test.each([
    ['portals/dc_crime_2025_hub_stateplane.csv', /--from 2025-02-\d\d$/],
    ['portals/uk_police_street_2020_months.csv', /--time-step 1mo$/],
    ['wild/usgs_quakes_month.csv', /--cell-size 200km --time-step 1d$/],
    ['cases/latedate.csv', /--to 2024-01-13$/],
  ])('%s', async (name, flags) => expect(await flagsOfFile(real(name))).toMatch(flags));
});
