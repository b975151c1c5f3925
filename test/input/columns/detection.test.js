import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { parseMonth } from '../../../src/input/columns/values/date-parts.ts';
import { parseDegreePair, parseDegrees } from '../../../src/input/columns/values/degrees.ts';
import { parseTime } from '../../../src/input/columns/values/time.ts';
import { read } from '../../support/read.js';
import { fileWith, hotspot, SLOW } from '../../support/run.js';

const iso = (time) => time && new Date(time * 1000).toISOString().slice(0, 16);
const timesOf = async (content, settings) => (await read(fileWith(content), settings)).points.map(([, , t]) => iso(t));
const table = (header, rows, position = '1.5,2.5') =>
  `${header},lon,lat\n${rows.map((row) => `${row},${position}\n`).join('')}`;

describe('the time is found in', () => {
  test.each([
    ['DAY,MONTH,YEAR,DAY_WEEK,HOUR,MINUTE,ARR_HOUR', '31,1,2015,7,18,30,20'],
    ['OCC_YEAR,OCC_MONTH,OCC_DAY,OCC_HOUR,OCC_MIN,REPORT_DATE', '2015,January,31,18,30,2015-02-09'],
    ['iyear,imonth,iday,time', '2015.0,1.0,31.0,18:30'],
    ['año,mes,día,hora', '2015,enero,31,1830'],
    ['発生年,発生月,発生日,発生時,発生分', '2015,1,31,18,30'],
    ['proc_date,collision_date,collision_time', '2015-10-14,2015-01-31,1830'],
    ['created_at,inspection_date', '2015-10-14,2015-01-31 18:30'],
    ['Created Date,Closed Date', '2015-01-31 18:30,2015-10-14'],
    ['created_date,year,month,day', '2015-01-31 18:30,2015,1,31'],
    ['updated,year,month,day,hour,minute', '2015-01-31 20:00,2015,1,31,18,30'],
    ['date', '42035.770833333'],
    ['date,time', '42035,18:30'],
    ['発生日時,更新日', '2015年1月31日(土) 18時30分,2016年1月1日'],
    ['日時', '平成27年1月31日 午後6時30分'],
    ['日期,时间', '2015/1/31,下午 06:30:00'],
    ['발생일시', '2015. 1. 31. 오후 6:30'],
    ['발생일자,발생시각', '2015년 1월 31일,18시 30분'],
    ['Дата,Время', '31.01.2015,18:30'],
  ])('%s', async (header, row) => {
    expect(await timesOf(table(header, [row]))).toEqual(['2015-01-31T18:30']);
  });

  test.each([
    ['year,month,hour', '2015,1,18'],
    ['birth_year,birth_month,birth_day', '1980,1,31'],
    ['year,month,day', '2015,1,Monday'],
    ['time', '42035'],
  ])('none of %s', async (header, row) => {
    expect(await timesOf(table(header, [row]))).toEqual([undefined]);
  });
});

describe('dates in parts', () => {
  const header = 'year,month,day,hour,minute';

  test('can be named', async () => {
    const content = table('a,b,c,d,e,f', ['2015,2,3,4,5,6']);
    expect((await read(fileWith(content), { options: { time: 'a,b,c,d,e,f' } })).points[0][2] % 60).toBe(6);
    expect(await timesOf(content, { options: { time: 'a,c,b' } })).toEqual(['2015-03-02T00:00']);
    expect(await timesOf(content, { options: { time: 'a,b' } })).toEqual(['2015-02-01T00:00']);
  });

  test('lose a row with an unknown hour only to a task that needs it', async () => {
    const content = table(header, ['2015,1,1,99,99', '2015,1,2,7,99', '2015,2,30,7,0']);
    expect(await timesOf(content, { timeOfDay: false })).toEqual(['2015-01-01T00:00', '2015-01-02T07:00']);
    expect(await read(fileWith(content))).toMatchObject({ rows: 3, missing: 1, unreadable: 1 });
  });

  test('are the same on the scanner, the careful reader and Parquet', async () => {
    const parts = fc.tuple(fc.integer({ min: 1890, max: 2110 }), fc.nat(13), fc.nat(32), fc.nat(25), fc.nat(61));
    const rows = [...Array(30).fill([2015, 1, 1, 0, 0]), ...fc.sample(parts, { seed: 7, numRuns: 2000 })];
    const expected = rows.flatMap(([year, month, day, hour, minute]) => {
      const date = new Date(Date.UTC(year, month - 1, day, hour, minute));
      const isValid = date.getUTCMonth() === month - 1 && hour < 24 && minute < 60 && date.getUTCDate() === day;
      return isValid ? date.toISOString().slice(0, 16) : [];
    });
    const names = [...header.split(','), 'lon', 'lat'];
    const columnData = names.map((name, i) => ({ name, type: 'DOUBLE', data: rows.map((row) => row[i] ?? 1.5) }));
    expect(await timesOf(table(header, rows))).toEqual(expected);
    expect(await timesOf(table(header, rows, ' "1.5",2.5'))).toEqual(expected);
    expect(await timesOf(Buffer.from(parquetWriteBuffer({ columnData })))).toEqual(expected);
  });
});

