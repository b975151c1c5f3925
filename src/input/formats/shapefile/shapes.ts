// The content of one record of a .shp. Z and M values follow all the x and y, and are not read.

import Flatbush from 'flatbush';
import { boxAround, type Polygon, type Rectangle, signedArea } from '../../../analysis/geometry/geometry.js';
import { pointText } from '../../columns/values/point.js';
import { BadGeometry } from '../polygons.js';

const NULL_SHAPE = 0;
/** Z adds 10 to a type, and M 20. */
const KINDS: Record<number, string> = { 1: 'POINT', 3: 'LINESTRING', 5: 'POLYGON', 8: 'MULTIPOINT' };
const MULTIPATCH = 31;
const TYPE_BYTES = 4;
const XY_BYTES = 16;
/** Every shape but a point has its bounding box first. */
const AFTER_BOX = TYPE_BYTES + 32;
/** Any lower number means "no data". */
const LEAST_NUMBER = -1e38;

export function kindOf(shapeType: number): string {
  return (shapeType < MULTIPATCH && KINDS[shapeType % 10]) || 'MULTIPATCH';
}

/** A point as WKT, nothing for a null shape, and of any other shape only its kind. */
export function shapeText(shape: Buffer): string {
  const type = shape.readInt32LE(0);
  if (type === NULL_SHAPE) return '';
  const kind = kindOf(type);
  if (kind === 'POINT') return pointAt(shape, TYPE_BYTES);
  if (kind === 'MULTIPOINT' && shape.length >= AFTER_BOX + 4) {
    const count = shape.readInt32LE(AFTER_BOX);
    if (count === 0) return '';
    if (count === 1) return pointAt(shape, AFTER_BOX + 4);
  }
  return `${kind} (…)`;
}

function pointAt(shape: Buffer, at: number): string {
  if (shape.length < at + XY_BYTES) return 'a damaged shape';
  const x = shape.readDoubleLE(at);
  return x < LEAST_NUMBER ? '' : pointText(x, shape.readDoubleLE(at + 8));
}

export function shapePolygons(shape: Buffer): Polygon[] {
  const type = shape.readInt32LE(0);
  if (type === NULL_SHAPE) return [];
  if (kindOf(type) !== 'POLYGON') throw new BadGeometry(`is a ${kindOf(type)}, not a polygon`);
  const partsStart = AFTER_BOX + 8;
  if (shape.length < partsStart) throw new BadGeometry('is cut off');
  const partCount = shape.readUInt32LE(AFTER_BOX);
  const pointCount = shape.readUInt32LE(AFTER_BOX + 4);
  const pointsStart = partsStart + 4 * partCount;
  if (shape.length < pointsStart + XY_BYTES * pointCount) throw new BadGeometry('is cut off');

  const firstPointOf = (part: number) => (part < partCount ? shape.readUInt32LE(partsStart + 4 * part) : pointCount);
  const rings: Float64Array[] = [];
  for (let part = 0; part < partCount; part++) {
    const first = firstPointOf(part);
    const end = firstPointOf(part + 1);
    if (end < first || end > pointCount) throw new BadGeometry('has rings that are out of order');
    const ring = new Float64Array(2 * (end - first));
    for (let i = 0; i < ring.length; i++) ring[i] = shape.readDoubleLE(pointsStart + XY_BYTES * first + 8 * i);
    if (!ring.every(Number.isFinite)) throw new BadGeometry('has a position that is not two numbers');
    if (ring.length > 0) rings.push(ring);
  }
  return nestRings(rings);
}

// A shapefile lists a polygon's rings in any order: outlines clockwise, and holes the other way round.

/** With more holes than this, the largest outline around one is taken on trust, as each test walks all of it. */
const MOST_HOLES_TESTED = 200;

interface Ring {
  positions: Float64Array;
  /** Positive if it runs clockwise. */
  area: number;
  box: Rectangle;
}

/** A hole belongs to the smallest outline around it. One that lies in none is an outline, wound the wrong way. */
export function nestRings(all: Float64Array[]): Polygon[] {
  if (all.length <= 1) return [all];
  const rings = all.map(measured);
  // The largest ring is no hole, so it shows which way round the writer has put outlines.
  const largest = rings.reduce((one, other) => (Math.abs(other.area) > Math.abs(one.area) ? other : one));
  if (largest.area < 0) for (const ring of rings) ring.area = -ring.area;
  const outlines = rings.filter(({ area }) => area > 0);
  const holes = rings.filter(({ area }) => !(area > 0));
  if (outlines.length === 0 || holes.length === 0) return all.map((ring) => [ring]);

  const index = new Flatbush(outlines.length);
  for (const { box } of outlines) index.add(...box);
  index.finish();
  const trustsLargest = holes.length > MOST_HOLES_TESTED;
  const polygons = outlines.map(({ positions }) => [positions]);
  for (const hole of holes) {
    const around = index.search(...hole.box, (id) => covers(outlines[id].box, hole.box));
    around.sort((a, b) => outlines[a].area - outlines[b].area);
    const owner = around.find((id) => (trustsLargest && id === around.at(-1)) || encloses(outlines[id], hole));
    if (owner === undefined) polygons.push([hole.positions]);
    else polygons[owner].push(hole.positions);
  }
  return polygons;
}

function measured(positions: Float64Array): Ring {
  return { positions, area: -signedArea(positions), box: boxAround([positions]) };
}

function covers(outer: Rectangle, inner: Rectangle): boolean {
  return outer[0] <= inner[0] && outer[1] <= inner[1] && outer[2] >= inner[2] && outer[3] >= inner[3];
}

/** A hole may touch its outline at a vertex, so the middles of three of its sides vote. */
function encloses(outline: Ring, { positions }: Ring): boolean {
  const sides = positions.length / 2 - 1;
  let votes = 0;
  for (let third = 0; third < 3; third++) {
    const at = 2 * Math.floor((third * sides) / 3);
    const x = (positions[at] + positions[at + 2]) / 2;
    const y = (positions[at + 1] + positions[at + 3]) / 2;
    if (isInside(outline.positions, x, y)) votes++;
  }
  return votes >= 2;
}

function isInside(ring: Float64Array, x: number, y: number): boolean {
  let inside = false;
  for (let at = 2; at < ring.length; at += 2) {
    const x1 = ring[at - 2];
    const y1 = ring[at - 1];
    const x2 = ring[at];
    const y2 = ring[at + 1];
    if (y1 > y !== y2 > y && x < x1 + ((y - y1) / (y2 - y1)) * (x2 - x1)) inside = !inside;
  }
  return inside;
}
