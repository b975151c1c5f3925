// From Spark's groups to a cube's sums, as engine/counters/binner.ts makes them of points.

import { type Axes, type Binned, type Coverage, emptyCoverage, noteUnknownId } from '../analysis/cube/binning.js';
import type { Grid } from '../analysis/cube/grid.js';
import { CellSummer } from '../analysis/cube/summer.js';
import type { ZoneSpace } from '../analysis/cube/zone-places.js';
import { widen } from '../analysis/geometry/geometry.js';
import { buildPolygonIndex, polygonFinder } from '../analysis/indexes/polygons.js';
import { DAY, isoSeconds } from '../base/calendar.js';
import { canonicalId } from '../input/columns/values/zone-id.js';
import type { ClusterRows, Collector, Group } from './load.js';
import { byGridCell, type CellColumn, cellMeasures, stepInPeriod } from './sql/cells.js';
import { byCover, CROSSED, coverTable } from './sql/polygon-cover.js';

interface ZoneSumming {
  weighted?: boolean;
  /** All zones are zone 0, in which a point counts once. */
  asOne?: boolean;
}

export function sumGridCells(rows: ClusterRows, grid: Grid, time: Axes['time']): Promise<Binned> {
  return rows.reduce(
    (bind) => byGridCell(grid, time, bind),
    () => {
      const cells = new CellSummer();
      const coverage = emptyCoverage();
      const days = new Set<number>();
      return {
        add(group) {
          if (Number.isNaN(group.gridColumn)) noteOutside(coverage, group);
          else if (Number.isNaN(group.step)) coverage.outsidePeriod += group.points;
          else {
            const step = time === 'day of month' ? new Date(group.step * DAY * 1000).getUTCDate() : group.step;
            cells.add(group.gridColumn, group.gridRow, step, group.weight);
            noteKept(coverage, group);
            if (time === 'day of month') days.add(group.step);
          }
        },
        finish: () => ({ ...coverage, months: monthsOf(days), sums: cells.finish() }),
      };
    },
  );
}

export async function sumZoneCells(
  rows: ClusterRows,
  { shapes, zoneOfId }: ZoneSpace,
  time: Axes['time'],
  summing: ZoneSumming = {},
): Promise<Binned> {
  if (zoneOfId) {
    const zonesOf = ({ zoneId }: Group<CellColumn>) => {
      const zone = zoneOfId.get(canonicalId(zoneId));
      return zone === undefined ? [] : [zone];
    };
    return rows.reduce<CellColumn, Binned>(
      (bind) => ({ keys: { step: stepInPeriod(time, bind) }, measures: cellMeasures(time, 'false') }),
      () => zoneCollector(zonesOf, summing),
    );
  }

  const index = await buildPolygonIndex(shapes);
  const { find, found } = polygonFinder(index);
  const { relation, zonesOfCover } = coverTable(index);
  const runs = await rows.session.view(relation);
  const zonesOf = ({ cover, exactX, exactY }: Group<CellColumn | 'cover' | 'exactX' | 'exactY'>) =>
    cover === CROSSED ? found.subarray(0, find(exactX, exactY)) : zonesOfCover[cover];
  return rows.reduce(
    (bind) => byCover(runs, index.frame, time, bind),
    () => zoneCollector(zonesOf, summing),
  );
}

function zoneCollector<Cell extends Group<CellColumn>>(
  zonesOf: (group: Cell) => number[] | Int32Array,
  { weighted, asOne }: ZoneSumming,
): Collector<Cell, Binned> {
  const cells = new CellSummer();
  const coverage = emptyCoverage();
  return {
    add(group) {
      if (Number.isNaN(group.step)) {
        coverage.outsidePeriod += group.points;
        return;
      }
      const zones = zonesOf(group);
      if (zones.length === 0) {
        noteOutside(coverage, group);
        return;
      }
      for (const zone of asOne ? [0] : zones) cells.add(zone, 0, group.step, weighted ? group.weight : group.points);
      noteKept(coverage, group);
    },
    finish: () => ({ ...coverage, sums: cells.finish() }),
  };
}

function noteKept(coverage: Coverage, { points, earliest, latest }: Group<CellColumn>): void {
  coverage.kept += points;
  coverage.earliest = Math.min(coverage.earliest, earliest);
  coverage.latest = Math.max(coverage.latest, latest);
}

function noteOutside(coverage: Coverage, { points, zoneId, west, south, east, north }: Group<CellColumn>): void {
  widen(coverage.outsideExtent, west, south, east, north);
  if (zoneId === '') coverage.outsideArea += points;
  else noteUnknownId(coverage, canonicalId(zoneId), points);
}

function monthsOf(days: Set<number>): string[] {
  const months = [...days].map((day) => isoSeconds(day * DAY).slice(0, 'yyyy-mm'.length));
  return [...new Set(months)].sort();
}
