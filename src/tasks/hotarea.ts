import { measureBlocks, type TimeWindow } from '../analysis/cube/blocks.js';
import { type HotArea, type HotPlace, joinHotPlaces } from '../analysis/hot-areas.js';
import { blockAt } from '../analysis/statistics/significance.js';
import { sumOf } from '../analysis/statistics/summaries.js';
import { FEWEST_TREND_STEPS } from '../analysis/statistics/trend.js';
import { type Visitor, visitScores } from '../analysis/visit-scores.js';
import type { ValuesOf } from '../base/options.js';
import { counted, grouped, listed, percent, rounded } from '../base/phrases.js';
import { inputOptions } from '../input/options.js';
import { mergedGeometry } from '../output/geojson.js';
import { mapOptions, outputOptions } from '../output/options.js';
import { rowsOf } from '../output/table.js';
import { checkVariation } from '../study/checks.js';
import type { Context } from '../study/context.js';
import { nameOfPlace, whereInWords } from '../study/gazetteer.js';
import { openStudy } from '../study/open.js';
import { checkStudyOptions, measureOf, studyOptions, studyPaths } from '../study/options.js';
import { warnIfSparse, warnIfSplit, warnOfPlaces } from '../study/place-warnings.js';
import { placesWithBlocks, touchingFinder } from '../study/places.js';
import { scaleForAreas } from '../study/scale.js';
import { type Direction, SharesOverTime } from '../study/shares.js';
import { HOT_CONFIDENCE, type Tested, testCells } from '../study/significance.js';
import { type Study, studyOfWholePeriod } from '../study/study.js';
import { sumPoints, sumPolygons } from '../study/sums.js';
import { defineTask, type Result } from './task.js';

const ONE_STEP: TimeWindow = { before: 0, after: 0 };
const AREAS_NAMED = 3;

const hotareaOptions = {
  ...studyOptions,
  cellSize: { ...studyOptions.cellSize, default: 'auto' },
  timeStep: { ...studyOptions.timeStep, help: 'the steps of the trend, such as 1w; none; or auto', default: 'auto' },
  ...outputOptions,
  ...mapOptions,
  ...inputOptions,
};

/** A row of the result. */
interface AreaRow {
  area: number;
  near: string;
  lon: number;
  lat: number;
  places: number;
  km2: number;
  value: number;
  share: number;
  ratio: number;
  z: number;
  trend: Direction | '';
}

const COLUMNS = ['area', 'near', 'lon', 'lat', 'places', 'km2', 'value', 'share', 'ratio', 'z', 'trend'] as const;

export const hotarea = defineTask({
  name: 'hotareaanalysis',
  summary: 'the few areas where points cluster, by name; try this first',
  details: `Scores the whole period by Getis-Ord Gi*, and joins the hot places that touch. It needs no option.
Rows: ${COLUMNS.join()}, largest value first.
share is of all points; ratio is how many times as dense as the study area; trend is that of the share.`,
  arguments: ['points'],
  options: hotareaOptions,

  plan([path], options) {
    checkStudyOptions(options);
    return { ...studyPaths(path, options), run: (context) => findAreas(context, path, options) };
  },
});

async function findAreas(context: Context, path: string, options: ValuesOf<typeof hotareaOptions>): Promise<Result> {
  // The time serves only for trends, so no row and no file is refused over it.
  const input = await openStudy(context, path, options, { time: 'if readable' });
  const summed = input.holdsPolygons
    ? await sumPolygons(context, input)
    : await sumPoints(context, await scaleForAreas(context, input, ONE_STEP));
  const places = await placesWithBlocks(context, summed.ground, summed.series, options.block);
  const study = studyOfWholePeriod(summed, places);
  checkVariation(study.path, study.cube);

  const blocks = measureBlocks(places, ONE_STEP);
  warnIfSparse(context, study, blocks);
  warnOfPlaces(context, study, blocks);

  const tested = await testCells(context, study, blocks);
  const hot = await hotPlaces(context, study, tested);
  for (const { place } of hot) warnIfSplit(context, places, place);
  const areas = joinHotPlaces(places, hot, await touchingFinder(context, study.ground, study.series));
  return resultOf(context, study, tested, areas);
}

