import { readAs } from '../base/options.js';
import { checkInDegrees, distance, point } from '../input/syntax.js';
import { rowsTable } from '../output/rows.js';
import { warnIfMetres, warnIfMismatched } from '../study/units.js';
import { answerQuery, checkQueryOptions, DISTANCE_HELP, queryNeeds, singleQueryOptions } from './query.js';
import { defineTask } from './task.js';

export const distanceQuery = defineTask({
  name: 'distancequery',
  summary: 'the points within a distance of a point',
  details: `${DISTANCE_HELP}\nRows: x,y, in the order of the file.`,
  arguments: ['points', 'x,y', 'distance'],
  options: singleQueryOptions,

  plan([path, centreText, distanceText], options, name) {
    checkQueryOptions(name, options);
    const centre = readAs(point, name, centreText);
    const radius = readAs(distance, name, distanceText);
    checkInDegrees(name, centre, radius);
    return {
      pointPaths: [path],
      async run(context) {
        const points = await context.open({ path, options, needs: queryNeeds(radius) });
        await warnIfMetres(context, points, radius);
        warnIfMismatched(context, points, { name: 'the centre', box: [...centre, ...centre] });
        const query = {
          name,
          columns: ['x', 'y'],
          count: () => points.countNear(centre, radius),
          matches: () => points.near(centre, radius),
        };
        const rows = () => rowsTable(points, { count: 1, shapes: { kind: 'circles', centres: [centre], radius } });
        return { ...(await answerQuery(context, query, options)), rows };
      },
    };
  },
});
