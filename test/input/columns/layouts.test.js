import { describe, expect, test } from 'vitest';
import { read, seconds } from '../../support/read.js';
import { fileWith, folderWith, printed } from '../../support/run.js';
import { asFlags, POINTS, SPELLINGS } from '../../support/spellings.js';

test.each(Object.entries(SPELLINGS))('reads %s', async (_, [content, options]) => {
  const { warnings, ...reading } = await read(fileWith(content, 'no-extension'), { options });
  expect({ ...reading, warnings: warnings.filter((warning) => !warning.includes('marked as UTC')) }).toMatchObject({
    points: POINTS,
    rows: POINTS.length,
    warnings: [],
  });
});

test('results are the same in any time zone and locale', () => {
  const run = (name, env) => {
    const [content, options] = SPELLINGS[name];
    return printed(
      ['-', 'hotspotanalysis', fileWith(content), '--time-step', '1h', '--cell-size', '0.1', ...asFlags(options)],
      { env },
    );
  };
  const expected = run('plain', { TZ: 'UTC' });
  for (const name of ['plain', 'a pattern', 'epoch seconds', 'month names', 'Parquet']) {
    expect(run(name, { TZ: 'Pacific/Chatham', LC_ALL: 'de_DE.UTF-8' })).toBe(expected);
  }
});

test('a pattern ignores a zone, and knows no daylight saving', () => {
  const path = fileWith('when,x,y\nSun Mar 08 02:30:00 -0500 2015,1.5,2.5\n');
  const args = ['--dry-run', '-', 'hotcellanalysis', path, '--time-format', 'EEE MMM dd HH:mm:ss xx yyyy'];
  expect(printed(args, { env: { TZ: 'America/New_York' } })).toContain('1.5, 2.5  2015-03-08T02:30:00');
});

describe('day and month', () => {
  const dates = (...texts) => `date,lon,lat\n${texts.map((date) => `${date},1.5,2.5\n`).join('')}`;
  const firstTime = async (path) => (await read(path)).points[0][2];
  const [MARCH_4, APRIL_3] = [seconds('2015-03-04T00:00:00'), seconds('2015-04-03T00:00:00')];
  const unclear = Array(30_000).fill('03/04/2015');

  test.each([
    ['a late day that is second', [...unclear, '03/25/2015'], MARCH_4],
    ['a late day that is first', [...unclear, '25/03/2015'], APRIL_3],
    ['AM and PM', ['3/4/2015 12:00 AM'], MARCH_4],
    ['a late day, against AM and PM', [...unclear.map((date) => `${date} 12:00 AM`), '25/03/2015 1:00 PM'], APRIL_3],
    ['dots', ['03.04.2015'], APRIL_3],
    ['not mattering', ['3/3/2015'], seconds('2015-03-03T00:00:00')],
  ])('are settled by %s', async (_, texts, expected) => {
    expect(await firstTime(fileWith(dates(...texts)))).toBe(expected);
  });

  test('are settled by the other files of a folder', async () => {
    expect(await firstTime(folderWith({ 'a.csv': dates('03/04/2015'), 'b.csv': dates('13/04/2015') }))).toBe(APRIL_3);
  });

  test('are settled late in standard input too', () => {
    const input = `${dates()}${'03/04/2015,1.5,2.5\n'.repeat(1_200_000)}25/03/2015,1.5,2.5\n`;
    expect(printed(['-', 'hotspotanalysis', '-', '--top', 'all'], { input })).toContain('2015-04-03T00:00,1200000,');
  });

  test('are never guessed, but matter only where the time does', async () => {
    const path = fileWith(dates(...unclear));
    await expect(read(path)).rejects.toThrow(
      /day and month are ambiguous.*--time-format 'M\/d\/yyyy' or --time-format 'd\/M\/yyyy'/s,
    );
    expect((await read(path, { time: 'no' })).points.length).toBe(unclear.length);
  });
});

describe('times', () => {
  const timesOf = async (content, settings) =>
    (await read(fileWith(content), settings)).points.map(([, , time]) =>
      new Date(time * 1000).toISOString().slice(0, 16),
    );

  test.each([
    ['an hour column', 'date,hour,x,y\n2015-01-01,17,1,2\n', '2015-01-01T17:00'],
    ['small HHmm values', 'acq_date,acq_time,x,y\n2015-01-01,17,1,2\n2015-01-01,1745,1,2\n', '2015-01-01T00:17'],
    ['a duration, which is no clock', 'date,time,x,y\n2015-01-01,17,1,2\n', '2015-01-01T00:00'],
    ['months', 'Month,x,y\n2015-03,1,2\n', '2015-03-01T00:00'],
    [
      'a date column that starts late',
      `modified,eventDate,x,y\n${'2020-01-01,,1,2\n'.repeat(500)}2020-01-01,2015-01-01,1,2\n`,
      '2015-01-01T00:00',
    ],
  ])('%s', async (_, content, first) => {
    expect((await timesOf(content))[0]).toBe(first);
  });

  test('a row without its time of day is lost only to a task that needs it', async () => {
    const content = 'date,time,x,y\n2015-01-01,17:45,1,2\n2015-01-02,,1,2\n';
    expect(await timesOf(content)).toEqual(['2015-01-01T17:45']);
    expect(await timesOf(content, { timeOfDay: false })).toEqual(['2015-01-01T17:45', '2015-01-02T00:00']);
  });

  test('a bookkeeping column is taken with a warning', async () => {
    expect((await read(fileWith('last_review,x,y\n2015-01-01,1,2\n'))).warnings).toEqual([
      expect.stringContaining('taken from last_review'),
    ]);
  });
});

