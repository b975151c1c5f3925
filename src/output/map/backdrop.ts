// Coasts, borders and towns: in detail around the view, and ever more roughly further off.

import { readFileSync } from 'node:fs';
import { boxAround } from '../../analysis/geometry/geometry.js';
import { builtFile } from '../../base/package.js';
import { largestTowns } from '../../study/gazetteer.js';
import type { Backdrop, Box, Line, Sheet } from './data.js';
import { clipped, simplified, spanOf, vertexCount } from './lines.js';

/** How far the source's coasts may be from the truth, in degrees: 250 m. */
const SOURCE_ERROR = 0.0025;
const LAST_LATITUDE = 85;
/** How wide the sheets around the view are, in views. */
const SHEET_WIDTHS = [20, 4];
/** A close-up that is this many times narrower than a wide view gets a sheet of its own. */
const CLOSE_UP = { leastZoom: 10, leastView: 10, width: 8 };
/** A sheet's lines are true to this share of its width, where there is room. */
const FINEST = 1 / 10_000;
const MOST_VERTICES = { closest: 45_000, others: 12_000 };
/** An island or a lake is drawn if it is this many times as wide as the tolerance. */
const SMALLEST_RING = 8;
const TOWN_DIVISIONS = 36;
/** A view wider than this, in degrees, is of no one town. */
const WIDEST_TOWN = 1;

export function backdropOf(view: Box, closeUps: Box[] = []): Backdrop {
  const middle = (view[0] + view[2]) / 2;
  const world: Box = [middle - 180, -LAST_LATITUDE, middle + 180, LAST_LATITUDE];
  const closer = SHEET_WIDTHS.map((width) => around(view, width)).filter((box) => spanOf(box) < 240);
  const needsOwnSheet = (box: Box) => spanOf(view) > Math.max(CLOSE_UP.leastView, CLOSE_UP.leastZoom * spanOf(box));
  const wide = [world, ...closer];
  const ownSheets = closeUps.filter(needsOwnSheet).map(([west, south, east, north]) => {
    const turn = 360 * Math.round((middle - west) / 360);
    return around([west + turn, south, east + turn, north], CLOSE_UP.width);
  });
  const boxes = [...wide, ...ownSheets];
  const coasts = readLines('coasts.bin');
  const borders = readLines('borders.bin');
  const sheets = boxes.map((box) => {
    const mostVertices = box === wide.at(-1) ? MOST_VERTICES.closest : MOST_VERTICES.others;
    return sheetOf(box, coasts, borders, mostVertices);
  });

  const found = [...boxes, view].flatMap((box) => largestTowns(box, TOWN_DIVISIONS));
  const towns = [...new Map(found.map((town) => [`${town.lon},${town.lat}`, town])).values()];
  towns.sort((a, b) => b.population - a.population);
  return { sheets, towns: towns.map(({ name, lon, lat, population }) => [name, lon, lat, population]) };
}

/** The largest town in a view that is small enough to be named after one. */
export function townOf(view: Box): string | undefined {
  return spanOf(view) > WIDEST_TOWN ? undefined : largestTowns(view, 1)[0]?.name;
}

function around(view: Box, width: number): Box {
  const lon = (view[0] + view[2]) / 2;
  const lat = (view[1] + view[3]) / 2;
  const reach = (width * spanOf(view)) / 2;
  return [lon - reach, Math.max(-LAST_LATITUDE, lat - reach), lon + reach, Math.min(LAST_LATITUDE, lat + reach)];
}

function sheetOf(box: Box, allCoasts: BoxedLine[], allBorders: BoxedLine[], mostVertices: number): Sheet {
  // Starting near the tolerance that will fit spares passes over the whole world.
  let tolerance = Math.max(SOURCE_ERROR / 10, spanOf(box) * FINEST * (MOST_VERTICES.closest / mostVertices));
  const rings = linesIn(box, allCoasts, SMALLEST_RING * tolerance).map((ring) => clipped(ring, box));
  const borders = linesIn(box, allBorders, 0);
  for (; ; tolerance *= 1.5) {
    const simplify = (line: ArrayLike<number>): Line => simplified(line, tolerance);
    const coasts = rings.map(simplify).filter((ring) => ring.length >= 8);
    if (vertexCount(coasts) > mostVertices) continue;
    return { box, error: SOURCE_ERROR + tolerance, coasts, borders: borders.map(simplify) };
  }
}

/** Those that reach into a box, which may lie across the antimeridian. */
function linesIn([west, south, east, north]: Box, lines: BoxedLine[], leastSpan: number): Float32Array[] {
  const found: Float32Array[] = [];
  for (const { line, box } of lines) {
    if (spanOf(box) < leastSpan || box[1] > north || box[3] < south) continue;
    for (const turn of [-360, 0, 360]) {
      if (box[0] + turn > east || box[2] + turn < west) continue;
      found.push(turn === 0 ? line : line.map((degrees, at) => (at % 2 === 0 ? degrees + turn : degrees)));
    }
  }
  return found;
}

// Reads the coasts and borders that build/base-map.js writes.

const UNITS_PER_DEGREE = 1000;

interface BoxedLine {
  line: Float32Array;
  box: Box;
}

function readLines(name: 'coasts.bin' | 'borders.bin'): BoxedLine[] {
  const bytes = readFileSync(builtFile(name));
  let at = 0;
  const next = () => {
    let zigzag = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = bytes[at++];
      zigzag |= (byte & 127) << shift;
      if (byte < 128) return (zigzag >>> 1) ^ -(zigzag & 1);
    }
  };
  const lines: BoxedLine[] = [];
  while (at < bytes.length) {
    const line = new Float32Array(2 * next());
    let x = 0;
    let y = 0;
    for (let vertex = 0; vertex < line.length; vertex += 2) {
      x += next();
      y += next();
      line[vertex] = x / UNITS_PER_DEGREE;
      line[vertex + 1] = y / UNITS_PER_DEGREE;
    }
    lines.push({ line, box: boxAround([line]) });
  }
  return lines;
}
