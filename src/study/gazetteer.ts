// The names of towns and districts, from GeoNames (CC BY 4.0).

import { readFileSync } from 'node:fs';
import { haversineKm, KM_PER_DEGREE, type Point, type Rectangle } from '../analysis/geometry/geometry.js';
import { lowerBound } from '../base/arrays.js';
import { builtFile } from '../base/package.js';

export const UNITS_PER_DEGREE = 10_000;
const SIZES_PER_TENFOLD = 20;

/** The file holds the count, these three arrays, and then the names. Towns ascend by latitude. */
interface Towns {
  latitudes: Int32Array;
  longitudes: Int32Array;
  nameStarts: Int32Array;
  names: Buffer;
  /** From a file of their own, a byte each: the logarithm of the population, and 1 for a part of a town. */
  sizes: Buffer;
  areDistricts: Buffer;
}

export interface Town {
  name: string;
  lon: number;
  lat: number;
  /** To within a tenth, and 1 where it is not known. */
  population: number;
  isDistrict: boolean;
}

let loaded: Towns | undefined;

function allTowns(): Towns {
  loaded ??= load();
  return loaded;
}

function load(): Towns {
  const file = readFileSync(builtFile('gazetteer.bin'));
  const count = file.readInt32LE(0);
  const numbers = new Int32Array(file.buffer, file.byteOffset + 4, 3 * count + 1);
  const bytes = readFileSync(builtFile('town-sizes.bin'));
  return {
    latitudes: numbers.subarray(0, count),
    longitudes: numbers.subarray(count, 2 * count),
    nameStarts: numbers.subarray(2 * count),
    names: file.subarray(4 + numbers.byteLength),
    sizes: bytes.subarray(0, count),
    areDistricts: bytes.subarray(count),
  };
}

function townAt(town: number): Town {
  const { names, nameStarts, longitudes, latitudes, sizes, areDistricts } = allTowns();
  return {
    name: names.toString('utf8', nameStarts[town], nameStarts[town + 1]),
    lon: longitudes[town] / UNITS_PER_DEGREE,
    lat: latitudes[town] / UNITS_PER_DEGREE,
    population: Math.round(10 ** (sizes[town] / SIZES_PER_TENFOLD)),
    isDistrict: areDistricts[town] === 1,
  };
}

function townsBetween(south: number, north: number): [first: number, end: number] {
  const { latitudes } = allTowns();
  const first = lowerBound(latitudes, south * UNITS_PER_DEGREE, 0, latitudes.length);
  return [first, lowerBound(latitudes, north * UNITS_PER_DEGREE, first, latitudes.length)];
}

/** The nearest first. */
export function townsAround([lon, lat]: Point, withinKm: number): (Town & { km: number })[] {
  const { latitudes, longitudes } = allTowns();
  const reach = withinKm / KM_PER_DEGREE;
  const [first, end] = townsBetween(lat - reach, lat + reach);
  const found = [];
  for (let town = first; town < end; town++) {
    const km = haversineKm(lon, lat, longitudes[town] / UNITS_PER_DEGREE, latitudes[town] / UNITS_PER_DEGREE);
    if (km < withinKm) found.push({ km, ...townAt(town) });
  }
  return found.sort((a, b) => a.km - b.km);
}

/** The largest in each square of a box that is cut `divisions` times each way. The box may reach beyond ±180. */
export function largestTowns([west, south, east, north]: Rectangle, divisions: number): Town[] {
  const { latitudes, longitudes, sizes } = allTowns();
  const lonOf = (town: number) => {
    const lon = longitudes[town] / UNITS_PER_DEGREE;
    return lon + 360 * Math.ceil((west - lon) / 360);
  };
  const latOf = (town: number) => latitudes[town] / UNITS_PER_DEGREE;
  const [first, end] = townsBetween(south, north);

  const largest = new Map<number, number>();
  for (let town = first; town < end; town++) {
    if (lonOf(town) >= east) continue;
    const column = Math.floor((divisions * (lonOf(town) - west)) / (east - west));
    const row = Math.floor((divisions * (latOf(town) - south)) / (north - south));
    const square = row * divisions + column;
    const rival = largest.get(square);
    if (rival === undefined || sizes[town] > sizes[rival]) largest.set(square, town);
  }
  return [...largest.values()].map((town) => ({ ...townAt(town), lon: Number(lonOf(town).toFixed(4)) }));
}
