// What derive.js and check.js share: hotspot's own conversion, and PROJ's answers from ask-proj.py.

import { readFileSync, rmSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const METRES_PER_DEGREE = 111_320;
const MODULES = ['conversion', 'datums', 'read-system', 'system'];

/** The bundle has to lie inside the package, to find proj4 and the built files. */
async function loadSources() {
  const contents = MODULES.map((name) => `export * from './src/input/crs/${name}.ts';`).join('\n');
  const outfile = `dist/sweep-${process.pid}.js`;
  await build({ stdin: { contents, resolveDir: '.' }, outfile, bundle: true, format: 'esm', platform: 'node' });
  return import(pathToFileURL(outfile)).finally(() => rmSync(outfile));
}

export const crs = await loadSources();

/** Each of ESRI's entries, with its report from each file of answers. */
export function readSweep(paths) {
  const reportsIn = (path) => {
    const lines = readFileSync(path, 'utf8').split('\n').slice(0, -1);
    return new Map(lines.map((line) => JSON.parse(line)).map((report) => [report.code, report]));
  };
  const files = paths.map(reportsIn);
  const entries = ['geogcs', 'projcs'].flatMap((kind) => {
    const list = JSON.parse(readFileSync(`node_modules/@esri/proj-codes/pe_list_${kind}.json`, 'utf8'));
    return Object.values(list)[0];
  });
  return entries.map(({ wkid, wkt }) => ({ code: wkid, wkt, reports: files.flatMap((file) => file.get(wkid) ?? []) }));
}

export const isBallpark = (row) => row[4] < 0;
export const isShifted = (answers) => answers.some((answer) => answer?.rows.some((row) => !isBallpark(row)));

export function unlessRefused(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof crs.UnusableSystem) return undefined;
    throw error;
  }
}

/** The greatest distance from PROJ's answers, in metres. */
export function worstError(conversion, rows) {
  const convert = conversion ? crs.converter(conversion) : (x, y) => [x, y];
  const errors = rows.map(([x, y, longitude, latitude]) => {
    const place = convert(x, y);
    if (!place) return Infinity;
    const east = ((place[0] - longitude + 540) % 360) - 180;
    return METRES_PER_DEGREE * Math.hypot(east * Math.cos((latitude * Math.PI) / 180), place[1] - latitude);
  });
  return Math.max(0, ...errors);
}
