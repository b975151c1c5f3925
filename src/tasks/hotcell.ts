import type { Coverage } from '../analysis/cube/binning.js';
import { buildCube } from '../analysis/cube/cube.js';
import type { Grid } from '../analysis/cube/grid.js';
import { GridPlaces } from '../analysis/cube/grid-places.js';
import { type RankedCell, Ranking } from '../analysis/ranking.js';
import { sumOf } from '../analysis/statistics/summaries.js';
import { visitScores } from '../analysis/visit-scores.js';
import { failure } from '../base/errors.js';
import { defaulted, oneOf, toggle, type ValuesOf } from '../base/options.js';
import { counted, listed } from '../base/phrases.js';
import type { PointSet } from '../engine/engine.js';
import { inputOptions } from '../input/options.js';
import { placeGeometry } from '../output/geojson.js';
import { mapOptions, outputOptions, topOption } from '../output/options.js';
import { rowsOf } from '../output/table.js';
import { checkVariation } from '../study/checks.js';
import type { Context } from '../study/context.js';
import { whereOutsidersLie } from '../study/coverage.js';
import { sizeStatistics } from '../study/study.js';
import { defineTask, type Result } from './task.js';

/** The cube of the course's answer keys. */
const NEW_YORK: Grid = {
  kind: 'grid',
  sizeX: 0.01,
  sizeY: 0.01,
  nudge: 0,
  box: { minX: -7450, maxX: -7370, minY: 4050, maxY: 4090 },
};
const FIRST_DAY = 1;
const DAYS = 31;

const hotcellOptions = {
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
};

export const hotcell = defineTask({
  name: 'hotcellanalysis',
  summary: "New York's hottest cells, by the course's rules",
  details: `Cells are 0.01° by one day of the month, in a fixed box around New York.
Rows: x,y,day, by Getis-Ord G*, highest first.
Like the keys, it counts only occupied neighbours, which inflates scores on sparse data.
For results to publish, or another place, use hotspotanalysis.`,
  arguments: ['points'],
  options: hotcellOptions,

  plan: ([path], options) => ({ pointPaths: [path], run: (context) => findHotCells(context, path, options) }),
});

async function findHotCells(context: Context, path: string, options: ValuesOf<typeof hotcellOptions>): Promise<Result> {
  const points = await context.open({ path, options, needs: { time: 'yes', position: 'mostly degrees' } });
  const binned = await context.inTurn(points.sumCells({ space: NEW_YORK, time: 'day of month' }));
  reportCoverage(context, points, binned);

  const places = new GridPlaces(NEW_YORK, binned.sums);
  const cube = buildCube(places, binned.sums, FIRST_DAY, DAYS);
  checkVariation(points.path, cube);

  const scoring = { window: { before: 1, after: 1 }, counts: options.neighbors };
  const ranking = new Ranking(options.top, 'hottest', true);
  await visitScores(cube, scoring, ranking);
  const ranked = await ranking.finish();

  const toRow = ({ place, step, z }: RankedCell) => {
    const cell = [...places.keyOf(place), FIRST_DAY + step];
    return options.scores ? [...cell, z] : cell;
  };
  const drawMap = async () => {
    const { cellMap } = await import('../output/map/cell-map.js');
    const caveat =
      options.neighbors === 'occupied'
        ? 'Counting only occupied neighbours inflates these scores, so they rank the cells and prove nothing.'
        : 'These scores rank the cells, and are not tested against chance.';
    const content = await cellMap('Hot cells', {
      cube,
      scoring,
      occupiedOnly: true,
      ranked,
      valueName: 'points',
      counted: `${counted(sumOf(cube.sums.values), 'point')}, by the day of the month`,
      method: 'G*, for ranking only',
      stepName: (step) => `Day ${FIRST_DAY + step}`,
    });
    return { ...content, notes: [`${caveat} For a test, use hotspotanalysis.`, ...content.notes] };
  };
  return {
    table: {
      columns: options.scores ? ['x', 'y', 'z', 'score'] : ['x', 'y', 'z'],
      header: false,
      scores: ['score'],
      optionalScore: { flag: '--scores', isGiven: options.scores },
      rows: rowsOf(ranked, toRow),
      geometry: placeGeometry(places),
    },
    statistics: {
      points: binned.kept,
      outside: binned.outsideArea,
      months: binned.months,
      ...sizeStatistics(cube),
      mean: cube.mean,
      standardDeviation: cube.deviation,
    },
    map: drawMap,
  };
}

function reportCoverage(context: Context, { path, tally }: PointSet, coverage: Coverage): void {
  const { kept, outsideArea, months } = coverage;
  if (tally.rows === 0) throw failure(`${path} has no rows, so there is nothing to score`);
  if (kept === 0) {
    throw failure(
      `${path}: no point is in New York, the only place that hotcellanalysis covers. They lie ${whereOutsidersLie(coverage)}`,
      'Use hotspotanalysis, which works anywhere.',
    );
  }
  if (outsideArea > 0) context.note(`left out ${counted(outsideArea, 'point')} outside the New York cube`);
  if (months.length > 1) {
    context.warn(
      `${path} spans ${months.length} months (${listed(months, 4)}), which fold onto the same 31 days\n  Use hotspotanalysis to keep them apart.`,
    );
  }
}
