import { failure, HotspotError } from '../base/errors.js';
import type { PointSet } from '../engine/engine.js';
import type { Needs } from '../input/columns/columns.js';
import type { Context } from './context.js';
import type { StudyOptions } from './options.js';

/** Opens a study's points, and says so if they have no time that it could have used. */
export async function openPoints(
  context: Context,
  path: string,
  options: StudyOptions,
  needs: Needs,
): Promise<PointSet> {
  const points = await openEvenWithoutTime(context, path, options, needs);
  if (points.files.length === 0) throw failure(`${points.path} has no rows, so there is nothing to score`);
  if (!points.rules.time && needs.time === 'if present') {
    const message = `${points.path} has no time column, so all of it is one step. If it has one, name it with --time.`;
    if (options.timeStep === 'auto') context.note(message);
    else context.warn(message);
  }
  return points;
}

async function openEvenWithoutTime(
  context: Context,
  path: string,
  options: StudyOptions,
  needs: Needs,
): Promise<PointSet> {
  try {
    return await context.open({ path, options, needs });
  } catch (error) {
    const isTimeOptional =
      needs.time === 'if readable' && options.time === undefined && options.timeFormat === undefined;
    if (!isTimeOptional || !(error instanceof HotspotError)) throw error;
    // If this fails too, the time was not at fault.
    const timeless = await context.open({ path, options, needs: { ...needs, time: 'no' } });
    context.warn(`there are no trends, as the time cannot be read. ${error.message}`);
    return timeless;
  }
}
