import type { Cube } from '../analysis/cube/cube.js';
import { type Scoring, scorePlaces } from '../analysis/cube/scorer.js';
import { degreesAt } from '../analysis/places/grid.js';
import { type History, historyOf, type Pattern } from '../analysis/statistics/patterns.js';
import { leastSignificantZ, SignificanceTest } from '../analysis/statistics/significance.js';
import type { PlaceHistory } from '../map/cell-layer.js';
import { failure, usageError } from '../messages/errors.js';
import { counted } from '../messages/phrases.js';
import { inputOptions, mapOptions, outputOptions } from '../options/common.js';
import { cellGeometry } from '../output/geojson.js';
import { rowsOf } from '../output/table.js';
import { yieldToEventLoop } from '../runtime/event-loop.js';
import { checkStudyOptions, prepareStudy, studyOptions } from '../study/study.js';
import { mapCube, visitScores } from './cube-steps.js';
import { defineTask } from './task.js';

/** A step's score must not depend on what came after it. */
const SCORING: Scoring = { nextStep: false, counts: 'grid' };
const FEWEST_STEPS = 10;

export const emerging = defineTask({
  name: 'emerginganalysis',
  summary: "how each place's hot spot changes over time",
  details: `Scores each place at each of at least ${FEWEST_STEPS} steps, and names its pattern: new, consecutive, sporadic,
oscillating, intensifying, persistent, diminishing or historical, hot or cold; or none.
Rows: x,y,lon,lat,pattern,trend_z,trend_p,hot_steps,cold_steps, one per place.`,
  arguments: ['points'],
  options: { ...studyOptions, ...outputOptions, ...mapOptions, ...inputOptions },

  plan([path], options) {
    checkStudyOptions(options);
    if (options.timeStep === 'none')
      throw usageError('emerginganalysis follows places over time', 'Give a --time-step such as 1w.');
    return {
      pointPaths: [path],
      async prepare(context) {
        const makeStudy = await prepareStudy(context, path, options, 'yes');

        return async () => {
          const study = await makeStudy();
          const { grid, cube } = study;
          if (cube.stepCount < FEWEST_STEPS) {
            throw failure(
              `${path}: a trend needs at least ${FEWEST_STEPS} steps, and the data covers ${counted(cube.stepCount, 'step')}`,
              'Use a shorter --time-step, or a longer period.',
            );
          }
          const test = new SignificanceTest(cube.cellCount);
          await visitScores(cube, SCORING, 'ascending', (place) => test.add(place));
          const thresholds = test.thresholds(options.fdr).filter(({ confidence }) => confidence >= 95);
          const hotFrom = leastSignificantZ(thresholds);

          const patterns: Partial<Record<Pattern, number>> = {};
          const toRow = ({ x, y, pattern, trend, hotSteps, coldSteps }: PlaceHistory) => {
            patterns[pattern] = (patterns[pattern] ?? 0) + 1;
            const centre = [degreesAt(x + 0.5, grid.sizeX), degreesAt(y + 0.5, grid.sizeY)];
            return [x, y, ...centre, pattern, trend.z, trend.p, hotSteps, coldSteps];
          };
          // Few enough at a time for Ctrl-C to get through.
          const rows = rowsOf(histories(cube, hotFrom), toRow, Math.ceil(100_000 / cube.stepCount));
          return {
            table: {
              columns: ['x', 'y', 'lon', 'lat', 'pattern', 'trend_z', 'trend_p', 'hot_steps', 'cold_steps'],
              header: true,
              scores: ['trend_z', 'trend_p'],
              rows,
              geometry: ([x, y]) => cellGeometry(grid, Number(x), Number(y)),
            },
            statistics: { ...study.statistics, thresholds, patterns },
            map: async () => ({
              title: 'Emerging hot spots',
              layer: await mapCube(
                { ...study, thresholds, stepName: study.startOf, histories: await strongest(cube, hotFrom) },
                SCORING,
                [],
              ),
            }),
          };
        };
      },
    };
  },
});

function* histories(cube: Cube, hotFrom: number): Generator<PlaceHistory> {
  // Empty country repeats one series from place to place, and its trend need not be found again.
  const last = new Float64Array(cube.stepCount).fill(Number.NaN);
  let history: History | undefined;
  for (const { x, y, z } of scorePlaces(cube, SCORING, 'ascending')) {
    if (!history || !isSameSeries(z, last)) {
      history = historyOf(z, hotFrom);
      last.set(z);
    }
    yield { x, y, ...history };
  }
}

function isSameSeries(one: Float64Array, other: Float64Array): boolean {
  for (let step = 0; step < one.length; step++) if (one[step] !== other[step]) return false;
  return true;
}

/** The places that have a pattern: hot before cold, then by how long it lasted and how steep its trend is. */
async function strongest(cube: Cube, hotFrom: number): Promise<PlaceHistory[]> {
  const found: PlaceHistory[] = [];
  for (const history of histories(cube, hotFrom)) {
    if (history.pattern !== 'none') found.push(history);
    await yieldToEventLoop();
  }
  return found.sort((a, b) => b.hotSteps - a.hotSteps || b.coldSteps - a.coldSteps || b.trend.z - a.trend.z);
}
