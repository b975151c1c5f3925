import { readFileSync } from 'node:fs';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../../resources/synthetic.js';
import { zoneIdOfCode } from '../../../../src/input/columns/values/zone-id.ts';
import { batchesOf, cursorFor } from '../../../../src/input/formats/parquet/cursors.ts';
import { SeekableFile } from '../../../../src/input/formats/parquet/file.ts';
import { layoutOf, readFooter } from '../../../../src/input/formats/parquet/footer.ts';
import { read, seconds } from '../../../support/read.js';
import { describeReal, fileWith, folderWith, hotspot, printed, real } from '../../../support/run.js';
import { doubles, inspected, pick, rawRows, strings, timestamps, twosComplement, wkbPoint } from './support.js';
import { parquetFile } from './writer.js';

const NOON = seconds('2015-01-01T12:00:00');
const xAndY = (rows) => [doubles('lon', Array(rows).fill(1.5)), doubles('lat', Array(rows).fill(2.5))];
const geometries = (values, more) => ({ name: 'geometry', type: 'BYTE_ARRAY', values, ...more });

describe('a decimal is the number that its digits are', () => {
  test.each([
    ['INT64', 18, 16],
    ['FIXED_LEN_BYTE_ARRAY', 38, 18],
    ['FIXED_LEN_BYTE_ARRAY', 38, 0],
    ['FIXED_LEN_BYTE_ARRAY', 38, 30],
    ['BYTE_ARRAY', 20, 17],
  ])('%s(%i, %i)', async (type, precision, scale) => {
    const random = seededRandom(precision + scale);
    const digits = (length) => Array.from({ length }, () => Math.floor(random() * 10)).join('');
    const halfway = (2n ** 53n + 1n) * 10n ** BigInt(scale);
    const unscaled = Array.from({ length: 5000 }, () =>
      BigInt(pick(random, ['', '-']) + digits(Math.ceil(random() * precision))),
    );
    if (String(halfway).length < precision) unscaled.push(halfway - 1n, halfway, halfway + 1n);
    const width = type === 'BYTE_ARRAY' ? 9 : 16;
    const values = type === 'INT64' ? unscaled : unscaled.map((integer) => twosComplement(integer, width));
    const weight = { name: 'w', type, type_length: width, logical_type: { type: 'DECIMAL', precision, scale }, values };
    const rows = await rawRows(parquetFile([...xAndY(values.length), weight]), { weight: 'w' });
    expect(rows.weight).toEqual(unscaled.map((integer) => Number(`${integer}e-${scale}`)));
  });
});

test('values that are no numbers or times get the faults that they get in text', async () => {
  const columns = [
    doubles('lon', [1, NaN, Infinity, 1, 1, null]),
    strings('lat', ['2', '2', '2', 'north', 'NA', 'north'], { dictionaryPages: 1 }),
    timestamps('time', [NOON, NOON, NOON, null, 9e12, null]),
  ];
  expect((await rawRows(parquetFile(columns))).faults).toEqual([
    ',,',
    'missing,,',
    'unreadable,,',
    'unreadable,missing,',
    'missing,unreadable,',
    'unreadable,missing,',
  ]);
});

test('--strict names the row, across row groups and pages', () => {
  const lons = Array(5000).fill(1.5).with(4320, null);
  const path = fileWith(parquetFile([doubles('lon', lons, { pageRows: 70 }), xAndY(5000)[1]], { groupRows: 999 }));
  const { status, stderr } = hotspot(['-', 'rangequery', path, '0,0,3,3', '--count', '--strict']);
  expect([status, stderr]).toEqual([1, expect.stringContaining(':4321: lon has no value')]);
});

test('unsigned integers have no sign', async () => {
  const columns = [
    { name: 'x', type: 'INT32', converted_type: 'UINT_32', values: [-1, 5, -1], dictionaryPages: 1 },
    { name: 'y', type: 'INT64', converted_type: 'UINT_64', values: [-1n, 5n, 6n] },
  ];
  expect(await rawRows(parquetFile(columns))).toMatchObject({ x: [2 ** 32 - 1, 5, 2 ** 32 - 1], y: [2 ** 64, 5, 6] });
});

