import type { Binned } from '../analysis/cube/binning.js';
import { buildCube } from '../analysis/cube/cube.js';
import { Ranking } from '../analysis/cube/ranking.js';
import type { Grid } from '../analysis/places/grid.js';
import { uncorrectedThresholds } from '../analysis/statistics/significance.js';
import type { PointSet } from '../engine/engine.js';
import { failure } from '../messages/errors.js';
import { counted, listed } from '../messages/phrases.js';
import { inputOptions, mapOptions, outputOptions } from '../options/common.js';
import { defaulted, oneOf, toggle } from '../options/option.js';
import { cellGeometry } from '../output/geojson.js';
import { rowsOf } from '../output/table.js';
import { checkVariation, cubeStatistics, mapCube, topOption, visitScores, whereOutsidersLie } from './cube-steps.js';
import { type Context, defineTask } from './task.js';

/** The cube of the course's answer keys. */
const NEW_YORK: Grid = {
  sizeX: 0.01,
  sizeY: 0.01,
  nudge: 0,
  box: { minX: -7450, maxX: -7370, minY: 4050, maxY: 4090 },
  steps: 'day of month',
};

export const hotcell = defineTask({
  name: 'hotcellanalysis',
  summary: "the hottest New York cells, as in the course's answer keys",
  details: `Cells are 0.01° by one day of the month, in a fixed box around New York.
Rows: x,y,day, by Getis-Ord G*, highest first.
Like the keys, it counts only occupied neighbours, which inflates scores on sparse data.
For results to publish, or another place, use hotspotanalysis.`,
  arguments: ['points'],
  options: {
    top: topOption,
    scores: toggle('--scores', 'add the score to each row'),
    neighbors: defaulted(
      '--neighbors <rule>',
      'occupied, as the keys, or grid, as the textbook',
      oneOf('occupied', 'grid'),
      'occupied',
    ),
    ...outputOptions,
    ...mapOptions,
    ...inputOptions,
  },

  plan: ([path], options) => ({
    pointPaths: [path],
    async prepare(context) {
      const points = await context.open({ path, options, needs: { time: 'yes', position: 'mostly degrees' } });
      const sumCells = points.sumCells(NEW_YORK);

      return async () => {
        const binned = await sumCells();
        reportCoverage(context, points, binned);
        const cube = buildCube(binned.sums, NEW_YORK.box, 1, 31);
        checkVariation(points.path, cube);
        const scoring = { nextStep: true, counts: options.neighbors, occupiedOnly: true };
        const ranking = new Ranking(options.top, 'hottest', true);
        await visitScores(cube, scoring, ranking.order, (place) => ranking.offer(place));

        const columns = options.scores ? ['x', 'y', 'z', 'score'] : ['x', 'y', 'z'];
        return {
          table: {
            columns,
            header: false,
            scores: ['score'],
            rows: rowsOf(ranking.cells(), ({ x, y, step, z }) => [x, y, step + 1, z].slice(0, columns.length)),
            geometry: ([x, y]) => cellGeometry(NEW_YORK, Number(x), Number(y)),
          },
          statistics: {
            points: binned.kept,
            outside: binned.outsideBox,
            months: binned.months,
            ...cubeStatistics(cube),
          },
          map: async () => {
            const legend = {
              valueName: 'points',
              method: 'G*, not corrected for multiple testing',
              thresholds: uncorrectedThresholds(),
            };
            const source = { ...legend, grid: NEW_YORK, cube, stepName: (step: number) => `Day ${step + 1}` };
            return { title: 'Hot cells', layer: await mapCube(source, scoring, ranking.cells()) };
          },
        };
      };
    },
  }),
});

function reportCoverage(context: Context, { path, tally }: PointSet, binned: Binned): void {
  if (tally.rows === 0) throw failure(`${path} has no rows, so there is nothing to score`);
  if (binned.kept === 0) {
    throw failure(
      `${path}: no point is in New York, the only place that hotcellanalysis covers. They lie ${whereOutsidersLie(binned)}`,
      'Use hotspotanalysis, which works anywhere.',
    );
  }
  if (binned.outsideBox > 0) context.note(`left out ${counted(binned.outsideBox, 'point')} outside the New York cube`);
  if (binned.months.length > 1) {
    context.warn(
      `${path} spans ${binned.months.length} months (${listed(binned.months, 4)}), which fold onto the same 31 days\n  Use hotspotanalysis to keep them apart.`,
    );
  }
}