test('between tabs, stray quotes swallow no rows', async () => {
  const notes = ['"Old mill', 'a', 'pipe 5"', '"two\nlines"', '"never closed', 'b'];
  const { points, rows } = await read(
    fileWith(`note\tlon\tlat\n${notes.map((note, i) => `${note}\t${i}.5\t1\n`).join('')}`),
  );
  expect([rows, points]).toEqual([6, notes.map((_, i) => [i + 0.5, 1])]);
});

describe('columns', () => {
  test.each([
    ['x,y without a header', '-73,40\n-74,41\n', [-73, 40]],
    ['x,y and a name', '1.5,2.5,a\n', [1.5, 2.5]],
    ['the only order that fits the globe', '7,30.2,-97.7\n', [-97.7, 30.2]],
    ['spaces between', '1.5 2.5\n3.5 4.5\n', [1.5, 2.5]],
    ['decimal commas without a header', '1,5;2,5\n', [1.5, 2.5]],
    ['a lone column of pairs', '(1.5,2.5)\n', [1.5, 2.5]],
    ['pairs with a longitude beyond 90', 'place\n"(34.05, -118.24)"\n', [-118.24, 34.05]],
    ['degrees before metres', 'x,y,POINT_X,POINT_Y\n500000,4000000,1.5,2.5\n', [1.5, 2.5]],
    ['a start in WKT before an end in columns', 'end_lon,end_lat,start\n8,9,POINT (1.5 2.5)\n', [1.5, 2.5]],
    ['a position before its error', 'lat_error,lon_error,Lat,Long_\n0.1,0.1,2.5,1.5\n', [1.5, 2.5]],
    ['years as names', 'Lat,Long,2019,2020\n2.5,1.5,7,8\n', [1.5, 2.5]],
    ['points that start late', `id,geom\n${'1,\n'.repeat(9000)}2,POINT(1.5 2.5)\n`, [1.5, 2.5]],
  ])('%s', async (_, content, first) => {
    expect((await read(fileWith(content), { time: 'no' })).points[0]).toEqual(first);
  });

  test.each([
    ['pairs in an unclear order', 'location\n"(41.7, -87.5)"\n', {}, /order that is not clear.*--point-order/s],
    [
      'two equal candidates',
      'home_lon,home_lat,work_lon,work_lat\n1,2,3,4\n',
      {},
      /could be in home_lon and home_lat, or in work_lon/,
    ],
    [
      'two equal times',
      'sold_date,built_date,x,y\n2015-01-01,2016-01-01,1,2\n',
      {},
      /could be in sold_date or built_date/,
    ],
    ['an x that is no position', 'accel_x,accel_y\n1.5,2.5\n', {}, /no coordinate columns among accel_x, accel_y/],
    ['many numbers and no header', '1.5,2.5,3.5\n', {}, /no header.*--lon 1 --lat 2/s],
    [
      'a date that cannot be read, beside a lesser one',
      'date,updated,x,y\nweek 3,2015-01-01,1,2\n',
      {},
      /cannot read "week 3" in date/,
    ],
    [
      "a spreadsheet's day numbers, under no date's name",
      'timestamp,x,y\n42005.5,1,2\n',
      {},
      /spreadsheet's day number/,
    ],
    [
      'a column that is not there',
      'lon,lat\n1,2\n',
      { lon: 'lonn', lat: 'lat' },
      /--lon "lonn" is not among lon, lat.*Did you mean "lon"/s,
    ],
    ['seven time columns', 'd,x,y\n1,1,2\n', { time: 'd,d,d,d,d,d,d' }, /more than six columns/],
    ['parts out of order', 'd,m,y1,x,y\n1,1,2015,1,2\n', { time: 'd,m,y1' }, /"1" in d is no year/],
    ['a pattern that means minutes', 'date,x,y\n2015-01-01,1,2\n', { timeFormat: 'yyyy-mm-dd' }, /mm is the minute/],
  ])('refuses %s', async (_, content, options, message) => {
    await expect(read(fileWith(content), { options })).rejects.toThrow(message);
  });

  test.each([
    ['# Exported today\n', 0],
    ['My report,\n', 1],
    ['#DIV/0!,2.5\n', 1],
  ])('without a header, %j above the rows is %i unreadable', async (top, unreadable) => {
    expect(await read(fileWith(top + '1.5,2.5\n'.repeat(5)))).toMatchObject({
      points: Array(5).fill([1.5, 2.5]),
      unreadable,
    });
  });

  test('says so where it has to assume', async () => {
    expect((await read(fileWith('a,1.5,2.5\n'))).warnings).toEqual([expect.stringContaining('--lon 2 --lat 3')]);
    const { warnings, points } = await read(fileWith('at\n"(1.5, 2.5)"\n'), { options: { point: 'at' } });
    expect([warnings, points]).toEqual([[expect.stringContaining('read as lon,lat')], [[1.5, 2.5]]]);
  });

  test('degrees that are swapped are refused', async () => {
    await expect(read(fileWith('34.05,-118.24\n'), { position: 'degrees' })).rejects.toThrow('look swapped');
  });
});
