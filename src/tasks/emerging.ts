import { type PlaceHistory, placeHistories } from '../analysis/histories.js';
import type { Pattern } from '../analysis/statistics/patterns.js';
import { FEWEST_TREND_STEPS } from '../analysis/statistics/trend.js';
import { usageError } from '../base/errors.js';
import { grouped } from '../base/phrases.js';
import { inputOptions } from '../input/options.js';
import { placeGeometry } from '../output/geojson.js';
import { mapOptions, outputOptions } from '../output/options.js';
import { rowsOf } from '../output/table.js';
import type { Context } from '../study/context.js';
import type { StudyDesign } from '../study/design.js';
import { blockStepsOption, checkStudyOptions, studyOptions, studyPaths } from '../study/options.js';
import { warnIfSplit } from '../study/place-warnings.js';
import { prepareStudy } from '../study/prepare.js';
import { HOT_CONFIDENCE, testCells } from '../study/significance.js';
import type { Study } from '../study/study.js';
import { defineTask, type Result } from './task.js';

/** Rows are made from this many cells at a time, which is few enough for Ctrl-C to get through. */
const CELLS_AT_A_TIME = 100_000;

export const emerging = defineTask({
  name: 'emerginganalysis',
  summary: "how each place's hot spot changes over time",
  details: `Scores each place at each of at least ${FEWEST_TREND_STEPS} steps, and names its pattern: new, consecutive, sporadic,
oscillating, intensifying, persistent, diminishing or historical, hot or cold; or none. Try --auto first.
Rows: x,y,lon,lat,pattern,trend_z,trend_p,hot_steps,cold_steps, one per place.`,
  arguments: ['points'],
  options: { ...studyOptions, blockSteps: blockStepsOption, ...outputOptions, ...mapOptions, ...inputOptions },

  plan([path], options) {
    checkStudyOptions(options);
    if (options.timeStep === 'none') {
      throw usageError('emerginganalysis follows places over time', 'Give a --time-step such as 1w.');
    }
    // A step's score must not depend on what came after it.
    const window = { before: options.blockSteps, after: 0 };
    const design: StudyDesign = { time: 'yes', use: 'shown', window, fewestSteps: FEWEST_TREND_STEPS };
    return {
      ...studyPaths(path, options),
      async prepare(context) {
        const makeStudy = await prepareStudy(context, path, options, design);
        return async () => namePatterns(context, await makeStudy());
      },
    };
  },
});

async function namePatterns(context: Context, study: Study): Promise<Result> {
  const { cube, options } = study;
  const { places } = cube;
  const tested = await testCells(study, undefined, context.progress);
  const significance = tested.significance.from(HOT_CONFIDENCE);
  const histories = () => placeHistories(cube, tested.scoring, significance, options.classic ? 'z' : 'stepSums');

  const patterns: Partial<Record<Pattern, number>> = {};
  const toRow = ({ place, pattern, trend, hotSteps, coldSteps }: PlaceHistory) => {
    context.progress(place / places.count, 'naming the patterns');
    patterns[pattern] = (patterns[pattern] ?? 0) + 1;
    if (pattern.endsWith('hot')) warnIfSplit(context, study, place);
    return [...places.keyOf(place), ...places.centreOf(place), pattern, trend.z, trend.p, hotSteps, coldSteps];
  };
  function* rows() {
    yield* rowsOf(histories(), toRow, Math.ceil(CELLS_AT_A_TIME / cube.stepCount));
    context.note(patternsInWords(patterns));
  }
  return {
    table: {
      columns: [...places.keyColumns, 'lon', 'lat', 'pattern', 'trend_z', 'trend_p', 'hot_steps', 'cold_steps'],
      header: true,
      scores: ['trend_z', 'trend_p'],
      correctedColumns: options.classic ? undefined : ['pattern', 'trend_z', 'trend_p', 'hot_steps', 'cold_steps'],
      rows: rows(),
      geometry: placeGeometry(places),
    },
    statistics: {
      ...study.statistics,
      ...tested.statistics,
      thresholds: significance.thresholds,
      trendOf: options.classic ? 'z' : 'block sums',
      patterns,
    },
    async map() {
      const { cellMap } = await import('../output/map/cell-map.js');
      return cellMap('Emerging hot spots', { ...study, ...tested, significance, ranked: [], histories: histories() });
    },
  };
}

/** Hot before cold, and the commonest first. */
function patternsInWords({ none = 0, ...found }: Partial<Record<Pattern, number>>): string {
  const commonestFirst = Object.entries(found).sort(([, a], [, b]) => b - a);
  const ofHeat = (heat: string) => commonestFirst.filter(([pattern]) => pattern.endsWith(heat));
  const counts = [...ofHeat('hot'), ...ofHeat('cold')].map(([pattern, count]) => `${grouped(count)} ${pattern}`);
  return `places: ${[...counts, `${grouped(none)} with no pattern`].join(', ')}`;
}
