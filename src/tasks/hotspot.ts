import { type RankedCell, Ranking } from '../analysis/ranking.js';
import { toggle, type ValuesOf } from '../base/options.js';
import { counted, grouped } from '../base/phrases.js';
import { inputOptions } from '../input/options.js';
import { placeGeometry } from '../output/geojson.js';
import { mapOptions, outputOptions, topOption } from '../output/options.js';
import { rowsOf } from '../output/table.js';
import type { Context } from '../study/context.js';
import { cellNoun } from '../study/coverage.js';
import type { StudyDesign } from '../study/design.js';
import { blockStepsOption, checkStudyOptions, studyOptions, studyPaths } from '../study/options.js';
import { warnIfSplit } from '../study/place-warnings.js';
import { prepareStudy } from '../study/prepare.js';
import { HOT_CONFIDENCE, testCells } from '../study/significance.js';
import type { Study } from '../study/study.js';
import { defineTask, type Result } from './task.js';

const hotspotOptions = {
  ...studyOptions,
  blockSteps: blockStepsOption,
  top: topOption,
  cold: toggle('--cold', 'list the coldest cells first'),
  ...outputOptions,
  ...mapOptions,
  ...inputOptions,
};

export const hotspot = defineTask({
  name: 'hotspotanalysis',
  summary: 'significant hot and cold cells, for any place, grid and period',
  details: `Scores every cell, empty ones too, by Getis-Ord Gi* over its 3×3×3 block. Try --auto first.
Rows: x,y,t,lon,lat,start,value,z,p,confidence, highest z first. With --zones, x,y become zone,name.
Confidence is 99, 95, 90 or 0, and negative for cold cells.`,
  arguments: ['points'],
  options: hotspotOptions,

  plan([path], options) {
    checkStudyOptions(options);
    const window = { before: options.blockSteps, after: options.blockSteps };
    const design: StudyDesign = { time: 'if present', use: 'shown', window, fewestSteps: 1 };
    return {
      ...studyPaths(path, options),
      async prepare(context) {
        const makeStudy = await prepareStudy(context, path, options, design);
        return async () => rankCells(context, await makeStudy(), options);
      },
    };
  },
});

async function rankCells(context: Context, study: Study, options: ValuesOf<typeof hotspotOptions>): Promise<Result> {
  const { cube, stepName } = study;
  const { places } = cube;
  const ranking = new Ranking(options.top, options.cold ? 'coldest' : 'hottest');
  const tested = await testCells(study, ranking, context.progress);
  const { significance } = tested;
  const significant = significance.thresholds.find(({ confidence }) => confidence === HOT_CONFIDENCE)?.cells ?? 0;
  const all = counted(cube.cellCount, cellNoun(cube));
  context.note(`${grouped(significant)} of ${all} are hot or cold at ${HOT_CONFIDENCE}% (${tested.method})`);

  const toRow = (cell: RankedCell) => {
    const confidence = significance.confidenceOf(cell);
    if (confidence > 0) warnIfSplit(context, study, cell.place);
    return [
      ...places.keyOf(cell.place),
      cell.step,
      ...places.centreOf(cell.place),
      stepName(cell.step),
      cell.value,
      cell.z,
      significance.pOf(cell),
      confidence,
    ];
  };
  return {
    table: {
      columns: [...places.keyColumns, 't', 'lon', 'lat', 'start', 'value', 'z', 'p', 'confidence'],
      header: true,
      scores: ['value', 'z', 'p'],
      correctedColumns: options.classic ? undefined : ['p', 'confidence'],
      rows: rowsOf(ranking.cells(), toRow),
      geometry: placeGeometry(places),
    },
    statistics: { ...study.statistics, ...tested.statistics },
    async map() {
      const { cellMap } = await import('../output/map/cell-map.js');
      return cellMap('Hot and cold spots', { ...study, ...tested, ranked: ranking.cells(), coldFirst: options.cold });
    },
  };
}