describe('the time', () => {
  const DATES = { name: 'date', type: 'INT32', converted_type: 'DATE', values: [16_436, 16_436, null] };

  test.each([
    ['a TIME', { name: 'time', type: 'INT32', converted_type: 'TIME_MILLIS', values: [43_200_000, null, 0] }],
    ['text', strings('time', ['12:00', null, '00:00'])],
    ['an hour', { name: 'hour', type: 'INT32', values: [12, null, 0] }],
  ])('may be a date beside %s', async (_, clock) => {
    const bytes = parquetFile([...xAndY(3), DATES, clock]);
    const options = { time: `date,${clock.name}` };
    expect(await rawRows(bytes, options)).toMatchObject({
      time: [NOON, NaN, NaN],
      faults: [',,', ',missing,', ',missing,'],
    });
    expect((await rawRows(bytes, options, { timeOfDay: false })).time).toEqual([NOON, NOON - 43_200, NaN]);
  });

  test('may follow a pattern over two columns', async () => {
    const bytes = parquetFile([...xAndY(2), strings('a', ['2015_01_01', '2015_01_01']), strings('b', ['12_00', null])]);
    expect((await rawRows(bytes, { time: 'a,b', timeFormat: 'yyyy_MM_dd HH_mm' })).time).toEqual([NOON, NaN]);
  });

  test.each([Infinity, 700])('is found after many nulls, in row groups of %d', async (groupRows) => {
    const times = [...Array(40_000).fill(null), NOON];
    const path = fileWith(parquetFile([...xAndY(times.length), timestamps('time', times)], { groupRows }));
    expect(await read(path)).toMatchObject({ points: [[1.5, 2.5, NOON]], missing: 40_000 });
  });

  test.each([
    ['timestamps', timestamps('time', [null])],
    ['text', strings('time', [null])],
    ['the null type', { name: 'time', type: 'INT32', logical_type: { type: 'NULL' }, values: [null] }],
  ])('is missing in a file whose column of %s is all null', async (_, nulls) => {
    const folder = folderWith({
      'a.parquet': parquetFile([...xAndY(1), timestamps('time', [NOON])]),
      'b.parquet': parquetFile([...xAndY(1), nulls]),
    });
    for (const time of ['yes', 'if present']) {
      expect(await read(folder, { time })).toMatchObject({ points: [[1.5, 2.5, NOON]], rows: 2, missing: 1 });
    }
  });

  test('is still asked for where no column could hold it', async () => {
    await expect(rawRows(parquetFile(xAndY(1)), {}, { time: 'yes' })).rejects.toThrow('no time column among');
  });
});

describe('a point', () => {
  const multiPoint = (...points) => Buffer.concat([Buffer.from([1, 4, 0, 0, 0, points.length, 0, 0, 0]), ...points]);

  test('may be a MultiPoint of one, but not of two', async () => {
    const one = wkbPoint(1, 2, true);
    const values = [multiPoint(one), one, multiPoint(one, one), multiPoint(one).subarray(0, -1), wkbPoint(NaN, NaN)];
    expect(await rawRows(parquetFile([geometries(values)]))).toMatchObject({
      x: [1, 1, NaN, NaN, NaN],
      y: [2, 2, NaN, NaN, NaN],
      faults: [',,', ',,', 'unreadable,,', 'unreadable,,', 'missing,,'],
    });
  });

  const field = (name) => ({ name, type: 'DOUBLE', repetition_type: 'OPTIONAL' });
  const group = { name: 'location', repetition_type: 'OPTIONAL' };
  const list = { name: 'list', repetition_type: 'REPEATED', num_children: 1 };

  test.each([
    ['a struct', [{ ...group, num_children: 2 }, field('y'), field('x')], (x, y) => ({ x, y })],
    ['a list', [{ ...group, converted_type: 'LIST', num_children: 1 }, list, field('element')], (x, y) => [x, y]],
    ['WKT', [{ ...group, type: 'BYTE_ARRAY', converted_type: 'UTF8' }], (x, y) => `POINT (${x} ${y})`],
    ['JSON', [{ ...group, type: 'BYTE_ARRAY', converted_type: 'JSON' }], (x, y) => ({ x, y })],
  ])('may be %s', async (_, elements, store) => {
    const xs = Array.from({ length: 40_000 }, (_, row) => (row % 7 === 3 ? NaN : 100 + row / 1000));
    const data = xs.map((x) => (Number.isNaN(x) ? null : store(x, 2.5)));
    const schema = [{ name: 'root', num_children: 1 }, ...elements];
    const bytes = parquetWriteBuffer({ schema, columnData: [{ name: 'location', data }], rowGroupSize: [900, 50_000] });
    const rows = await rawRows(Buffer.from(bytes));
    expect(rows.x).toEqual(xs);
    expect(rows.faults).toEqual(xs.map((x) => (Number.isNaN(x) ? 'missing,,' : ',,')));
  });
});

describe('the coordinate system', () => {
  const LAMBERT = { type: 'ProjectedCRS', id: { authority: 'EPSG', code: 2154 } };
  const geo = (crs) => ({ geo: JSON.stringify({ primary_column: 'geometry', columns: { geometry: { crs } } }) });
  const crsOf = async (logical_type, metadata, options) => {
    const bytes = parquetFile([geometries([wkbPoint(1, 2)], { logical_type }), ...xAndY(1)], { metadata });
    return (await inspected(bytes, options)).file.crs;
  };

  test("is GeoParquet's, where the position is its geometry", async () => {
    expect(JSON.parse(await crsOf(undefined, geo(LAMBERT)))).toEqual(LAMBERT);
    expect(await crsOf(undefined, geo(LAMBERT), { lon: 'lon', lat: 'lat' })).toBeUndefined();
    expect(await crsOf(undefined, geo(undefined))).toBeUndefined();
    expect(await crsOf(undefined, geo(null))).toBeUndefined();
  });

  test.each([
    ['GEOMETRY', 'srid:2154', 'EPSG:2154'],
    ['GEOMETRY', 'projjson:mine', '{"a":1}'],
    ['GEOGRAPHY', 'EPSG:4269', 'EPSG:4269'],
    ['GEOMETRY', 'OGC:CRS84', undefined],
    ['GEOMETRY', undefined, undefined],
  ])('of a %s in %s is %s', async (type, crs, expected) => {
    expect(await crsOf({ type, crs }, { mine: '{"a":1}' }, { point: 'geometry' })).toBe(expected);
  });
});

