// Finds the circles that hold a point. Where nearly no point is in any, the boxes around them spare the trigonometry.

import {
  cosine,
  type Distance,
  isWithin,
  KM_PER_DEGREE,
  type Point,
  RADIANS_PER_DEGREE,
  type Rectangle,
  withinHalfTurn,
} from '../geometry/geometry.js';
import type { Finder } from './finder.js';
import { rectangleFinder } from './rectangles.js';

/** Far more than any rounding. */
const MARGIN = 1e-9;

export function circleFinder(centres: Point[], radius: Distance): Finder {
  const isPlanar = radius.metric === 'planar';
  const boxesOf = isPlanar ? planarBoxes : boxesOnGlobe;
  const boxes = centres.flatMap((centre, circle) => boxesOf(centre, radius.length).map((box) => ({ circle, box })));
  const { find: findBoxes, found } = rectangleFinder(Float64Array.from(boxes.flatMap(({ box }) => box)));
  const keepCircles = (matches: number, x: number, y: number) => {
    let count = 0;
    for (let match = 0; match < matches; match++) {
      const { circle } = boxes[found[match]];
      if (isWithin(radius, x, y, centres[circle][0], centres[circle][1])) found[count++] = circle;
    }
    return count;
  };
  const find = (x: number, y: number) => {
    const matches = findBoxes(isPlanar ? x : withinHalfTurn(x), y);
    return matches === 0 ? 0 : keepCircles(matches, x, y);
  };
  return { found, find };
}

function planarBoxes([x, y]: Point, length: number): Rectangle[] {
  const reach = length + MARGIN * (length + Math.abs(x) + Math.abs(y));
  return [[x - reach, y - reach, x + reach, y + reach]];
}

/** Two, where the circle crosses the antimeridian. */
function boxesOnGlobe([longitude, lat]: Point, km: number): Rectangle[] {
  const height = km / KM_PER_DEGREE + MARGIN;
  const between = (west: number, east: number): Rectangle => [west, lat - height, east, lat + height];
  const holdsPole = Math.abs(lat) + height >= 90;
  if (holdsPole) return [between(-180, 180)];

  const lon = withinHalfTurn(longitude);
  const width = Math.asin(Math.sin(height * RADIANS_PER_DEGREE) / cosine(lat)) / RADIANS_PER_DEGREE;
  const turns = Math.abs(lon) + width >= 180 ? [0, -360 * Math.sign(lon)] : [0];
  return turns.map((turn) => between(lon - width + turn, lon + width + turn));
}
