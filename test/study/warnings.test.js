// Each warning's advice is added to the line that drew it, and has to end the warning.

import { describe, expect, test } from 'vitest';
import { library, runWithFlags } from '../support/built-library.js';
import { fileWith, hotspot, records } from '../support/run.js';
import { csvOf, noise, unchangingCity } from '../support/simulations.js';

const city = (days = 20) => unchangingCity(1, { count: 20_000, side: 12, days });
const retimed = (points, dayOf) => points.map(([x, y, day, w]) => [x, y, dayOf(day), w]);
const MONTH_STARTS = Array.from({ length: 12 }, (_, month) => (Date.UTC(2024, month) - Date.UTC(2024, 0)) / 864e5);

function run(task, path, options) {
  const { status, stdout, stderr } = hotspot(['--quiet', '-', task, path, ...options]);
  expect(status, stderr).toBe(0);
  return { stdout, warnings: stderr };
}

/** The options that end a warning. */
const adviceIn = (warnings) => /(?:add|Add|write) (--[^\n]+)\n/.exec(warnings)[1].split(' ');

const CASES = {
  'a sparse cube': [
    city(),
    '--cell-size 0.0005 --time-step 6h',
    /the cube is sparse/,
    '--cell-size auto --time-step auto',
  ],
  'a sparse box': [city(), '--bounds 9,49,11,51', /the cube is sparse/],
  'a stray year': [[...city(), [5, 5, -365_000]], '', /stray dates add 365,000 steps/, '--from 2024-01-01'],
  'strays at both ends': [
    [...city(), [5, 5, -1.5], [5, 5, 20.1], [5, 5, 90]],
    '',
    /stray/,
    '--from 2024-01-01 --to 2024-01-21',
  ],
  'a stray date among weights': [[...city(), [5, 5, 25, 900]], '--weight w', /stray/, '--to 2024-01-21'],
  'absent days': [
    city().filter(([, , day]) => day < 4 || day >= 7),
    '',
    /2024-01-05 to 2024-01-07/,
    '--from 2024-01-08',
  ],
  'absent weekends': [city(84).filter(([, , day]) => day % 7 < 5), '', /no point falls in 22 steps/, '--time-step 1w'],
  'dates in steps of hours': [retimed(city(), Math.floor), '--time-step 6h', /dates alone/, '--time-step 1d'],
  'weeks in steps of days': [
    retimed(city(12), (day) => 7 * Math.floor(day) + 2),
    '',
    /one date every 1w/,
    '--time-step 1w',
  ],
  'months in steps of weeks': [
    retimed(city(12), (day) => MONTH_STARTS[Math.floor(day)]),
    '--time-step 1w',
    /every 1mo/,
    '--time-step 1mo',
  ],
  'partly covered steps': [
    retimed(city(), (day) => day + 0.5),
    '',
    /partly covered/,
    '--from 2024-01-02 --to 2024-01-21',
  ],
  'a --from long before the data': [city(), '--from 2023-12-01', /partly covered/, '--from 2024-01-01'],
  'a --to inside a step': [city(), '--to 2024-01-15T12:00', /partly covered/, '--to 2024-01-15'],
  'few places': [city(), '--cell-size 0.05', /only 9 places/, '--cell-size auto --time-step auto'],
  'places without neighbours': [
    city().map(([x, y, day]) => [3 * Math.floor(x), 3 * Math.floor(y), day]),
    '',
    /have no neighbour/,
  ],
  'a size in metres': [city(), '--cell-size 100', /means 100 degrees/, '--cell-size 100m'],
};

describe.each(['hotSpotAnalysis', 'emergingAnalysis'])('%s warns of', (task) => {
  test.each(Object.keys(CASES))('%s, and its advice helps', async (name) => {
    const [points, optionText, cause, expectedAdvice] = CASES[name];
    const path = fileWith(csvOf(points));
    const options = optionText.split(' ').filter(Boolean);
    const { warnings } = await runWithFlags(library[task], path, options);
    expect(warnings).toMatch(cause);
    const advice = adviceIn(warnings);
    if (expectedAdvice) expect(advice.join(' ')).toBe(expectedAdvice);

    const { warnings: after } = await runWithFlags(library[task], path, [...options, ...advice]);
    expect(after).not.toMatch(cause);
    // Cells of 100 m are what was meant, and are too small for this city. Weeks end with an absent weekend.
    if (!['a size in metres', 'absent weekends'].includes(name)) expect(after).toBe('');
  });
});

test('two steps that are both partly covered get shorter steps, not an empty period', () => {
  const path = fileWith(csvOf(retimed(city(), (day) => day + 21)));
  const { warnings } = run('hotspotanalysis', path, ['--time-step', '1mo']);
  expect(adviceIn(warnings)).toEqual(['--time-step', 'auto']);
  expect(run('hotspotanalysis', path, adviceIn(warnings)).warnings).toBe('');
});

test('advice after --auto keeps the step that it is about', () => {
  const path = fileWith(csvOf(retimed(city(), (day) => day + 0.5)));
  const advice = adviceIn(run('hotspotanalysis', path, ['--auto']).warnings);
  expect(advice.join(' ')).toBe('--time-step 1d --from 2024-01-02 --to 2024-01-21');
  expect(run('hotspotanalysis', path, ['--auto', ...advice]).warnings).toBe('');
});

test('leaving a late row out stops it turning the city cold', () => {
  const path = fileWith(csvOf([...noise(1, { perCell: 20, side: 8 }), [1, 1, 13.5]]));
  const coldPlaces = (options) =>
    records(run('emerginganalysis', path, options).stdout).filter(({ pattern }) => pattern.endsWith('cold')).length;
  expect(coldPlaces([])).toBe(64);
  expect(coldPlaces(adviceIn(run('emerginganalysis', path, []).warnings))).toBe(0);
});

test('nothing is said of a sound cube, nor of a gradual decline', () => {
  expect(run('hotspotanalysis', fileWith(csvOf(city())), []).warnings).toBe('');
  const dwindling = retimed(city(1), (share) => Math.floor(Math.min(19, -4 * Math.log(1 - share))));
  expect(run('hotspotanalysis', fileWith(csvOf(dwindling)), []).warnings).toBe('');
});

test('no options are advised where there are too few points for any', () => {
  expect(run('hotspotanalysis', fileWith('1,1\n1,1\n5,5\n'), ['--time-step', 'none']).warnings).not.toContain('--');
});

test('a distance that looks like metres is pointed out, unless the points are planar', () => {
  const warningsOf = (content, distance) => run('distancequery', fileWith(content), ['10,50', distance]).warnings;
  expect(warningsOf('10,50\n10.1,50\n', '500')).toContain('write 500m');
  expect(warningsOf('10,50\n10.1,50\n', '500m')).toBe('');
  expect(warningsOf('0,0\n10,50\n80,10\n', '20')).toBe('');
  expect(warningsOf('985000,210000\n985100,210000\n', '500')).toBe('');
});

test('steps that --days empties are put down to it, and --auto takes weeks where there are enough', async () => {
  const path = fileWith(csvOf(noise(1, { perCell: 1, side: 8, days: 84 })));
  const told = async (options) => {
    const messages = [];
    const tell = (message) => messages.push(message);
    await library.hotSpotAnalysis(path, { days: 'mon-fri', ...options, onWarning: tell, onNote: tell });
    return messages.join('\n');
  };
  expect(await told({})).toMatch(/with --days, 22 steps of 82 are empty.*\n.*add --time-step 1w/);
  expect(await told({ auto: true })).toMatch(/^chose --cell-size \S+ --time-step 1w/);
});
