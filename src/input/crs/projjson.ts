// PROJJSON, as GeoParquet has it. Any member may be missing, or of another type than the schema says.

import { type Measure, projectionOf } from './projections.js';
import {
  type CoordinateSystem,
  DEGREES_PER_RADIAN,
  type Ellipsoid,
  ellipsoidOfAxes,
  finiteNumber,
  helmertShift,
  plainName,
  signOfAxes,
  UnusableSystem,
} from './system.js';

const MOST_DEPTH = 4;
const ARC_SECONDS_PER_DEGREE = 3600;

export function readProjJson(text: string): CoordinateSystem {
  return systemOf(parsed(text), 0);
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new UnusableSystem('its PROJJSON is malformed or cut off');
  }
}

function member(value: unknown, ...path: string[]): unknown {
  return path.reduce((parent, key) => (parent as Record<string, unknown> | undefined)?.[key], value);
}

function textAt(value: unknown, ...path: string[]): string {
  const found = member(value, ...path);
  return typeof found === 'string' ? found : '';
}

function listAt(value: unknown, ...path: string[]): unknown[] {
  const found = member(value, ...path);
  return Array.isArray(found) ? found : [];
}

function systemOf(crs: unknown, depth: number): CoordinateSystem {
  const type = depth < MOST_DEPTH ? textAt(crs, 'type') : '';
  if (type === 'GeographicCRS') return geographic(crs);
  if (type === 'ProjectedCRS') return projected(crs);
  if (type === 'CompoundCRS') return systemOf(listAt(crs, 'components')[0], depth + 1);
  if (type === 'BoundCRS') return { ...systemOf(member(crs, 'source_crs'), depth + 1), shift: shiftOf(crs) };
  throw new UnusableSystem('it is neither geographic nor projected');
}

function geographic(crs: unknown): CoordinateSystem {
  const datum = member(crs, 'datum') ?? member(crs, 'datum_ensemble');
  return {
    datumNames: [textAt(datum, 'name'), textAt(crs, 'name')],
    ellipsoid: ellipsoidOf(member(datum, 'ellipsoid')),
    primeMeridian: quantity(member(datum, 'prime_meridian', 'longitude') ?? 0, 'angle'),
    unit: unitOfAxes(crs, 'angle'),
  };
}

function ellipsoidOf(ellipsoid: unknown): Ellipsoid {
  const semiMajorAxis = quantity(member(ellipsoid, 'semi_major_axis') ?? member(ellipsoid, 'radius'), 'length');
  const inverseFlattening = member(ellipsoid, 'inverse_flattening');
  if (typeof inverseFlattening === 'number') return { semiMajorAxis, inverseFlattening };
  const semiMinorAxis = quantity(member(ellipsoid, 'semi_minor_axis') ?? member(ellipsoid, 'radius'), 'length');
  return ellipsoidOfAxes(semiMajorAxis, semiMinorAxis);
}

function projected(crs: unknown): CoordinateSystem {
  const parameters = listAt(crs, 'conversion', 'parameters').map((parameter) => ({
    name: textAt(parameter, 'name'),
    value: (measure: Measure) => quantity(parameter, measure),
  }));
  const projection = projectionOf(textAt(crs, 'conversion', 'method', 'name'), parameters);
  return { ...geographic(member(crs, 'base_crs')), projection, unit: unitOfAxes(crs, 'length') };
}

function shiftOf(crs: unknown): number[] {
  const values = new Map<string, number>();
  for (const parameter of listAt(crs, 'transformation', 'parameters')) {
    const name = plainName(textAt(parameter, 'name'));
    if (name.endsWith('translation')) values.set(name, quantity(parameter, 'length'));
    if (name.endsWith('rotation')) values.set(name, quantity(parameter, 'angle') * ARC_SECONDS_PER_DEGREE);
    if (name === 'scaledifference') values.set(name, quantity(parameter, 'ratio') * 1e6);
  }
  return helmertShift(textAt(crs, 'target_crs', 'name'), textAt(crs, 'transformation', 'method', 'name'), values);
}

function unitOfAxes(crs: unknown, measure: Measure): number {
  const axes = listAt(crs, 'coordinate_system', 'axis');
  const sign = signOfAxes(axes.map((axis) => textAt(axis, 'direction')));
  return sign * sizeOf(member(axes[0], 'unit'), measure);
}

/** A bare number, or a value with its unit, in degrees or metres. */
function quantity(given: unknown, measure: Measure): number {
  const value = finiteNumber(member(given, 'value') ?? given, `some ${measure}`);
  return value * sizeOf(member(given, 'unit'), measure);
}

function sizeOf(unit: unknown, measure: Measure): number {
  if (unit === undefined || unit === 'metre' || unit === 'degree' || unit === 'unity') return 1;
  const factor = finiteNumber(member(unit, 'conversion_factor'), 'a unit');
  return measure === 'angle' ? factor * DEGREES_PER_RADIAN : factor;
}
