// What a scored cube comes to, in a sentence.

import type { PlaceHistory } from '../analysis/cube/histories.js';
import type { RankedCell } from '../analysis/cube/ranking.js';
import type { Places } from '../analysis/places/places.js';
import { counted, rounded } from '../messages/phrases.js';
import type { CellSource } from './cell-choice.js';
import { whereIs } from './words.js';

export function scoreHeadline(source: CellSource, best: RankedCell | undefined, stepName: string): string {
  const { cube, significance, coldFirst, valueName } = source;
  const heat = coldFirst ? 'cold' : 'hot';
  if (!best) return `No place is ${heat}.`;
  const where = `${whereIs(cube.places, best.place)}${stepName && ` (${stepName})`}`;
  if (!significance) return `The highest score is ${where}.`;
  const confidence = significance.confidenceOf(best) * (coldFirst ? -1 : 1);
  const extreme = coldFirst ? 'coldest' : 'hottest';
  if (confidence <= 0) return `Chance could explain even the ${extreme} spot, ${where}.`;
  const expected = rounded(cube.mean * best.weight);
  return `The ${extreme} spot is ${where}: ${rounded(best.sum)} ${valueName} in and around it, where ${expected} would be average.`;
}

export function patternHeadline(places: Places, strongestFirst: PlaceHistory[]): string {
  const hot = strongestFirst.filter(({ pattern }) => pattern.endsWith('hot'));
  if (hot.length === 0) return 'No place has a hot pattern.';
  const [{ place, pattern, hotSteps }] = hot;
  const longest = `the longest-lasting is ${whereIs(places, place)} (${pattern}, ${counted(hotSteps, 'step')})`;
  return `${counted(hot.length, 'place')} ${hot.length === 1 ? 'has' : 'have'} a hot pattern; ${longest}.`;
}
