// A coordinate system, whichever notation it was written in.

import type { Rectangle } from '../../analysis/geometry/geometry.js';
import { quoted } from '../../base/phrases.js';

export interface Ellipsoid {
  semiMajorAxis: number;
  /** 0 for a sphere. */
  inverseFlattening: number;
}

/** As PROJ names it and its parameters. Angles are in degrees, lengths in metres, and a flag is `true`. */
export interface Projection {
  proj: string;
  [parameter: string]: string | number | true;
}

export interface CoordinateSystem {
  /** What the datum might be known by, the likeliest first. */
  datumNames: string[];
  ellipsoid: Ellipsoid;
  /** Degrees east of Greenwich. */
  primeMeridian: number;
  /** The Helmert shift to WGS 84 that the definition states, as PROJ's `towgs84`. Empty for "none is needed". */
  shift?: number[];
  /** Missing where the coordinates are a longitude and a latitude. */
  projection?: Projection;
  /** Metres, or degrees, per unit of the coordinates. Negative where both axes point backwards: west and south. */
  unit: number;
  /** West, south, east and north of where it is meant to be used. */
  area?: Rectangle;
}

/** Its message ends the sentence "The system cannot be used, because …". */
export class UnusableSystem extends Error {}

export const DEGREES_PER_RADIAN = 180 / Math.PI;
export const WGS84_ELLIPSOID: Ellipsoid = { semiMajorAxis: 6_378_137, inverseFlattening: 298.257223563 };

export const WGS84: CoordinateSystem = { datumNames: [], ellipsoid: WGS84_ELLIPSOID, primeMeridian: 0, unit: 1 };

/** WGS 84's latitudes, projected as if they lay on a sphere. */
export const WEB_MERCATOR: CoordinateSystem = {
  ...WGS84,
  ellipsoid: { ...WGS84_ELLIPSOID, inverseFlattening: 0 },
  projection: { proj: 'merc' },
};

export function ellipsoidOfAxes(semiMajorAxis: number, semiMinorAxis: number): Ellipsoid {
  const difference = semiMajorAxis - semiMinorAxis;
  return { semiMajorAxis, inverseFlattening: difference === 0 ? 0 : semiMajorAxis / difference };
}

/** Notations differ in case, blanks and punctuation. The plus of CH1903+ counts. */
export function plainName(name: string): string {
  const unprefixed = name.replace(/^(D|GCS)_/, '');
  return unprefixed.toLowerCase().replace(/[^a-z\d+]/g, '');
}

export function finiteNumber(value: unknown, what: string): number {
  if (typeof value !== 'number' || !Number.isFinite(value)) throw new UnusableSystem(`it has no number for ${what}`);
  return value;
}

/** 1, or -1 for westings and southings. Files store the easting first, whatever order a definition gives. */
export function signOfAxes(directions: string[]): number {
  const horizontal = directions.slice(0, 2).map((direction) => direction.toLowerCase());
  const pair = horizontal.join(' and ');
  if (pair === 'west and south') return -1;
  // Around a pole, both axes are described as running along a meridian.
  if (['', 'east and north', 'north and east', 'north and north', 'south and south'].includes(pair)) return 1;
  throw new UnusableSystem(`its axes point ${pair}`);
}

// The datum shift that WKT 2 and PROJJSON state in a bound system.

const AXES = ['x', 'y', 'z'];

/** As PROJ's `towgs84`. `values` are by plain name, in metres, arc-seconds and parts per million. */
export function helmertShift(target: string, method: string, values: Map<string, number>): number[] {
  if (!plainName(target).startsWith('wgs84')) throw new UnusableSystem(`it is bound to ${quoted(target)}`);
  const valueNamed = (name: string) => finiteNumber(values.get(name), 'its datum shift');
  const [kind] = /^(geocentrictranslations|positionvector|coordinateframe)/.exec(plainName(method)) ?? [];
  if (!kind) throw new UnusableSystem(`its datum shift, ${quoted(method)}, is not supported`);

  const translations = AXES.map((axis) => valueNamed(`${axis}axistranslation`));
  if (kind === 'geocentrictranslations') return translations;
  const sense = kind === 'coordinateframe' ? -1 : 1;
  const rotations = AXES.map((axis) => sense * valueNamed(`${axis}axisrotation`));
  return [...translations, ...rotations, valueNamed('scaledifference')];
}
