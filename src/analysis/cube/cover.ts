// What polygons cover, found by cutting them into columns: the cells of a grid, and whether outlines enclose ground twice.

import { checkpoint } from '../../base/checkpoint.js';
import { boxAround, type Polygon } from '../geometry/geometry.js';
import { sumOf } from '../statistics/summaries.js';
import { type Grid, NUDGE } from './grid.js';

/** From one number to a greater. */
type Span = [low: number, high: number];

const COLUMNS_TESTED = 64;
/** The share by which two measures of a sound shape may differ. */
const TOLERANCE = 0.01;

/** The cells whose interior some polygons overlap, by x and then y. Nothing, if they are more than `most`. */
export async function cellsCovered(
  polygons: Polygon[],
  { sizeX, sizeY }: Grid,
  most: number,
): Promise<{ x: Int32Array; y: Int32Array } | undefined> {
  // In cells, so that grid lines are whole numbers.
  const scaled = polygons.map((rings) =>
    rings.map((ring) => ring.map((value, at) => value / (at % 2 ? sizeY : sizeX))),
  );
  const widthOf = (ring: Float64Array) => boxAround([ring])[2] - boxAround([ring])[0];
  if (scaled.flat().some((ring) => widthOf(ring) > most)) return undefined;

  // A cell is overlapped if its middle is inside, or if an edge runs through it.
  const rowsOf = new Map<number, Span[]>();
  for (const rings of scaled) {
    for (const [column, crossings] of crossingsOf(rings)) {
      for (const [low, high] of insideSpans(crossings))
        addTo(rowsOf, column, [Math.ceil(low - 0.5), Math.floor(high + 0.5)]);
    }
    for (const ring of rings) addEdges(rowsOf, ring);
    await checkpoint();
  }

  const columns = [...rowsOf].sort(([a], [b]) => a - b).map(([column, spans]) => ({ column, spans: united(spans) }));
  const count = sumOf(columns.map(({ spans }) => lengthOf(spans)));
  if (count > most) return undefined;
  const cells = { x: new Int32Array(count), y: new Int32Array(count) };
  let cell = 0;
  for (const { column, spans } of columns) {
    for (const [first, end] of spans) {
      for (let row = first; row < end; row++, cell++) {
        cells.x[cell] = column;
        cells.y[cell] = row;
      }
    }
  }
  return cells;
}

/** An edge along a grid line runs through no cell. */
function addEdges(rowsOf: Map<number, Span[]>, ring: Float64Array): void {
  for (let at = 0; at + 2 < ring.length; at += 2) {
    const [x1, y1, x2, y2] = ring.subarray(at, at + 4);
    const [west, east] = x1 < x2 ? [x1, x2] : [x2, x1];
    const heightAt = (x: number) => y1 + ((x - x1) / (x2 - x1)) * (y2 - y1);
    for (let column = Math.floor(west + NUDGE); column < east - NUDGE; column++) {
      const ends = x1 === x2 ? [y1, y2] : [heightAt(Math.max(west, column)), heightAt(Math.min(east, column + 1))];
      addTo(rowsOf, column, [Math.floor(Math.min(...ends) + NUDGE), Math.ceil(Math.max(...ends) - NUDGE)]);
    }
  }
}

/** Whether a shape's outlines cross themselves or each other, so that their area is not that of the ground inside them. */
export function isMiscounted(shape: Polygon[]): boolean {
  const [west, , east] = boxAround(shape.flat());
  if (!(east > west)) return false;
  const inColumns = (value: number, at: number) => (at % 2 ? value : ((value - west) / (east - west)) * COLUMNS_TESTED);

  const inside = new Map<number, Span[]>();
  let byOutlines = 0;
  for (const polygon of shape) {
    const rings = polygon.map((ring) => ring.map(inColumns));
    for (const [column, crossings] of crossingsOf(rings))
      for (const span of insideSpans(crossings)) addTo(inside, column, span);
    for (const [index, ring] of rings.entries()) {
      const crossings = [...crossingsOf([ring]).values()].flat();
      const enclosed = Math.abs(sumOf(crossings.map(({ y, heading }) => heading * (y - ring[1]))));
      byOutlines += index === 0 ? enclosed : -enclosed;
    }
  }
  const byGround = sumOf([...inside.values()].map((spans) => lengthOf(united(spans))));
  return Math.abs(byOutlines - byGround) > TOLERANCE * byGround;
}

interface Crossing {
  y: number;
  /** 1 where the edge runs east, and -1 where west. */
  heading: number;
}

/** By column: where edges cross the line through its middle. Columns are 1 wide. */
function crossingsOf(rings: Polygon): Map<number, Crossing[]> {
  const crossings = new Map<number, Crossing[]>();
  for (const ring of rings) {
    for (let at = 0; at + 2 < ring.length; at += 2) {
      const x1 = ring[at];
      const x2 = ring[at + 2];
      for (let column = Math.ceil(Math.min(x1, x2) - 0.5); column + 0.5 < Math.max(x1, x2); column++) {
        const y = ring[at + 1] + ((column + 0.5 - x1) / (x2 - x1)) * (ring[at + 3] - ring[at + 1]);
        addTo(crossings, column, { y, heading: Math.sign(x2 - x1) });
      }
    }
  }
  return crossings;
}

/** By the even-odd rule, as points are counted. */
function insideSpans(crossings: Crossing[]): Span[] {
  const heights = crossings.map(({ y }) => y).sort((a, b) => a - b);
  return heights.flatMap((low, at): Span[] => (at % 2 === 0 ? [[low, heights[at + 1]]] : []));
}

/** Ascending, and apart from each other. */
function united(spans: Span[]): Span[] {
  const apart: Span[] = [];
  for (const [low, high] of spans.sort(([a], [b]) => a - b)) {
    const last = apart.at(-1);
    if (last && low <= last[1]) last[1] = Math.max(last[1], high);
    else if (high > low) apart.push([low, high]);
  }
  return apart;
}

function lengthOf(spans: Span[]): number {
  return sumOf(spans.map(([low, high]) => high - low));
}

function addTo<Item>(lists: Map<number, Item[]>, column: number, item: Item): void {
  const list = lists.get(column) ?? [];
  list.push(item);
  lists.set(column, list);
}
