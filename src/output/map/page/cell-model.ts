// The page's cells, indexed for the questions that the page asks.

import type { CellLayer } from '../data.js';
import type { Geometry } from './geometry.js';

/** Scores that are not tested are coloured from this size on. */
export const LEAST_UNTESTED_Z = 2;

export class CellModel {
  /** The cells of each step, the most extreme last, so that they are drawn on top. */
  readonly byStep: number[][];
  readonly #byPlace = new Map<number, number[]>();

  constructor(
    readonly layer: CellLayer,
    readonly geometry: Geometry,
  ) {
    const { cells, steps } = layer;
    this.byStep = steps.map(() => []);
    for (const [cell, place] of cells.place.entries()) {
      this.byStep[cells.step[cell]].push(cell);
      const series = this.#byPlace.get(place);
      if (series) series.push(cell);
      else this.#byPlace.set(place, [cell]);
    }
    for (const step of this.byStep) step.sort((a, b) => Math.abs(cells.z[a]) - Math.abs(cells.z[b]));
  }

  /** The one that the page opens on. */
  get firstCell(): number {
    const { cells, ranked, patterns } = this.layer;
    if (!patterns && ranked.length > 0) return ranked[0];
    return cells.z.reduce((best, score, cell) => (score > cells.z[best] ? cell : best), 0);
  }

  standsOut(cell: number): boolean {
    const { z, confidence } = this.layer.cells;
    return confidence ? confidence[cell] !== 0 : Math.abs(z[cell]) >= LEAST_UNTESTED_Z;
  }

  seriesOf(place: number): number[] {
    return this.#byPlace.get(place) ?? [];
  }

  cellOf(place: number, step: number): number | undefined {
    return this.seriesOf(place).find((cell) => this.layer.cells.step[cell] === step);
  }
}
