import { existsSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { read, seconds } from '../support/read.js';
import { describeReal, expectClose, folderWith, hotspot, printed, real, records, text } from '../support/run.js';

const [trips, zones, arealm] = ['trips', 'zone-hotzone.csv', 'arealm10000.csv'].map((name) => real(`course/${name}`));

describeReal("the course's files", () => {
  test.each([
    ['course/hotzone-example-answer.csv', [real('course/point-hotzone.csv'), zones]],
    ['expected/hotzone-trips.csv', [trips, zones]],
    ['expected/hotzone-trips-boroughs.csv', [trips, real('wild/nyc_boroughs.geojson'), '--zone-name', 'borough']],
  ])('hot zones equal %s byte for byte', (answer, args) => {
    const output = folderWith();
    printed([output, 'hotzoneanalysis', ...args]);
    expect(text(output, 'part-00000.csv')).toBe(text(real(answer)));
  });

  test.each([
    ['hotcell-point-hotzone.csv', [real('course/point-hotzone.csv')]],
    ['hotcell-trips.csv', [trips]],
    ['hotcell-trips-neighbors-grid.csv', [trips, '--neighbors', 'grid']],
  ])('hot cells match %s', (answer, args) => {
    const headed = (csv) => records(`x,y,z,score\n${csv}`);
    expectClose(
      headed(printed(['-', 'hotcellanalysis', ...args, '--scores'])),
      headed(text(real(`expected/${answer}`))),
    );
  });

  test.each([
    ['hotspot-trips-1w-all.csv', 'hotspotanalysis', '--time-step 1w --top all --classic'],
    [
      'hotspot-trips-giscup.csv',
      'hotspotanalysis',
      '--cell-size 0.001 --time-step 7d --bounds -74.25,40.5,-73.7,40.9 --classic',
    ],
    ['emerging-trips.csv', 'emerginganalysis', '--classic'],
    ['emerging-trips-exact.csv', 'emerginganalysis', '--time-step 1d'],
  ])('%s matches', (answer, task, options) => {
    expectClose(records(printed(['-', task, trips, ...options.split(' ')])), records(text(real(`expected/${answer}`))));
  });

  test.each([
    [4, 'rangequery', '-93.63173,33.0183,-93.359203,33.219456'],
    [7612, 'rangejoinquery', real('course/zcta10000.csv')],
    [302, 'distancequery', '-88.331492,32.324142', '1'],
    [123_362, 'distancejoinquery', arealm, '0.1'],
    [293, 'distancequery', '-88.331492,32.324142', '100km'],
    [126_806, 'distancejoinquery', arealm, '10km'],
  ])('%i rows from %s', (count, task, ...args) => {
    expect(printed(['-', task, arealm, ...args, '--count'])).toBe(`${task}\n${count}\n`);
    expect(printed(['-', task, arealm, ...args]).split('\n').length - 1).toBe(count);
  });
});

describeReal('exact p', () => {
  test.each([
    ['hotspot-chicago-binomial.csv', 'wild/chicago_crimes_2015.csv', '--top all', 10],
    ['hotspot-toronto-drawn.csv', 'portals/toronto_homicide_hub.csv', '--time-step 6mo --top 200', 1],
  ])('%s matches', (answer, points, options, stride) => {
    const rows = records(printed(['-', 'hotspotanalysis', real(points), ...options.split(' ')]));
    expectClose(
      rows.filter((_, row) => row % stride === 0),
      records(text(real(`expected/${answer}`))),
    );
  });
});

describeReal('files as their publishers save them', () => {
  const table = real('expected/wild.csv');
  const sum = (points, axis) => points.reduce((total, point) => total + point[axis], 0);
  const optionsOf = (line) =>
    Object.fromEntries(
      [...line.matchAll(/--([\w-]+) (?:'([^']*)'|(\S+))/g)].map(([, name, a, b]) => [name.replace('-f', 'F'), a ?? b]),
    );

  for (const row of existsSync(table) ? parse(text(table), { columns: true }) : []) {
    test(row.file, async () => {
      const { points } = await read(real(`wild/${row.file}`), { options: optionsOf(row.options_allowed) });
      expect(points.length).toBe(Number(row.points));
      expect(points.filter(([x, y]) => x === 0 && y === 0).length).toBe(Number(row.of_which_at_0_0));
      expect(sum(points, 0)).toBeCloseTo(Number(row.sum_lon), 3);
      expect(sum(points, 1)).toBeCloseTo(Number(row.sum_lat), 3);
      const times = points.flatMap(([, , time]) => time ?? []).sort((a, b) => a - b);
      expect([times[0], times.at(-1)]).toEqual(
        [row.earliest, row.latest].map((iso) => (iso ? seconds(iso) : undefined)),
      );
    });
  }

  test.each([
    ['walmart_openings_lonlat.parquet', 3109, [-94.148036, 36.334145, seconds('1962-07-01T00:00:00')]],
    ['usgs_feed_geom.parquet', 352, [-116.0023333, 32.9228333, 1_706_493_582]],
    ['ne_cities_geoparquet_wkb.parquet', 243, [12.4533865, 41.9032822]],
  ])('%s', async (name, count, first) => {
    const { points } = await read(real(`wild/${name}`));
    expect([points.length, points[0]]).toEqual([count, first]);
  });

  test.each([
    ['tlc_yellow_2019-06_zoneids.csv', /zone ids/],
    ['tlc_yellow_2015_webmercator.csv', /projected \(metres/],
    ['uber_2014-09.csv', /day and month are ambiguous.*--time-format 'M\/d\/yyyy H:mm:ss'/s],
  ])('%s is refused for hot cells', (name, message) => {
    expect(hotspot(['-', 'hotcellanalysis', real(`wild/${name}`)])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
  });

  test('hot zones need no time, and point out metres', () => {
    expect(printed(['-', 'hotzoneanalysis', real('wild/uber_2014-09.csv'), zones])).not.toBe('');
    expect(hotspot(['-', 'hotzoneanalysis', real('wild/tlc_yellow_2015_webmercator.csv'), zones]).stderr).toMatch(
      /are projected/,
    );
  });
});
