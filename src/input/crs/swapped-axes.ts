// Latitude and longitude the wrong way round are still a place on the globe, but seldom one where anybody lives.

import { readFileSync } from 'node:fs';
import { isOnGlobe } from '../../analysis/geometry.js';
import { builtFile } from '../../runtime/built-files.js';
import type { Findings } from '../columns/find-columns.js';

/** As in build/land.js. */
const CELLS_PER_DEGREE = 4;
const ANTARCTIC_LATITUDE = -60;
const NEARLY_ALL = 0.9;

let land: Buffer | undefined;

/** The coast counts as land, and Antarctica does not. */
function isOnLand(lon: number, lat: number): boolean {
  if (!isOnGlobe(lon, lat)) return false;
  land ??= readFileSync(builtFile('land.bin'));
  const column = Math.floor(((lon + 180) % 360) * CELLS_PER_DEGREE);
  const cell = Math.floor((lat + 90) * CELLS_PER_DEGREE) * 360 * CELLS_PER_DEGREE + column;
  return (land[cell >> 3] & (1 << (cell & 7))) !== 0;
}

export function warnIfSwapped(file: string, { somePoints, howToSwap }: Findings): string[] {
  const points = somePoints.filter(([x, y]) => x !== 0 || y !== 0);
  // Most files are settled here, without the map: their longitudes are no latitudes.
  const swappable = points.filter(([x, y]) => isOnGlobe(y, x));
  if (swappable.length < NEARLY_ALL * points.length) return [];
  const misplaced = swappable.filter(([x, y]) => !isOnLand(x, y) && isOnLand(y, x));
  if (misplaced.length === 0 || misplaced.length < NEARLY_ALL * points.length) return [];

  const [[x, y]] = misplaced;
  const where = y < ANTARCTIC_LATITUDE ? 'in Antarctica or its seas' : 'in the open sea';
  return [
    `${file}: the points lie ${where} (longitude ${x}, latitude ${y}), and would lie on land with the two swapped\n  If they are swapped, ${howToSwap}`,
  ];
}
