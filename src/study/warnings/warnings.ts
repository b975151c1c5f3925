// Where a result would mislead, although it is right. Advice ends in options that can be added to the line as they are.

import { fewPlacesWarning, isolationWarning, sparseWarning } from '../place-warnings.js';
import { timeWarnings } from '../time-warnings.js';
import type { StudyFacts } from './facts.js';

export function studyWarnings(study: StudyFacts): string[] {
  const { period, design } = study;
  const ofTime =
    period && design.time !== 'for trends' ? timeWarnings(study, period) : { warnings: [], emptiesCube: false };
  // A scan compares each place with its own past, however few points it has.
  if (design.use === 'scanned') return ofTime.warnings;
  // Steps that should not be there make any cube sparse, and removing them is the better advice.
  const sparse = ofTime.emptiesCube ? undefined : sparseWarning(study);
  const ofSpace = fewPlacesWarning(study) ?? isolationWarning(study);
  return [...ofTime.warnings, sparse, ofSpace].filter((warning) => warning !== undefined);
}
