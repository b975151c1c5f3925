import { spawnSync } from 'node:child_process';
import { converter } from '../../../src/input/crs/conversion.ts';
import { usableSystem } from '../../../src/input/crs/usable-system.ts';

export const BRITISH_PRJ = `PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",
  SPHEROID["Airy_1830",6377563.396,299.3249646]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],
  PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],
  PARAMETER["Central_Meridian",-2.0],PARAMETER["Scale_Factor",0.9996012717],PARAMETER["Latitude_Of_Origin",49.0],
  UNIT["Meter",1.0]]`;

export function inDegrees(definition, [x, y]) {
  const { conversion } = usableSystem(definition, 'test', 'None.');
  return conversion ? converter(conversion)(x, y) : [x, y];
}

export function metresBetween([lon, lat], [otherLon, otherLat]) {
  const east = ((lon - otherLon + 540) % 360) - 180;
  return 111_320 * Math.hypot(east * Math.cos((lat * Math.PI) / 180), lat - otherLat);
}

/** Nothing, if GDAL does not know a system. */
export function gdalTransform(from, to, point) {
  const options = { input: `${point.join(' ')}\n`, encoding: 'utf8' };
  const { stdout } = spawnSync('gdaltransform', ['-s_srs', from, '-t_srs', to, '-output_xy'], options);
  const numbers = stdout.trim().split(' ').map(Number);
  return numbers.length === 2 && numbers.every(Number.isFinite) ? numbers : undefined;
}

/** GDAL is slow to start, so it is asked for all notations at once. Each has a heading, and an empty line after it. */
export function gdalNotations(system) {
  const { stdout } = spawnSync('gdalsrsinfo', ['-o', 'all', system], { encoding: 'utf8' });
  const under = (heading) => stdout.split(`\n${heading} :\n`)[1].split('\n\n')[0];
  return {
    esri: under('ESRI WKT'),
    wkt1: under('OGC WKT1'),
    wkt2: under('OGC WKT2:2019'),
    projjson: under('PROJJSON'),
  };
}
