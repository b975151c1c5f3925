import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HotspotError } from '../../../../src/base/errors.ts';
import { crsOf, FeatureStream } from '../../../../src/input/formats/geojson/features.ts';
import { geometryText } from '../../../../src/input/formats/geojson/fields.ts';
import { parseJson } from '../../../../src/input/formats/geojson/json.ts';
import { SLOW } from '../../../support/run.js';

async function featuresIn(bytes, chunkBytes, shortObjectBytes) {
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
  }
  const stream = new FeatureStream('file', chunks(), { decode: String, mostBytes: 1 << 20, shortObjectBytes });
  const features = [];
  for await (const batch of stream.batches()) features.push(...batch);
  return features;
}

const awkward = fc.string({ unit: fc.constantFrom(...'"\\{}[],: \né😀a1') });
const value = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(awkward, fc.integer(), fc.boolean(), fc.constant(null)),
    fc.array(tie('any'), { maxLength: 3 }),
    fc.dictionary(awkward, tie('any'), { maxKeys: 3 }),
  ),
})).any;
const feature = fc.record({
  type: fc.constant('Feature'),
  properties: fc.dictionary(fc.oneof(awkward, fc.constant('features')), value, { maxKeys: 3 }),
  geometry: fc.record({ type: fc.constantFrom('Point', 'MultiPoint'), coordinates: value }),
});
const container = fc.constantFrom(
  (features) => JSON.stringify({ type: 'FeatureCollection', count: 1, features, more: null }),
  (features) => `\ufeff${JSON.stringify({ features, type: 'FeatureCollection' }, null, 2)}`,
  (features) => JSON.stringify(features, null, 1),
  (features) => features.map((each) => JSON.stringify(each)).join('\r\n'),
  (features) => features.map((each) => `\x1e${JSON.stringify(each)}\n`).join(''),
);
const inputs = [fc.array(feature), container, fc.integer({ min: 1, max: 50 }), fc.constantFrom(1, 30, 1 << 20)];

test('features come out as they went in, wherever the chunks end', async () => {
  const property = fc.asyncProperty(...inputs, async (features, write, chunkBytes, atOnce) => {
    const found = await featuresIn(Buffer.from(write(features)), chunkBytes, atOnce);
    const written = found.map(({ properties, geometry }) => ({ type: 'Feature', properties, geometry }));
    expect(JSON.stringify(written)).toBe(JSON.stringify(features));
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

test('damaged text is refused or read, and a damaged document is read only if it is still JSON', SLOW, async () => {
  const outcomes = new Set();
  const damage = fc.tuple(fc.nat(), fc.nat(3), fc.string({ unit: fc.constantFrom(...'"\\{}[],:\n0e'), maxLength: 2 }));
  const property = fc.asyncProperty(...inputs, damage, async (features, write, chunkBytes, atOnce, edit) => {
    const [place, removed, inserted] = edit;
    const whole = write(features);
    const at = place % (whole.length + 1);
    const damaged = whole.slice(0, at) + inserted + whole.slice(at + removed);
    const found = await featuresIn(Buffer.from(damaged), chunkBytes, atOnce).catch((error) => error);
    outcomes.add(Array.isArray(found));
    if (!Array.isArray(found)) return void expect(found).toBeInstanceOf(HotspotError);
    for (const { geometry } of found) expect(geometryText(geometry)).toBeTypeOf('string');
    const isInsideCollection = whole.includes('FeatureCollection') && at > 1 && at + removed < whole.length;
    if (isInsideCollection) JSON.parse(damaged.trim());
  });
  await fc.assert(property, { seed: 2, numRuns: 2000 });
  expect(outcomes.size).toBe(2);
});

test.each([1, 1 << 20])(
  'a fault among many features is given its line, where objects of up to %i bytes count as short',
  async (atOnce) => {
    const features = Array(50)
      .fill('{"geometry":\n{"coordinates":[1,2]}}')
      .with(30, '{"geometry":{"coordinates":[1 2]}}');
    await expect(featuresIn(Buffer.from(`[\n${features.join(',\n')}]`), 1000, atOnce)).rejects.toThrow(
      'file:62: not valid',
    );
  },
);

test('a value is held to the limits of depth and length', async () => {
  const deep = `{"a":${'['.repeat(300)}${']'.repeat(300)}}`;
  await expect(featuresIn(Buffer.from(deep), 1000, 1)).rejects.toThrow('200 deep');
  const long = `[\n{"a":[${'1,\n'.repeat(400_000)}1]}]`;
  await expect(featuresIn(Buffer.from(long), 1 << 16, 1000)).rejects.toThrow(
    'file:2: this JSON value is longer than 1 MiB',
  );
});

test('only integers that a double would round become digits', () => {
  const text = String.raw`{"a": -617733123456789503,"b":"\":617733123456789503,","c":1234567890123456,"d":0.12345678901234567}`;
  expect(parseJson(text)).toEqual({ ...JSON.parse(text), a: '-617733123456789503' });
});

test.each([
  [{ name: 'urn:ogc:def:crs:EPSG::2263' }, 'EPSG:2263'],
  [{ name: 'urn:ogc:def:crs:EPSG:6.6:27700' }, 'EPSG:27700'],
  [{ name: 'http://www.opengis.net/def/crs/EPSG/0/3857' }, 'EPSG:3857'],
  [{ href: 'http://spatialreference.org/ref/epsg/2154/proj4/' }, 'EPSG:2154'],
  [{ code: 2263 }, 'EPSG:2263'],
  [{ name: 'a local grid' }, 'a local grid'],
  [{ name: 'urn:ogc:def:crs:OGC:1.3:CRS84' }, undefined],
  [{ name: 'EPSG:4326' }, undefined],
])('the crs %j is %s', (properties, expected) => {
  expect(crsOf({ properties })).toBe(expected);
});
