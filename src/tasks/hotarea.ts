import { measureBlocks, ONE_STEP } from '../analysis/cube/blocks.js';
import { NO_SERIES } from '../analysis/cube/places.js';
import { type HotArea, type HotPlace, joinHotPlaces, withoutQuietAreas } from '../analysis/hot-areas.js';
import { blockAt } from '../analysis/statistics/significance.js';
import { sumOf } from '../analysis/statistics/summaries.js';
import { FEWEST_TREND_STEPS } from '../analysis/statistics/trend.js';
import { type Visitor, visitScores } from '../analysis/visit-scores.js';
import type { ValuesOf } from '../base/options.js';
import { counted, grouped, percent, rounded } from '../base/phrases.js';
import { describeOption, describingOptions, inputOptions } from '../input/options.js';
import { mergedGeometry } from '../output/geojson.js';
import { DELIVERY_OPTIONS } from '../output/options.js';
import { rowsTable } from '../output/rows.js';
import { rowsOf } from '../output/table.js';
import { checkVariation } from '../study/checks.js';
import type { Context } from '../study/context.js';
import {
  DESCRIPTION_COLUMNS,
  groundOfPlaces,
  type NamedFinding,
  namedFindings,
  placeInWords,
  pointsOf,
  profilesIfCheap,
  whatAndWhen,
} from '../study/descriptions.js';
import { extentAround } from '../study/names.js';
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

const AREAS_NAMED = 3;
/** An area with this share says little more than where the city is. */
const LARGE_SHARE = 1 / 3;

const hotareaOptions = {
  ...studyOptions,
  cellSize: { ...studyOptions.cellSize, default: 'auto' },
  timeStep: { ...studyOptions.timeStep, help: 'the steps of the trend, such as 1w; none; or auto', default: 'auto' },
  describe: describeOption,
  ...describingOptions,
  ...DELIVERY_OPTIONS,
  ...inputOptions,
};

/** A row of the result. */
interface AreaRow extends NamedFinding {
  area: number;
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
  summary: 'the few areas where points cluster, by name',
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
  const input = await openStudy(context, path, options, { time: 'if readable', describes: true });
  const summed = input.holdsPolygons
    ? await sumPolygons(context, input)
    : await sumPoints(context, await scaleForAreas(context, input));
  const places = await placesWithBlocks(context, summed.ground, summed.series, options.block);
  const study = studyOfWholePeriod(summed, places);
  checkVariation(study.path, study.cube);

  const blocks = measureBlocks(places, ONE_STEP);
  warnIfSparse(context, study, blocks);
  await warnOfPlaces(context, study, blocks);

  const tested = await testCells(context, study, blocks);
  const hot = await hotPlaces(context, study, tested);
  for (const { place } of hot) warnIfSplit(context, places, place);
  const joined = joinHotPlaces(places, hot, await touchingFinder(context, study.ground, study.series));
  const ratioOf = ratioFinder(study);
  const areas = withoutQuietAreas(places, joined, placeReader(study), (area) => ratioOf(area) < 1);
  return resultOf(context, study, tested, areas);
}

