// changeanalysis and riskanalysis.

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../resources/synthetic.js';
import { library } from '../support/built-library.js';
import { bestComparedCircles, withoutOverlaps } from '../support/reference-scan.js';
import { describeReal, fileWith, folderWith, hotspot, printed, real, records, text } from '../support/run.js';

const { changeAnalysis, riskAnalysis } = library;

const range = (count) => Array.from({ length: count }, (_, index) => index);
const sum = (items, figureOf) => items.reduce((total, item) => total + figureOf(item), 0);
const dayText = (day) => new Date(Date.parse('2024-01-01') + day * 86_400_000).toISOString().slice(0, 10);
const csv = (rows) => `${[Object.keys(rows[0]), ...rows.map(Object.values)].join('\n')}\n`;

/** Rows on some positions, over 8 days. */
function rowsOf(seed, count = 400) {
  const random = seededRandom(seed);
  const centres = range(14).map(() => [10 + random(), 50 + random()].map((degrees) => Number(degrees.toFixed(4))));
  return range(count).map(() => {
    const place = Math.floor(random() ** 2 * centres.length);
    const [lon, lat] = centres[place];
    const day = Math.floor(8 * random() ** (place % 3 === 0 ? 0.8 : 1));
    return {
      lon,
      lat,
      date: dayText(day),
      fatal: Number(random() < (place % 4 === 0 ? 0.4 : 0.2)),
      w: 1 + (place % 2),
    };
  });
}

function placesOf(rows, casesOf, baseOf) {
  const keys = [...new Set(rows.map(({ lon, lat }) => `${lon},${lat}`))];
  return keys.map((key) => {
    const own = rows.filter(({ lon, lat }) => `${lon},${lat}` === key);
    return { centre: [own[0].lon, own[0].lat], cases: sum(own, casesOf), base: sum(own, baseOf) };
  });
}

const asRows = (circles, fieldsOf) =>
  withoutOverlaps(circles).map((circle) => ({
    places: circle.places.length,
    radius_km: expect.closeTo(circle.radius, 5),
    score: expect.closeTo(circle.score, 5),
    ...fieldsOf(circle),
  }));

describe.each(range(8))('against brute force, with seed %i', (seed) => {
  const rows = rowsOf(seed + 1);
  const maxKm = [Infinity, 30, 0][seed % 3];
  const options = { maxRadius: maxKm === Infinity ? 'none' : `${maxKm}km`, top: 'all', shuffles: 9 };
  const weightOf = (row) => (seed % 2 ? row.w : 1);
  const weight = seed % 2 ? 'w' : undefined;

  test('change', async () => {
    const kept = rows.filter(({ date }) => date !== dayText(4));
    const places = placesOf(kept, (row) => (row.date > dayText(4) ? weightOf(row) : 0), weightOf);
    const growth = sum(places, ({ cases }) => cases) / sum(places, ({ cases, base }) => base - cases);
    const expected = asRows(bestComparedCircles(places, 'change', maxKm), ({ cases, base }) => ({
      before: base - cases,
      after: cases,
      expected: expect.closeTo((base - cases) * growth, 5),
    }));
    const periods = { before: [dayText(0), dayText(4)], after: dayText(5) };
    const changes = await changeAnalysis(rows, { ...options, ...periods, weight });
    expect(changes).toMatchObject(expected);
    expect(await changeAnalysis(rows.toReversed(), { ...options, ...periods, weight })).toEqual(changes);
  });

  const riskFields = ({ cases, base, expected }) => ({ cases, base, expected: expect.closeTo(expected, 5) });

  test('some rows against all', async () => {
    const places = placesOf(rows, (row) => row.fatal * weightOf(row), weightOf);
    const clusters = await riskAnalysis(rows, { ...options, cases: 'fatal=1', weight });
    expect(clusters).toMatchObject(asRows(bestComparedCircles(places, 'share', maxKm), riskFields));
  });

  test('cases against a population', async () => {
    const places = placesOf(
      rows,
      (row) => row.fatal,
      (row) => 100.5 * row.w,
    );
    const table = places.map(({ centre: [lon, lat], cases, base }) => ({ lon, lat, cases, people: base }));
    const clusters = await riskAnalysis(table, { ...options, weight: 'cases', per: 'people' });
    expect(clusters).toMatchObject(asRows(bestComparedCircles(places, 'rate', maxKm), riskFields));
  });
});

