// Puts points into the cells of a cube. It locates a batch, and adds it to a dense window that spills over into a log.

import { type Binned, type BusyPart, emptyCoverage, noteOutside, noteUnknownId } from '../../analysis/cube/binning.js';
import { mergeCellSums } from '../../analysis/cube/cell-sums.js';
import { EVERYWHERE, type Grid } from '../../analysis/cube/grid.js';
import { type Period, stepFinder } from '../../analysis/cube/period.js';
import { CellSummer } from '../../analysis/cube/summer.js';
import type { ZoneSpace } from '../../analysis/cube/zone-places.js';
import type { Rectangle } from '../../analysis/geometry/geometry.js';
import { MOST_POINTS, type Points, type Reducer } from '../../analysis/geometry/points.js';
import type { Finder } from '../../analysis/indexes/finder.js';
import { buildPolygonIndex, type PolygonIndex, polygonFinder } from '../../analysis/indexes/polygons.js';
import { inSlices, type OnProgress } from '../../base/checkpoint.js';
import { copyIn } from '../../base/wasm.js';
import { zoneCodeCount, zoneIdOfCode } from '../../input/columns/values/zone-id.js';
import { counterLoops } from './loops.js';
import { DenseWindow, windowOnGrid, windowOnZones } from './window.js';

const NO_ZONE = -1;

/** Plain data, so that it can go to a thread. */
export type ZoneIndex = PolygonIndex | { kind: 'ids'; zoneOfId: Map<string, number>; zoneCount: number };
export type PlaceIndex = Grid | ZoneIndex;

export async function zoneIndexOf({ shapes, zoneOfId }: ZoneSpace): Promise<ZoneIndex> {
  return zoneOfId ? { kind: 'ids', zoneOfId, zoneCount: shapes.length } : buildPolygonIndex(shapes);
}

interface Binning {
  places: PlaceIndex;
  /** Without one, every point is in step 0. */
  period?: Period;
  weighted?: boolean;
  busy?: BusyPart;
  /** All zones are zone 0, in which a point counts once. */
  asOne?: boolean;
}

export class Binner implements Reducer<Binned> {
  readonly #loops = counterLoops();
  readonly #window: DenseWindow;
  readonly #spilled: CellSummer;
  readonly #coverage = emptyCoverage();
  #pointCount = 0;
  #stepOf: ((time: number) => number) | undefined;
  #finder: Finder | undefined;
  #codeCount = 0;

  constructor(private readonly binning: Binning) {
    const { places, period, busy, asOne } = binning;
    const shape =
      places.kind === 'grid' ? windowOnGrid(places, period, busy) : windowOnZones(asOne ? 1 : places.zoneCount);
    const mostEntries = MOST_POINTS + (places.kind === 'polygons' ? places.zoneCount : 0);
    this.#window = new DenseWindow(this.#loops, shape, period, mostEntries);
    this.#spilled = new CellSummer(places.kind === 'grid' ? places.box : undefined);
    const { points, weights } = this.#window.located;
    // These stay as they are, unless there are polygons to search or weights to add.
    for (let point = 0; point < MOST_POINTS; point++) points[point] = point;
    weights.fill(1);
  }

  async add(points: Points, onProgress?: OnProgress): Promise<void> {
    const { places } = this.binning;
    this.#pointCount += points.count;
    if (places.kind === 'grid') this.#addInCells(points, places);
    else if (places.kind === 'ids') this.#addByIds(points, places.zoneOfId);
    else await this.#addInPolygons(points, places, onProgress);
  }

  finish(): Binned {
    const coverage = this.#coverage;
    const [earliest, latest] = this.#window.times;
    return {
      ...coverage,
      kept: this.#pointCount - coverage.outsideArea - coverage.outsidePeriod,
      earliest: Math.min(coverage.earliest, earliest),
      latest: Math.max(coverage.latest, latest),
      sums: mergeCellSums([this.#window.finish(), this.#spilled.finish()]),
    };
  }

  /** Gives each of the first entries its point's value. */
  #copyByEntry(into: Float64Array, values: Float64Array, count: number): void {
    const { points } = this.#window.located;
    if (this.binning.places.kind !== 'polygons') copyIn(into, values, count);
    else for (let entry = 0; entry < count; entry++) into[entry] = values[points[entry]];
  }

  #findSteps(time: Float64Array, count: number, period: Period): void {
    const { times, steps } = this.#window.located;
    this.#copyByEntry(times, time, count);
    if (period.unit === 'seconds') {
      this.#loops.findIndexes(count, times.byteOffset, period.origin, period.length, 0, steps.byteOffset);
      return;
    }
    // Months differ in length, so the calendar has to number them.
    this.#stepOf ??= stepFinder(period);
    for (let entry = 0; entry < count; entry++) steps[entry] = this.#stepOf(times[entry]);
  }

