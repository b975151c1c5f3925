import { rectangleAt } from '../analysis/geometry/geometry.js';
import { readCorners } from '../input/zones/file.js';
import { warnIfMismatched } from '../study/units.js';
import { answerQuery, checkQueryOptions, countPairs, queryNeeds, queryOptions } from './query.js';
import { defineTask } from './task.js';

export const rangeJoinQuery = defineTask({
  name: 'rangejoinquery',
  summary: 'every point with every rectangle that holds it',
  details: `The rectangles, x1,y1,x2,y2 on each line, are held in memory; the points are streamed.
Rows: x,y,x1,y1,x2,y2, in the order of the points, then of the rectangles.`,
  arguments: ['points', 'rectangles'],
  options: queryOptions,

  plan([path, rectanglesPath], options, name) {
    checkQueryOptions(name, options);
    return {
      pointPaths: [path],
      localPaths: [rectanglesPath],
      async run(context) {
        const corners = await readCorners(context.sources, rectanglesPath, options);
        if (corners.length === 0) context.warn(`${rectanglesPath} has no rectangles`);
        const points = await context.open({ path, options, needs: queryNeeds() });
        if (corners.length > 0)
          warnIfMismatched(context, points, { name: rectanglesPath, box: rectangleAt(corners, 0) });
        const query = {
          name,
          columns: ['x', 'y', 'x1', 'y1', 'x2', 'y2'],
          count: () => countPairs(points, corners),
          matches: () => points.inRectangles(corners),
        };
        return answerQuery(context, query, options);
      },
    };
  },
});
