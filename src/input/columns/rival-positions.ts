// What the other coordinates of a file say about the chosen ones.

import { quoted } from '../../messages/phrases.js';
import { type Position, positionColumns } from './columns.js';
import { filledShare, positionCandidates, rivalCandidates } from './position-candidates.js';
import type { Sample } from './sample.js';

export interface Rivalry {
  /** The options that would choose a position which more of the rows have. */
  fuller?: string;
  /** Whether the positions differ in how many rows have them, which a small sample cannot judge. */
  isUneven: boolean;
}

export function compareWithRivals(sample: Sample, chosen: Position): Rivalry {
  const candidates = sample.names && chosen.kind !== 'zone id' ? positionCandidates(sample, sample.names) : [];
  if (candidates.length < 2 || sample.rows.length === 0) return { isUneven: false };

  const rivals = rivalCandidates(sample, candidates).map(({ position }) => ({
    position,
    share: filledShare(sample, position),
  }));
  const chosenShare = filledShare(sample, chosen);
  const [fullest] = rivals.sort((a, b) => b.share - a.share);
  const isFuller = fullest.share > chosenShare;
  return {
    fuller: isFuller ? optionsFor(sample, fullest.position) : undefined,
    isUneven: isFuller || rivals.some(({ share }) => share < chosenShare / 2),
  };
}

function optionsFor(sample: Sample, position: Position): string {
  const [first, second] = positionColumns(position).map((column) => quoted(sample.label(column)));
  return second ? `--lon ${first} --lat ${second}` : `--point ${first}`;
}
