import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { localEngine } from '../../../src/engine/local.ts';
import { settleCoordinates } from '../../../src/input/crs/points.ts';
import { Sources } from '../../../src/input/sources/sources.ts';
import { open, read } from '../../support/read.js';
import {
  describeReal,
  fileWith,
  folderWith,
  hotspot,
  needing,
  printed,
  real,
  records,
  text,
} from '../../support/run.js';
import { BRITISH_PRJ, gdalTransform, metresBetween } from './support.js';

const UTM = { crs: 'EPSG:32610' };
/** On the zone's central meridian, at 45.15° north. */
const ROW = '500000,5000000\n';
const PLACE = [-123, 45.153477];
const expectAt = (point, place) => expect(metresBetween(point, place)).toBeLessThan(1);
const meanOf = (points) => [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);

describe("a file's own system", () => {
  const columns = { position: { kind: 'one column', column: 0 } };
  function settled(needs, given, own) {
    const report = {
      name: 'a.gpkg',
      columns,
      warnings: [],
      somePoints: [],
      typical: [5e5, 5e6],
      projected: [5e5, 5e6],
    };
    return { report, conversion: settleCoordinates(report, needs, given, own) };
  }

  test.each([{ position: 'degrees' }, { position: 'mostly degrees' }, { position: 'any', meetsPolygons: true }])(
    'is converted for %o',
    (needs) => {
      const { report, conversion } = settled(needs, undefined, UTM.crs);
      expect(conversion.isProjected).toBe(true);
      expect(report).toMatchObject({ projected: undefined, system: { name: UTM.crs, isConverted: true } });
    },
  );

  test('is kept for a planar query, even if it could not be converted', () => {
    const { report, conversion } = settled({ position: 'any' }, undefined, 'ESRI:54030');
    expect([conversion, report.projected, report.system.isConverted]).toEqual([undefined, [5e5, 5e6], false]);
  });

  test('gives way to --crs', () => {
    const given = { name: 'given', conversion: { definition: '+proj=merc', unit: 1, isProjected: true } };
    expect(settled({ position: 'any' }, given, 'ESRI:54030').conversion).toBe(given.conversion);
  });
});