test.each([
  ['Toronto', '-79.4,43.7', '2015/01/31 05:00:00+00', '2015/07/01 04:00:00+00'],
  ['Berlin', '13.4,52.5', '2015-01-30T23:00:00Z', '2015-06-30T22:00:00Z'],
  ['London', '-0.1,51.5', '2015-01-31T00:00:00Z', '2015-06-30T23:00:00Z'],
  ['Auckland', '174.8,-36.8', '2015-01-30T11:00:00Z', '2015-06-30T12:00:00Z'],
  ['Tokyo, since 1970', '139.7,35.7', '1422630000000', '1435676400000'],
  ['a constant noon', '174.8,-36.8', '2015-01-31 12:00', '2015-07-01 12:00'],
])('a time of day beside a fixed clock falls on the local day: %s', async (_, position, winter, summer) => {
  const content = table('DATE,TIME', [`${winter},2325`, `${winter},5`, `${summer},130`], position);
  expect(await timesOf(content)).toEqual(['2015-01-31T23:25', '2015-01-31T00:05', '2015-07-01T01:30']);
});

test("a date's own clock stays where the other column only repeats it", async () => {
  const content = table('date,hour', ['2015-01-31T05:00Z,0', '2015-01-31T06:00Z,1']);
  expect(await timesOf(content)).toEqual(['2015-01-31T05:00', '2015-01-31T06:00']);
});

describe('degrees', () => {
  test.each([
    'lat,lon\n40°45.0′N,73°30.0′W',
    `lat,lon\n"40°45'00""N","73° 30' 0"" W"`,
    'lat,lon\nN 40 45,W 73 30',
    'lat,lon\n40:45:00,-73:30:00',
    'lat;lon\n40,75 N;73,5 W',
    '緯度,経度\n北緯40度45分,西経73度30分',
    'id,place\n1,40°45′N 73°30′W',
  ])('%j', async (content) => {
    expect((await read(fileWith(`${content}\n`))).points).toEqual([[-73.5, 40.75]]);
  });

  test.each(['40°45′E', '40°75′N', '40.5°30′N', '-40°45′S', '91°N'])('%s is no latitude', (text) => {
    expect(parseDegrees(text, 'lat')).toBeNaN();
  });
});

test('any text is an angle, a time or a month within bounds, or is none', () => {
  const unit = fc.constantFrom(...'0159 .,:-°′"NSEW年月日時分', '2015', '午後', '令和');
  const isSound = (text) => {
    const [lon, lat] = parseDegreePair(text) ?? [parseDegrees(text, 'lon'), parseDegrees(text, 'lat')];
    const isOutOfBounds = Math.abs(lon) > 360 || Math.abs(lat) > 90 || parseMonth(text) > 12;
    return !isOutOfBounds && !(parseTime(text, 'none') % 1);
  };
  fc.assert(fc.property(fc.string({ unit, maxLength: 14 }), isSound), { seed: 8, numRuns: 20_000 });
});

