import { rectangleAt } from '../analysis/geometry/geometry.js';
import { readAs } from '../base/options.js';
import { rectangle } from '../input/syntax.js';
import { rowsTable } from '../output/rows.js';
import { warnIfMismatched } from '../study/units.js';
import { answerQuery, checkQueryOptions, countPairs, queryNeeds, singleQueryOptions } from './query.js';
import { defineTask } from './task.js';

export const rangeQuery = defineTask({
  name: 'rangequery',
  summary: 'the points in a rectangle',
  details: 'Edges are inside, and the corners may come in either order.\nRows: x,y, in the order of the file.',
  arguments: ['points', 'x1,y1,x2,y2'],
  options: singleQueryOptions,

  plan([path, cornersText], options, name) {
    checkQueryOptions(name, options);
    const corners = Float64Array.from(readAs(rectangle, name, cornersText));
    return {
      pointPaths: [path],
      async run(context) {
        const points = await context.open({ path, options, needs: queryNeeds() });
        warnIfMismatched(context, points, { name: 'the rectangle', box: rectangleAt(corners, 0) });
        const query = {
          name,
          columns: ['x', 'y'],
          count: () => countPairs(points, corners),
          matches: () => points.inRectangles(corners),
        };
        const rows = () => rowsTable(points, { count: 1, shapes: { kind: 'rectangles', corners } });
        return { ...(await answerQuery(context, query, options)), rows };
      },
    };
  },
});
