// The names of towns and districts, from GeoNames (CC BY 4.0).

import { readFileSync } from 'node:fs';
import type { Places } from '../analysis/cube/places.js';
import { haversineKm, KM_PER_DEGREE, type Point, type Rectangle } from '../analysis/geometry/geometry.js';
import { lowerBound } from '../base/arrays.js';
import { builtFile } from '../base/package.js';

export const UNITS_PER_DEGREE = 10_000;
/** A town further away than this says little about where something is. */
const NEAR_KM = 25;
const LANDMARK_KM = 300;

/** The file holds the count, these three arrays, and then the names. Towns ascend by latitude. */
interface Towns {
  latitudes: Int32Array;
  longitudes: Int32Array;
  nameStarts: Int32Array;
  names: Buffer;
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
  return {
    latitudes: numbers.subarray(0, count),
    longitudes: numbers.subarray(count, 2 * count),
    nameStarts: numbers.subarray(2 * count),
    names: file.subarray(4 + numbers.byteLength),
  };
}

function nameOfTown(town: number): string {
  const { names, nameStarts } = allTowns();
  return names.toString('utf8', nameStarts[town], nameStarts[town + 1]);
}

/** Its own name, else that of the nearest town or district. Empty if none is near. */
export function nameOfPlace(places: Places, place: number): string {
  return places.nameOf(place) || (nearestTown(places.centreOf(place), NEAR_KM)?.name ?? '');
}

/** For a sentence: by a name that is near, else by the way from a town further off, else as an atlas would. */
export function whereInWords(near: string, point: Point): string {
  if (near) return `near ${near}`;
  const town = nearestTown(point, LANDMARK_KM);
  if (town) return `${Math.round(town.km)} km from ${town.name}`;
  const degrees = (value: number, positive: string, negative: string) =>
    `${Number(Math.abs(value).toFixed(2))}°${value < 0 ? negative : positive}`;
  return `at ${degrees(point[1], 'N', 'S')} ${degrees(point[0], 'E', 'W')}`;
}

function nearestTown([lon, lat]: Point, withinKm: number): { name: string; km: number } | undefined {
  const { latitudes, longitudes } = allTowns();
  const reach = withinKm / KM_PER_DEGREE;
  const first = lowerBound(latitudes, (lat - reach) * UNITS_PER_DEGREE, 0, latitudes.length);
  const end = lowerBound(latitudes, (lat + reach) * UNITS_PER_DEGREE, first, latitudes.length);

  let nearest: number | undefined;
  let leastKm = withinKm;
  for (let town = first; town < end; town++) {
    const km = haversineKm(lon, lat, longitudes[town] / UNITS_PER_DEGREE, latitudes[town] / UNITS_PER_DEGREE);
    if (km >= leastKm) continue;
    nearest = town;
    leastKm = km;
  }
  if (nearest === undefined) return undefined;
  return { name: nameOfTown(nearest), km: leastKm };
}

// The towns that are worth a label on a map.

const SIZES_PER_TENFOLD = 20;

interface Town {
  name: string;
  lon: number;
  lat: number;
  /** To within a tenth, and 1 where it is not known. */
  population: number;
}

let sizes: Buffer | undefined;

/** The largest in each square of a box that is cut `divisions` times each way. The box may reach beyond ±180. */
export function largestTowns([west, south, east, north]: Rectangle, divisions: number): Town[] {
  sizes ??= readFileSync(builtFile('town-sizes.bin'));
  const sizeOf = sizes;
  const { latitudes, longitudes } = allTowns();
  const lonOf = (town: number) => {
    const lon = longitudes[town] / UNITS_PER_DEGREE;
    return lon + 360 * Math.ceil((west - lon) / 360);
  };
  const latOf = (town: number) => latitudes[town] / UNITS_PER_DEGREE;
  const first = lowerBound(latitudes, south * UNITS_PER_DEGREE, 0, latitudes.length);
  const end = lowerBound(latitudes, north * UNITS_PER_DEGREE, first, latitudes.length);

  const largest = new Map<number, number>();
  for (let town = first; town < end; town++) {
    if (lonOf(town) >= east) continue;
    const column = Math.floor((divisions * (lonOf(town) - west)) / (east - west));
    const row = Math.floor((divisions * (latOf(town) - south)) / (north - south));
    const square = row * divisions + column;
    const rival = largest.get(square);
    if (rival === undefined || sizeOf[town] > sizeOf[rival]) largest.set(square, town);
  }
  return [...largest.values()].map((town) => ({
    name: nameOfTown(town),
    lon: Number(lonOf(town).toFixed(4)),
    lat: latOf(town),
    population: Math.round(10 ** (sizeOf[town] / SIZES_PER_TENFOLD)),
  }));
}
