import { readAs } from '../base/options.js';
import { withoutFilters } from '../input/options.js';
import { distance } from '../input/syntax.js';
import { warnIfMetres, warnIfUnitsDiffer } from '../study/units.js';
import { answerQuery, checkQueryOptions, DISTANCE_HELP, queryNeeds, queryOptions } from './query.js';
import { defineTask } from './task.js';

export const distanceJoinQuery = defineTask({
  name: 'distancejoinquery',
  summary: 'every pair of points within a distance',
  details: `${DISTANCE_HELP}
The second file is held in memory and the first is streamed, so put the smaller one second.
Rows: x1,y1,x2,y2, in the order of the first file, then of the second.`,
  arguments: ['points', 'other-points', 'distance'],
  options: queryOptions,

  plan([path, othersPath, distanceText], options, name) {
    checkQueryOptions(name, options);
    const radius = readAs(distance, name, distanceText);
    const needs = queryNeeds(radius);
    return {
      pointPaths: [path, othersPath],
      async run(context) {
        const points = await context.open({ path, options, needs });
        const others = await context.open({ path: othersPath, options: withoutFilters(options), needs });
        await warnIfMetres(context, points, radius);
        warnIfUnitsDiffer(context, [points, others]);
        const query = {
          name,
          columns: ['x1', 'y1', 'x2', 'y2'],
          count: () => points.countNear(others, radius),
          matches: () => points.near(others, radius),
        };
        return answerQuery(context, query, options);
      },
    };
  },
});