test.each([1, 2, 3])(
  "a change's p is the share of all ways to deal the days that score as high: seed %i",
  async (seed) => {
    const rows = rowsOf(seed, 150).map((row, index) => (index % 9 === 0 ? { ...row, date: dayText(8) } : row));
    const bestFor = (isAfter) =>
      bestComparedCircles(
        placesOf(
          rows,
          (row) => +isAfter(row.date),
          () => 1,
        ),
        'change',
      )[0].score;
    const deals = range(2 ** 9)
      .map((bits) => range(9).filter((day) => bits & (1 << day)))
      .filter((days) => days.length === 4);
    const observed = bestFor((date) => date >= dayText(5));
    const asHigh = deals.filter((days) => bestFor((date) => days.map(dayText).includes(date)) >= observed - 1e-9);
    const [{ p }] = await changeAnalysis(rows, { after: dayText(5), maxRadius: 'none', shuffles: 9999 });
    expect(Math.abs(p - asHigh.length / deals.length)).toBeLessThan(0.02);
  },
);

// Sixteen square zones, of which the first has most cases and gains some.
const square = (x, y) => [
  [
    [x, y],
    [x + 0.1, y],
    [x + 0.1, y + 0.1],
    [x, y + 0.1],
    [x, y],
  ],
];
const cornerOf = (zone) => [10 + (zone % 4) / 10, 50 + Math.floor(zone / 4) / 10];
const zonesWith = (propertiesOf) => {
  const features = range(16).map((zone) => ({
    type: 'Feature',
    properties: {
      fid: zone + 1,
      code: `W${zone}`,
      ward_name: zone < 14 ? `Ward ${'ABCDEFGHIJKLMN'[zone]}` : 'Castle',
      ...propertiesOf?.(zone),
    },
    geometry: { type: 'Polygon', coordinates: square(...cornerOf(zone)) },
  }));
  return fileWith(JSON.stringify({ type: 'FeatureCollection', features }), 'wards.geojson');
};
const EVENTS = range(16).flatMap((zone) =>
  range(zone === 0 ? 160 : 40).map((index) => {
    const [lon, lat] = cornerOf(zone).map((degrees) => Number((degrees + 0.01 + index / 2000).toFixed(4)));
    return {
      lon,
      lat,
      date: dayText(index < 40 ? index : 20 + (index % 20)),
      code: `W${zone}`,
      type: index < 40 ? 'other' : 'theft',
    };
  }),
);
const POINTS = fileWith(csv(EVENTS));
const BY_ID = fileWith(csv(EVENTS.map(({ lon, lat, ...row }) => row)));
const ZONES = zonesWith(() => ({ people: 1000 }));
const tableWith = (peopleOf = () => 1000, count = 16) =>
  fileWith(
    csv(range(count).map((zone) => ({ row: count - zone, gss: `w${zone}`, people: peopleOf(zone) }))),
    'census.csv',
  );

