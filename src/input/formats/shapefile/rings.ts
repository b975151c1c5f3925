// A shapefile lists a polygon's rings in any order: outlines clockwise, and holes the other way round.

import Flatbush from 'flatbush';
import { type Rectangle, widen } from '../../../analysis/geometry.js';
import type { Polygon } from '../../../analysis/zones.js';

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
  const box: Rectangle = [Infinity, Infinity, -Infinity, -Infinity];
  let area = 0;
  for (let at = 0; at < positions.length; at += 2) {
    const x = positions[at];
    const y = positions[at + 1];
    widen(box, x, y, x, y);
    if (at > 0) area += ((x - positions[at - 2]) * (y + positions[at - 1] - 2 * positions[1])) / 2;
  }
  return { positions, area, box };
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
