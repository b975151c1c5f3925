import { KM_PER_DEGREE } from '../../src/analysis/geometry/geometry.ts';

export const ring = (points) => Float64Array.from([...points, points[0]].flat());
export const shape = (...rings) => [rings.map(ring)];

export const box = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
];

/** Turns points in metres east and north of a place into longitudes and latitudes. */
export function near([lon, lat], points) {
  const metres = 1000 * KM_PER_DEGREE;
  return points.map(([x, y]) => [lon + x / metres / Math.cos((lat * Math.PI) / 180), lat + y / metres]);
}

export async function listsFrom(search) {
  const { starts, items } = await search;
  return Array.from(starts.subarray(1), (end, place) => [...items.subarray(starts[place], end)]);
}

/** The search is given a function to report its progress to. */
export async function watched(search) {
  const shares = [];
  return { result: await search((share) => shares.push(share)), shares };
}

export const risesWithinOne = (shares) => shares.every((share, i) => share >= (shares[i - 1] ?? 0) && share <= 1);
