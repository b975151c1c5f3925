import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HotspotError } from '../../../src/base/errors.ts';
import { describeGdal } from '../../support/gis.js';
import { ROOT, SLOW } from '../../support/run.js';
import { gdalNotations, gdalTransform, inDegrees, metresBetween } from './support.js';

const NATIONAL_GRIDS = [
  [2263, 'New York', -73.98, 40.75],
  [26910, 'Vancouver', -123.1, 49.26],
  [3857, 'Sydney', 151.2, -33.87],
  [27700, 'London', -0.137, 51.513],
  [29903, 'Dublin', -6.26, 53.35],
  [28992, 'Amsterdam', 4.9, 52.37],
  [31370, 'Brussels', 4.35, 50.85],
  [31467, 'Stuttgart', 9.18, 48.78],
  [25833, 'Berlin', 13.4, 52.52],
  [21781, 'Zurich', 8.54, 47.37],
  [2056, 'Geneva', 6.14, 46.2],
  [2154, 'Lyon', 4.83, 45.76],
  [27572, 'Paris', 2.35, 48.86],
  [4807, 'Paris', 2.29, 48.86],
  [3035, 'Madrid', -3.7, 40.42],
  [31287, 'Vienna', 16.37, 48.21],
  [30169, 'Tokyo', 139.7, 35.69],
  [23700, 'Budapest', 19.04, 47.5],
  [2180, 'Warsaw', 21.01, 52.23],
  [3006, 'Stockholm', 18.07, 59.33],
  [2100, 'Athens', 23.73, 37.98],
  [2039, 'Tel Aviv', 34.78, 32.08],
  [2326, 'Hong Kong', 114.17, 22.3],
  [3414, 'Singapore', 103.85, 1.29],
  [3375, 'Kuala Lumpur', 101.69, 3.14],
  [6677, 'Tokyo', 139.7, 35.69],
  [2193, 'Wellington', 174.78, -41.29],
  [3031, 'McMurdo', 166.67, -77.85],
];

/** Each of the system's definitions has to bring PROJ's coordinates back to the place. */
function expectNearProj(definitions, system, place) {
  const point = gdalTransform('EPSG:4326', system, place);
  for (const definition of definitions) {
    expect(metresBetween(inDegrees(definition, point), place), definition).toBeLessThan(5);
  }
}

describeGdal('within 5 m of PROJ', () => {
  test.each(NATIONAL_GRIDS)('EPSG:%i at %s, in every notation', (code, _, ...place) => {
    const system = `EPSG:${code}`;
    expectNearProj([system, ...Object.values(gdalNotations(system))], system, place);
  });

  test.each([
    ['+proj=utm +zone=56 +south +datum=WGS84 +units=km', 151.2, -33.87],
    ['+proj=utm +zone=30 +ellps=intl +towgs84=-87,-98,-121', -3.7, 40.42],
    ['+proj=utm +zone=30 +ellps=intl +towgs84=0,0,0', -3.7, 40.42],
    ['+proj=lcc +lat_1=41 +lat_2=40.6 +lon_0=-74 +x_0=300000 +datum=NAD83 +units=us-ft', -73.98, 40.75],
    [
      '+proj=lcc +lat_1=46.8 +lat_0=46.8 +k=0.9998 +a=6378249.2 +b=6356515 +pm=paris +towgs84=-168,-60,320',
      2.35,
      48.86,
    ],
    ['+proj=aea +lat_1=0 +lat_2=20 +lat_0=10 +lon_0=20 +ellps=GRS80', 25, 15],
    ['+proj=aea +lat_1=20 +lon_0=20 +ellps=GRS80', 25, 15],
    ['+proj=tmerc +lon_0=19 +axis=wsu +ellps=WGS84', 18.42, -33.92],
    ['+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +datum=OSGB36', -0.137, 51.513],
    ['+proj=merc +a=6378137 +b=6378137 +nadgrids=@null +wktext +no_defs', -73.98, 40.75],
    ['+proj=webmerc +datum=WGS84', -73.98, 40.75],
    ['+proj=omerc +lat_0=4 +lonc=115 +alpha=53.3 +k=0.9998 +ellps=GRS80', 116, 6],
    ['+proj=omerc +lat_0=4 +lonc=115 +gamma=53.1 +k=0.9998 +ellps=GRS80', 116, 6],
    ['+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 +datum=WGS84', -50, 70],
    ['+proj=krovak +ellps=bessel +towgs84=589,76,480', 14.42, 50.09],
    ['+proj=longlat +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7', 9.18, 48.78],
  ])('%s', (system, ...place) => expectNearProj([system], system, place));

  const SHIFTED = '+proj=utm +zone=32 +ellps=bessel +towgs84=500,70,400,2,1,-3,7';
  test.each([
    ['a stated shift is followed', SHIFTED, SHIFTED, [9, 48]],
    ['heights are passed over', 'EPSG:7415', 'EPSG:28992', [4.9, 52.37]],
    ['westings are followed', 'EPSG:2048', 'EPSG:2048', [18.42, -33.92]],
  ])('%s in WKT and PROJJSON', (_, defined, system, place) => {
    const { wkt1, wkt2, projjson } = gdalNotations(defined);
    expectNearProj([wkt1, wkt2, projjson], system, place);
  });

  test('a seeded selection of codes is converted or refused, as codes and as .prj files', SLOW, () => {
    const list = join(ROOT, 'node_modules/@esri/proj-codes/pe_list_projcs.json');
    const [entries] = Object.values(JSON.parse(readFileSync(list, 'utf8')));
    const ofEpsg = entries.filter(({ wkid, extent }) => wkid < 32768 && extent[0].llon < extent[0].rlon);
    const selection = fc.sample(fc.noBias(fc.constantFrom(...ofEpsg)), { seed: 1, numRuns: 40 });
    let compared = 0;
    for (const { wkid, wkt, extent } of selection) {
      const [{ llon, rlon, slat, nlat }] = extent;
      const place = [(llon + rlon) / 2, (slat + nlat) / 2];
      const point = gdalTransform('EPSG:4326', `EPSG:${wkid}`, place);
      if (!point) continue;
      for (const definition of [`EPSG:${wkid}`, wkt]) {
        try {
          expect(metresBetween(inDegrees(definition, point), place), definition).toBeLessThan(5);
          compared++;
        } catch (error) {
          if (!(error instanceof HotspotError)) throw error;
        }
      }
    }
    expect(compared).toBeGreaterThan(40);
  });
});
