// The time steps that `auto` can choose from.

import { secondsIn, type TimeStep } from '../analysis/cube/period.js';
import { sumOf } from '../analysis/statistics/summaries.js';
import { countPerStep, resolutionOf, type Timeline } from '../analysis/survey/timeline.js';
import { DAY } from '../base/calendar.js';
import { readAs } from '../base/options.js';
import { timeStep } from '../input/syntax.js';
import {
  dataSpanOf,
  gapsIn,
  type Limits,
  lengthOfRange,
  periodOf,
  stepCountOf,
  stepText,
  wholeSteps,
} from './period.js';

const ENOUGH_STEPS = 12;
/** More steps than this are chosen only where no longer step gives enough. */
const MANY_STEPS = 120;
/** A step that is no whole multiple of the data's rounding has to be this many times as long, or steps would differ. */
const UNSTRIPED_MULTIPLE = 12;

/** Units of the calendar, which are easier to read than the steps between them. Both are shortest first. */
const NATURAL_STEPS = ['1h', '1d', '1w', '1mo', '3mo', '12mo', '120mo', '1200mo'];
const OTHER_STEPS = ['2h', '3h', '6h', '12h', '2d', '2w', '2mo', '6mo', '24mo', '60mo', '600mo'];

/** What can be wrong with a step, worst first. */
const FLAWS = ['splitsDays', 'hasGaps', 'hasPartialSteps', 'isOdd'] as const;
type Flaws = Record<(typeof FLAWS)[number], boolean>;

/** Shortest first. */
export function roundSteps(resolution: TimeStep): TimeStep[] {
  const steps = [...NATURAL_STEPS, ...OTHER_STEPS].map((text) => readAs(timeStep, 'a step', text) as TimeStep);
  return steps.filter((step) => suits(step, resolution)).sort((a, b) => secondsIn(a) - secondsIn(b));
}

function suits(step: TimeStep, resolution: TimeStep): boolean {
  if (step.unit === resolution.unit) return step.length % resolution.length === 0;
  return secondsIn(step) >= UNSTRIPED_MULTIPLE * secondsIn(resolution);
}

export interface StepChoice {
  step: TimeStep;
  stepCount: number;
  /** Whether a step with fewer flaws was to be had. */
  isSecondBest?: boolean;
}

interface StepWishes {
  /** The shortest that a step should be. */
  cycle?: TimeStep;
  /** Whether steps count only from the first point to the last, however far `--from` and `--to` reach beyond them. */
  withinData?: boolean;
}

/** Best first. There are none if all of the data has one time. */
export function timeStepChoices(
  timeline: Timeline,
  limits: Limits,
  { cycle, withinData }: StepWishes = {},
): StepChoice[] {
  if (timeline.times.length === 0) return [];
  const resolution = resolutionOf(timeline);
  const { times, counts } = timeline;
  const span = dataSpanOf(times[0], times[times.length - 1], resolution, sumOf(counts));

  const shortest = cycle && secondsIn(cycle) > secondsIn(resolution) ? cycle : resolution;
  const all = roundSteps(shortest).map((step) => {
    const stated = periodOf(step, limits);
    const period = withinData ? { ...stated, from: -Infinity, to: Infinity } : stated;
    return { step, period, stepCount: stepCountOf(timeline, period) };
  });
  const enough = all.filter(({ stepCount }) => stepCount >= ENOUGH_STEPS);
  if (enough.length === 0) return all.slice(0, 1).filter(({ stepCount }) => stepCount > 1);

  const fewest = enough[enough.length - 1].stepCount;
  const judged = enough
    .filter(({ stepCount }) => stepCount <= Math.max(MANY_STEPS, fewest))
    .map((choice) => ({
      ...choice,
      hasGaps: gapsIn(countPerStep(timeline, choice.period)).length > 0,
      hasPartialSteps: lengthOfRange(wholeSteps(choice.period, span)) < choice.stepCount,
      // Parts of a day would mostly show that nights are quiet.
      splitsDays: secondsIn(choice.step) < DAY,
      isOdd: !NATURAL_STEPS.includes(stepText(choice.step)),
    }));
  judged.sort((a, b) => compareFlaws(a, b) || a.stepCount - b.stepCount);
  return judged.map((choice) => ({ ...choice, isSecondBest: compareFlaws(choice, judged[0]) > 0 }));
}

/** The first flaw that only one of them has decides. */
function compareFlaws(a: Flaws, b: Flaws): number {
  const deciding = FLAWS.find((flaw) => a[flaw] !== b[flaw]);
  if (deciding === undefined) return 0;
  return a[deciding] ? 1 : -1;
}

/** An outbreak is short, and a scan is not misled by steps that the data fills only in part. So the shortest comes first. */
export function scanStepChoices(timeline: Timeline, limits: Limits, wantsDays = false): StepChoice[] {
  const natural = roundSteps(resolutionOf(timeline)).filter((step) => NATURAL_STEPS.includes(stepText(step)));
  const choices = natural.map((step) => ({ step, stepCount: stepCountOf(timeline, periodOf(step, limits)) }));
  const shortest = choices.find(
    ({ step, stepCount }) => secondsIn(step) >= DAY && (wantsDays || stepCount <= MANY_STEPS),
  );
  const willDo = shortest && (shortest.stepCount >= ENOUGH_STEPS || (wantsDays && shortest.stepCount > 1));
  return willDo ? [shortest] : timeStepChoices(timeline, limits);
}
