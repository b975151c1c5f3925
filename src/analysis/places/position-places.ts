import type { CellSums } from '../cube/cell-sums.js';
import type { Point } from '../geometry.js';
import type { Grid } from './grid.js';
import { GridPlaces } from './grid-places.js';

/** Positions are told apart to a millionth of a degree, about 10 cm: each is the middle of a cell that small. */
export const POSITION_GRID: Grid = { kind: 'grid', sizeX: 1e-6, sizeY: 1e-6, nudge: 0.5 };

/** The points' own positions as places. */
export class PositionPlaces extends GridPlaces {
  override readonly arePoints = true;

  constructor(occupied: Pick<CellSums, 'x' | 'y'>) {
    super(POSITION_GRID, occupied);
  }

  override centreOf(place: number): Point {
    const [x, y] = this.keyOf(place);
    return [x / 1e6, y / 1e6];
  }
}