function resultOf(context: Context, study: Study, tested: Tested, areas: HotArea[]): Result {
  const { places } = study.cube;
  const shares = new SharesOverTime(study);
  const rows = describeAreas(study, areas, shares);
  for (const line of closingLines(rows, study, shares)) context.note(line);

  return {
    table: {
      columns: [...COLUMNS],
      header: true,
      scores: ['km2', 'value', 'share', 'ratio', 'z'],
      rows: rowsOf(rows, (row) => COLUMNS.map((column) => row[column])),
      geometry: ([area]) => mergedGeometry(places, areas[Number(area) - 1].places),
    },
    statistics: { ...tested.statistics, areas: areas.length, trendSteps: shares.stepCount },
    async map() {
      const { areaMap } = await import('../output/map/area-map.js');
      const described = rows.map((row, index) => ({ ...row, members: areas[index].places }));
      return areaMap(study, described, shares);
    },
  };
}

async function hotPlaces(
  context: Context,
  { cube, divisorOf }: Study,
  { scoring, significance }: Tested,
): Promise<HotPlace[]> {
  const hot: HotPlace[] = [];
  const leastZ = significance.from(HOT_CONFIDENCE).leastZ;
  const visitor: Visitor = {
    order: 'ascending',
    wantsAnyOf: ({ highest }) => highest >= leastZ,
    visit(scores) {
      const { place, values, z } = scores;
      if (significance.confidenceOf(blockAt(scores, 0)) < HOT_CONFIDENCE) return;
      hot.push({ place, value: values[0], divisor: divisorOf?.(place), z: z[0] });
    },
  };
  await visitScores(cube, scoring, visitor, context.progress('scoring the cells'));
  return hot;
}

/** What the study area's total is set against: its km², or the population or the like of all its zones. */
function wholeBaseOf({ cube: { places }, divisorOf, options }: Study): number {
  if (!divisorOf || measureOf(options) === 'density') return places.totalKm2();
  return sumOf(Array.from({ length: places.count }, (_, place) => divisorOf(place)));
}

function describeAreas(study: Study, areas: HotArea[], shares: SharesOverTime): AreaRow[] {
  const { cube, series, divisorOf } = study;
  const { places } = cube;
  const baseOf = divisorOf ?? ((place: number) => places.km2Of(place));
  const wholeTotal = sumOf(series.values);
  const wholeBase = wholeBaseOf(study);

  return areas.map((area, index) => {
    const centre = places.centreOf(area.busiest);
    const base = sumOf(area.places.map(baseOf));
    const share = area.total / wholeTotal;
    return {
      area: index + 1,
      near: nameOfPlace(places, area.busiest),
      lon: centre[0],
      lat: centre[1],
      places: area.places.length,
      km2: area.km2,
      value: area.value,
      share,
      ratio: share / (base / wholeBase),
      z: area.z,
      trend: shares.directionOf(area.places) ?? '',
    };
  });
}

function closingLines(rows: AreaRow[], study: Study, shares: SharesOverTime): string[] {
  const { options, cube } = study;
  if (rows.length === 0) {
    const hint = cube.places.kind === 'cell' ? ['a broad, thin cluster may show with a larger --cell-size'] : [];
    return [`no area is hot: at ${HOT_CONFIDENCE}%, chance could explain even the busiest`, ...hint];
  }
  const together = percent(sumOf(rows.map(({ share }) => share)));
  const lines = [`${counted(rows.length, 'hot area')}, with ${together} of the ${options.weight ?? 'points'}:`];
  for (const { area, near, lon, lat, km2, share, ratio, trend } of rows.slice(0, AREAS_NAMED)) {
    const size = `${percent(share)} on ${rounded(km2)} km², ${rounded(ratio)} times the average ${measureOf(options)}`;
    lines.push(`${area}. ${whereInWords(near, [lon, lat])}: ${size}${trend && `, ${trend}`}`);
  }
  if (rows.length > AREAS_NAMED) lines.push(`and ${grouped(rows.length - AREAS_NAMED)} more, in the result`);
  return [...lines, ...caveats(rows, study, shares)];
}

function caveats(rows: AreaRow[], { options, cube, period }: Study, { stepCount }: SharesOverTime): string[] {
  const lines: string[] = [];
  if (cube.places.kind === 'cell' && !options.bounds) lines.push('the average is that of the cells that hold a point');
  // A block can be hot although its middle is quiet, and the rest of it need not be hot.
  const quiet = rows.filter(({ ratio }) => ratio < 1).map(({ area }) => String(area));
  if (quiet.length > 0) {
    const subject = quiet.length === 1 ? `area ${quiet[0]} is` : `areas ${listed(quiet)} are`;
    lines.push(`${subject} below the average, and hot only for lying beside busy places`);
  }
  if (period && stepCount < FEWEST_TREND_STEPS) {
    lines.push(`no trends: the points fill ${counted(stepCount, 'step')}, and a trend takes ${FEWEST_TREND_STEPS}`);
  }
  return lines;
}
