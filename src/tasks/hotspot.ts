import { Ranking } from '../analysis/cube/ranking.js';
import type { Scoring } from '../analysis/cube/scorer.js';
import { degreesAt } from '../analysis/places/grid.js';
import { twoSidedP } from '../analysis/statistics/normal.js';
import { confidenceOf, SignificanceTest } from '../analysis/statistics/significance.js';
import { grouped } from '../messages/phrases.js';
import { inputOptions, mapOptions, outputOptions } from '../options/common.js';
import { toggle } from '../options/option.js';
import { cellGeometry } from '../output/geojson.js';
import { rowsOf } from '../output/table.js';
import { checkStudyOptions, prepareStudy, studyOptions } from '../study/study.js';
import { mapCube, topOption, visitScores } from './cube-steps.js';
import { defineTask } from './task.js';

const SCORING: Scoring = { nextStep: true, counts: 'grid' };

export const hotspot = defineTask({
  name: 'hotspotanalysis',
  summary: 'significant hot and cold cells, for any place, grid and period',
  details: `Scores every cell, empty ones too, by Getis-Ord Gi* over its 3×3×3 block.
Rows: x,y,t,lon,lat,start,value,z,p,confidence, highest z first.
Confidence is 99, 95, 90 or 0, and negative for cold cells.`,
  arguments: ['points'],
  options: {
    ...studyOptions,
    top: topOption,
    cold: toggle('--cold', 'list the coldest cells first'),
    ...outputOptions,
    ...mapOptions,
    ...inputOptions,
  },

  plan([path], options) {
    checkStudyOptions(options);
    return {
      pointPaths: [path],
      async prepare(context) {
        const makeStudy = await prepareStudy(context, path, options, 'if present');

        return async () => {
          const study = await makeStudy();
          const { grid, cube, startOf } = study;
          const ranking = new Ranking(options.top, options.cold ? 'coldest' : 'hottest');
          const test = new SignificanceTest(cube.cellCount);
          await visitScores(cube, SCORING, ranking.order, (place) => {
            ranking.offer(place);
            test.add(place);
          });
          const thresholds = test.thresholds(options.fdr);
          const significant = thresholds.find(({ confidence }) => confidence === 95)?.cells ?? 0;
          context.note(
            `${grouped(significant)} of ${grouped(cube.cellCount)} cells are hot or cold at 95% (${study.method})`,
          );

          return {
            table: {
              columns: ['x', 'y', 't', 'lon', 'lat', 'start', 'value', 'z', 'p', 'confidence'],
              header: true,
              scores: ['value', 'z', 'p'],
              rows: rowsOf(ranking.cells(), ({ x, y, step, value, z }) => {
                const centre = [degreesAt(x + 0.5, grid.sizeX), degreesAt(y + 0.5, grid.sizeY)];
                return [x, y, step, ...centre, startOf(step), value, z, twoSidedP(z), confidenceOf(z, thresholds)];
              }),
              geometry: ([x, y]) => cellGeometry(grid, Number(x), Number(y)),
            },
            statistics: { ...study.statistics, thresholds },
            map: async () => ({
              title: 'Hot and cold spots',
              layer: await mapCube({ ...study, thresholds, stepName: startOf }, SCORING, ranking.cells()),
            }),
          };
        };
      },
    };
  },
});
