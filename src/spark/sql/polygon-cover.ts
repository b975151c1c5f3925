// Points in polygons, by the grid of analysis/indexes/polygons.ts. In a cell that no outline crosses, all points are in
// the same zones, so Spark adds them up. From the other cells it returns each distinct position, for the exact test.

import { tableFromArrays, tableToIPC } from 'apache-arrow';
import type { Axes } from '../../analysis/cube/binning.js';
import type { Frame } from '../../analysis/indexes/frame.js';
import type { PolygonIndex } from '../../analysis/indexes/polygons.js';
import type { Relation } from '../connect/protocol.js';
import { type CellColumn, cellMeasures, stepInPeriod } from './cells.js';
import type { Bind, Grouping } from './query.js';

/** A cell's cover is this, or else the number of the set of zones that hold all of it. */
export const CROSSED = -1;
const NO_ZONES = 0;
const TURN = 360;

interface CoverTable {
  /** Runs of cells from `firstCell` to `lastCell` that have the same `runCover`. */
  relation: Relation;
  zonesOfCover: number[][];
}

export function coverTable({ frame, cells, zoneOfPolygon }: PolygonIndex): CoverTable {
  const zonesOfCover: number[][] = [[]];
  const coverOfZones = new Map([['', NO_ZONES]]);
  const coverOf = (entries: number[]) => {
    if (entries.some((entry) => entry % 2 === 0)) return CROSSED;
    const zones = [...new Set(entries.map((entry) => zoneOfPolygon[entry >> 1]))];
    const cover = coverOfZones.get(zones.join()) ?? zonesOfCover.push(zones) - 1;
    coverOfZones.set(zones.join(), cover);
    return cover;
  };

  const runs: { first: number; last: number; cover: number }[] = [];
  for (let cell = 0; cell < frame.columns * frame.rows; cell++) {
    const cover = coverOf([...cells.items.subarray(cells.starts[cell], cells.starts[cell + 1])]);
    const run = runs.at(-1);
    if (run?.cover === cover) run.last = cell;
    else runs.push({ first: cell, last: cell, cover });
  }
  const listed = runs.filter(({ cover }) => cover !== NO_ZONES);
  const table = tableFromArrays({
    firstCell: Int32Array.from(listed, ({ first }) => first),
    lastCell: Int32Array.from(listed, ({ last }) => last),
    runCover: Int32Array.from(listed, ({ cover }) => cover),
  });
  return { relation: { localRelation: { data: tableToIPC(table, 'stream') } }, zonesOfCover };
}

/** `runs` is a view of a `CoverTable`. `exactX` and `exactY` are given where the cover is `CROSSED`. */
export function byCover(
  runs: string,
  frame: Frame,
  time: Axes['time'],
  bind: Bind,
): Grouping<CellColumn | 'cover' | 'exactX' | 'exactY'> {
  const { minX, minY, maxX, maxY } = frame;
  const isInFrame = `x BETWEEN ${bind(minX)} AND ${bind(maxX)} AND y BETWEEN ${bind(minY)} AND ${bind(maxY)}`;
  const column = `int((x - ${bind(minX)}) * ${bind(frame.scaleX)})`;
  const row = `int((y - ${bind(minY)}) * ${bind(frame.scaleY)})`;
  // Such a point may lie in a zone a whole turn to the east or west.
  const hasTwoPlaces = `(x <= ${bind(maxX - TURN)} OR x >= ${bind(minX + TURN)}) AND abs(x) <= ${TURN}`;
  const cover = `IF(${hasTwoPlaces}, ${CROSSED}, coalesce(runCover, ${NO_ZONES}))`;
  return {
    from: (points) => `
      SELECT /*+ BROADCAST(covers) */ *
      FROM (${points})
      LEFT JOIN (SELECT explode(sequence(firstCell, lastCell)) AS cell, runCover FROM ${runs}) AS covers
      ON cell = IF(${isInFrame}, ${row} * ${frame.columns} + ${column}, NULL)`,
    keys: {
      cover,
      exactX: `IF(${cover} = ${CROSSED}, x, NULL)`,
      exactY: `IF(${cover} = ${CROSSED}, y, NULL)`,
      step: stepInPeriod(time, bind),
    },
    measures: cellMeasures(time, `cover IN (${CROSSED}, ${NO_ZONES})`),
  };
}
