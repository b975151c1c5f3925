import { parquetReadObjects } from 'hyparquet';
import { compressors as theirs } from 'hyparquet-compressors';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../../resources/synthetic.js';
import { zoneIdOfCode } from '../../../../src/input/columns/values/zone-id.ts';
import { SLOW } from '../../../support/run.js';
import { pick, randomColumn, rawRows, twosComplement, wkbPoint } from './support.js';
import { parquetFile } from './writer.js';

/** hyparquet's LZ4 fails on the empty block of an empty dictionary. */
const orEmpty = (unpack) => (bytes, length) => (length === 0 ? new Uint8Array() : unpack(bytes, length));
const compressors = { ...theirs, LZ4: orEmpty(theirs.LZ4), LZ4_RAW: orEmpty(theirs.LZ4_RAW) };

const whole = (random, most) => Math.floor(random() * most);
const signed = (random, most) => whole(random, 2 * most) - most;
const decimal = { converted_type: 'DECIMAL', scale: 6, precision: 9 };
const text = { type: 'BYTE_ARRAY', converted_type: 'UTF8' };

const NUMBERS = [
  { type: 'DOUBLE', makeValue: (random) => random() * 360 - 180 },
  { type: 'FLOAT', makeValue: (random) => Math.fround(random() * 90) },
  { type: 'INT32', makeValue: (random) => signed(random, 1e9) },
  { type: 'INT64', makeValue: (random) => BigInt(signed(random, 2 ** 50)) * 1001n },
  { type: 'INT32', ...decimal, makeValue: (random) => signed(random, 1e9) },
  { type: 'INT64', ...decimal, makeValue: (random) => BigInt(signed(random, 1e14)) },
  {
    type: 'FIXED_LEN_BYTE_ARRAY',
    type_length: 7,
    ...decimal,
    makeValue: (random) => twosComplement(BigInt(signed(random, 1e14)), 7),
  },
  { ...text, makeValue: (random) => Buffer.from(String(random() * 90)) },
];

function int96(random) {
  const bytes = Buffer.alloc(12);
  bytes.writeBigInt64LE(BigInt(whole(random, 86_400e9)));
  bytes.writeInt32LE(2_440_588 + whole(random, 30_000), 8);
  return bytes;
}

function timestamp(unit, perSecond) {
  const makeValue = (random) =>
    BigInt(whole(random, 4e9)) * BigInt(perSecond) + BigInt(pick(random, [0, 1, perSecond - 1]));
  return { type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: false, unit }, makeValue };
}

const TIMES = [
  timestamp('MILLIS', 1e3),
  timestamp('MICROS', 1e6),
  timestamp('NANOS', 1e9),
  { type: 'INT64', converted_type: 'TIMESTAMP_MILLIS', makeValue: (random) => BigInt(signed(random, 4e12)) },
  { type: 'INT32', converted_type: 'DATE', makeValue: (random) => signed(random, 30_000) },
  { type: 'INT96', makeValue: int96 },
  { ...text, makeValue: (random) => Buffer.from(new Date(whole(random, 4e12)).toISOString()) },
];

const WKB = {
  type: 'BYTE_ARRAY',
  logical_type: { type: 'GEOMETRY' },
  makeValue: (random) => wkbPoint(random() * 180, random() * 90, random() < 0.2),
};

const ZONE_IDS = [
  { type: 'INT32', makeValue: (random) => whole(random, 9000) },
  { type: 'INT64', makeValue: (random) => 617_733_123_456_789_503n + BigInt(whole(random, 50)) },
  { type: 'DOUBLE', makeValue: (random) => whole(random, 265) },
  { ...text, makeValue: (random) => Buffer.from(`zone ${whole(random, 265)}`) },
];

const orNaN = (convert) => (value) => (value === null ? NaN : convert(value));
const toNumber = orNaN(Number);
const toSeconds = orNaN((time) => Math.floor(new Date(time) / 1000));

/** Each gives its columns, the options that name them, and x and y out of hyparquet's row. */
const POSITIONS = [
  (random) => ({
    types: { lon: pick(random, NUMBERS), lat: pick(random, NUMBERS) },
    options: { lon: 'lon', lat: 'lat' },
    pointIn: ({ lon, lat }) => [toNumber(lon), toNumber(lat)],
  }),
  () => ({
    types: { geometry: WKB },
    options: { point: 'geometry' },
    pointIn: ({ geometry }) => geometry?.coordinates ?? [NaN, NaN],
  }),
  (random) => ({
    types: { zone: pick(random, ZONE_IDS) },
    options: { zoneId: 'zone' },
    pointIn: ({ zone }) => [zone === null ? NaN : String(zone), 0],
  }),
];

function firstDifference(actual, expected) {
  const row = expected.findIndex((value, index) => !Object.is(value, actual[index]));
  return row < 0 ? undefined : { row, actual: actual[row], expected: expected[row] };
}

async function expectAgreement(seed, rows, groupRows) {
  const random = seededRandom(seed);
  const { types, options, pointIn } = POSITIONS[seed % POSITIONS.length](random);
  const allTypes = { ...types, time: pick(random, TIMES), weight: pick(random, NUMBERS) };
  const columns = Object.entries(allTypes).map(([name, type]) => randomColumn(random, name, type, rows));
  const bytes = parquetFile(columns, { groupRows });

  const actual = await rawRows(bytes, { ...options, time: 'time', weight: 'weight' }, { zoneProperties: [] });
  if (options.zoneId) actual.x = actual.x.map((code) => zoneIdOfCode(code) ?? NaN);

  const objects = await parquetReadObjects({ file: new Uint8Array(bytes).buffer, compressors });
  const points = objects.map(pointIn);
  const fault = (...values) => (values.some(Number.isNaN) ? 'missing' : '');
  const expected = {
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
    time: objects.map(({ time }) => toSeconds(time)),
    weight: objects.map(({ weight }) => toNumber(weight)),
  };
  expected.faults = points.map((point, row) =>
    [fault(...point), fault(expected.time[row]), fault(expected.weight[row])].join(),
  );
  expect([objects.length, actual.x.length]).toEqual([rows, rows]);
  for (const [name, values] of Object.entries(expected)) {
    expect(firstDifference(actual[name], values), `${name}, seed ${seed}`).toBeUndefined();
  }
}

test(
  'small files of every type, codec, encoding and page version have the values that hyparquet reads',
  SLOW,
  async () => {
    for (let seed = 1; seed <= 300; seed++) {
      await expectAgreement(seed, [1, 9, 250, 1100][seed % 4], seed % 5 === 0 ? 100 : Infinity);
    }
  },
);

test('so do files whose pages are longer than a batch', SLOW, async () => {
  for (let seed = 1001; seed <= 1009; seed++) await expectAgreement(seed, 70_001, Infinity);
});
