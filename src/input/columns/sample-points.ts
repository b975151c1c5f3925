// Reads a sample's rows as points, to see what a choice of columns would give.

import { isOnGlobe, type Point } from '../../analysis/geometry/geometry.js';
import type { Position } from './columns.js';
import type { Sample } from './sample.js';
import { type Axis, looksLikeDegrees, parseDegreePair, parseDegrees } from './values/degrees.js';
import { looksNumeric, parseNumber } from './values/number.js';
import { parsePoint } from './values/point.js';

/** The positions in the sample, 0,0 aside. */
export function samplePoints(sample: Sample, position: Position): Point[] {
  const points: Point[] = [];
  for (const row of sample.rows) {
    const point = pointIn(row, position);
    if (!point) continue;
    const [x, y] = point;
    const isOrigin = x === 0 && y === 0;
    if (!Number.isNaN(x + y) && !isOrigin) points.push(point);
  }
  return points;
}

/** Whether at least half of the points lie on the globe. */
export function areDegrees(points: Point[]): boolean {
  return points.filter(([x, y]) => isOnGlobe(x, y)).length >= points.length / 2;
}

function pointIn(row: string[], position: Position): Point | undefined {
  if (position.kind === 'one column') {
    const text = row[position.column] ?? '';
    return position.sexagesimal ? parseDegreePair(text) : parsePoint(text, position.latitudeFirst);
  }
  if (position.kind === 'zone id') return undefined;
  const numberIn = (column: number, axis: Axis) => {
    const text = row[column] ?? '';
    return position.sexagesimal ? parseDegrees(text, axis) : parseNumber(text, position.decimalComma);
  };
  return [numberIn(position.lon, 'lon'), numberIn(position.lat, 'lat')];
}

/** The decimal mark is the one that more of the numbers have. */
export function twoColumns(sample: Sample, lon: number, lat: number): Position {
  const isSexagesimal = (value: string) => !looksNumeric(value) && looksLikeDegrees(value);
  const sexagesimal = [lon, lat].some((column) => sample.mostly(column, isSexagesimal));
  const values = [...sample.values(lon), ...sample.values(lat)];
  const isNumber = sexagesimal ? looksLikeDegrees : looksNumeric;
  const countWith = (mark: string) => values.filter((text) => text.includes(mark) && isNumber(text)).length;
  const commas = countWith(',');
  return { kind: 'two columns', lon, lat, decimalComma: commas > 0 && commas > countWith('.'), sexagesimal };
}

export function oneColumn(column: number): Position {
  return { kind: 'one column', column, latitudeFirst: false, decimalComma: false };
}
