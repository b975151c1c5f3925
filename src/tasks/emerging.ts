import type { Cube } from '../analysis/cube/cube.js';
import type { PlaceHistory } from '../analysis/cube/histories.js';
import { placeHistories } from '../analysis/cube/histories.js';
import type { Scoring } from '../analysis/cube/scorer.js';
import type { Pattern } from '../analysis/statistics/patterns.js';
import { leastSignificantZ, SignificanceTest } from '../analysis/statistics/significance.js';
import { cellLayer } from '../map/cell-layer.js';
import { failure, usageError } from '../messages/errors.js';
import { counted } from '../messages/phrases.js';
import { inputOptions } from '../options/input.js';
import { mapOptions, outputOptions } from '../options/output.js';
import type { StudyOptions } from '../options/study.js';
import { checkStudyOptions, studyOptions } from '../options/study.js';
import { placeGeometry } from '../output/geometry.js';
import { rowsOf } from '../output/table.js';
import type { Study } from '../study/study.js';
import { prepareStudy } from '../study/study.js';
import { visitScores } from '../study/visit-scores.js';
import type { Result } from './task.js';
import { defineTask } from './task.js';

/** A step's score must not depend on what came after it. */
const SCORING: Scoring = { nextStep: false, counts: 'grid' };
const FEWEST_STEPS = 10;
/** Rows are made from this many cells at a time, which is few enough for Ctrl-C to get through. */
const CELLS_AT_A_TIME = 100_000;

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
    if (options.timeStep === 'none') {
      throw usageError('emerginganalysis follows places over time', 'Give a --time-step such as 1w.');
    }
    return {
      pointPaths: [path],
      async prepare(context) {
        const makeStudy = await prepareStudy(context, path, options, 'yes');
        return async () => {
          const study = await makeStudy();
          checkStepCount(path, study.cube);
          return namePatterns(study, options);
        };
      },
    };
  },
});

function checkStepCount(path: string, { stepCount }: Cube): void {
  if (stepCount >= FEWEST_STEPS) return;
  throw failure(
    `${path}: a trend needs at least ${FEWEST_STEPS} steps, and the data covers ${counted(stepCount, 'step')}`,
    'Use a shorter --time-step, or a longer period.',
  );
}

async function namePatterns(study: Study, options: StudyOptions): Promise<Result> {
  const { cube } = study;
  const { places } = cube;
  const test = new SignificanceTest(cube.cellCount);
  await visitScores(cube, SCORING, 'ascending', (scored) => test.add(scored));
  const thresholds = test.thresholds(options.fdr).filter(({ confidence }) => confidence >= 95);
  const histories = () => placeHistories(cube, SCORING, leastSignificantZ(thresholds));

  const patterns: Partial<Record<Pattern, number>> = {};
  const toRow = ({ place, pattern, trend, hotSteps, coldSteps }: PlaceHistory) => {
    patterns[pattern] = (patterns[pattern] ?? 0) + 1;
    return [...places.keyOf(place), ...places.centreOf(place), pattern, trend.z, trend.p, hotSteps, coldSteps];
  };
  return {
    table: {
      columns: [...places.keyColumns, 'lon', 'lat', 'pattern', 'trend_z', 'trend_p', 'hot_steps', 'cold_steps'],
      header: true,
      scores: ['trend_z', 'trend_p'],
      rows: rowsOf(histories(), toRow, Math.ceil(CELLS_AT_A_TIME / cube.stepCount)),
      geometry: placeGeometry(places),
    },
    statistics: { ...study.statistics, thresholds, patterns },
    map: async () => ({
      title: 'Emerging hot spots',
      layer: await cellLayer({ ...study, scoring: SCORING, thresholds, ranked: [], histories: histories() }),
    }),
  };
}
