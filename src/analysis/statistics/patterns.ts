import type { Trend } from './trend.js';

type Heat = 'hot' | 'cold';
type PassingKind = 'new' | 'consecutive' | 'sporadic' | 'oscillating';
type LastingKind = 'intensifying' | 'persistent' | 'diminishing' | 'historical';
export type Pattern = `${PassingKind | LastingKind} ${Heat}` | 'none';

export interface History {
  pattern: Pattern;
  trend: Trend;
  hotSteps: number;
  coldSteps: number;
}

/** A place's steps, seen from the hot side or from the cold. */
interface Side {
  heat: Heat;
  sign: 1 | -1;
  steps: number;
  oppositeSteps: number;
  /** How many steps in a row it has at the end. */
  lastRun: number;
}

/** Names the course of one place. `heat` is 1 at its hot steps, −1 at its cold ones, and 0 at the others. */
export function historyOf(heat: Int8Array, trend: Trend): History {
  let hotSteps = 0;
  let coldSteps = 0;
  for (let step = 0; step < heat.length; step++) {
    if (heat[step] > 0) hotSteps++;
    if (heat[step] < 0) coldSteps++;
  }
  const lastRunOf = (sign: number) => heat.length - 1 - heat.findLastIndex((each) => each !== sign);
  const sides: Side[] = [
    { heat: 'hot', sign: 1, steps: hotSteps, oppositeSteps: coldSteps, lastRun: lastRunOf(1) },
    { heat: 'cold', sign: -1, steps: coldSteps, oppositeSteps: hotSteps, lastRun: lastRunOf(-1) },
  ];
  return { pattern: patternOf(sides, heat.length, trend), trend, hotSteps, coldSteps };
}

function patternOf(sides: Side[], stepCount: number, trend: Trend): Pattern {
  const lasting = sides.find(({ steps }) => steps * 10 >= stepCount * 9);
  if (lasting) return `${lastingKind(lasting, trend)} ${lasting.heat}`;
  const current = sides.find(({ lastRun }) => lastRun > 0);
  return current ? `${passingKind(current)} ${current.heat}` : 'none';
}

function lastingKind({ lastRun, sign }: Side, trend: Trend): LastingKind {
  if (lastRun === 0) return 'historical';
  if (trend.p > 0.05) return 'persistent';
  return sign * trend.z > 0 ? 'intensifying' : 'diminishing';
}

function passingKind({ lastRun, steps, oppositeSteps }: Side): PassingKind {
  if (oppositeSteps > 0) return 'oscillating';
  if (steps === 1) return 'new';
  return steps === lastRun ? 'consecutive' : 'sporadic';
}
