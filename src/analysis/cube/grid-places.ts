// Square cells as places, by x and then y. A block is the 3×3 around a cell, unless its neighbours are listed.

import { type Buckets, lowerBound, packBuckets } from '../../base/arrays.js';
import { EARTH_RADIUS_KM, KM_PER_DEGREE, type Outline, type Point, RADIANS_PER_DEGREE } from '../geometry/geometry.js';
import type { CellSums } from './cell-sums.js';
import { type CellBox, cellsOverlapping, degreesAt, type Grid, placesIn } from './grid.js';
import { type Block, ListedBlocks, NO_SERIES, type PlaceKey, type Places } from './places.js';

const SIDES: Point[] = [
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, 0],
];
export const CORNERS: Point[] = [
  [-1, -1],
  [-1, 1],
  [1, -1],
  [1, 1],
];

export class GridPlaces implements Places {
  readonly kind = 'cell';
  readonly count: number;
  readonly arePoints: boolean;
  readonly keyColumns = ['x', 'y'];
  readonly largestBlock: number;
  readonly #listedBlocks: ListedBlocks | undefined;
  /** Of the box, if there is one. */
  readonly #rows: number;
  readonly #world: CellBox;
  /** Where the series of the columns x−1, x, x+1 and x+2 start, for the x that was last asked about. */
  readonly #columnStarts = new Int32Array(4);
  #lastX = Number.NaN;

  constructor(
    readonly grid: Grid,
    private readonly occupied: Pick<CellSums, 'x' | 'y'>,
    neighbours?: Buckets,
  ) {
    const { box } = grid;
    this.arePoints = grid.isOfPositions === true;
    this.count = box ? placesIn(box) : occupied.x.length;
    this.#rows = box ? box.maxY - box.minY + 1 : 0;
    this.#world = cellsOverlapping([-180, -90, 180, 90], grid.sizeX, grid.sizeY);
    this.#listedBlocks = neighbours && new ListedBlocks(neighbours, this);
    this.largestBlock = this.#listedBlocks?.largest ?? 9;
  }

