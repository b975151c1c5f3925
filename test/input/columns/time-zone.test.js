import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { library, runWithFlags } from '../../support/built-library.js';
import { countAll } from '../../support/gis.js';
import { read, seconds } from '../../support/read.js';
import { describeReal, fileWith, hotspot, printed, real, SLOW } from '../../support/run.js';

const ZONES = [
  'America/New_York',
  'Europe/Berlin',
  'Australia/Lord_Howe',
  'Asia/Kathmandu',
  'Africa/Casablanca',
  'Pacific/Apia',
  'UTC',
];
/** Changes of offset in those zones. Apia skipped a whole day, and New York left its mean solar time. */
const CHANGES = [
  '2024-03-10T07:00',
  '2024-11-03T06:00',
  '2023-10-29T01:00',
  '2024-04-06T15:00',
  '1985-12-31T18:30',
  '2024-03-10T02:00',
  '2011-12-30T10:00',
  '1883-11-18T17:00',
].map(seconds);

const onClockOf = (timeZone) => {
  const format = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  return (instant) => seconds(format.format(instant * 1000).replace(' ', 'T'));
};
const iso = (time) => new Date(time * 1000).toISOString().slice(0, 19);
const csvOf = (times, header = 'time') => `lon,lat,${header}\n${times.map((time) => `1,2,${time}\n`).join('')}`;
const timesIn = async (content, options) =>
  (await read(fileWith(content), { options })).points.map(([, , time]) => time);

function parquetOf(instants, isAdjustedToUTC) {
  const schema = [
    { name: 'root', num_children: 3 },
    { name: 'lon', type: 'DOUBLE' },
    { name: 'lat', type: 'DOUBLE' },
    { name: 'time', type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC, unit: 'MILLIS' } },
  ].map((element, index) => (index > 0 ? { ...element, repetition_type: 'REQUIRED' } : element));
  const columnData = [
    { name: 'lon', data: instants.map(() => 1) },
    { name: 'lat', data: instants.map(() => 2) },
    { name: 'time', data: instants.map((instant) => BigInt(instant * 1000)) },
  ];
  return Buffer.from(parquetWriteBuffer({ columnData, schema }));
}

const SPELLINGS = [
  (instant) => `${iso(instant)}Z`,
  (instant) => `${iso(instant)}.250Z`,
  (instant) => `${iso(instant).replace('T', ' ')} UTC`,
  (instant) => `${iso(instant).replaceAll('-', '/').replace('T', ' ')}+00`,
  (instant) => `${iso(instant - 7 * 3600)}-07:00`,
  (instant) => `${iso(instant + 5.5 * 3600)}+0530`,
  (instant) => `${iso(instant + 3600)}+01:00[Europe/Paris]`,
  (instant) => `${iso(instant + 2 * 3600)} GMT+2`,
];

test('instants in text, epoch numbers and Parquet move as Intl moves them', SLOW, async () => {
  const nearChange = fc.tuple(
    fc.constantFrom(...CHANGES),
    fc.oneof(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -1e5, max: 1e5 })),
  );
  const instant = fc.oneof(
    nearChange.map(([change, offset]) => change + offset),
    fc.integer({ min: 2e8, max: 2.1e9 }),
  );
  const spelling = fc.constantFrom(...SPELLINGS);
  const rows = fc.array(fc.tuple(instant, spelling), { minLength: 1, maxLength: 60 });
  const property = fc.asyncProperty(fc.constantFrom(...ZONES), spelling, rows, async (timeZone, common, spelled) => {
    const instants = spelled.map(([each]) => each);
    const local = onClockOf(timeZone);
    const expected = instants.map(local);
    expect(await timesIn(csvOf(instants.map(common)), { timeZone })).toEqual(expected);
    expect(await timesIn(csvOf(spelled.map(([each, spell]) => spell(each))), { timeZone })).toEqual(expected);
    expect(await timesIn(parquetOf(instants, true), { timeZone })).toEqual(expected);
    expect(await timesIn(parquetOf(instants, false), { timeZone })).toEqual(instants);
    const recent = instants.filter((each) => each > 2e8);
    expect(await timesIn(csvOf(recent.map((each) => each * 1000)), { timeZone })).toEqual(recent.map(local));
  });
  await fc.assert(property, { seed: 27, numRuns: 150 });
});

test('a time without a zone stays as it is written, beside those that have one', async () => {
  const times = ['2024-07-01T12:00Z', '2024-07-01T12:00', '2024-07-01 12:00 CST', '2024-7-1 1:00'];
  expect((await timesIn(csvOf(times), { timeZone: 'Asia/Tokyo' })).map(iso)).toEqual([
    '2024-07-01T21:00:00',
    '2024-07-01T12:00:00',
    '2024-07-01T12:00:00',
    '2024-07-01T01:00:00',
  ]);
  expect((await timesIn(csvOf(['2024-07-01', '2024-07-13']), { timeZone: 'America/Lima' })).map(iso)).toEqual([
    '2024-07-01T00:00:00',
    '2024-07-13T00:00:00',
  ]);
});

test.each([
  ['a time of day in its own column', csvOf(['2024-07-01,23:30Z', '2024-07-02,23:30'], 'date,time'), {}],
  [
    'a pattern',
    csvOf(['01.07.24 um 23:30 +0000', '02.07.24 um 23:30 +0200']),
    { timeFormat: "dd.MM.yy 'um' HH:mm xx" },
  ],
])('the offset counts in %s', async (_, content, options) => {
  const times = await timesIn(content, { ...options, timeZone: 'Europe/Berlin' });
  expect(times.map(iso)).toEqual(['2024-07-02T01:30:00', '2024-07-02T23:30:00']);
});

