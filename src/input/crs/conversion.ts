// From a coordinate system to WGS 84 degrees.

import type { Point } from '../../analysis/geometry/geometry.js';
import { proj4 } from '../../base/libraries.js';
import { type RawBatch, type RowFaults, rawBatch } from '../rows/batch.js';
import { isUnshifted, shiftToWgs84 } from './datums.js';
import { type CoordinateSystem, type Ellipsoid, type Projection, UnusableSystem } from './system.js';

/** Plain data, so that it can go to a thread. */
export interface Conversion {
  /** A PROJ string in metres or degrees, with nothing left for proj4 to guess. */
  definition: string;
  /** Coordinates are multiplied by this first. */
  unit: number;
  isProjected: boolean;
}

/** Gives nothing for a point that has no place on the globe. */
type Converter = (x: number, y: number) => Point | undefined;

/** Nothing, for WGS 84 and its equals. */
export function conversionFrom(system: CoordinateSystem): Conversion | undefined {
  const { projection, primeMeridian, unit, ellipsoid } = system;
  checkSizes(system);
  const shift = shiftToWgs84(system);
  if (![0, 3, 7].includes(shift.length)) throw new UnusableSystem('its datum shift has neither 3 nor 7 numbers');
  const isIdle = shift.length === 0 || (shift.every((number) => number === 0) && isUnshifted(ellipsoid));
  if (!projection && isIdle && primeMeridian === 0 && Math.abs(unit - 1) < 1e-9) return undefined;

  const terms = projection ? projectionTerms(projection, ellipsoid) : { proj: 'longlat', ...ellipsoidTerms(ellipsoid) };
  const written = Object.entries(terms).map(([key, value]) => (value === true ? `+${key}` : `+${key}=${value}`));
  if (primeMeridian !== 0) written.push(`+pm=${primeMeridian}`);
  if (!isIdle) written.push(`+towgs84=${shift}`);
  return { definition: written.join(' '), unit, isProjected: projection !== undefined };
}

function checkSizes({ ellipsoid, unit }: CoordinateSystem): void {
  const { semiMajorAxis, inverseFlattening } = ellipsoid;
  const isEarthSized = semiMajorAxis > 6.3e6 && semiMajorAxis < 6.4e6;
  const isEarthShaped = inverseFlattening === 0 || inverseFlattening > 150;
  if (!isEarthSized || !isEarthShaped) throw new UnusableSystem("its ellipsoid is not the Earth's");
  if (unit === 0) throw new UnusableSystem('its unit has no size');
}

function ellipsoidTerms({ semiMajorAxis, inverseFlattening }: Ellipsoid): Record<string, number> {
  if (inverseFlattening === 0) return { a: semiMajorAxis, b: semiMajorAxis };
  return { a: semiMajorAxis, rf: inverseFlattening };
}

function projectionTerms(projection: Projection, ellipsoid: Ellipsoid): Projection {
  if (projection.proj === 'webmerc') {
    return { ...projection, proj: 'merc', ...ellipsoidTerms({ ...ellipsoid, inverseFlattening: 0 }) };
  }
  const terms: Projection = { ...projection, ...ellipsoidTerms(ellipsoid) };
  if (terms.proj === 'aea' || terms.proj === 'lcc') {
    // proj4 takes a standard parallel on the equator for one that is not given.
    terms.lat_1 ||= 1e-9;
    terms.lat_2 ||= 1e-9;
  }
  return terms;
}

export function converter({ definition, unit, isProjected }: Conversion): Converter {
  const { forward } = proj4()(definition, 'WGS84');
  return (x, y) => {
    if (!isProjected && (Math.abs(x * unit) > 360 || Math.abs(y * unit) > 90)) return undefined;
    try {
      const point = forward({ x: x * unit, y: y * unit });
      const isPlace = Number.isFinite(point.x) && Math.abs(point.y) <= 90;
      return isPlace ? [wrapped(point.x), point.y] : undefined;
    } catch {
      // Some projections throw where others give NaN.
      return undefined;
    }
  };
}

/** Adding a prime meridian can carry a longitude past 180. */
function wrapped(longitude: number): number {
  if (Math.abs(longitude) <= 180 + 1e-9) return longitude;
  return longitude - 360 * Math.round(longitude / 360);
}

// Converts points as they are read.

/** The function changes a batch's x and y in place. */
export function batchConverter(conversion: Conversion): (batch: RawBatch) => RawBatch {
  const convert = converter(conversion);
  return (batch) => {
    const { x, y, count } = batch;
    // Readers may share one map among their batches, so it is copied before it is changed.
    let faults: Map<number, RowFaults> | undefined;
    for (let row = 0; row < count; row++) {
      const isPlaceholder = x[row] === 0 && y[row] === 0;
      if (isPlaceholder || Number.isNaN(x[row] + y[row])) continue;
      const place = convert(x[row], y[row]);
      if (!place) {
        const reason = `${x[row]},${y[row]} cannot be converted to degrees`;
        faults ??= new Map(batch.faults);
        faults.set(row, { ...faults.get(row), position: { kind: 'unreadable', reason } });
      }
      x[row] = place ? place[0] : Number.NaN;
      y[row] = place ? place[1] : Number.NaN;
    }
    if (!faults) return batch;
    // The validator takes faults in the order of their rows.
    const ordered = new Map([...faults].sort(([row], [other]) => row - other));
    return rawBatch(batch, count, ordered, batch, batch.linesRead, batch.bytes, batch.filtered);
  };
}
