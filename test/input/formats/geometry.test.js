// Random polygons, written as WKT and as WKB, are read back.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BadGeometry } from '../../../src/input/formats/polygons.ts';
import { polygonTextCrs, textPolygons } from '../../../src/input/formats/wkt.ts';

const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const few = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
const multiPolygon = few(few(few(fc.tuple(number, number))));
const furtherAxes = fc.constantFrom('', 'Z', 'M', 'ZM');
const srid = fc.constantFrom(0, 2263);

function expectReadBack(text, polygons, code) {
  const expected = polygons.map((rings) => rings.map((ring) => Float64Array.from(ring.flat())));
  expect(textPolygons(text)).toEqual(expected);
  expect(polygonTextCrs(text)).toBe(code ? `EPSG:${code}` : undefined);
}

test('WKT comes back, in any case and spacing', () => {
  const gaps = fc.constantFrom('', ' ', '\r\n\t');
  const check = (polygons, axes, code, gap, isCollection, isLowerCase) => {
    const list = (items) => `${gap}(${gap}${items.join(`${gap},${gap}`)}${gap})`;
    const position = (xy) => [...xy, ...Array(axes.length).fill('NaN')].join(` ${gap}`);
    const bodies = polygons.map((rings) => list(rings.map((ring) => list(ring.map(position)))));
    const collection = `GEOMETRYCOLLECTION${list(bodies.map((body) => `POLYGON ${axes}${body}`))}`;
    const geometry = isCollection ? collection : `MULTIPOLYGON ${axes}${list(bodies)}`;
    const text = code ? `SRID=${code};${geometry}` : geometry;
    expectReadBack(isLowerCase ? text.toLowerCase() : text, polygons, code);
  };
  const property = fc.property(multiPolygon, furtherAxes, srid, gaps, fc.boolean(), fc.boolean(), check);
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("WKB comes back, in either byte order, as ISO's or as PostGIS's", () => {
  const check = (polygons, axes, code, isLittleEndian) => {
    const hex = (numbers) => {
      const bytes = Buffer.from(numbers.buffer);
      return (isLittleEndian ? bytes : bytes.reverse()).toString('hex');
    };
    const count = (value) => hex(Uint32Array.of(value));
    const list = (items) => count(items.length) + items.join('');
    const isoOffset = { '': 0, Z: 1000, M: 2000, ZM: 3000 }[axes];
    const flags = { '': 0x2000_0000, Z: 0xa000_0000, M: 0x6000_0000, ZM: 0xe000_0000 }[axes];
    const header = (type) =>
      (isLittleEndian ? '01' : '00') + (code ? count(type + flags) + count(code) : count(type + isoOffset));
    const position = (xy) =>
      [...xy, ...Array(axes.length).fill(7)].map((value) => hex(Float64Array.of(value))).join('');
    const bodies = polygons.map((rings) => header(3) + list(rings.map((ring) => list(ring.map(position)))));
    const text = header(6) + list(bodies);
    expectReadBack(text, polygons, code);
    expect(() => textPolygons(text.slice(0, -2))).toThrow(BadGeometry);
  };
  fc.assert(fc.property(multiPolygon, furtherAxes, srid, fc.boolean(), check), { seed: 2, numRuns: 500 });
});

test.each(['0x10 1', '0b1 1', '1', '1 2 3 4 5'])('%s is no position', (position) => {
  expect(() => textPolygons(`POLYGON ((0 0, ${position}, 1 1, 0 0))`)).toThrow('not two numbers');
});
