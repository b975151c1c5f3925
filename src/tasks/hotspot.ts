import { measureBlocks } from '../analysis/cube/blocks.js';
import { type RankedCell, Ranking } from '../analysis/ranking.js';
import { toggle, type ValuesOf } from '../base/options.js';
import { counted, grouped } from '../base/phrases.js';
import { inputOptions } from '../input/options.js';
import { placeGeometry } from '../output/geojson.js';
import { mapOptions, outputOptions, topOption } from '../output/options.js';
import { rowsOf } from '../output/table.js';
import { cellNoun, checkVariation } from '../study/checks.js';
import type { Context } from '../study/context.js';
import { openStudy } from '../study/open.js';
import { blockStepsOption, checkStudyOptions, goesByTouch, studyOptions, studyPaths } from '../study/options.js';
import { warnIfSparse, warnIfSplit, warnOfPlaces } from '../study/place-warnings.js';
import { placesWithBlocks } from '../study/places.js';
import { scaleForCells } from '../study/scale.js';
import { HOT_CONFIDENCE, type Tested, testCells } from '../study/significance.js';
import { type Study, studyOf } from '../study/study.js';
import { sumPoints, sumPolygons } from '../study/sums.js';
import { warnOfSteps } from '../study/time-warnings.js';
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

type HotspotOptions = ValuesOf<typeof hotspotOptions>;

export const hotspot = defineTask({
  name: 'hotspotanalysis',
  summary: 'the cells or zones that are significantly hot',
  details: `Scores every cell, empty ones too, by Getis-Ord Gi* over its 3×3×3 block. Try --auto first.
Rows: x,y,t,lon,lat,start,value,z,p,confidence, highest z first. With --zones, x,y become zone,name.
Confidence is 99, 95, 90 or 0, and negative for cold cells.`,
  arguments: ['points'],
  options: hotspotOptions,

  plan([path], options) {
    checkStudyOptions(options);
    return { ...studyPaths(path, options), run: (context) => findHotSpots(context, path, options) };
  },
});

async function findHotSpots(context: Context, path: string, options: HotspotOptions): Promise<Result> {
  const window = { before: options.blockSteps, after: options.blockSteps };
  const input = await openStudy(context, path, options, { time: 'if present' });
  const summed = input.holdsPolygons
    ? await sumPolygons(context, input)
    : await sumPoints(context, await scaleForCells(context, input, window));
  const places = await placesWithBlocks(context, summed.ground, summed.series, options.block);
  const study = studyOf(summed, places);
  checkVariation(study.path, study.cube);

  const blocks = measureBlocks(places, window);
  const hasEmptySteps = warnOfSteps(context, study);
  if (!hasEmptySteps) warnIfSparse(context, study, blocks);
  await warnOfPlaces(context, study, blocks);

  const ranking = new Ranking(options.top, options.cold ? 'coldest' : 'hottest');
  const tested = await testCells(context, study, blocks, ranking);
  return resultOf(context, study, tested, await ranking.finish(), options);
}

function resultOf(
  context: Context,
  study: Study,
  tested: Tested,
  ranked: Iterable<RankedCell>,
  options: HotspotOptions,
): Result {
  const { cube, stepName } = study;
  const { places } = cube;
  const { significance } = tested;
  const significant = significance.thresholds.find(({ confidence }) => confidence === HOT_CONFIDENCE)?.cells ?? 0;
  const all = counted(cube.cellCount, cellNoun(cube));
  context.note(`${grouped(significant)} of ${all} are hot or cold at ${HOT_CONFIDENCE}% (${tested.method})`);

  const toRow = (cell: RankedCell) => {
    const confidence = significance.confidenceOf(cell);
    if (confidence > 0 && goesByTouch(options.block)) warnIfSplit(context, places, cell.place);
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
      rows: rowsOf(ranked, toRow),
      geometry: placeGeometry(places),
    },
    statistics: tested.statistics,
    async map() {
      const { studyMap } = await import('../output/map/cell-map.js');
      return studyMap('Hot and cold spots', study, tested, { ranked, coldFirst: options.cold });
    },
  };
}
