// How a datum is shifted to WGS 84. Definitions seldom say, and leaving it out is wrong by up to a kilometre.

import { readFileSync } from 'node:fs';
import { builtFile } from '../../base/package.js';
import { quoted } from '../../base/phrases.js';
import { listedEntry } from './read-system.js';
import { type CoordinateSystem, type Ellipsoid, plainName, UnusableSystem, WGS84_ELLIPSOID } from './system.js';
import { readWkt } from './wkt.js';

/** An entry of build/datum-shifts/shifts.json. A shift is its numbers between commas, or `none` or `refused`. */
interface Datum {
  names: string[];
  /** For any system on the datum, but for the exceptions. */
  shift: string;
  /** The codes that take another shift. They stand for any system with their projection. */
  exceptions?: Record<string, number[]>;
}

/** Parameters that may be left out. */
const DEFAULTS: Record<string, number> = { k_0: 1, lat_0: 0, lon_0: 0, x_0: 0, y_0: 0 };

let datumsByName: Map<string, Datum> | undefined;

/** As PROJ's `towgs84`. Empty where none is needed. */
export function shiftToWgs84(system: CoordinateSystem): number[] {
  if (system.shift) return system.shift;
  const datum = datumNamed(system.datumNames);
  if (!datum && isUnshifted(system.ellipsoid)) return [];
  const named = system.datumNames[0] ? `its datum, ${quoted(system.datumNames[0])},` : 'its unnamed datum';
  if (!datum) throw new UnusableSystem(`no shift from ${named} to WGS 84 is known`);

  const shift = exceptionFor(system, datum) ?? datum.shift;
  if (shift === 'refused') throw new UnusableSystem(`no one shift from ${named} to WGS 84 is right to 5 m`);
  return shift === 'none' ? [] : shift.split(',').map(Number);
}

/** Datums on GRS 80 agree with WGS 84, but for those that are listed. A sphere has no datum of its own. */
export function isUnshifted({ semiMajorAxis, inverseFlattening }: Ellipsoid): boolean {
  if (inverseFlattening === 0) return true;
  const isSameSize = Math.abs(semiMajorAxis - WGS84_ELLIPSOID.semiMajorAxis) < 1.5;
  return isSameSize && Math.abs(inverseFlattening - WGS84_ELLIPSOID.inverseFlattening) < 1e-3;
}

/** The same for two systems on one datum that give a place the same coordinates. */
function fingerprint({ projection, primeMeridian, unit }: CoordinateSystem): string {
  const rounded = (value: unknown) => (typeof value === 'number' ? Number(value.toPrecision(7)) : value);
  const parameters = Object.entries({ ...DEFAULTS, ...projection, primeMeridian, unit });
  const terms = parameters.map(([key, value]) => `${key}=${rounded(value)}`);
  return terms.sort().join(' ');
}

function datumNamed(names: string[]): Datum | undefined {
  if (names.length === 0) return undefined;
  datumsByName ??= readDatums();
  return names.map((name) => datumsByName?.get(plainName(name))).find(Boolean);
}

/** A datum's own name goes before another's alias. */
function readDatums(): Map<string, Datum> {
  const datums = JSON.parse(readFileSync(builtFile('crs-datums.json'), 'utf8')) as Datum[];
  const byName = new Map<string, Datum>();
  for (const datum of datums) for (const name of datum.names) byName.set(plainName(name), datum);
  for (const datum of datums) byName.set(plainName(datum.names[0]), datum);
  return byName;
}

function exceptionFor(system: CoordinateSystem, { exceptions = {} }: Datum): string | undefined {
  const wanted = fingerprint(system);
  const isAlike = (code: number) => fingerprint(readWkt(listedEntry(code).wkt)) === wanted;
  return Object.keys(exceptions).find((shift) => exceptions[shift].some(isAlike));
}
