import { LEAST_CHANCE, Tails } from './tails.js';

/** Each chance follows from its neighbour's, outwards from the mode, so no factorial is ever needed. */
export function binomialTails(trials: number, chance: number): Tails {
  if (chance >= 1) return new Tails(trials, Float64Array.of(1));
  const odds = chance / (1 - chance);
  const mode = Math.floor((trials + 1) * chance);

  const above: number[] = [];
  for (let count = mode, relative = 1; count < trials && relative > LEAST_CHANCE; count++) {
    relative *= (odds * (trials - count)) / (count + 1);
    above.push(relative);
  }
  const below: number[] = [];
  for (let count = mode, relative = 1; count > 0 && relative > LEAST_CHANCE; count--) {
    relative *= count / (odds * (trials - count + 1));
    below.push(relative);
  }
  return new Tails(mode - below.length, Float64Array.from([...below.toReversed(), 1, ...above]));
}