describe('a population', () => {
  const first = { near: 'Ward A', places: 1, cases: 160, base: 1000, expected: 47.5, p: 0.001 };
  const counts = range(16).map((zone) => ({ code: `W${zone}`, cases: zone === 0 ? 160 : 40, people: 1000 }));
  test.each([
    ['of the zones', POINTS, { zones: ZONES }],
    ['of the zones, for rows with ids', BY_ID, { zones: ZONES }],
    ['in a table that is matched by its values', POINTS, { zones: zonesWith(), population: tableWith() }],
    [
      'in a table whose column is named',
      POINTS,
      { zones: zonesWith(), population: tableWith(), zoneId: 'gss', zoneKey: 'code' },
    ],
    [
      'in a table, where --zone-id is for the rows',
      BY_ID,
      { zones: zonesWith(), population: tableWith(), zoneId: 'code' },
    ],
    ['in rows in memory', POINTS, { zones: zonesWith(), population: counts }],
    ['beside the cases of each id', counts, { zones: zonesWith(), weight: 'cases' }],
    ['of a layer', zonesWith((zone) => counts[zone]), { weight: 'cases' }],
  ])('%s', async (_, points, options) => {
    expect((await riskAnalysis(points, { ...options, per: 'people' }))[0]).toMatchObject(first);
  });

  test('that some zones lack leaves them out, and names them with their cases', () => {
    const census = tableWith((zone) => (zone === 3 ? 0 : 1000), 15);
    const { stdout, stderr } = hotspot([
      '-',
      'riskanalysis',
      POINTS,
      '--zones',
      zonesWith(),
      '--population',
      census,
      '--per',
      'people',
    ]);
    expect(stderr).toMatch(
      /left out 2 zones whose "people" is missing or 0, with 80 cases: Ward D \(4\): 40, Castle \(16\): 40/,
    );
    expect(stderr).not.toContain('in no zone');
    expect(records(stdout)[0].expected).toBeCloseTo(680 / 14, 5);
  });

  test('of counts makes the Gi* tasks point to riskanalysis', () => {
    const run = (per) => hotspot(['-', 'hotspotanalysis', POINTS, '--zones', ZONES, '--per', per]).stderr;
    expect(run('people')).toContain('riskanalysis');
    expect(run('area')).not.toContain('riskanalysis');
  });
});