async function resultOf(context: Context, study: Study, tested: Tested, areas: HotArea[]): Promise<Result> {
  const { places } = study.cube;
  const ground = groundOfPlaces(
    study,
    places,
    areas.map((area) => area.places),
  );
  const extents = areas.map(({ busiest, km2 }) => extentAround(places, busiest, km2));
  const named = namedFindings(context, study, 'area', extents, await profilesIfCheap(context, study, ground));
  const shares = new SharesOverTime(study);
  const rows = describeAreas(study, areas, named, shares);
  const columns = [...COLUMNS, ...(study.options.describe ? DESCRIPTION_COLUMNS : [])];
  for (const line of closingLines(rows, study, shares)) context.note(line);

  return {
    table: {
      columns,
      header: true,
      scores: ['km2', 'value', 'share', 'ratio', 'z'],
      rows: rowsOf(rows, (row) => columns.map((column) => row[column])),
      geometry: ([area]) => mergedGeometry(places, areas[Number(area) - 1].places),
    },
    statistics: { ...tested.statistics, areas: areas.length, trendSteps: shares.stepCount },
    rows: () => rowsTable(pointsOf(study), ground, { column: 'area' }),
    async map() {
      const { areaMap } = await import('../output/map/area-map.js');
      const described = rows.map((row, index) => ({ ...row, members: areas[index].places }));
      return areaMap(context, study, described, shares);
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

/** How many times as dense as the study area an area is. */
function ratioFinder(study: Study): (area: HotArea) => number {
  const { cube, series, divisorOf } = study;
  const baseOf = divisorOf ?? ((place: number) => cube.places.km2Of(place));
  const wholeTotal = sumOf(series.values);
  const wholeBase = wholeBaseOf(study);
  return ({ total, places }) => total / wholeTotal / (sumOf(places.map(baseOf)) / wholeBase);
}

function placeReader({ cube: { places, sums }, divisorOf }: Study): (place: number) => HotPlace {
  return (place) => {
    const series = places.seriesOf(place);
    return { place, value: series === NO_SERIES ? 0 : sums.values[series], divisor: divisorOf?.(place), z: 0 };
  };
}

function describeAreas(study: Study, areas: HotArea[], named: NamedFinding[], shares: SharesOverTime): AreaRow[] {
  const wholeTotal = sumOf(study.series.values);
  const ratioOf = ratioFinder(study);
  return areas.map((area, index) => {
    const { centre } = named[index].extent;
    return {
      ...named[index],
      area: index + 1,
      lon: centre[0],
      lat: centre[1],
      places: area.places.length,
      km2: area.km2,
      value: area.value,
      share: area.total / wholeTotal,
      ratio: ratioOf(area),
      z: area.z,
      trend: shares.directionOf(area.places) ?? '',
    };
  });
}

function closingLines(rows: AreaRow[], study: Study, shares: SharesOverTime): string[] {
  const { options, cube } = study;
  if (rows.length === 0) {
    const hint = cube.places.kind === 'cell' ? ['a broad, thin cluster may show with a larger --cell-size'] : [];
    return [
      `no area stands out from the rest of the study area, at ${HOT_CONFIDENCE}%`,
      ...hint,
      ...furtherSteps(study),
    ];
  }
  const together = percent(sumOf(rows.map(({ share }) => share)));
  const lines = [`${counted(rows.length, 'hot area')}, with ${together} of the ${options.weight ?? 'points'}:`];
  for (const row of rows.slice(0, AREAS_NAMED)) {
    const { area, km2, share, ratio, trend } = row;
    const size = `${percent(share)} on ${rounded(km2)} km², ${rounded(ratio)} times the average ${measureOf(options)}`;
    lines.push(`${area}. ${placeInWords(row)}: ${size}${trend && `, ${trend}`}${whatAndWhen(row)}`);
  }
  if (rows.length > AREAS_NAMED) lines.push(`and ${grouped(rows.length - AREAS_NAMED)} more, in the result`);
  const isBroad = rows.some(({ share }) => share >= LARGE_SHARE);
  return [...lines, ...caveats(study, shares), ...(isBroad ? furtherSteps(study) : [])];
}

/** Where the areas say too little. */
function furtherSteps({ source, ground }: Study): string[] {
  if (!source || source.points.rules.zoneIds) return [];
  const sites = 'hotsiteanalysis lists the busiest small places';
  return [ground.kind === 'grid' ? `${sites}, and --bounds sets the ground that areas are compared with` : sites];
}

function caveats({ options, cube, period }: Study, { stepCount }: SharesOverTime): string[] {
  const lines: string[] = [];
  if (cube.places.kind === 'cell' && !options.bounds) lines.push('the average is that of the cells that hold a point');
  if (period && stepCount < FEWEST_TREND_STEPS) {
    lines.push(`no trends: the points fill ${counted(stepCount, 'step')}, and a trend takes ${FEWEST_TREND_STEPS}`);
  }
  return lines;
}
