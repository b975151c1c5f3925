// Findings that come from how the file was made: a geocoder's stand-in for places that it did not find, or copied rows.

import type { Survey } from '../analysis/survey/survey.js';
import { counted, grouped, shellQuoted } from '../base/phrases.js';
import type { Profile } from '../engine/counters/profiler.js';
import type { Context } from './context.js';

/** A stand-in has this many times the rows of any other position, among enough positions to tell. */
const STAND_IN = { times: 5, fewestRows: 20, fewestPositions: 10 };
/** Rows that give one address may well be there, so it takes this many times as much. */
const ONE_ADDRESS_FACTOR = 4;
const FEWEST_COPIES = 5;

interface Position {
  x: number;
  y: number;
  rows: number;
}

/** `noun` is what the task calls a finding. */
export function warnOfArtefacts(context: Context, profiles: Profile[], noun: string, survey?: Survey): void {
  const counts = profiles.map(({ positions }) => positions.counts);
  // A survey knows the positions outside the findings too, if only by bins that may hold several.
  const surveyed = survey?.bins.counts ?? [];
  const fullest = [largestIn(counts), largestIn([surveyed])];
  const rivalAt = (rank: number) => Math.max(...fullest.map((largest) => largest[rank] ?? 0));
  const hasEnoughPositions = rivalAt(STAND_IN.fewestPositions - 1) > 0;
  const fewestInStandIn = (profile: Profile) => {
    const agreement = agreementOnAddress(profile);
    // There may be several stand-ins, if their rows say that they are elsewhere.
    const rival = rivalAt(agreement === 'many' ? STAND_IN.fewestPositions - 1 : 1);
    return Math.max(STAND_IN.fewestRows, STAND_IN.times * rival) * (agreement === 'one' ? ONE_ADDRESS_FACTOR : 1);
  };

  for (const [index, profile] of profiles.entries()) {
    const position = fullestPosition(profile);
    const isMost = (rows: number) => rows > profile.rows / 2;
    const copies = Math.max(0, ...profile.copies.values());
    const where = `${position.x / 1e6},${position.y / 1e6}`;
    const filter = profile.filters.get(`${position.x},${position.y}`);
    const remedy = filter ? `\n  To leave out the rows with that coordinate, add --where ${shellQuoted(filter)}` : '';
    const finding = `${noun} ${index + 1}`;
    if (isMost(copies) && copies >= FEWEST_COPIES) {
      context.warn(`${finding} is mostly ${grouped(copies)} copies of one row, at ${where}${remedy}`);
    } else if (isMost(position.rows) && hasEnoughPositions && position.rows >= fewestInStandIn(profile)) {
      context.warn(
        `${finding} is mostly one position: ${counted(position.rows, 'row')} are at ${where}, far more than elsewhere. It may be a geocoder's stand-in for places that it did not find${remedy}`,
      );
    }
  }
}

function fullestPosition({ positions: { x, y, counts } }: Profile): Position {
  let fullest = { x: 0, y: 0, rows: 0 };
  for (let at = 0; at < counts.length; at++) {
    if (counts[at] > fullest.rows) fullest = { x: x[at], y: y[at], rows: counts[at] };
  }
  return fullest;
}

function agreementOnAddress({ addresses, rows }: Profile): 'one' | 'many' | undefined {
  const [commonest = 0] = largestIn([[...addresses.values()]]);
  if (commonest > rows / 2) return 'one';
  return addresses.size > rows / 4 ? 'many' : undefined;
}

/** The first few, descending. */
function largestIn(lists: ArrayLike<number>[]): number[] {
  let largest: number[] = [];
  for (const list of lists) {
    for (let at = 0; at < list.length; at++) {
      if (list[at] <= (largest[STAND_IN.fewestPositions - 1] ?? 0)) continue;
      largest = [...largest, list[at]].sort((a, b) => b - a).slice(0, STAND_IN.fewestPositions);
    }
  }
  return largest;
}
