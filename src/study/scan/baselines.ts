// What the cases of a risk are set against: all of the rows, or a population.

import { type CellSums, mergeCellSums, overAllSteps } from '../../analysis/cube/cell-sums.js';
import type { Places } from '../../analysis/cube/places.js';
import { sumOf, withoutNoise } from '../../analysis/statistics/summaries.js';
import { failure } from '../../base/errors.js';
import { counted, grouped, listed, quoted, zoneInWords } from '../../base/phrases.js';
import type { PointSet } from '../../engine/engine.js';
import type { Condition } from '../../input/columns/columns.js';
import { columnAt, columnsNamed } from '../../input/columns/sample.js';
import { describeExample } from '../../input/rows/tally.js';
import { type PopulationOptions, populationsOf } from '../../input/zones/population.js';
import { areaFinder, totalFinder } from '../../input/zones/properties.js';
import type { Context } from '../context.js';
import { openAlike, type StudyInput, type Zoning } from '../open.js';
import { isPerArea } from '../options.js';
import { placesForCircles } from '../places.js';
import { type Summed, sumAlike } from '../sums.js';
import type { Comparison } from './comparison.js';

const PLACES_NAMED = 8;

export interface Compared {
  /** Its points are the rows that a finding is described by. */
  summed: Summed;
  places: Places;
  /** The places that the comparison is of. */
  scanned: number[];
  comparison: Comparison;
}

export function openCases(context: Context, input: StudyInput, conditions: Condition[]): Promise<PointSet> {
  const where = [...conditions.map((each) => ({ ...each, flag: '--cases' })), ...(input.options.where ?? [])];
  return openAlike(context, input, { where });
}

/** `all` are the sums of all rows. */
export async function againstAllRows(context: Context, all: Summed, casePoints: PointSet): Promise<Compared> {
  const places = placesForCircles(all.ground, all.series);
  // Findings are described by their cases, but it is all rows that were studied.
  const summed = { ...(await sumAlike(context, all, casePoints)), coverage: all.coverage };
  const base = byPlace(places, all.series);
  const cases = byPlace(places, summed.series);
  const caseCount = sumOf(cases);
  if (caseCount === 0 || caseCount === sumOf(base)) {
    const values = casePoints.files[0].commonValues?.[0] ?? 'See the columns with --dry-run.';
    const which = caseCount === 0 ? 'none' : 'all';
    throw failure(
      `${all.path}: ${which} of the ${counted(all.coverage.kept, 'row')} meet --cases, so there is nothing to compare`,
      values,
    );
  }
  return { summed, places, scanned: [...base.keys()], comparison: { cases, base, baseIs: 'rows' } };
}

/** By zone, and NaN where one has none. Nothing if it is the input that has the population. */
export async function populationsOfZones(
  context: Context,
  { file, zones }: Zoning,
  options: PopulationOptions,
  mayBeInInput: boolean,
): Promise<number[] | undefined> {
  const { per, population: path } = options;
  if (path !== undefined) {
    const { populations, rows, note } = await populationsOf(context.sources, path, file, zones, options, context.warn);
    context.countRows(path, rows);
    context.note(note);
    return populations;
  }
  if (isPerArea(per)) return zones.map(areaFinder(file, zones, context.warn));
  if (mayBeInInput && columnsNamed(file.properties, per).length === 0) return undefined;
  return zones.map(totalFinder(file, zones, '--per', per, context.warn));
}

export function hasColumn({ points }: StudyInput, reference: string): boolean {
  const [{ columns, width }] = points.files;
  return columnsNamed(columns.names ?? [], reference).length > 0 || (columnAt(reference) ?? width) < width;
}

/** For an input that is a table of places, with the cases and the population of each. */
export async function openPopulation(context: Context, input: StudyInput, per: string): Promise<PointSet> {
  const { path, files } = input.points;
  if (!hasColumn(input, per)) {
    throw failure(
      `--per ${quoted(per)} is not a column of ${path}: ${listed(files[0].columns.names ?? [], 40)}`,
      'If the populations are those of zones, give --zones, and --population if they are in a table of their own.',
    );
  }
  if (input.options.weight === undefined) {
    throw failure(
      `${path} has the population, so each row is a place, and one of its columns has to give the cases`,
      'Name it with --weight. If each row is a case, give --zones and --population instead.',
    );
  }
  return openAlike(context, input, { weight: per }, { wholeCases: false });
}

export async function againstColumn(
  context: Context,
  summed: Summed,
  people: PointSet,
  per: string,
): Promise<Compared> {
  const { series, coverage } = await sumAlike(context, summed, people);
  const [unreadable] = people.tally.examples;
  if (people.tally.unreadable > (summed.source?.points.tally.unreadable ?? 0)) {
    throw failure(describeExample(unreadable), 'Write all populations in one style and without a unit.');
  }
  const places = placesForCircles(summed.ground, mergeCellSums([summed.series, series]));
  const arePlacesGiven = places.arePoints || people.rules.zoneIds;
  if (arePlacesGiven && coverage.kept > series.x.length) {
    context.note(`${per} is added up over the ${grouped(coverage.kept)} rows of ${counted(series.x.length, 'place')}`);
  }
  return againstPopulation(context, summed, places, byPlace(places, series), per);
}

/** Places without a population are left out, and named. */
export function againstPopulation(
  context: Context,
  summed: Summed,
  places: Places,
  populations: ArrayLike<number>,
  per: string,
): Compared {
  const all = Array.from({ length: places.count }, (_, place) => place);
  const nameOf = (place: number) =>
    places.kind === 'zone' ? zoneInWords(places.keyOf(place)[0], places.nameOf(place)) : `(${places.centreOf(place)})`;
  const noun = places.kind === 'zone' ? 'zone' : 'place';
  const negative = all.find((place) => populations[place] < 0);
  if (negative !== undefined) {
    throw failure(
      `the ${noun} ${nameOf(negative)} has ${populations[negative]} for ${quoted(per)}, and a population cannot be negative`,
      'If that stands for "unknown", leave it empty.',
    );
  }
  const scanned = all.filter((place) => populations[place] > 0);
  if (scanned.length === 0) {
    throw failure(`no ${noun} has a number above 0 for ${quoted(per)}`, 'Name a population that is a plain number.');
  }

  const cases = byPlace(places, summed.series);
  const lacking = all.filter((place) => !(populations[place] > 0)).sort((a, b) => cases[b] - cases[a]);
  if (lacking.length > 0) {
    const named = lacking.slice(0, PLACES_NAMED + 1).map((place) => `${nameOf(place)}: ${grouped(cases[place])}`);
    const lost = counted(sumOf(lacking.map((place) => cases[place])), 'case');
    context.warn(
      `left out ${counted(lacking.length, noun)} whose ${quoted(per)} is missing or 0, with ${lost}: ${listed(named, PLACES_NAMED)}`,
    );
  }
  const ofScanned = (values: ArrayLike<number>) => Float64Array.from(scanned, (place) => values[place]);
  return {
    summed,
    places,
    scanned,
    comparison: { cases: ofScanned(cases), base: ofScanned(populations), baseIs: 'population' },
  };
}

function byPlace(places: Places, sums: CellSums): Float64Array {
  const totals = new Float64Array(places.count);
  for (const [series, total] of overAllSteps(sums).values.entries()) {
    const place = places.kind === 'zone' ? sums.x[series] : places.placeWithKey([sums.x[series], sums.y[series]]);
    totals[place] = withoutNoise(total);
  }
  return totals;
}
