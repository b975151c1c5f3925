import { mannKendall, type Trend } from './trend.js';

type Heat = 'hot' | 'cold';
type Kind =
  'new' | 'consecutive' | 'sporadic' | 'oscillating' | 'intensifying' | 'persistent' | 'diminishing' | 'historical';
export type Pattern = `${Kind} ${Heat}` | 'none';

export interface History {
  pattern: Pattern;
  trend: Trend;
  hotSteps: number;
  coldSteps: number;
}

/** Names the course of one place's scores. A step is hot from `threshold` up, and cold from its negative down. */
export function historyOf(z: Float64Array, threshold: number): History {
  let [hotSteps, coldSteps] = [0, 0];
  for (let step = 0; step < z.length; step++) {
    hotSteps += +(z[step] >= threshold);
    coldSteps += +(z[step] <= -threshold);
  }
  const trend = mannKendall(z);
  const sides = [
    { heat: 'hot', sign: 1, steps: hotSteps, opposite: coldSteps },
    { heat: 'cold', sign: -1, steps: coldSteps, opposite: hotSteps },
  ] as const;
  const side =
    sides.find(({ steps }) => steps * 10 >= z.length * 9) ??
    sides.find(({ sign }) => sign * z[z.length - 1] >= threshold);
  if (!side) return { pattern: 'none', trend, hotSteps, coldSteps };

  const lastRun = z.length - 1 - z.findLastIndex((score) => side.sign * score < threshold);
  const kind =
    side.steps * 10 >= z.length * 9
      ? lastingKind(lastRun, trend, side.sign)
      : passingKind(lastRun, side.steps, side.opposite);
  return { pattern: `${kind} ${side.heat}`, trend, hotSteps, coldSteps };
}

function lastingKind(lastRun: number, trend: Trend, sign: number): Kind {
  if (lastRun === 0) return 'historical';
  if (trend.p > 0.05) return 'persistent';
  return sign * trend.z > 0 ? 'intensifying' : 'diminishing';
}

function passingKind(lastRun: number, steps: number, oppositeSteps: number): Kind {
  if (oppositeSteps > 0) return 'oscillating';
  if (steps === 1) return 'new';
  return steps === lastRun ? 'consecutive' : 'sporadic';
}
