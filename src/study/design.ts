import { DAY } from '../analysis/calendar.js';
import type { TimeWindow } from '../analysis/cube/time-window.js';
import type { Needs } from '../input/columns/columns.js';
import type { StudyOptions } from '../options/study.js';

/** What a task wants of its cube. */
export interface StudyDesign {
  /**
   * `yes`: there have to be steps. `if present`: without them, all is one step. `for trends`: all is scored as one
   * step anyway, so no row and no file is refused over its time.
   */
  time: 'yes' | 'if present' | 'for trends';
  window: TimeWindow;
  fewestSteps: number;
}

/** What a study asks of the rows. */
export function needsOf(
  options: Pick<StudyOptions, 'bounds' | 'timeStep' | 'from' | 'to'>,
  design: StudyDesign,
): Needs {
  const position = options.bounds ? 'degrees' : 'real places';
  const timeOfDay = needsTimeOfDay(options);
  if (options.from !== undefined || options.to !== undefined) return { position, timeOfDay, time: 'yes' };
  if (options.timeStep === 'none') return { position, timeOfDay, time: 'no' };
  return { position, timeOfDay, time: design.time === 'for trends' ? 'if readable' : design.time };
}

function needsTimeOfDay({ timeStep, from = 0, to = 0 }: Pick<StudyOptions, 'timeStep' | 'from' | 'to'>): boolean {
  const step = typeof timeStep === 'object' && timeStep.unit === 'seconds' ? timeStep.length : 0;
  return [step, from, to].some((seconds) => seconds % DAY !== 0);
}