describe('--crs', () => {
  test('0,0 stays, and a row that has no place is unreadable', async () => {
    const path = fileWith(`x,y\n${ROW}0,0\n1e9,5000000\n,\n${ROW}${ROW}`);
    const { points, unreadable, examples } = await read(path, { options: UTM });
    expect([points.length, points[1], unreadable]).toEqual([4, [0, 0], 1]);
    expect(examples).toMatchObject([{ line: 4, reason: '1000000000,5000000 cannot be converted to degrees' }]);
    expectAt(points[3], PLACE);
  });

  test('threads convert too', async () => {
    const path = fileWith(`x,y\n${ROW.repeat(200_000)}`);
    const points = await open(path, { options: UTM, threads: 3, partBytes: 20_000 });
    expect(await points.countInRectangles(Float64Array.of(-123.1, 45.1, -122.9, 45.2))()).toEqual(
      Float64Array.of(200_000),
    );
  });

  test('tasks that convert differently do not share a pass', async () => {
    const engine = localEngine(new Sources(), { threads: 1 });
    const request = { path: fileWith(`x,y\n${ROW}`), needs: { time: 'no', position: 'any' } };
    const converted = await engine.open({ ...request, options: UTM });
    const planar = await engine.open({ ...request, options: {} });
    const inDegrees = converted.countInRectangles(Float64Array.of(-124, 45, -122, 46));
    const inMetres = planar.countInRectangles(Float64Array.of(4e5, 4e6, 6e5, 6e6));
    expect([...(await inDegrees()), ...(await inMetres())]).toEqual([1, 1]);
  });

  test('projected columns win over degrees, unless the system is in degrees', async () => {
    const path = fileWith(`longitude,latitude,x,y\n10.5,20.5,${ROW}`);
    expectAt((await read(path, { options: UTM })).points[0], PLACE);
    expect((await read(path, { options: { crs: '4326' } })).points).toEqual([[10.5, 20.5]]);
  });

  test('takes a .prj file, and --dry-run shows the system and the converted points', () => {
    const cwd = folderWith({ 'a.csv': 'x,y\n529400,181000\n', 'a.prj': BRITISH_PRJ });
    const shown = printed(['-', 'rangequery', 'a.csv', '0,0,1,1', '--crs', 'a.prj', '--dry-run'], { cwd });
    expect(shown).toMatch(/system: +"British_National_Grid", converted to WGS 84 degrees\n.*\n +-0\.136\d+, 51\.513/);
  });

  test('warns where points come out far from where the system is used', async () => {
    const warningsOf = async (row) => (await read(fileWith(`x,y\n${row}`), { options: UTM })).warnings;
    expect(await warningsOf(ROW)).toEqual([]);
    expect(await warningsOf('5000000,500000\n')).toEqual([expect.stringMatching(/far from where EPSG:32610 is used/)]);
  });

  test.each([
    ['lon,lat\n-123.5,45.5\n', ['--crs', '32610'], /in lon and lat look like degrees, but EPSG:32610 is projected/],
    ['x,y\n45.5,-123.5\n', ['--crs', '32610'], /look like degrees/],
    [`x,y\n${ROW}`, ['--crs', '4326'], /are projected .*, but EPSG:4326 is not/],
    [`x,y\n${ROW}`, ['--crs', '4277'], /are projected .*, but EPSG:4277 is not/],
    [`x,y\n${ROW}`, [], /this task needs degrees\n +Give their system with --crs/],
    [`x,y\n${ROW}`, ['--crs', 'none.prj'], /"none.prj" is no coordinate system, and cannot be read as a file/],
    [`x,y\n${ROW}`, ['--crs', 'a.csv'], /does not hold one/],
    [`x,y\n${ROW}`, ['--crs', '.'], /is not a file/],
    [
      `x,y\n${ROW}`,
      ['--crs', '32610', '--master', 'local-cluster[1,1,1024]'],
      /Spark cannot convert points from EPSG:32610/,
    ],
  ])('refusal %#', (content, options, message) => {
    const cwd = folderWith({ 'a.csv': content });
    const run = hotspot(['-', 'distancequery', 'a.csv', '-123,45', '1km', ...options], { cwd });
    expect(run).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });

  test('the remedy for a refused system works (needs GDAL)', needing('ogr2ogr'), async () => {
    const cwd = folderWith({ 'points.csv': 'id,X,Y\n1,-100.5,40.5\n' });
    const { stderr } = hotspot(['-', 'rangequery', 'points.csv', '0,0,1,1', '--crs', 'EPSG:4267'], { cwd });
    const [command, ...args] = /ogr2ogr .*/.exec(stderr)[0].replace('SYSTEM', 'EPSG:4267').split(' ');
    expect(spawnSync(command, args, { cwd }).status).toBe(0);
    const { points } = await read(join(cwd, 'degrees.csv'));
    expectAt(points[0], gdalTransform('EPSG:4267', 'EPSG:4326', [-100.5, 40.5]));
  });

  test('WGS 84 loads no proj4', () => {
    const cwd = folderWith({
      'a.csv': 'x,y\n1,2\n',
      'spy.cjs': "process.on('exit', () => console.error(Object.keys(require.cache).join()));",
    });
    const env = { NODE_OPTIONS: '--require ./spy.cjs' };
    const loaded = (crs) => hotspot(['-', 'rangequery', 'a.csv', '0,0,3,3', '--crs', crs], { cwd, env }).stderr;
    expect(loaded('4269')).not.toMatch(/proj4/);
    expect(loaded('4277')).toMatch(/proj4/);
  });
});

describeReal('real files', () => {
  test('thefts in Vancouver, in UTM', async () => {
    const name = 'vancouver_thefts_utm.csv.gz';
    const expected = records(text(real('expected/portals.csv'))).find(({ file }) => file === name);
    const { points } = await read(real(`portals/${name}`), { time: 'no', options: { crs: 'EPSG:26910' } });
    const located = points.filter(([x, y]) => x !== 0 || y !== 0);
    expect(located.length).toBe(expected.points);
    expectAt(meanOf(located), [expected.mean_lon, expected.mean_lat]);
  });

  test("the District of Columbia's state plane agrees with its own degrees", async () => {
    const path = real('portals/dc_crime_2025_hub_stateplane.csv');
    const converted = await read(path, { time: 'no', options: { crs: 'EPSG:26985' } });
    const stated = await read(path, { time: 'no' });
    expect(converted.points).not.toEqual(stated.points);
    expect(metresBetween(meanOf(converted.points), meanOf(stated.points))).toBeLessThan(2);
  });

  test('taxi trips in Web Mercator are in New York', async () => {
    const { points } = await read(real('wild/tlc_yellow_2015_webmercator.csv'), { options: { crs: '3857' } });
    expectAt(points[0], [-73.965698, 40.765724]);
  });
});
