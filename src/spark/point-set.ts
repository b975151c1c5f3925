// The points of one path on the cluster, and the reductions and joins that a task can ask of them.

import type { Axes, Binned } from '../analysis/cube/binning.js';
import { type CountedPairs, PairTable } from '../analysis/cube/pair-table.js';
import { hoursStep } from '../analysis/cube/period.js';
import type { Distance, Point } from '../analysis/geometry/geometry.js';
import { type Survey, type SurveyScope, surveyOfHours } from '../analysis/survey/survey.js';
import type { FindingGround } from '../engine/counters/findings.js';
import { emptyProfile, type Profile } from '../engine/counters/profiler.js';
import { mergeSurveys } from '../engine/counters/surveyor.js';
import type { Deferred, Matches, PointRequest, PointSet, SampledPoint } from '../engine/engine.js';
import { codeOfZoneId } from '../input/columns/values/zone-id.js';
import { type RowRules, rowRules } from '../input/rows/rules.js';
import type { Tally } from '../input/rows/tally.js';
import { shownPath } from '../input/sources/sources.js';
import { sumGridCells, sumZoneCells } from './cell-sums.js';
import { plainSql } from './connect/protocol.js';
import type { Session } from './connect/session.js';
import type { ClusterFile } from './formats/format.js';
import { inspectOnCluster } from './inspect.js';
import { ClusterRows, parseFiles } from './load.js';
import { binCountsQuery, binEstimatesQuery, hourCountsQuery, isInScope, shiftToFetch } from './sql/cells.js';
import { byNearness, centreTable, joinNearPoints, nearPoint, sumsNearQuery } from './sql/distance-join.js';
import { type Bind, parameterisedSql, type SqlWriter } from './sql/query.js';
import { byRectangle, joinRectangles, rectangleTable } from './sql/rectangle-join.js';

/** Spark holds a statement's whole result in memory, first on the executors and then on the driver. */
const MATCHES_PER_STATEMENT = 1_000_000;

/** Writes a FROM clause with a row for each match of the given points. */
type Join = (points: string, bind: Bind) => string;

export class SparkPointSet implements PointSet {
  readonly canReadAgain = true;
  readonly #rows: ClusterRows;

  static async open(session: Session, request: PointRequest): Promise<SparkPointSet> {
    const files = await inspectOnCluster(session, request);
    const rules = rowRules(files, request.needs, request.options);
    return new SparkPointSet(session, shownPath(request.path), files, rules);
  }

  private constructor(
    private readonly session: Session,
    readonly path: string,
    readonly files: ClusterFile[],
    readonly rules: RowRules,
  ) {
    this.#rows = new ClusterRows(session, path, files, rules);
  }

  get tally(): Tally {
    return this.#rows.tally;
  }

  async first(count: number): Promise<SampledPoint[]> {
    // Many more rows than points, as some rows may be left out.
    const rowLimit = 20 * count + 1000;
    const points: SampledPoint[] = [];
    for (const file of this.files) {
      const layout = file.format.previewLayout?.(file.layout) ?? file.layout;
      const rows = await parseFiles(this.session, [{ ...file, layout }], this.rules);
      const view = await this.session.view(rows);
      // The inner limit keeps Spark from copying the whole parsing into the filter.
      const query = plainSql(`
        SELECT x, y, t AS time, w AS weight, zoneId
        FROM (SELECT * FROM ${view} LIMIT ${rowLimit})
        WHERE fault IS NULL`);
      const found = await this.session.rows<SampledPoint & { zoneId: string | null }>(query);
      for (const { zoneId, ...point } of found) {
        points.push(zoneId === null ? point : { ...point, x: codeOfZoneId(zoneId) });
      }
      if (points.length >= count) break;
    }
    return points.slice(0, count);
  }

  survey(scope: SurveyScope): Deferred<Survey> {
    return async () => {
      if (scope.zones) {
        const hours = scope.period ? { ...scope.period, ...hoursStep(1) } : 'none';
        return surveyOfHours(await sumZoneCells(this.#rows, scope.zones, hours, { asOne: true }));
      }
      const points = await this.#rows.cachedPoints();
      const estimatesQuery = parameterisedSql((bind) => binEstimatesQuery(points, scope, bind));
      const [estimates] = await this.session.rows<Record<string, number>>(estimatesQuery);
      const shift = shiftToFetch(Object.values(estimates));
      const bins = await this.#countedPairs((bind) => binCountsQuery(points, scope, shift, bind));
      const hours = scope.period
        ? await this.#countedPairs((bind) => hourCountsQuery(points, scope, bind))
        : new PairTable().entries();
      return mergeSurveys([{ shift, bins, hours }]);
    };
  }

  countInRectangles(corners: Float64Array): Deferred<Float64Array> {
    return async () => {
      const { relation, scales } = rectangleTable(corners);
      const rectangles = await this.session.view(relation);
      return this.#rows.reduce(
        (bind) => byRectangle(rectangles, scales, bind),
        () => {
          const counts = new Float64Array(corners.length / 4);
          return {
            add({ rectangle, points }) {
              if (!Number.isNaN(rectangle)) counts[rectangle] += points;
            },
            finish: () => counts,
          };
        },
      );
    };
  }

  countNear(others: PointSet | Point, distance: Distance): Deferred<number> {
    if (!Array.isArray(others)) return async () => this.#countMatches(await this.#joinOthers(others, distance));
    return () =>
      this.#rows.reduce(
        (bind) => byNearness(others, distance, bind),
        () => {
          let count = 0;
          return {
            add({ isNear, points }) {
              if (isNear === 1) count += points;
            },
            finish: () => count,
          };
        },
      );
  }

