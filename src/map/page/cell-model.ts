// The page's cells, indexed for the questions that the page asks.

import L from 'leaflet';
import type { CellLayer } from '../data.js';

export class CellModel {
  /** The cells of each step, the most extreme last, so that they are drawn on top. */
  readonly byStep: number[][];
  readonly #byPlace = new Map<number, number[]>();
  readonly #placeAt = new Map<string, number>();

  constructor(readonly layer: CellLayer) {
    const { cells, places, steps } = layer;
    this.byStep = steps.map(() => []);
    for (const [cell, place] of cells.place.entries()) {
      this.byStep[cells.step[cell]].push(cell);
      const series = this.#byPlace.get(place);
      if (series) series.push(cell);
      else this.#byPlace.set(place, [cell]);
    }
    for (const step of this.byStep) step.sort((a, b) => Math.abs(cells.z[a]) - Math.abs(cells.z[b]));
    for (const [place, x] of places.x.entries()) this.#placeAt.set(`${x},${places.y[place]}`, place);
  }

  get hottestCell(): number {
    const { z } = this.layer.cells;
    return z.reduce((best, score, cell) => (score > z[best] ? cell : best), 0);
  }

  seriesOf(place: number): number[] {
    const { step } = this.layer.cells;
    return (this.#byPlace.get(place) ?? []).sort((a, b) => step[a] - step[b]);
  }

  cellOf(place: number, step: number): number | undefined {
    return this.#byPlace.get(place)?.find((cell) => this.layer.cells.step[cell] === step);
  }

  /** The place at a position, or failing that the nearest within `slack` degrees: a cell may be under a pixel wide. */
  placeAt({ lng, lat }: L.LatLng, slack: number): number | undefined {
    const { sizeX, sizeY, places } = this.layer;
    const exact = this.#placeAt.get(`${Math.floor(lng / sizeX)},${Math.floor(lat / sizeY)}`);
    if (exact !== undefined || slack < sizeX) return exact;
    return this.#nearest(
      (place) => Math.hypot((places.x[place] + 0.5) * sizeX - lng, (places.y[place] + 0.5) * sizeY - lat),
      slack,
    );
  }

  /** The next place in a direction, for the arrow keys. */
  placeBeside(from: number, [east, north]: number[]): number | undefined {
    const { x, y } = this.layer.places;
    return this.#nearest((place) => {
      const [dx, dy] = [x[place] - x[from], y[place] - y[from]];
      const ahead = dx * east + dy * north;
      return ahead > 0 ? ahead + 3 * Math.abs(dx * north + dy * east) : Infinity;
    }, Infinity);
  }

  boundsOf(place: number): L.LatLngBounds {
    const { sizeX, sizeY, places } = this.layer;
    const [x, y] = [places.x[place], places.y[place]];
    return L.latLngBounds([y * sizeY, x * sizeX], [(y + 1) * sizeY, (x + 1) * sizeX]);
  }

  /** Where nearly all the occupied places are, so that a few stray points do not shrink the city to a dot. */
  get coreBounds(): L.LatLngBounds {
    const { sizeX, sizeY, places } = this.layer;
    const [[west, east], [south, north]] = [places.x, places.y].map((axis) => {
      const sorted = Float64Array.from(axis.filter((_, place) => places.occupied[place])).sort();
      const at = (share: number) => sorted[Math.round(share * (sorted.length - 1))];
      const margin = (at(0.9) - at(0.1)) / 3;
      return [Math.max(at(0), at(0.1) - margin), Math.min(at(1), at(0.9) + margin) + 1];
    });
    const bounds = L.latLngBounds([south * sizeY, west * sizeX], [north * sizeY, east * sizeX]);
    return bounds.extend(this.boundsOf(this.layer.cells.place[this.hottestCell]));
  }

  #nearest(distanceTo: (place: number) => number, within: number): number | undefined {
    let [nearest, least]: [number | undefined, number] = [undefined, within];
    for (let place = 0; place < this.layer.places.x.length; place++) {
      const distance = distanceTo(place);
      if (distance < least) [nearest, least] = [place, distance];
    }
    return nearest;
  }
}
