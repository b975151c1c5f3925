import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HotspotError } from '../../../src/base/errors.ts';
import { usableSystem } from '../../../src/input/crs/usable-system.ts';
import { SLOW } from '../../support/run.js';
import { BRITISH_PRJ, inDegrees, metresBetween } from './support.js';

const conversionOf = (definition) => usableSystem(definition, 'a.prj', 'A remedy.').conversion;
const geographic = (datum, ellipsoid) =>
  `GEOGCS["x",DATUM["${datum}",SPHEROID["e",${ellipsoid}]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]`;

const GRADS = { type: 'AngularUnit', name: 'grad', conversion_factor: Math.PI / 200 };
const PARIS_JSON = JSON.stringify({
  type: 'GeographicCRS',
  name: 'NTF (Paris)',
  datum: {
    name: 'Nouvelle Triangulation Francaise (Paris)',
    ellipsoid: { semi_major_axis: 6378249.2, semi_minor_axis: 6356515 },
    prime_meridian: { longitude: { value: 2.5969213, unit: GRADS } },
  },
  coordinate_system: { axis: ['north', 'east'].map((direction) => ({ direction, unit: GRADS })) },
});

test.each([
  '2263',
  'epsg:2263',
  'urn:ogc:def:crs:EPSG::2263',
  'urn:ogc:def:crs:EPSG:6.3:2263',
  'http://www.opengis.net/def/crs/EPSG/0/2263',
  '+init=epsg:2263',
  'ESRI:102718',
])('%s is Long Island in US feet', (code) => {
  expect(metresBetween(inDegrees(code, [984_250, 0]), [-74, 40 + 1 / 6])).toBeLessThan(0.01);
});

test.each([
  'EPSG:4326',
  'CRS84',
  'OGC:CRS84',
  'urn:ogc:def:crs:OGC:1.3:CRS84',
  'EPSG:4269',
  'EPSG:4258',
  'EPSG:4979',
  '+proj=longlat +datum=WGS84 +no_defs',
  geographic('D_WGS_1984', '6378137.0,298.257223563'),
])('%s needs no conversion', (definition) => {
  expect(conversionOf(definition)).toBeUndefined();
});

// The expected places are PROJ's.
test('a .prj file without TOWGS84 is shifted all the same', () => {
  expect(metresBetween(inDegrees(BRITISH_PRJ, [529_400, 181_000]), [-0.1366272, 51.5131151])).toBeLessThan(0.1);
});

test.each(['EPSG:4807', PARIS_JSON])('grads from Paris', (definition) => {
  expect(metresBetween(inDegrees(definition, [-0.05, 54.29]), [2.2915037, 48.8609303])).toBeLessThan(2);
});

test.each([
  ['EPSG:99999', /EPSG:99999 cannot be converted, because hotspot has no definition/],
  ['EPSG:4267', /EPSG:4267 .* no one shift from its datum, "D_North_American_1927",/],
  ['ESRI:54030', /projection, "Robinson", is not supported/],
  ['ESRI:104971', /not the Earth's/],
  [geographic('Home made', '6377397.155,299.15'), /no shift from its datum, "Home made",/],
  ['+proj=utm +zone=30 +ellps=intl', /no shift from its unnamed datum/],
  ['+proj=utm +zone=30 +ellps=intl +nadgrids=a.gsb', /needs the grid file "a.gsb"/],
  ['+proj=utm +zone=30 +ellps=intl +towgs84=1,2', /neither 3 nor 7/],
  ['+proj=utm +zone=30 +ellps=typo', /"\+ellps=typo" is not supported/],
  ['+proj=utm +zone=30 +units=furlong', /"\+units=furlong" is not supported/],
  ['+proj=lcc +lat_1=46.8', /no latitude of origin/],
  ['EPSG:2155', /differs from PROJ's/],
  ['+proj=utm +zone=61', /"\+zone=61"/],
  ['+proj=tmerc +lon_0=9d30', /no number for \+lon_0/],
  ['LOCAL_CS["Site",UNIT["metre",1]]', /"Site" .* neither geographic nor projected/],
  [BRITISH_PRJ.slice(0, 200), /"British_National_Grid" .* malformed or cut off/],
  [BRITISH_PRJ.replace('Scale_Factor', 'Stretch'), /parameter "Stretch"/],
  ['A["a",'.repeat(10_000), /malformed/],
  [`{"a":"${'a'.repeat(70_000)}"}`, /too long/],
])('refusal %#', (definition, message) => {
  expect(() => conversionOf(definition)).toThrow(message);
});

const BOUND_WKT2 = `BOUNDCRS[SOURCECRS[PROJCRS["p",BASEGEOGCRS["g",DATUM["d",ELLIPSOID["e",6378388,297,LENGTHUNIT["m",1]]]],
  CONVERSION["c",METHOD["Transverse Mercator"],PARAMETER["Longitude of natural origin",9,ANGLEUNIT["°",0.0174532925199433]]],
  CS[Cartesian,2],AXIS["E",east,LENGTHUNIT["m",1]],AXIS["N",north]]],TARGETCRS[GEOGCRS["WGS 84"]],
  ABRIDGEDTRANSFORMATION["t",METHOD["Geocentric translations"],
  PARAMETER["X-axis translation",1],PARAMETER["Y-axis translation",2],PARAMETER["Z-axis translation",3]]]`;
const BOUND_JSON = JSON.stringify({
  type: 'BoundCRS',
  source_crs: {
    type: 'ProjectedCRS',
    base_crs: JSON.parse(PARIS_JSON),
    conversion: { method: { name: 'Transverse Mercator' }, parameters: [{ name: 'False easting', value: 5 }] },
  },
  target_crs: { name: 'WGS 84' },
  transformation: {
    method: { name: 'Geocentric translations' },
    parameters: [...'XYZ'].map((axis) => ({ name: `${axis}-axis translation`, value: 1, unit: 'metre' })),
  },
});

test('a damaged definition is refused or read, and gives a place or none', SLOW, () => {
  const projString = '+proj=lcc +lat_1=41 +lat_2=40 +ellps=intl +towgs84=1,2,3 +units=ft';
  const originals = [BRITISH_PRJ, BOUND_WKT2, PARIS_JSON, BOUND_JSON, projString, 'urn:ogc:def:crs:EPSG::27700'];
  for (const original of originals) expect(inDegrees(original, [20, 50])).toBeDefined();
  const piece = fc.constantFrom('', '"', '[', ']', ',', '{', '}', '-', '0', '9e99', ' ', '=', 'null', '[]');
  const edit = fc.tuple(fc.nat(), fc.nat(8), piece);
  const damage = (text, [at, length, inserted]) => {
    const start = at % text.length;
    return text.slice(0, start) + inserted + text.slice(start + length);
  };
  const property = fc.property(fc.constantFrom(...originals), fc.array(edit, { maxLength: 3 }), (original, edits) => {
    try {
      const place = inDegrees(edits.reduce(damage, original), [20, 50]);
      expect(place === undefined || (Math.abs(place[0]) <= 180.001 && Math.abs(place[1]) <= 90)).toBe(true);
    } catch (error) {
      if (!(error instanceof HotspotError)) throw error;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
