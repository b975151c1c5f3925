// Warnings about steps that the data does not fill.

import type { Coverage } from '../analysis/cube/binning.js';
import {
  daysStep,
  hoursStep,
  monthsStep,
  type Period,
  secondsIn,
  stepFinder,
  stepStart,
  type TimeStep,
  weeksStep,
} from '../analysis/cube/period.js';
import { sumOf } from '../analysis/statistics/summaries.js';
import { findStrayDates } from '../analysis/survey/stray-dates.js';
import { countPerStep, type StepCounts, type Timeline } from '../analysis/survey/timeline.js';
import { DAY, isoMinutes } from '../base/calendar.js';
import { counted, listed } from '../base/phrases.js';
import type { Context } from './context.js';
import { countsPoints } from './options.js';
import {
  dataSpanOf,
  dateText,
  filterCycleOf,
  gapsIn,
  lengthOfRange,
  periodOf,
  type StepRange,
  stepText,
  wholeSteps,
} from './period.js';
import type { Study } from './study.js';
import { roundSteps } from './time-steps.js';

const GAPS_NAMED = 4;
const FULL_SHARE = 0.9;

/** Returns whether so many steps are empty that the cube is sparse for that reason alone. */
export function warnOfSteps(context: Context, study: Study, fewestSteps = 1): boolean {
  if (!study.period) return false;
  const steps = new StudySteps(study, study.period, fewestSteps);
  const ofEmptySteps = steps.tooFineWarning() ?? steps.filterWarning() ?? steps.strayWarning();
  // The advice for a gap sets the period anew, and must not be contradicted.
  const warning = ofEmptySteps ?? steps.gapWarning() ?? steps.partialWarning();
  if (warning) context.warn(warning);
  return ofEmptySteps !== undefined;
}

/** A scan compares each step with its own total, so empty and partial steps do not mislead it. */
export function warnOfScannedSteps(context: Context, study: Study, watchesEnd: boolean): void {
  const steps = study.period && new StudySteps(study, study.period, 2);
  const warning = steps?.tooFineWarning() ?? (watchesEnd ? steps?.staleWarning() : undefined);
  if (warning) context.warn(warning);
}

class StudySteps {
  readonly #perStep: StepCounts;
  readonly #timeline: Timeline;
  readonly #resolution: TimeStep;
  readonly #all: StepRange;
  readonly #whole: StepRange;

  constructor(
    private readonly study: Study,
    private readonly period: Period,
    private readonly neededSteps: number,
  ) {
    const { cube, coverage } = study;
    this.#perStep = pointsPerStep(study);
    this.#timeline = {
      times: this.#perStep.steps.map((step) => stepStart(period, step)),
      counts: this.#perStep.counts,
    };
    this.#resolution = apparentResolution(coverage, period, this.#perStep);
    this.#all = { first: cube.firstStep, last: cube.firstStep + cube.stepCount - 1 };
    const whole = wholeSteps(period, dataSpanOf(coverage.earliest, coverage.latest, this.#resolution, coverage.kept));
    this.#whole = {
      first: this.#looksFull(this.#all.first, whole.first) ? this.#all.first : whole.first,
      last: this.#looksFull(this.#all.last, whole.last) ? this.#all.last : whole.last,
    };
  }

  tooFineWarning(): string | undefined {
    const resolution = this.#resolution;
    if (secondsIn(resolution) <= secondsIn(this.period) || this.study.cube.stepCount < 2) return undefined;
    const step = `--time-step ${stepText(resolution)}`;
    if (resolution.length === DAY) {
      return `the times are dates alone, so every point falls at midnight\n  If another column has the time of day, name both with --time. Otherwise add ${step}`;
    }
    return `the data has one date every ${stepText(resolution)}, so most steps of ${stepText(this.period)} are empty\n  Add ${step}`;
  }

