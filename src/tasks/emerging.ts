import { measureBlocks } from '../analysis/cube/blocks.js';
import { overAllSteps } from '../analysis/cube/cell-sums.js';
import type { Cube } from '../analysis/cube/cube.js';
import { type PlaceHistory, placeHistories } from '../analysis/histories.js';
import { FEWEST_TREND_STEPS, type Pattern } from '../analysis/statistics/trend.js';
import { usageError } from '../base/errors.js';
import type { ValuesOf } from '../base/options.js';
import { counted, grouped, listed } from '../base/phrases.js';
import { inputOptions } from '../input/options.js';
import { placeGeometry } from '../output/geojson.js';
import { mapOptions, outputOptions } from '../output/options.js';
import { rowsOf } from '../output/table.js';
import { checkVariation } from '../study/checks.js';
import type { Context } from '../study/context.js';
import { openStudy } from '../study/open.js';
import { blockStepsOption, checkStudyOptions, goesByTouch, studyOptions, studyPaths } from '../study/options.js';
import { warnIfSparse, warnIfSplit, warnOfPlaces } from '../study/place-warnings.js';
import { placesWithBlocks } from '../study/places.js';
import { scaleForCells } from '../study/scale.js';
import { HOT_CONFIDENCE, type Tested, testCells } from '../study/significance.js';
import { checkStepCount, type Study, studyOf } from '../study/study.js';
import { sumPoints } from '../study/sums.js';
import { warnOfSteps } from '../study/time-warnings.js';
import { defineTask, type Result } from './task.js';

/** Rows are made from this many cells at a time, which is few enough for Ctrl-C to get through. */
const CELLS_AT_A_TIME = 100_000;
/** Of an average place's total. */
const QUIET_SHARE = 0.1;

const emergingOptions = {
  ...studyOptions,
  blockSteps: blockStepsOption,
  ...outputOptions,
  ...mapOptions,
  ...inputOptions,
};

type EmergingOptions = ValuesOf<typeof emergingOptions>;

export const emerging = defineTask({
  name: 'emerginganalysis',
  summary: "how each place's hot spot changes over time",
  details: `Scores each place at each of at least ${FEWEST_TREND_STEPS} steps, and names its pattern: new, consecutive, sporadic,
oscillating, intensifying, persistent, diminishing or historical, hot or cold; or none. Try --auto first.
Rows: x,y,lon,lat,pattern,trend_z,trend_p,hot_steps,cold_steps, one per place.`,
  arguments: ['points'],
  options: emergingOptions,

  plan([path], options) {
    checkStudyOptions(options);
    if (options.timeStep === 'none') {
      throw usageError('emerginganalysis follows places over time', 'Give a --time-step such as 1w.');
    }
    return { ...studyPaths(path, options), run: (context) => findPatterns(context, path, options) };
  },
});

async function findPatterns(context: Context, path: string, options: EmergingOptions): Promise<Result> {
  // A step's score must not depend on what came after it.
  const window = { before: options.blockSteps, after: 0 };
  const input = await openStudy(context, path, options, { time: 'yes' });
  const summed = await sumPoints(context, await scaleForCells(context, input, window, FEWEST_TREND_STEPS));
  checkStepCount(summed, 'a trend', FEWEST_TREND_STEPS);
  const places = await placesWithBlocks(context, summed.ground, summed.series, options.block);
  const study = studyOf(summed, places);
  checkVariation(study.path, study.cube);

  const blocks = measureBlocks(places, window);
  const hasEmptySteps = warnOfSteps(context, study, FEWEST_TREND_STEPS);
  if (!hasEmptySteps) warnIfSparse(context, study, blocks);
  await warnOfPlaces(context, study, blocks);

  return resultOf(context, study, await testCells(context, study, blocks), options);
}

function resultOf(context: Context, study: Study, tested: Tested, options: EmergingOptions): Result {
  const { cube } = study;
  const { places } = cube;
  const onProgress = context.progress('naming the patterns');
  const significance = tested.significance.from(HOT_CONFIDENCE);
  const histories = () => placeHistories(cube, tested.scoring, significance, options.classic ? 'z' : 'stepSums');

  const patterns: Partial<Record<Pattern, number>> = {};
  const hotPlaces: number[] = [];
  const toRow = ({ place, pattern, trend, hotSteps, coldSteps }: PlaceHistory) => {
    onProgress(place / places.count);
    patterns[pattern] = (patterns[pattern] ?? 0) + 1;
    if (pattern.endsWith('hot')) hotPlaces.push(place);
    if (pattern.endsWith('hot') && goesByTouch(options.block)) warnIfSplit(context, places, place);
    return [...places.keyOf(place), ...places.centreOf(place), pattern, trend.z, trend.p, hotSteps, coldSteps];
  };
  function* rows() {
    yield* rowsOf(histories(), toRow, Math.ceil(CELLS_AT_A_TIME / cube.stepCount));
    context.note(patternsInWords(patterns));
    noteBorrowedHeat(context, cube, hotPlaces);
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
      ...tested.statistics,
      thresholds: significance.thresholds,
      trendOf: options.classic ? 'z' : 'block sums',
      patterns,
    },
    async map() {
      const { studyMap } = await import('../output/map/cell-map.js');
      return studyMap('Emerging hot spots', study, tested, { ranked: [], histories: histories() });
    },
  };
}

/** The result has no column of values to show that a park between busy streets is itself empty. */
function noteBorrowedHeat(context: Context, { places, sums, mean, stepCount }: Cube, hotPlaces: number[]): void {
  const totals = overAllSteps(sums).values;
  const quiet = hotPlaces.filter((place) => (totals[places.seriesOf(place)] ?? 0) < QUIET_SHARE * mean * stepCount);
  if (quiet.length === 0) return;
  const names = listed(quiet.map((place) => places.nameOf(place)).filter(Boolean), 3);
  context.note(
    `${counted(quiet.length, 'hot place')} with next to nothing of ${quiet.length === 1 ? 'its' : 'their'} own, beside busy neighbours${names && `: ${names}`}`,
  );
}

/** Hot before cold, and the commonest first. */
function patternsInWords({ none = 0, ...found }: Partial<Record<Pattern, number>>): string {
  const commonestFirst = Object.entries(found).sort(([, a], [, b]) => b - a);
  const ofHeat = (heat: string) => commonestFirst.filter(([pattern]) => pattern.endsWith(heat));
  const counts = [...ofHeat('hot'), ...ofHeat('cold')].map(([pattern, count]) => `${grouped(count)} ${pattern}`);
  return `places: ${[...counts, `${grouped(none)} with no pattern`].join(', ')}`;
}