  keyOf(place: number): [x: number, y: number] {
    return [this.#xOf(place), this.#yOf(place)];
  }

  placeWithKey(key: PlaceKey): number {
    const x = Number(key[0]);
    const y = Number(key[1]);
    const { box } = this.grid;
    return box ? (x - box.minX) * this.#rows + (y - box.minY) : this.#seriesAt(x, y);
  }

  placeOfSeries(series: number): number {
    return this.grid.box ? this.placeWithKey([this.occupied.x[series], this.occupied.y[series]]) : series;
  }

  seriesOf(place: number): number {
    return this.grid.box ? this.#seriesAt(this.#xOf(place), this.#yOf(place)) : place;
  }

  centreOf(place: number): Point {
    const [x, y] = this.keyOf(place);
    if (this.arePoints) return [x / 1e6, y / 1e6];
    return [degreesAt(x + 0.5, this.grid.sizeX), degreesAt(y + 0.5, this.grid.sizeY)];
  }

  outlineOf(place: number): Outline {
    const [x, y] = this.keyOf(place);
    const longitude = (column: number) => clamped(degreesAt(column, this.grid.sizeX), 360);
    const latitude = (row: number) => clamped(degreesAt(row, this.grid.sizeY), 90);
    return { kind: 'rectangle', corners: [longitude(x), latitude(y), longitude(x + 1), latitude(y + 1)] };
  }

  nameOf(): string {
    return '';
  }

  km2Of(place: number): number {
    const y = this.#yOf(place);
    return this.#km2OfColumn(y, y + 1);
  }

  totalKm2(): number {
    const { box } = this.grid;
    if (box) return (box.maxX - box.minX + 1) * this.#km2OfColumn(box.minY, box.maxY + 1);
    return this.occupied.y.reduce((total, y) => total + this.#km2OfColumn(y, y + 1), 0);
  }

  /** The places that share a side or a corner with it. */
  touching(place: number): number[] {
    return this.#placesAround(place, [...SIDES, ...CORNERS]);
  }

  /** Whether it would touch a place on the other side of 180°, if the grid went round the globe. */
  touchesAcrossAntimeridian(place: number): boolean {
    const { minX, maxX } = this.#world;
    const [x, y] = this.keyOf(place);
    // A longitude of exactly 180 may start one more column.
    const eastmost = [maxX, maxX + 1];
    const touchesColumn = (column: number) => [y - 1, y, y + 1].some((row) => this.#hasPlace(column, row));
    if (x === minX) return eastmost.some(touchesColumn);
    return eastmost.includes(x) && touchesColumn(minX);
  }

  /** For each cell, those beside, above and below it. */
  sharingSides(): Buckets {
    return packBuckets(this.count, (add) => {
      for (let place = 0; place < this.count; place++)
        for (const other of this.#placesAround(place, SIDES)) add(place, other);
    });
  }

  placesInBlock(place: number): number[] {
    return this.#listedBlocks?.placesOf(place) ?? [place, ...this.touching(place)];
  }

  findBlock(place: number, into: Block): void {
    if (this.#listedBlocks) this.#listedBlocks.find(place, into);
    else this.#findSquare(place, into);
  }

  /** Up or down its column, as far as the box's edge or the block of an occupied cell. */
  emptyAlike(place: number, direction: 1 | -1): number {
    const { box } = this.grid;
    const y = this.#yOf(place);
    if (!box || this.#listedBlocks || y === box.minY || y === box.maxY) return 0;
    const starts = this.#columnStartsAround(this.#xOf(place));
    const rows = this.occupied.y;
    let top = box.maxY - 1;
    let bottom = box.minY + 1;
    for (let column = 0; column < 3; column++) {
      const above = lowerBound(rows, y, starts[column], starts[column + 1]);
      if (above < starts[column + 1]) top = Math.min(top, rows[above] - 2);
      if (above > starts[column]) bottom = Math.max(bottom, rows[above - 1] + 2);
    }
    return direction > 0 ? top - y : y - bottom;
  }

  #km2OfColumn(firstRow: number, endRow: number): number {
    const { sizeX, sizeY } = this.grid;
    const sineAt = (row: number) => Math.sin(clamped(row * sizeY, 90) * RADIANS_PER_DEGREE);
    return EARTH_RADIUS_KM * KM_PER_DEGREE * sizeX * (sineAt(endRow) - sineAt(firstRow));
  }

  #findSquare(place: number, into: Block): void {
    const x = this.#xOf(place);
    const y = this.#yOf(place);
    const starts = this.#columnStartsAround(x);
    const rows = this.occupied.y;
    let count = 0;
    into.ownSeries = NO_SERIES;
    for (let column = 0; column < 3; column++) {
      const end = starts[column + 1];
      const first = lowerBound(rows, y - 1, starts[column], end);
      for (let series = first; series < end && rows[series] <= y + 1; series++) {
        into.series[count++] = series;
        if (column === 1 && rows[series] === y) into.ownSeries = series;
      }
    }
    const { box } = this.grid;
    into.seriesCount = count;
    into.size = box ? spanWithin(x, box.minX, box.maxX) * spanWithin(y, box.minY, box.maxY) : count;
  }

  #placesAround(place: number, offsets: Point[]): number[] {
    const [x, y] = this.keyOf(place);
    const keys = offsets.map(([east, north]) => [x + east, y + north]);
    return keys.filter(([column, row]) => this.#hasPlace(column, row)).map((key) => this.placeWithKey(key));
  }

  #hasPlace(x: number, y: number): boolean {
    const { box } = this.grid;
    return box ? x >= box.minX && x <= box.maxX && y >= box.minY && y <= box.maxY : this.#seriesAt(x, y) !== NO_SERIES;
  }

  #seriesAt(x: number, y: number): number {
    const [, start, end] = this.#columnStartsAround(x);
    const series = lowerBound(this.occupied.y, y, start, end);
    return series < end && this.occupied.y[series] === y ? series : NO_SERIES;
  }

  #xOf(place: number): number {
    const { box } = this.grid;
    return box ? box.minX + Math.floor(place / this.#rows) : this.occupied.x[place];
  }

  #yOf(place: number): number {
    const { box } = this.grid;
    return box ? box.minY + (place % this.#rows) : this.occupied.y[place];
  }

  #columnStartsAround(x: number): Int32Array {
    const starts = this.#columnStarts;
    if (x === this.#lastX) return starts;
    const columns = this.occupied.x;
    for (let i = 0; i < starts.length; i++) starts[i] = lowerBound(columns, x - 1 + i, 0, columns.length);
    this.#lastX = x;
    return starts;
  }
}

/** How many of a cell and the two beside it lie from `first` to `last`. */
function spanWithin(cell: number, first: number, last: number): number {
  return Math.min(cell + 1, last) - Math.max(cell - 1, first) + 1;
}

function clamped(degrees: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, degrees));
}

/** Positions are told apart to a millionth of a degree, about 10 cm: each is the middle of a cell that small. */
export const POSITION_GRID: Grid = { kind: 'grid', sizeX: 1e-6, sizeY: 1e-6, nudge: 0.5, isOfPositions: true };
