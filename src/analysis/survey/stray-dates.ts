// Finds the few rows whose dates lie far from all others: a meter's wrong clock, or a slip of the finger.

import { DAY } from '../../base/calendar.js';
import { daysStep, monthsStep, secondsIn, stepStart, type TimeStep, weeksStep } from '../cube/period.js';
import { indexBeyond, sumOf } from '../statistics/summaries.js';
import { countPerStep, type StepCounts, type Timeline, typicalCount } from './timeline.js';

/** Strays are at most this share of the rows, both ends together. */
const MOST_STRAY_SHARE = 0.01;
/** "Next to nothing", as a share of what other steps hold. */
const NEXT_TO_NOTHING = 0.05;
/** Dates are judged in steps that hold about this many rows, so that an empty one is no accident. */
const TELLING_COUNT = 20;
const FEWEST_PROBE_STEPS = 10;
/** How many steps on either side of a cut are compared. */
const STEPS_COMPARED = 7;
/** An empty stretch sets rows apart if it could have held this many. */
const TELLING_GAP_ROWS = 100;

/** The period that is left. An end without strays has no limit. */
interface StrayDates {
  from?: number;
  to?: number;
  rows: number;
}

/** A way to shorten one end. */
interface Cut {
  /** The outermost step that is kept. */
  lastKept: number;
  rows: number;
  stepsSaved: number;
}

/** `resolution` is the finest step in which the timeline can be judged. */
export function findStrayDates(timeline: Timeline, resolution: TimeStep): StrayDates | undefined {
  const budget = Math.floor(MOST_STRAY_SHARE * sumOf(timeline.counts));
  if (budget === 0) return undefined;
  const probe = probeStepFor(timeline, resolution, budget);
  const { steps, counts } = countPerStep(timeline, probe);
  // The start is the end of the timeline's mirror image.
  const mirrored = { steps: steps.map((step) => -step).reverse(), counts: counts.toReversed() };
  // A single quiet week or month at an end may only be the one in which the data starts or stops.
  const fewestSaved = secondsIn(probe) > DAY ? 2 : 1;
  const starts = cutsAtEnd(mirrored, budget, fewestSaved);
  const ends = cutsAtEnd({ steps, counts }, budget, fewestSaved);
  const [start, end] = bestPair(starts, ends, budget);
  if (start.rows + end.rows === 0) return undefined;
  return {
    from: start.rows > 0 ? stepStart(probe, -start.lastKept) : undefined,
    to: end.rows > 0 ? stepStart(probe, end.lastKept + 1) : undefined,
    rows: start.rows + end.rows,
  };
}

/** Days, or longer steps where the rows are too few for days to tell. */
function probeStepFor(timeline: Timeline, resolution: TimeStep, budget: number): TimeStep {
  const { times, counts } = timeline;
  const first = times[indexBeyond(counts, budget)];
  const last = times[indexBeyond(counts, sumOf(counts) - budget - 1)];
  let probe = secondsIn(resolution) > DAY ? resolution : daysStep(1);
  for (const longer of [weeksStep(1), monthsStep(1), monthsStep(12)]) {
    if (secondsIn(longer) <= secondsIn(probe)) continue;
    if (typicalCount(countPerStep(timeline, probe).counts) >= TELLING_COUNT) break;
    if (last - first < FEWEST_PROBE_STEPS * secondsIn(longer)) break;
    probe = longer;
  }
  return probe;
}

/** The first of them cuts nothing. A gradual decline has neither a sudden drop nor a long gap, and so is kept. */
function cutsAtEnd(perStep: StepCounts, budget: number, fewestSaved: number): Cut[] {
  const { steps, counts } = perStep;
  const typical = typicalCount(counts);
  const end = steps[steps.length - 1];
  const cuts: Cut[] = [{ lastKept: end, rows: 0, stepsSaved: 0 }];
  let rows = 0;
  for (let kept = steps.length - 2; kept >= 0; kept--) {
    rows += counts[kept + 1];
    if (rows > budget) break;
    const stepsSaved = end - steps[kept];
    if (stepsSaved < fewestSaved) continue;
    const holdsNextToNothing = rows / stepsSaved <= NEXT_TO_NOTHING * typical;
    const emptySteps = steps[kept + 1] - steps[kept] - 1;
    const followsGap = emptySteps >= 2 && emptySteps * typical >= TELLING_GAP_ROWS;
    if (holdsNextToNothing && (followsGap || dropsAfter(perStep, kept))) {
      cuts.push({ lastKept: steps[kept], rows, stepsSaved });
    }
  }
  return cuts;
}

function dropsAfter({ steps, counts }: StepCounts, kept: number): boolean {
  const cut = steps[kept];
  const span = Math.min(STEPS_COMPARED, steps[steps.length - 1] - cut);
  let after = 0;
  for (let i = kept + 1; i < steps.length && steps[i] <= cut + span; i++) after += counts[i];
  // The very last steps have to be busy, or a steep decline would pass for a drop.
  const before = Math.max(counts[kept], steps[kept - 1] === cut - 1 ? counts[kept - 1] / 2 : 0);
  const next = steps[kept + 1] === cut + 1 ? counts[kept + 1] : 0;
  return before * span >= TELLING_COUNT && Math.max(next, after / span) <= NEXT_TO_NOTHING * before;
}

/** The two cuts that together save the most steps within the budget. */
function bestPair(starts: Cut[], ends: Cut[], budget: number): [Cut, Cut] {
  let best: [Cut, Cut] = [starts[0], ends[0]];
  for (const start of starts) {
    const end = ends.findLast(({ rows }) => start.rows + rows <= budget) ?? ends[0];
    if (start.stepsSaved + end.stepsSaved > best[0].stepsSaved + best[1].stepsSaved) best = [start, end];
  }
  return best;
}
