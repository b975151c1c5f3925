// Where a result would mislead, although it is right.

import { DAY, isoMinutes } from '../analysis/calendar.js';
import type { Binned } from '../analysis/cube/binning.js';
import type { Cube } from '../analysis/cube/cube.js';
import { type Period, stepStart } from '../analysis/grid.js';
import { grouped } from '../phrases.js';

/** The usual rule for treating a count as normal. */
const LEAST_EXPECTED_IN_BLOCK = 5;
/** A step is partly covered if more than this share of it lies outside the data. */
const UNCOVERED_SHARE = 0.2;

export function studyWarnings(cube: Cube, binned: Binned, period: Period | undefined): string[] {
  const warnings = [
    sparseness(cube, binned),
    period && emptySteps(cube, binned),
    ...(period ? partialSteps(cube, binned, period) : []),
  ];
  return warnings.filter((warning) => warning !== undefined);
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

function partialSteps({ firstStep, stepCount }: Cube, { earliest, latest, kept }: Binned, period: Period): string[] {
  if (stepCount < 2) return [];
  // Dates without a time of day cover their whole day, and sparse points leave gaps by chance.
  const end = earliest % DAY === 0 && latest % DAY === 0 ? latest + DAY : latest;
  const chanceGap = (3 * (latest - earliest)) / kept;
  const edges = [
    {
      which: 'first',
      step: firstStep,
      flag: '--from',
      gap: (start: number) => earliest - start,
      edge: `starts at ${isoMinutes(earliest)}`,
    },
    {
      which: 'last',
      step: firstStep + stepCount - 1,
      flag: '--to',
      gap: (_: number, stop: number) => stop - end,
      edge: `ends at ${isoMinutes(latest)}`,
    },
  ];
  return edges.flatMap(({ which, step, flag, gap, edge }) => {
    const [start, stop] = [stepStart(period, step), stepStart(period, step + 1)];
    const cutByTo = which === 'last' && period.to < stop;
    if (!cutByTo && gap(start, stop) <= Math.max((stop - start) * UNCOVERED_SHARE, chanceGap)) return [];
    return `the ${which} step, from ${isoMinutes(start)}, is only partly covered, so it looks colder than it was: the data ${edge}\n  Set ${flag} to the edge of a whole step.`;
  });
}
