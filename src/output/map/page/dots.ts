// The data itself. Dots grow as the map is zoomed in and they become fewer, and with what they hold.

import type { Dots } from '../data.js';
import { southing, type Viewport, wrapped } from './viewport.js';

export const DOT = '#2b3545';
/** In pixels, of a dot that holds a typical amount. */
const RADIUS = { least: 0.7, most: 3.5 };
/** The share of the view that the dots would cover if they were spread evenly. */
const INK = 0.012;
/** How much smaller and larger than a typical dot one may be. */
const GROWTH = { least: 0.4, most: 3.5 };
/** Smaller dots are drawn as squares, which is several times faster and looks the same. */
const LEAST_ROUND = 1.3;

export class DotLayer {
  readonly #lons: Float64Array;
  readonly #southings: Float64Array;

  constructor(
    private readonly dots: Dots,
    middle: number,
  ) {
    const positionsOf = (steps: number[]) => {
      let cell = 0;
      return Float64Array.from(steps, (step) => {
        cell += step;
        return (cell + 0.5) * dots.size;
      });
    };
    this.#lons = positionsOf(dots.x).map((lon) => wrapped(lon, middle));
    this.#southings = positionsOf(dots.y).map(southing);
  }

  draw(view: Viewport): void {
    const { context } = view;
    const { values } = this.dots;
    const shown = this.#inView(view);
    const typical = shown.reduce((sum, dot) => sum + values[dot], 0) / shown.length;
    const evenRadius = Math.sqrt((INK * view.width * view.height) / (Math.PI * shown.length));
    const usualRadius = Math.max(RADIUS.least, Math.min(RADIUS.most, evenRadius));

    context.save();
    context.fillStyle = DOT;
    context.globalAlpha *= 0.6;
    for (const dot of shown) {
      const x = view.x(this.#lons[dot]);
      const y = view.yOfSouthing(this.#southings[dot]);
      const radius = usualRadius * Math.max(GROWTH.least, Math.min(GROWTH.most, Math.sqrt(values[dot] / typical)));
      if (radius < LEAST_ROUND) {
        context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
        continue;
      }
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
    }
    context.restore();
  }

  #inView({ box: [west, south, east, north] }: Viewport): number[] {
    const [top, bottom] = [southing(north), southing(south)];
    const shown: number[] = [];
    for (let dot = 0; dot < this.#lons.length; dot++) {
      const lon = this.#lons[dot];
      if (lon >= west && lon <= east && this.#southings[dot] >= top && this.#southings[dot] <= bottom) shown.push(dot);
    }
    return shown;
  }
}