  /** The points must be on the globe. */
  #addInCells(points: Points, { sizeX, sizeY, nudge, clip }: Grid): void {
    const { count, x, y } = points;
    const { values, columns, rows } = this.#window.located;
    this.#loops.findIndexes(count, copyIn(values, x, count), 0, sizeX, nudge, columns.byteOffset);
    this.#loops.findIndexes(count, copyIn(values, y, count), 0, sizeY, nudge, rows.byteOffset);
    if (clip) moveOutOfBox(points, clip, columns);
    this.#addEntries(points, count);
  }

  /** A row's x is the code of its id. */
  #addByIds(points: Points, zoneOfId: Map<string, number>): void {
    const { values, zoneOfCode, columns } = this.#window.located;
    for (; this.#codeCount < zoneCodeCount(); this.#codeCount++) {
      const zone = zoneOfId.get(zoneIdOfCode(this.#codeCount)) ?? NO_ZONE;
      zoneOfCode[this.#codeCount] = this.binning.asOne && zone !== NO_ZONE ? 0 : zone;
    }
    this.#loops.lookUp(points.count, copyIn(values, points.x, points.count), zoneOfCode.byteOffset, columns.byteOffset);
    this.#addEntries(points, points.count);
  }

  async #addInPolygons(batch: Points, index: PolygonIndex, onProgress?: OnProgress): Promise<void> {
    this.#finder ??= polygonFinder(index);
    const finder = this.#finder;
    let count = 0;
    await inSlices(
      batch.count,
      (from, to) => {
        count = this.#listZones(batch, finder, from, to, count);
      },
      onProgress,
    );
    this.#addEntries(batch, count);
  }

  /** Lists entries for some points, after those that are `listed`. Returns how many there then are. */
  #listZones(batch: Points, { find, found }: Finder, from: number, to: number, listed: number): number {
    const { asOne, period } = this.binning;
    const { points, columns } = this.#window.located;
    const { x, y, time } = batch;
    let count = listed;
    for (let point = from; point < to; point++) {
      const matches = isInPeriod(period, time[point]) ? find(x[point], y[point]) : 0;
      if (matches === 0 || asOne) {
        points[count] = point;
        columns[count++] = matches === 0 ? NO_ZONE : 0;
      } else {
        for (let match = 0; match < matches; match++) {
          points[count] = point;
          columns[count++] = found[match];
        }
      }
      // Where zones overlap, there may be far more entries than points.
      if (count < MOST_POINTS) continue;
      this.#addEntries(batch, count);
      count = 0;
    }
    return count;
  }

  /** What the window does not take is outside the study, or spills over. */
  #addEntries({ x, y, time, weight }: Points, count: number): void {
    const { places, period, weighted } = this.binning;
    const { points, columns, rows, steps, weights } = this.#window.located;
    if (weighted) this.#copyByEntry(weights, weight, count);
    if (period) this.#findSteps(time, count, period);

    const { minX, minY, maxX, maxY } = (places.kind === 'grid' && places.box) || EVERYWHERE;
    const coverage = this.#coverage;
    const missed = this.#window.add(count);
    for (let at = 0; at < missed.length; at++) {
      const entry = missed[at];
      const point = points[entry];
      const column = columns[entry];
      const row = rows[entry];
      if (column < minX || column > maxX || row < minY || row > maxY) noteOutside(coverage, x[point], y[point]);
      else if (!isInPeriod(period, time[point])) coverage.outsidePeriod++;
      else if (column === NO_ZONE && places.kind === 'ids') noteUnknownId(coverage, zoneIdOfCode(x[point]), 1);
      else if (column === NO_ZONE && places.kind === 'polygons') noteOutside(coverage, x[point], y[point]);
      else {
        this.#spilled.add(column, row, steps[entry], weights[entry]);
        if (time[point] < coverage.earliest) coverage.earliest = time[point];
        if (time[point] > coverage.latest) coverage.latest = time[point];
      }
    }
  }
}

function isInPeriod(period: Period | undefined, time: number): boolean {
  return period === undefined || (time >= period.from && time < period.to);
}

function moveOutOfBox({ count, x, y }: Points, [west, south, east, north]: Rectangle, columns: Int32Array): void {
  for (let point = 0; point < count; point++) {
    if (x[point] < west || x[point] > east || y[point] < south || y[point] > north) columns[point] = EVERYWHERE.maxX;
  }
}