  sumCells({ space, time }: Axes): Deferred<Binned> {
    if (space.kind === 'grid') return () => sumGridCells(this.#rows, space, time);
    return () => sumZoneCells(this.#rows, space, time, { weighted: this.rules.weight });
  }

  async *inRectangles(corners: Float64Array): Matches {
    const { relation, scales } = rectangleTable(corners);
    const rectangles = await this.session.view(relation);
    yield* this.#matches('x, y, x1, y1, x2, y2', (points, bind) => joinRectangles(points, rectangles, scales, bind));
  }

  async *near(others: PointSet | Point, distance: Distance): Matches {
    yield* this.#matches('x, y, otherX, otherY', await this.#joinOthers(others, distance));
  }

  /** Spark only counts, and only in circles. */
  profile({ count, shapes, bounds, period }: FindingGround): Deferred<Profile[]> {
    return async () => {
      const profiles = Array.from({ length: count }, emptyProfile);
      if (shapes.kind !== 'circles') return profiles;
      const points = await this.#rows.cachedPoints();
      const centres = await this.session.view(centreTable(shapes.centres));
      const profileAt = new Map(shapes.centres.map((centre, finding) => [centre.join(), profiles[finding]]));
      const query: SqlWriter = (bind) => {
        const inScope = `SELECT x, y, w FROM (${points}) WHERE ${isInScope({ bounds, period }, bind)}`;
        return sumsNearQuery(inScope, centres, shapes.radius, bind);
      };
      for await (const sums of this.#numericRows(query)) {
        for (const [x, y, rows, value] of sums) Object.assign(profileAt.get([x, y].join()) as Profile, { rows, value });
      }
      return profiles;
    };
  }

  rowsIn(): never {
    throw new Error('--rows is refused before Spark starts');
  }

  async #joinOthers(others: PointSet | Point, distance: Distance): Promise<Join> {
    if (others instanceof SparkPointSet) {
      const otherPoints = await others.#rows.cachedPoints();
      return (points, bind) => joinNearPoints(points, otherPoints, distance, bind);
    }
    // A run has one engine, so this is no other engine's point set.
    return (points, bind) => nearPoint(points, others as Point, distance, bind);
  }

  async #countMatches(join: Join): Promise<number> {
    const points = await this.#rows.cachedPoints();
    const query = parameterisedSql((bind) => `SELECT double(count(*)) AS matches FROM ${join(points, bind)}`);
    const [row] = await this.session.rows<{ matches: number }>(query);
    return row.matches;
  }

  /** A large result is fetched in shares, each of which has the matches of every so-manyth point. */
  async *#matches(columns: string, join: Join): Matches {
    const points = await this.#rows.cachedPoints();
    const shares = Math.ceil((await this.#countMatches(join)) / MATCHES_PER_STATEMENT);
    for (let share = 0; share < shares; share++) {
      const some = `SELECT x, y FROM (${points}) WHERE pmod(xxhash64(serial), ${shares}) = ${share}`;
      yield* this.#numericRows((bind) => `SELECT ${columns} FROM ${join(some, bind)}`);
    }
  }

  async #countedPairs(query: SqlWriter): Promise<CountedPairs> {
    const pairs = new PairTable();
    for await (const rows of this.#numericRows(query)) {
      for (const [x, y, count] of rows) pairs.add(x, y, count);
    }
    return pairs.entries();
  }

  /** The rows of a result that holds only numbers, a batch at a time. */
  async *#numericRows(query: SqlWriter): AsyncIterable<number[][]> {
    for await (const table of this.session.fetchedBatches(parameterisedSql(query))) {
      const columns: Float64Array[] = table.schema.fields.map((_, index) => table.getChildAt(index)?.toArray());
      const rowAt = (row: number) => columns.map((column) => column[row]);
      yield Array.from({ length: table.numRows }, (_, row) => rowAt(row));
    }
  }
}
