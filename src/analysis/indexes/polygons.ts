// Finds the polygon zones that hold a point. A grid cell lists the polygons that cover it wholly, which need no
// test, and those whose outline passes through, which are tested against their edges in that row of cells alone.

import { orient2d } from 'robust-predicates';
import { type Buckets, packBuckets, sharedDoubles, sharedInts } from '../../base/arrays.js';
import { checkpoint } from '../../base/checkpoint.js';
import { boxAround, type Point, type Polygon } from '../geometry/geometry.js';
import type { Finder } from './finder.js';
import { columnOf, type Frame, frameFor, isInFrame, rowOf } from './frame.js';

/** The grid's budget, unless there are so many polygons that they need more. */
const CELLS = 1 << 18;
const MOST_ENTRIES = 1 << 22;
const CELLS_PER_POLYGON = 16;
const ENTRIES_PER_POLYGON = 64;

const TURN = 360;
const ON_EDGE = -1;

/** The rings, and each polygon's edges by the rows of cells that they reach. */
interface Outlines {
  /** x, y pairs of all rings. An edge is known by where its first vertex stands. */
  vertices: Float64Array;
  /** A band lists one polygon's edges in one row. Its number is the polygon's offset plus the row. */
  bandOffsets: Int32Array;
  bands: Buckets;
}

export interface PolygonIndex extends Outlines {
  kind: 'polygons';
  zoneCount: number;
  zoneOfPolygon: Int32Array;
  frame: Frame;
  /** Twice a polygon's number, plus one if it covers the cell wholly. */
  cells: Buckets;
}

export async function buildPolygonIndex(shapes: Polygon[][]): Promise<PolygonIndex> {
  const nonEmpty = shapes.map((shape) => shape.filter((polygon) => polygon.length > 0));
  const polygons = nonEmpty.flat();
  const zoneOfPolygon = sharedInts(polygons.length);
  zoneOfPolygon.set(nonEmpty.flatMap((shape, zone) => shape.map(() => zone)));
  const boxes = Float64Array.from(polygons.flatMap(boxAround));
  const cellBudget = Math.max(CELLS, CELLS_PER_POLYGON * polygons.length);
  const entryBudget = Math.max(MOST_ENTRIES, ENTRIES_PER_POLYGON * polygons.length);
  const frame = frameFor(boxes, cellBudget, entryBudget, travelOf(polygons.flat()));
  const outlines = buildOutlines(polygons, boxes, frame);

  const entries: number[] = [];
  for (let polygon = 0; polygon < polygons.length; polygon++) {
    listCells(polygon, boxes, frame, outlines, entries);
    await checkpoint();
  }
  const cells = packBuckets(frame.columns * frame.rows, (add) => {
    for (let at = 0; at < entries.length; at += 2) add(entries[at], entries[at + 1]);
  });
  return { kind: 'polygons', zoneCount: shapes.length, zoneOfPolygon, frame, cells, ...outlines };
}

/** How far all edges together run along x and along y. */
function travelOf(rings: Float64Array[]): Point {
  const travel: Point = [0, 0];
  for (const ring of rings) {
    for (let at = 2; at < ring.length; at++) travel[at % 2] += Math.abs(ring[at] - ring[at - 2]);
  }
  return travel;
}

function buildOutlines(polygons: Polygon[], boxes: Float64Array, frame: Frame): Outlines {
  const vertices = sharedDoubles(polygons.flat().reduce((length, ring) => length + ring.length, 0));
  const bandOffsets = sharedInts(polygons.length);
  let bandCount = 0;
  for (let polygon = 0; polygon < polygons.length; polygon++) {
    const firstRow = rowOf(frame, boxes[4 * polygon + 1]);
    const lastRow = rowOf(frame, boxes[4 * polygon + 3]);
    bandOffsets[polygon] = bandCount - firstRow;
    bandCount += lastRow - firstRow + 1;
  }
  const bands = packBuckets(bandCount, (add) => {
    let start = 0;
    for (const [polygon, rings] of polygons.entries()) {
      for (const ring of rings) {
        vertices.set(ring, start);
        for (let at = 0; at < ring.length - 2; at += 2) {
          const from = rowOf(frame, ring[at + 1]);
          const to = rowOf(frame, ring[at + 3]);
          for (let row = Math.min(from, to); row <= Math.max(from, to); row++) {
            add(bandOffsets[polygon] + row, start + at);
          }
        }
        start += ring.length;
      }
    }
  });
  return { vertices, bandOffsets, bands };
}

/** Appends a cell and an entry for each cell that a polygon crosses or covers. */
function listCells(polygon: number, boxes: Float64Array, frame: Frame, outlines: Outlines, entries: number[]): void {
  const left = columnOf(frame, boxes[4 * polygon]);
  const right = columnOf(frame, boxes[4 * polygon + 2]);
  const firstRow = rowOf(frame, boxes[4 * polygon + 1]);
  const lastRow = rowOf(frame, boxes[4 * polygon + 3]);
  const crossed = new Uint8Array(right - left + 1);
  for (let row = firstRow; row <= lastRow; row++) {
    const band = outlines.bandOffsets[polygon] + row;
    crossed.fill(0);
    markCrossed(outlines, band, frame, row, left, crossed);
    // No edge runs between uncrossed neighbours, so one test serves a whole run of them.
    let inside = false;
    for (let i = 0; i < crossed.length; i++) {
      const startsRun = !crossed[i] && (i === 0 || crossed[i - 1]);
      if (startsRun) {
        const centreX = frame.minX + (left + i + 0.5) / frame.scaleX;
        const centreY = frame.minY + (row + 0.5) / frame.scaleY;
        inside = holds(outlines, band, centreX, centreY);
      }
      const cell = row * frame.columns + left + i;
      if (crossed[i]) entries.push(cell, 2 * polygon);
      else if (inside) entries.push(cell, 2 * polygon + 1);
    }
  }
}