describe('closing lines and rows', () => {
  const run = (...args) => {
    const out = folderWith();
    const { stderr } = hotspot([out, ...args, '--rows']);
    return { stderr, findings: records(text(out, 'part-00000.csv')), rows: records(text(join(out, '_rows.csv'))) };
  };

  test.each([[POINTS], [BY_ID]])('a change gives the whole first, and the rows of both periods', (path) => {
    const { stderr, findings, rows } = run('changeanalysis', path, '--zones', ZONES, '--top', '1');
    expect(stderr).toContain('chose --before 2024-01-01,2024-01-21 --after 2024-01-21,2024-02-10');
    expect(stderr).toContain('Overall, 38% more. Against that, at least 1 change beyond chance:');
    expect(stderr).toContain('1. near Ward A rose from 20 to 140, where 28 were expected (p = 0.001), mostly theft');
    expect(findings).toMatchObject([{ before: 20, after: 140, expected: 27.5, kind: 'theft' }]);
    expect(rows.map(({ change, code }) => [change, code])).toEqual(Array(160).fill([1, 'W0']));
  });

  test('findings that are not named are counted', () => {
    const rows = range(10).map((place) => ({ lon: 10 + place, lat: 50, cases: place % 2 ? 500 : 10, people: 1000 }));
    const { stderr } = run(
      'riskanalysis',
      fileWith(csv(rows)),
      '--weight',
      'cases',
      '--per',
      'people',
      '--max-radius',
      '0',
    );
    expect(stderr).toMatch(/5 clusters beyond chance:(\n {2}[123]\. .*){3}\n {2}and 2 more, in the result\n/);
  });

  test('bounds that leave a period empty are named', () => {
    const rows = range(40).map((day) => ({ lon: day < 20 ? 10 + day / 1000 : 11, lat: 50, date: dayText(day) }));
    const periods = ['--before', '2024-01-01,2024-01-11', '--after', '2024-01-15,2024-01-19'];
    const kept = fileWith(csv(rows.filter((_, day) => day < 14 || day > 17)));
    expect(hotspot(['-', 'changeanalysis', kept, ...periods, '--bounds', '9,49,10.5,51']).stderr).toMatch(
      /no rows inside --bounds in the period after.*\n.*give wider bounds/,
    );
  });

  test('periods of different lengths are compared per day, and a steady place has only fallen in share', () => {
    const { stderr } = run(
      'changeanalysis',
      POINTS,
      '--zones',
      ZONES,
      '--before',
      '2024-01-01,2024-01-11',
      '--after',
      '2024-01-21',
    );
    expect(stderr).toContain('Overall, 38% more per day.');
    expect(stderr).toContain('near Ward A went from 10 to 140, where 28 were expected: a rise in its share');
  });

  test('a rise from nothing expects nothing, and a wide circle says how wide', () => {
    const rowsAt = (lon, firstDay) =>
      range(40 - firstDay).map((day) => ({ lon, lat: 50, date: dayText(firstDay + day) }));
    const rows = [...rowsAt(10, 20), ...rowsAt(11, 20), ...[20, 22, 24].flatMap((lon) => rowsAt(lon, 0))];
    const { stderr } = run('changeanalysis', fileWith(csv(rows)), '--max-radius', '100km');
    expect(stderr).toMatch(/1\. near .* \(and 71 km around\) rose from none to 40 \(p/);
  });

  test('a risk gives its cases, from a pipe too', () => {
    const options = ['--cases', 'type=theft', '--cell-size', '0.1', '--top', '1', '--rows'];
    const rows = records(printed(['-', 'riskanalysis', '-', ...options], { input: text(POINTS) }));
    expect(rows.map(({ cluster, type }) => [cluster, type])).toEqual(Array(120).fill([1, 'theft']));
  });

  test('too few dates are shuffled by rows, with a warning', () => {
    const yearly = EVENTS.map((row) => ({ ...row, date: row.date < '2024-01-21' ? '2023-01-01' : '2024-01-01' }));
    const { stderr, findings } = run('changeanalysis', fileWith(csv(yearly)), '--zones', ZONES);
    expect(stderr).toContain('too few to shuffle whole');
    expect(findings[0]).toMatchObject({ before: 20, after: 140, p: 0.001 });
  });
});

describe('messages name the cause', () => {
  const table = (people) =>
    fileWith(csv(range(30).map((place) => ({ lon: 10 + place / 10, lat: 50, cases: 3, people: people(place) }))));
  const ofColumn = (people) => ['riskanalysis', table(people), '--weight', 'cases', '--per', 'people'];
  const ofTable = (path) => ['riskanalysis', POINTS, '--zones', zonesWith(), '--per', 'people', '--population', path];
  const periods = (before, after) => ['changeanalysis', POINTS, '--before', before, '--after', after];
  test.each([
    [periods('2024-01-01,2024-01-20', '2024-01-19'), 2, /--before and --after overlap/],
    [periods('2024-01-05,2024-01-05', '2024-01-19'), 2, /--before is empty/],
    [
      periods('2023-01-01,2023-02-01', '2024-01-19'),
      1,
      /the period before has no data: .* covers 2024-01-01 to 2024-02-09/,
    ],
    [
      periods('2023-01-03,2024-01-03', '2024-01-19'),
      0,
      /only 0.55% of --before, so that period is 2024-01-01 to 2024-01-02/,
    ],
    [[...periods('2024-01-06,2024-01-08', '2024-01-19'), '--days', 'mon-fri'], 1, /no rows in the period before/],
    [['changeanalysis', POINTS, '--before', '2024-01-05'], 2, /--before has no end/],
    [['changeanalysis', POINTS, '--where', 'date=2024-01-05'], 1, /no before and after/],
    [['riskanalysis', POINTS], 2, /needs a baseline/],
    [['riskanalysis', POINTS, '--cases', 'type=arson'], 1, /none of the 760 rows meet --cases.*\n.*"other"/],
    [['riskanalysis', POINTS, '--cases', 'type!=arson'], 1, /all of the 760 rows meet --cases/],
    [['riskanalysis', POINTS, '--cases', 'typo=theft'], 1, /--cases "typo" is not among/],
    [['riskanalysis', POINTS, '--per', 'people'], 1, /--per "people" is not a column/],
    [['riskanalysis', table(() => 9), '--per', 'people'], 1, /Name it with --weight/],
    [ofColumn(() => 'many'), 1, /:2: "many" in people is not a number/],
    [ofColumn((place) => (place === 7 ? '1.2k' : 9)), 1, /:9: "1.2k" in people is not a number/],
    [ofColumn(() => 0), 1, /no place has a number above 0 for "people"/],
    [ofColumn((place) => (place === 7 ? -9 : 9)), 1, /\(10.7,50\) has -9 .* cannot be negative/],
    [ofTable(tableWith((zone) => (zone === 2 ? 'many' : 9))), 1, /census.csv:4: "many" in people is not a number/],
    [ofTable(tableWith((zone) => 1 - zone)), 1, /census.csv:4: "-1" in people is negative/],
    [
      ofTable(fileWith('tract,people\nx,1\ny,2\n')),
      1,
      /no column of .* holds the ids of the zones.*\n.*--zone-id and --zone-key/,
    ],
    [ofTable(fileWith('ward,people\nCastle,1\nWard A,2\n')), 1, /several zones have "castle"/],
  ])('%#: %j', (args, status, message) => {
    expect(hotspot(['-', ...args])).toMatchObject({ status, stderr: expect.stringMatching(message) });
  });
});

describeReal('published and independent results', () => {
  const path = (name) => real(`comparisons/${name}`);
  const answer = (name) =>
    records(text(path(name))).map(({ score, expected, p, ...counts }) => ({
      ...counts,
      score: expect.closeTo(score, 6),
    }));

  test("SaTScan's clusters of leukaemia", async () => {
    const clusters = await riskAnalysis(path('ny_leukaemia.csv'), {
      weight: 'cases',
      per: 'population',
      maxRadius: 'none',
      top: 6,
    });
    expect(clusters).toMatchObject(answer('ny_leukaemia_satscan.csv'));
    for (const [rank, { p }] of records(text(path('ny_leukaemia_satscan.csv'))).entries()) {
      expect(Math.abs(clusters[rank].p - p)).toBeLessThan(0.05);
    }
  });

  test('narcotics in Chicago', async () => {
    const options = { cases: 'Primary Type=narcotics', cellSize: 0.01, maxRadius: '2km', top: 5 };
    expect(await riskAnalysis(real('wild/chicago_crimes_2015.csv'), options)).toMatchObject(
      answer('chicago_narcotics_risk.csv'),
    );
  });

  test('burglary in Cincinnati', async () => {
    const options = {
      before: '2016-01-01,2017-01-01',
      after: '2017-01-01,2018-01-01',
      cellSize: 0.005,
      maxRadius: '1.5km',
      top: 5,
    };
    expect(await changeAnalysis(path('cincinnati_burglary.csv.gz'), options)).toMatchObject(
      answer('cincinnati_change.csv'),
    );
  });

  test("Northumbria's wards", async () => {
    const notes = [];
    const files = { zones: path('northumbria_wards.gpkg'), population: path('northumbria_ward_pop.xlsx') };
    const onNote = (note) => notes.push(note);
    const clusters = await riskAnalysis(path('northumbria_asb.tab'), {
      ...files,
      per: 'population',
      maxRadius: 0,
      top: 2,
      onNote,
    });
    expect(clusters).toMatchObject([
      { near: 'Monument', cases: 2850, expected: expect.closeTo(490.75, 2) },
      { near: 'Byker', cases: 953, expected: expect.closeTo(317.43, 2) },
    ]);
    expect(notes.join()).toContain('173 of 177 zones');
  });
});

test.each([
  ['three days are missing', (day) => day < 10 || day > 12, /no rows for 2024-01-11 to 2024-01-13/],
  ['the office closes at weekends', (day) => day % 7 < 5, /^$/],
])('where %s, a change is told from a hole in the data', async (_, isRecorded, warning) => {
  const days = range(70).filter(isRecorded);
  const rows = days.flatMap((day) => range(40).map((row) => ({ lon: 10 + row / 100, lat: 50, date: dayText(day) })));
  const warnings = [];
  await changeAnalysis(fileWith(csv(rows)), { shuffles: 9, onWarning: (message) => warnings.push(message) });
  expect(warnings.join()).toMatch(warning);
});