describe('a function of the text', () => {
  async function readThrough(bytes, parse) {
    const file = await SeekableFile.open({ name: fileWith(bytes), size: bytes.length });
    const { columns, rowGroups } = layoutOf(readFooter(file), [0]);
    const cursor = cursorFor(columns[0]);
    const fill = cursor.numbersFor({ kind: 'text', parse });
    const into = new Float64Array(1 << 15);
    const numbers = [];
    for (const count of batchesOf(file, [cursor], rowGroups[0])) {
      fill(into);
      numbers.push(...into.subarray(0, count));
    }
    file.close();
    return numbers;
  }

  const repeated = (values) => Array(100).fill(values).flat();

  test.each([
    ['strings', strings('a', repeated(['cash', null, 'card!'])), ['cash', 'card!']],
    ['integers', { name: 'a', type: 'INT64', values: repeated([7n, null, -70_000n]) }, ['7', '-70000']],
    [
      'dates',
      { name: 'a', type: 'INT32', converted_type: 'DATE', values: repeated([0, null, -1]) },
      ['1970-01-01T00:00:00', '1969-12-31T00:00:00'],
    ],
  ])('is asked once about each of some %s', async (_, column, texts) => {
    for (const dictionaryPages of [0, 1, Infinity]) {
      const asked = [];
      const bytes = parquetFile([{ ...column, pageRows: 50, dictionaryPages }]);
      expect(await readThrough(bytes, (text) => asked.push(text))).toEqual(repeated([1, NaN, 2]));
      expect(asked).toEqual(texts);
    }
  });

  test('gets booleans in either encoding', async () => {
    const data = repeated([true, null, false, false]);
    const plain = parquetFile([{ name: 'a', type: 'BOOLEAN', values: data, pageRows: 45 }]);
    const runs = parquetWriteBuffer({ columnData: [{ name: 'a', type: 'BOOLEAN', encoding: 'RLE', data }] });
    for (const bytes of [plain, Buffer.from(runs)]) {
      expect(await readThrough(bytes, (text) => ['false', 'true'].indexOf(text))).toEqual(repeated([1, NaN, 0, 0]));
    }
  });
});

test('the sample does not reach the later pages of a column', async () => {
  const lons = doubles('lon', Array(3000).fill(1.5), { pageRows: 1000, codec: 'GZIP' });
  const bytes = parquetFile([lons, xAndY(3000)[1]]);
  bytes[bytes.lastIndexOf(Buffer.from([0x1f, 0x8b]))] = 0;
  expect((await inspected(bytes)).columns.position).toMatchObject({ lon: 0, lat: 1 });
  await expect(rawRows(bytes)).rejects.toThrow('damaged');
});

describeReal('files of other writers', () => {
  const count = (name, box) => printed(['-', 'rangequery', real(`cases/${name}.parquet`), box, '--count']);

  test('decimals, a MultiPoint and the GEOMETRY type', () => {
    expect(count('dec38_18', '-73.985006,40.75,-73.985006,40.75')).toBe('rangequery\n1\n');
    expect(count('multipoint', '0,0,2,2')).toBe('rangequery\n1\n');
    expect(count('geom_v2', '0,0,2,2')).toBe('rangequery\n1\n');
  });

  test("Spark's LZ4 and INT96", async () => {
    const { points, rows, missing } = await read(real('cases/spark_lz4.parquet'));
    expect([rows, missing]).toEqual([60_000, 7237]);
    expect(points[0]).toEqual([-73.97383878657507, 40.71050187550507, seconds('2015-01-02T17:00:41')]);
  });

  test('times that are null at first, or in a whole partition', async () => {
    expect(await read(real('cases/nullsfirst.parquet'))).toMatchObject({ rows: 3000, missing: 1000 });
    expect(await read(real('cases/nullpart'))).toMatchObject({ rows: 3, missing: 1 });
  });

  test("the taxi commission's zone ids", async () => {
    const bytes = readFileSync(real('portals/tlc_green_2022-03.parquet'));
    const ids = (await rawRows(bytes, {}, { zoneProperties: ['LocationID'] })).x.map(zoneIdOfCode);
    expect([ids.length, ids.filter((id) => id === '74').length]).toEqual([78_537, 12_198]);
  });
});