  filterWarning(): string | undefined {
    const { options, cube, coverage } = this.study;
    const cycle = filterCycleOf(options);
    const emptySteps = cube.stepCount - this.#perStep.steps.length;
    if (!cycle || secondsIn(cycle) <= secondsIn(this.period) || emptySteps === 0) return undefined;
    const flag = secondsIn(cycle) > DAY ? '--days' : '--hours';
    const isLongEnough = coverage.latest - coverage.earliest >= this.#fewestSteps * secondsIn(cycle);
    const advice = isLongEnough
      ? `For steps that all hold points, add --time-step ${stepText(cycle)}`
      : this.#oneStepAdvice();
    return `with ${flag}, ${counted(emptySteps, 'step')} of ${cube.stepCount} ${emptySteps === 1 ? 'is empty, and looks' : 'are empty, and look'} cold\n  ${advice}`;
  }

  staleWarning(): string | undefined {
    const emptySteps = this.#all.last - (this.#perStep.steps.at(-1) as number);
    if (emptySteps === 0) return undefined;
    return `the data ends at ${isoMinutes(this.study.coverage.latest)}, ${counted(emptySteps, 'step')} before the last, so it cannot show what is going on now\n  Check that the input is up to date.`;
  }

  strayWarning(): string | undefined {
    const strays = findStrayDates(this.#timeline, this.period);
    if (!strays) return undefined;
    const stepOf = stepFinder(this.period);
    const usual = {
      first: strays.from === undefined ? this.#all.first : stepOf(strays.from),
      last: strays.to === undefined ? this.#all.last : stepOf(strays.to - 1),
    };
    const { earliest, latest } = this.study.coverage;
    const added = counted(lengthOfRange(this.#all) - lengthOfRange(usual), 'step');
    return `a few stray dates add ${added} with next to nothing in them, which distorts every score: the times run from ${isoMinutes(earliest)} to ${isoMinutes(latest)}\n  To leave them out, add ${this.#flagsFor(usual)}`;
  }

  gapWarning(): string | undefined {
    const gaps = gapsIn(this.#perStep);
    if (gaps.length === 0) return undefined;
    const names = gaps.slice(0, GAPS_NAMED + 1).map((gap) => this.#nameOf(gap));
    const cause = `no point falls in ${counted(sumOf(gaps.map(lengthOfRange)), 'step')}, though the others are busy: ${listed(names, GAPS_NAMED)}. Missing data looks cold`;

    const unbroken = this.#longestRunBetween(gaps);
    if (lengthOfRange(unbroken) >= Math.max(this.#fewestSteps, lengthOfRange(this.#all) / 4)) {
      return `${cause}\n  For the longest unbroken period, add ${this.#flagsFor(unbroken)}`;
    }
    return `${cause}\n  ${this.#longerStepAdvice()}`;
  }

  partialWarning(): string | undefined {
    const { first, last } = this.#whole;
    const { earliest, latest } = this.study.coverage;
    const ends: string[] = [];
    if (first > this.#all.first) ends.push(`starts at ${isoMinutes(earliest)}, after the first step does`);
    if (last < this.#all.last) ends.push(`ends at ${isoMinutes(latest)}, before the last step does`);
    if (ends.length === 0 || this.study.cube.stepCount < 2) return undefined;

    const cause = `the data ${ends.join(', and ')}. A step that is only partly covered looks colder than it was`;
    if (lengthOfRange(this.#whole) >= this.#fewestSteps) {
      return `${cause}\n  For whole steps alone, add ${this.#flagsFor(this.#whole)}`;
    }
    if (this.study.options.timeStep !== 'auto') return `${cause}\n  For shorter steps, add --time-step auto`;
    return `${cause}\n  ${this.#oneStepAdvice()}`;
  }

  get #fewestSteps(): number {
    return Math.max(2, this.neededSteps);
  }

  /** A step can be full although its dates are few, as where each date stands for a week. */
  #looksFull(step: number, wholeStep: number): boolean {
    const { steps, counts } = this.#perStep;
    const isComparable = countsPoints(this.study.options) && lengthOfRange(this.#all) > 2;
    return isComparable && counts[steps.indexOf(step)] >= FULL_SHARE * counts[steps.indexOf(wholeStep)];
  }

  #longestRunBetween(gaps: StepRange[]): StepRange {
    const firsts = [this.#whole.first, ...gaps.map(({ last }) => last + 1)];
    const lasts = [...gaps.map(({ first }) => first - 1), this.#whole.last];
    const runs = firsts.map((first, index) => ({ first, last: lasts[index] }));
    return runs.reduce((longest, run) => (lengthOfRange(run) >= lengthOfRange(longest) ? run : longest));
  }

  #longerStepAdvice(): string {
    const longer = roundSteps(this.period).find((step) => {
      const perStep = countPerStep(this.#timeline, periodOf(step, this.study.options));
      return perStep.steps.length >= this.#fewestSteps && gapsIn(perStep).length === 0;
    });
    return longer ? `For steps that all hold points, add --time-step ${stepText(longer)}` : this.#oneStepAdvice();
  }

  #oneStepAdvice(): string {
    if (this.neededSteps > 1) return 'No other period or step would mend that: it takes more data.';
    return 'To compare places alone, add --time-step none';
  }

  /** The options that keep only these steps. */
  #flagsFor({ first, last }: StepRange): string {
    const { period } = this;
    const flags: string[] = [];
    // Another period could make `auto` choose another step.
    if (this.study.options.timeStep === 'auto') flags.push(`--time-step ${stepText(period)}`);
    if (first > this.#all.first) flags.push(`--from ${dateText(stepStart(period, first))}`);
    if (last < this.#all.last) flags.push(`--to ${dateText(stepStart(period, last + 1))}`);
    return flags.join(' ');
  }

  #nameOf({ first, last }: StepRange): string {
    const [start, end] = [first, last].map((step) => dateText(stepStart(this.period, step)));
    return first === last ? start : `${start} to ${end}`;
  }
}

/** Weights say nothing of how many points there are, so with them the occupied cells stand in for the points. */
export function pointsPerStep({ cube, options }: Study): StepCounts {
  const { steps, values } = cube.sums;
  const totals = new Float64Array(cube.stepCount);
  const isWeighted = !countsPoints(options);
  for (let at = 0; at < steps.length; at++) totals[steps[at] - cube.firstStep] += isWeighted ? 1 : values[at];

  const perStep: StepCounts = { steps: [], counts: [] };
  for (let step = 0; step < totals.length; step++) {
    if (totals[step] === 0) continue;
    perStep.steps.push(cube.firstStep + step);
    perStep.counts.push(totals[step]);
  }
  return perStep;
}

/** The coarsest rounding that would explain the first time, the last, and which steps hold points. */
function apparentResolution({ earliest, latest, kept }: Coverage, period: Period, { steps }: StepCounts): TimeStep {
  const explains = (rounding: TimeStep) => {
    const roundingOf = stepFinder(rounding);
    const isRound = (time: number) => stepStart(rounding, roundingOf(time)) === time;
    const holdsRoundTime = (step: number) =>
      roundingOf(stepStart(period, step + 1) - 1) > roundingOf(stepStart(period, step) - 1);
    return isRound(earliest) && isRound(latest) && steps.every(holdsRoundTime);
  };
  // Any two dates lie on some cycle. It takes a third, or many points on each, to show that they were rounded to it.
  const isTelling = steps.length > 2 || kept > 2 * steps.length;
  const weeks = { ...weeksStep(1), origin: earliest };
  const longer = [
    monthsStep(12),
    monthsStep(3),
    monthsStep(1),
    ...(steps.length > 2 && secondsIn(period) <= DAY ? [weeks] : []),
  ];
  const roundings = [...(isTelling ? longer : []), daysStep(1), hoursStep(1)];
  return roundings.find(explains) ?? { unit: 'seconds', length: 1, origin: 0 };
}
