import type { TimeWindow } from '../analysis/cube/blocks.js';
import { DAY } from '../base/calendar.js';
import type { Needs } from '../input/columns/columns.js';
import type { StudyOptions } from './options.js';
import type { Limits } from './period.js';

/** What a task wants of its cube. */
export interface StudyDesign {
  /**
   * `yes`: there have to be steps. `if present`: without them, all is one step. `for trends`: all is scored as one
   * step anyway, so no row and no file is refused over its time.
   */
  time: 'yes' | 'if present' | 'for trends';
  /** What becomes of the places: each is shown, the hot ones are joined into areas, or circles are laid over them. */
  use: 'shown' | 'joined' | 'scanned';
  window: TimeWindow;
  fewestSteps: number;
  /** Whether automatic steps should be days, however many that makes. */
  wantsDays?: boolean;
  /** Whether the last step is what matters, however little of it the data covers yet. */
  watchesEnd?: boolean;
}

type TimeOptions = Limits & Pick<StudyOptions, 'timeStep'>;

/** What a study asks of a row's time. */
export function timeNeedsOf(options: TimeOptions, design: StudyDesign): Pick<Needs, 'time' | 'timeOfDay'> {
  const timeOfDay = needsTimeOfDay(options);
  if (options.from !== undefined || options.to !== undefined) return { timeOfDay, time: 'yes' };
  if (options.timeStep === 'none') return { timeOfDay, time: 'no' };
  return { timeOfDay, time: design.time === 'for trends' ? 'if readable' : design.time };
}

function needsTimeOfDay({ timeStep, from = 0, to = 0 }: TimeOptions): boolean {
  const step = typeof timeStep === 'object' && timeStep.unit === 'seconds' ? timeStep.length : 0;
  return [step, from, to].some((seconds) => seconds % DAY !== 0);
}