/** Marks the cells of a row that a band's edges come near. The margin, in cells, far exceeds any rounding. */
function markCrossed(
  { vertices, bands }: Outlines,
  band: number,
  frame: Frame,
  row: number,
  left: number,
  crossed: Uint8Array,
): void {
  const margin = 0.01 + 1e-12 * Math.max(frame.scaleX, frame.scaleY);
  for (let at = bands.starts[band]; at < bands.starts[band + 1]; at++) {
    const edge = bands.items[at];
    const x1 = (vertices[edge] - frame.minX) * frame.scaleX - left;
    const y1 = (vertices[edge + 1] - frame.minY) * frame.scaleY - row;
    const width = (vertices[edge + 2] - vertices[edge]) * frame.scaleX;
    const height = (vertices[edge + 3] - vertices[edge + 1]) * frame.scaleY;
    // How far along the edge it enters and leaves the row.
    const enters = height === 0 ? 0 : Math.min(1, Math.max(0, (-margin - y1) / height));
    const leaves = height === 0 ? 1 : Math.min(1, Math.max(0, (1 + margin - y1) / height));
    const from = x1 + Math.min(enters * width, leaves * width) - margin;
    const to = x1 + Math.max(enters * width, leaves * width) + margin;
    for (let i = Math.max(0, Math.floor(from)); i <= to && i < crossed.length; i++) crossed[i] = 1;
  }
}

/** Counts the edges that a ray to the east crosses. A point on an edge is inside, by exact arithmetic. */
function holds({ vertices, bands }: Outlines, band: number, x: number, y: number): boolean {
  let crossings = 0;
  for (let at = bands.starts[band], end = bands.starts[band + 1]; at < end; at++) {
    const edge = bands.items[at];
    const y1 = vertices[edge + 1];
    const y2 = vertices[edge + 3];
    // Most edges are settled here, without a call.
    if (isLevelApart(y1, y2, y)) continue;
    const crossing = crossingOf(vertices[edge], y1, vertices[edge + 2], y2, x, y);
    if (crossing === ON_EDGE) return true;
    crossings += crossing;
  }
  return crossings % 2 === 1;
}

/** A longitude means the same a whole turn further, so a point at -175 lies in a zone that runs from 170 to 190. */
export function polygonFinder(index: PolygonIndex): Finder {
  const { found, find: findAsWritten } = planarFinder(index);
  // Between these two, a turn either way leads out of the frame.
  const west = index.frame.maxX - TURN;
  const east = index.frame.minX + TURN;
  const merged = new Int32Array(index.zoneCount);
  const findInEveryTurn = (x: number, y: number) => {
    let count = 0;
    for (let turns = -1; turns <= 1; turns++) {
      const matches = findAsWritten(x + turns * TURN, y);
      for (let match = 0; match < matches; match++) count = addOnce(merged, count, found[match]);
    }
    for (let match = 0; match < count; match++) found[match] = merged[match];
    return count;
  };
  const find = (x: number, y: number) => {
    const hasOnePlace = (x > west && x < east) || Math.abs(x) > TURN;
    return hasOnePlace ? findAsWritten(x, y) : findInEveryTurn(x, y);
  };
  return { found, find };
}

/** Keeps the first `count` of `zones` ascending, and gives their new count. */
function addOnce(zones: Int32Array, count: number, zone: number): number {
  let at = count;
  while (at > 0 && zones[at - 1] > zone) at--;
  if (at > 0 && zones[at - 1] === zone) return count;
  if (at < count) zones.copyWithin(at + 1, at, count);
  zones[at] = zone;
  return count + 1;
}

function planarFinder(index: PolygonIndex): Finder {
  const { frame, zoneOfPolygon, bandOffsets } = index;
  const { starts, items } = index.cells;
  const found = new Int32Array(index.zoneCount);
  const find = (x: number, y: number) => {
    if (!isInFrame(frame, x, y)) return 0;
    const row = rowOf(frame, y);
    const cell = row * frame.columns + columnOf(frame, x);
    let count = 0;
    for (let at = starts[cell], end = starts[cell + 1]; at < end; at++) {
      const polygon = items[at] >> 1;
      const zone = zoneOfPolygon[polygon];
      // A zone's polygons follow one another, and a point counts once in it.
      if (count > 0 && found[count - 1] === zone) continue;
      const coversCell = items[at] & 1;
      if (coversCell || holds(index, bandOffsets[polygon] + row, x, y)) found[count++] = zone;
    }
    return count;
  };
  return { found, find };
}

/** Whether an edge lies wholly below or above `y`. It has no branch, for the single comparisons cannot be predicted. */
function isLevelApart(y1: number, y2: number, y: number): number {
  return (+(y1 < y) & +(y2 < y)) | (+(y1 > y) & +(y2 > y));
}

/**
 * For an edge that reaches the level of the point: 1 if a ray from the point to the east crosses it, and else 0, or
 * ON_EDGE. The arithmetic is exact.
 */
function crossingOf(x1: number, y1: number, x2: number, y2: number, x: number, y: number): number {
  if (x1 < x && x2 < x) return 0;

  const straddles = y1 > y !== y2 > y;
  if (x1 > x && x2 > x) return +straddles;
  // Negative where the point is to the left of the edge.
  const side = orient2d(x1, y1, x2, y2, x, y);
  if (side === 0) return ON_EDGE;
  const pointIsLeft = side < 0;
  const edgeRises = y2 > y1;
  return +(straddles && pointIsLeft === edgeRises);
}