test('filters and Dates go by the same clock', async () => {
  const rows = [3, 5, 30].map((hour) => ({ lon: -74, lat: 40.7, time: new Date(Date.UTC(2024, 6, 1, hour)) }));
  const count = async (options) =>
    (await library.rangeQuery(rows, [-75, 40, -73, 41], { timeZone: 'America/New_York', ...options })).length;
  expect([
    await count({ where: 'time=2024-06-30' }),
    await count({ days: 'mon' }),
    await count({ hours: '0-3' }),
  ]).toEqual([1, 1, 2]);
  const options = { radius: 0, from: rows[1].time, timeZone: 'America/New_York' };
  expect(await library.hotSiteAnalysis(rows, options)).toMatchObject([{ value: 2 }]);
});

test('an unknown zone is refused', () => {
  expect(hotspot(countAll('a.csv', '--time-zone', 'Mars/Olympus'))).toMatchObject({ status: 2, stderr: /IANA/ });
});

describe('without the flag', () => {
  const inUtc = (lon) => fileWith(`lon,lat,time\n${lon},40,2024-07-01T03:00Z\n${lon},40,2024-07-02T15:00Z\n`);
  const warnings = (path, ...options) => hotspot(['-q', ...countAll(path, ...options)]).stderr;

  test('hours and weekdays in UTC draw a warning far from Greenwich', () => {
    expect(warnings(inUtc(-77), '--hours', '22-6')).toMatch(/marked as UTC.*\n.*--time-zone/);
    expect(warnings(inUtc(-77), '--days', 'mon')).toContain('marked as UTC');
    expect(warnings(inUtc(-77))).toBe('');
    expect(warnings(inUtc(-3), '--hours', '22-6')).toBe('');
    expect(warnings(inUtc(-77), '--hours', '22-6', '--time-zone', 'UTC')).toBe('');
  });

  test('steps of hours draw one where the offset changes', async () => {
    const autumn = seconds('2024-11-03T09:00');
    const spell = (instant) => (instant < autumn ? `${iso(instant - 25_200)}-07:00` : `${iso(instant - 28_800)}-08:00`);
    const lines = Array.from(
      { length: 2880 },
      (_, i) => `${-118 + (i % 7) / 100},34,${spell(autumn + 60 * (i - 1440))}\n`,
    );
    const path = fileWith(`lon,lat,time\n${lines.join('')}`);
    const warned = async (...flags) =>
      (await runWithFlags(library.hotSpotAnalysis, path, flags)).warnings.includes('change their offset');
    expect(await warned('--time-step', '1h')).toBe(true);
    expect(await warned('--time-step', '1d')).toBe(false);
    expect(await warned('--time-step', '1h', '--to', '2024-11-03')).toBe(false);
    expect(await warned('--time-step', '1h', '--time-zone', 'UTC')).toBe(false);
  });
});

test.each([
  ['a zone by its letters', ['2024-01-01 11:15:00 CST', '2024-01-02 12:15:00 CST'], 'are in CST'],
  ['years of the Buddhist era', ['14/03/2567 10:00', '15/03/2567 11:30'], 'take 543 from each year'],
])('times with %s draw a warning', async (_, times, warning) => {
  const { warnings } = await read(fileWith(csvOf(times)), { options: { timeZone: 'Asia/Bangkok' } });
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

test('dates that the flag would move to the day before draw a warning', async () => {
  const path = fileWith(csvOf(['2024-07-01T00:00:00Z', '2024-07-13T00:00:00Z']));
  expect((await read(path, { options: { timeZone: 'America/Lima' } })).warnings).toEqual([
    expect.stringContaining('day before'),
  ]);
});

test.each([
  ['Pacific/Kiritimati', [], { TZ: 'Pacific/Kiritimati' }],
  ['Pacific/Pago_Pago', ['--time-zone', 'Pacific/Pago_Pago'], { TZ: 'Pacific/Kiritimati' }],
])('dates before today go by the clock of %s', (zone, flags, env) => {
  const todayThere = () => Math.floor(onClockOf(zone)(Math.floor(Date.now() / 1000)) / 86_400);
  const today = todayThere();
  const path = fileWith(csvOf(Array.from({ length: 400 }, (_, back) => iso((today - back) * 86_400).slice(0, 10))));
  const countOf = (...options) => Number(printed([...countAll(path, ...options), ...flags], { env }).split('\n')[1]);
  const counts = ['time=today', 'time>=-28d', 'time>-8w', 'time>=-12mo'].map((where) => countOf('--where', where));
  const sites = printed(['-', 'hotsiteanalysis', path, '--from', '-2w', '--to', 'today', ...flags], { env });
  // Midnight may have passed meanwhile.
  if (todayThere() !== today) return;
  expect(counts).toEqual([1, 29, 56, expect.toBeOneOf([366, 367])]);
  expect(sites.split('\n')[1].split(',')[5]).toBe('14');
});

describeReal("Washington's crimes", () => {
  test('have 419 rows at night by its own clock', () => {
    const args = countAll(real('portals/dc_crime_2025_hub_stateplane.csv'), '--hours', '22-6');
    expect(hotspot(args)).toMatchObject({
      stdout: 'rangequery\n671\n',
      stderr: expect.stringContaining('--time-zone'),
    });
    expect(printed([...args, '--time-zone', 'America/New_York'])).toBe('rangequery\n419\n');
  });
});
