// The page's cells, indexed for the questions that the page asks.

import L from 'leaflet';
import type { CellLayer } from '../data.js';

/** For the arrow keys, a cell to the side is as far as this many straight ahead. */
const SIDEWAYS_PENALTY = 3;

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
    const series = this.#byPlace.get(place) ?? [];
    return series.sort((a, b) => step[a] - step[b]);
  }

  cellOf(place: number, step: number): number | undefined {
    return this.#byPlace.get(place)?.find((cell) => this.layer.cells.step[cell] === step);
  }

  /** The place at a position, or failing that the nearest within `radius` degrees: a cell may be under a pixel wide. */
  placeAt({ lng, lat }: L.LatLng, radius: number): number | undefined {
    const { sizeX, sizeY, places } = this.layer;
    const exact = this.#placeAt.get(`${Math.floor(lng / sizeX)},${Math.floor(lat / sizeY)}`);
    if (exact !== undefined || radius < sizeX) return exact;
    const distanceTo = (place: number) => {
      const centreX = (places.x[place] + 0.5) * sizeX;
      const centreY = (places.y[place] + 0.5) * sizeY;
      return Math.hypot(centreX - lng, centreY - lat);
    };
    return this.#nearest(distanceTo, radius);
  }

  /** The next place in a direction, for the arrow keys. */
  placeBeside(from: number, [east, north]: number[]): number | undefined {
    const { x, y } = this.layer.places;
    return this.#nearest((place) => {
      const dx = x[place] - x[from];
      const dy = y[place] - y[from];
      const ahead = dx * east + dy * north;
      const sideways = Math.abs(dx * north + dy * east);
      return ahead > 0 ? ahead + SIDEWAYS_PENALTY * sideways : Infinity;
    }, Infinity);
  }

  boundsOf(place: number): L.LatLngBounds {
    const { sizeX, sizeY, places } = this.layer;
    const x = places.x[place];
    const y = places.y[place];
    return L.latLngBounds([y * sizeY, x * sizeX], [(y + 1) * sizeY, (x + 1) * sizeX]);
  }

  /** Where nearly all the occupied places are, so that a few stray points do not shrink the city to a dot. */
  get coreBounds(): L.LatLngBounds {
    const { sizeX, sizeY, places } = this.layer;
    const [west, east] = this.#coreRange(places.x);
    const [south, north] = this.#coreRange(places.y);
    const bounds = L.latLngBounds([south * sizeY, west * sizeX], [north * sizeY, east * sizeX]);
    return bounds.extend(this.boundsOf(this.layer.cells.place[this.hottestCell]));
  }

  /** The middle 80% of the occupied places along one axis, with a margin, in cells. */
  #coreRange(axis: number[]): [from: number, to: number] {
    const { occupied } = this.layer.places;
    const sorted = Float64Array.from(axis.filter((_, place) => occupied[place])).sort();
    const quantile = (share: number) => sorted[Math.round(share * (sorted.length - 1))];
    const margin = (quantile(0.9) - quantile(0.1)) / 3;
    const first = Math.max(quantile(0), quantile(0.1) - margin);
    const last = Math.min(quantile(1), quantile(0.9) + margin);
    return [first, last + 1];
  }

  #nearest(distanceTo: (place: number) => number, within: number): number | undefined {
    let nearest: number | undefined;
    let least = within;
    for (let place = 0; place < this.layer.places.x.length; place++) {
      const distance = distanceTo(place);
      if (distance < least) {
        nearest = place;
        least = distance;
      }
    }
    return nearest;
  }
}
