// Where a result would mislead, although it is right.

import { DAY, isoMinutes } from '../analysis/calendar.js';
import type { Binned } from '../analysis/cube/binning.js';
import type { Cube } from '../analysis/cube/cube.js';
import { type Period, stepStart } from '../analysis/cube/period.js';
import { grouped } from '../messages/phrases.js';

/** The usual rule for treating a count as normal. */
const LEAST_EXPECTED_IN_BLOCK = 5;
/** A step is partly covered if more than this share of it lies outside the data. */
const UNCOVERED_SHARE = 0.2;

export function studyWarnings(cube: Cube, binned: Binned, period: Period | undefined): string[] {
  const warnings = [sparseness(cube, binned)];
  if (period && hasOnlyDates(binned) && period.unit === 'seconds' && period.length < DAY) {
    warnings.push(
      'the times are dates alone, so every point falls at midnight\n  Name the time of day with --time DATE,TIME, or use steps of whole days.',
    );
  } else if (period) warnings.push(emptySteps(cube, binned), ...partialSteps(cube, binned, period));
  return warnings.filter((warning) => warning !== undefined);
}

function hasOnlyDates({ earliest, latest }: Binned): boolean {
  return earliest % DAY === 0 && latest % DAY === 0;
}

function sparseness({ cellCount, stepCount }: Cube, { kept }: Binned): string | undefined {
  const expected = (kept / cellCount) * 9 * Math.min(stepCount, 3);
  if (expected >= LEAST_EXPECTED_IN_BLOCK) return undefined;
  return `the cube is sparse: an average block holds ${Number(expected.toPrecision(2))} points, too few for p to be trusted\n  Use a larger --cell-size or --time-step.`;
}

function emptySteps({ sums, firstStep, stepCount }: Cube, { earliest, latest }: Binned): string | undefined {
  const seen = new Uint8Array(stepCount);
  for (let at = 0; at < sums.steps.length; at++) seen[sums.steps[at] - firstStep] = 1;
  const empty = stepCount - seen.reduce((sum, flag) => sum + flag, 0);
  if (empty <= stepCount / 2) return undefined;
  return `${grouped(empty)} of ${grouped(stepCount)} steps are empty: the times run from ${isoMinutes(earliest)} to ${isoMinutes(latest)}\n  If a stray date causes this, set --from and --to. Otherwise use a longer --time-step.`;
}

function partialSteps({ firstStep, stepCount }: Cube, binned: Binned, period: Period): string[] {
  const { earliest, latest, kept } = binned;
  const [start, second, last, end] = [0, 1, stepCount - 1, stepCount].map((step) =>
    stepStart(period, firstStep + step),
  );
  // Data that is dated by the month says nothing about when in a month it begins and ends.
  if (stepCount < 2 || (earliest === start && latest === last && period.to >= end && period.unit === 'months'))
    return [];
  // Sparse points leave gaps by chance, and a date covers its whole day.
  const isLarge = (gap: number, length: number) =>
    gap > Math.max(length * UNCOVERED_SHARE, (3 * (latest - earliest)) / kept);
  const covered = hasOnlyDates(binned) ? latest + DAY : latest;
  const warning = (which: string, data: string, option: string) =>
    `the ${which} step is only partly covered, so it looks colder than it was: the data ${data}\n  To leave it out, give ${option}.`;

  const warnings: string[] = [];
  if (isLarge(earliest - start, second - start))
    warnings.push(warning('first', `starts at ${isoMinutes(earliest)}`, `--from ${isoMinutes(second)}`));
  if (period.to < end || isLarge(end - covered, end - last))
    warnings.push(warning('last', `ends at ${isoMinutes(latest)}`, `--to ${isoMinutes(last)}`));
  return warnings;
}
