import type { Places } from '../places/places.js';
import { Block } from '../places/places.js';
import type { TimeWindow } from './time-window.js';
import { meanStepsInWindow, stepsInWindow } from './time-window.js';

/** How large the blocks of a study area are in space. */
export interface BlockSizes {
  /** Each number of places that a block has. */
  distinct: number[];
  mean: number;
  /** The places that have no neighbour. */
  isolated: number[];
}

export function blockSizesOf(places: Places): BlockSizes {
  const block = new Block(places);
  const occurs = new Uint8Array(places.largestBlock + 1);
  const isolated: number[] = [];
  let total = 0;
  for (let place = 0; place < places.count; place++) {
    places.findBlock(place, block);
    occurs[block.size] = 1;
    if (block.size === 1) isolated.push(place);
    const alike = block.seriesCount === 0 ? (places.emptyAlike?.(place, 1) ?? 0) : 0;
    total += block.size * (1 + alike);
    place += alike;
  }
  return { distinct: [...occurs.keys()].filter((size) => occurs[size]), mean: total / places.count, isolated };
}

/** How many of `points` the average block holds: the mean cell times the mean W. */
export function averageBlock(
  points: number,
  places: number,
  steps: number,
  meanSize: number,
  window: TimeWindow,
): number {
  return (points / (places * steps)) * meanSize * meanStepsInWindow(window, steps);
}

/** Every W that a cube has. */
export function weightsIn({ distinct }: BlockSizes, window: TimeWindow, stepCount: number): Set<number> {
  const lengths = new Set<number>();
  for (let step = 0; step < stepCount; step++) lengths.add(stepsInWindow(window, step, stepCount));
  return new Set(distinct.flatMap((size) => [...lengths].map((length) => size * length)));
}