describe('encodings', () => {
  /** Node has no encoder for these, so its decoder is turned round. */
  function encode(text, encoding) {
    const decoder = new TextDecoder(encoding);
    const codes = new Map();
    for (let lead = 0x81; lead <= 0xff; lead++) {
      codes.set(decoder.decode(Buffer.of(lead)), [lead]);
      for (let trail = 0x40; trail < 0xff; trail++) codes.set(decoder.decode(Buffer.of(lead, trail)), [lead, trail]);
    }
    return Buffer.from([...text].flatMap((letter) => (letter < '\x7f' ? letter.charCodeAt(0) : codes.get(letter))));
  }
  const keptBy = async (bytes, value) => {
    const options = { where: [{ column: '1', operator: '=', values: [value] }] };
    return (await read(fileWith(bytes), { options })).points;
  };

  test.each([
    ['shift_jis', '罪名,緯度,経度', '自転車の窃盗があったところ'],
    ['euc-jp', '罪名,緯度,経度', '自転車の窃盗があったところ'],
    ['euc-kr', '유형,위도,경도', '서울특별시 종로구에서 자전거 사고가 있는 곳'],
    ['gb18030', '类型,纬度,经度', '在北京市中心发生的一个交通事故'],
    ['big5', '類型,緯度,經度', '在台北市中心發生的一個交通事故'],
    ['windows-1251', 'Тип,Широта,Долгота', 'столкновение на перекрестке около станции'],
  ])('%s is told by its names, or by its values alone', async (encoding, header, value) => {
    expect(await keptBy(encode(`${header}\na,2.5,1.5\n`, encoding), 'a')).toEqual([[1.5, 2.5]]);
    const content = `kind,lat,lon\n${`${value},2.5,1.5\n`.repeat(20)}`;
    expect(await keptBy(encode(content, encoding), value)).toHaveLength(20);
  });

  test('Western text stays Windows-1252, with its euro sign', async () => {
    const content = Buffer.from('kind|lat|lon\nGr\xf6\xdfe \x80 d\xe9j\xe0|2.5|1.5\n', 'latin1');
    expect(await keptBy(content, 'Größe € déjà')).toEqual([[1.5, 2.5]]);
  });
});

describe('of two pairs of coordinates', () => {
  const pairs = (withNames) => {
    const rows = Array.from({ length: 1000 }, (_, row) => `${withNames(row) ? '1.5,2.5' : ','},3.5,4.5\n`);
    return fileWith(`lon,lat,POINT_X,POINT_Y\n${rows.join('')}`);
  };

  test('a mostly empty one loses', async () => {
    expect((await read(pairs((row) => row % 10 === 0))).points).toEqual(Array(1000).fill([3.5, 4.5]));
  });

  test('one that is empty only at the top wins, and the warning names the fuller', () => {
    const { stdout, stderr } = hotspot([
      '-',
      'rangequery',
      pairs((row) => row === 0 || row > 100),
      '1,2,2,3',
      '--count',
    ]);
    expect(stdout).toBe('rangequery\n900\n');
    expect(stderr).toMatch(/left out 100 of.*\n.*--lon POINT_X --lat POINT_Y/);
  });

  test("a trip's end never stands in for its start", async () => {
    const content = `start_lon,start_lat,end_lon,end_lat\n1.5,2.5,3.5,4.5\n${',,3.5,4.5\n'.repeat(9)}`;
    expect((await read(fileWith(content))).points).toEqual([[1.5, 2.5]]);
  });
});

test.each([
  ['gps_a,gps_b', '1.23456,2.34567', {}, /no coordinate columns among gps_a, gps_b, f0/],
  ['x,y,crash_year', '1,2,2015', { time: 'yes' }, /no time column among crash_year, f0/],
  ['x,y,total_killed', '1,2,3', { options: { weight: 'killed' } }, /not among total_killed, f0/],
])('a message about %s lists the likely columns first', async (header, row, settings, message) => {
  const filler = Array.from({ length: 20 }, (_, index) => `f${index}`);
  await expect(read(fileWith(`${filler},${header}\n${filler.map(() => 'a')},${row}\n`), settings)).rejects.toThrow(
    message,
  );
});

test('a row of the letters x and y is no header', async () => {
  await expect(read(fileWith('a,b,c\n1,x,y\n'))).rejects.toThrow('no coordinate columns among a, b, c');
});

test.each([
  ['', ''],
  ['', 'lon,lat\n'],
  ['lon,lat\n', ''],
])('rows are found after 20 MB of blank lines, between %j and %j', SLOW, (above, below) => {
  const path = fileWith(`${above}${'\n'.repeat(20e6)}${below}1.5,2.5\n3.5,4.5\n`);
  expect(hotspot(['-', 'rangequery', path, '0,0,9,9']).stdout).toBe('1.5,2.5\n3.5,4.5\n');
});

test.each(['41.5,-87.5\n', 'a,41.5,-87.5\n', 'a,"(41.5, -87.5)"\n'])('--point-order holds for %j', async (content) => {
  expect((await read(fileWith(content), { options: { pointOrder: 'lat,lon' } })).points).toEqual([[-87.5, 41.5]]);
});
