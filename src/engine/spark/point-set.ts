// The points of one path on the cluster, and the reductions and joins that a task can ask of them.

import { CellAccumulator } from '../../analysis/cube/accumulator.js';
import type { Axes, Binned } from '../../analysis/cube/binning.js';
import type { Distance, Point } from '../../analysis/geometry.js';
import type { CountedPairs } from '../../analysis/survey/pair-counts.js';
import { PairCounts } from '../../analysis/survey/pair-counts.js';
import type { Survey, SurveyScope } from '../../analysis/survey/survey.js';
import { mergeSurveys } from '../../analysis/survey/survey.js';
import type { Zones } from '../../analysis/zones.js';
import type { RowRules } from '../../input/rows/rules.js';
import { rowRules } from '../../input/rows/rules.js';
import { checkTally, emptyTally } from '../../input/rows/tally.js';
import { shownPath } from '../../input/sources/sources.js';
import type { Deferred, Matches, PointRequest, PointSet, SampledPoint } from '../engine.js';
import { plainSql } from './connect/relations.js';
import type { Session } from './connect/session.js';
import type { ClusterFile } from './formats/format.js';
import { inspectOnCluster } from './inspect.js';
import { loadPoints } from './load.js';
import { parseFiles } from './parse-files.js';
import type { CoverageRow } from './sql/cells.js';
import { cellSumsQuery, coverageOf, coverageQuery } from './sql/cells.js';
import { joinNearPoints, nearPoint } from './sql/distance-join.js';
import type { SqlWriter } from './sql/parameters.js';
import { parameterisedSql } from './sql/parameters.js';
import { joinRectangles, rectangleTable } from './sql/rectangle-join.js';
import { binCountsQuery, binEstimatesQuery, hourCountsQuery, shiftToFetch } from './sql/survey.js';

const NO_POINTS = 'SELECT 0D AS x, 0D AS y, 0D AS t, 0D AS w WHERE false';

export class SparkPointSet implements PointSet {
  tally = emptyTally();
  #loaded: Promise<string> | undefined;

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
  ) {}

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
        SELECT x, y, t AS time, w AS weight
        FROM (SELECT * FROM ${view} LIMIT ${rowLimit})
        WHERE fault IS NULL`);
      const found = await this.session.rows<SampledPoint>(query);
      points.push(...found);
      if (points.length >= count) break;
    }
    return points.slice(0, count);
  }

  survey(scope: SurveyScope): Deferred<Survey> {
    return async () => {
      const points = await this.#load();
      const estimatesQuery = parameterisedSql((bind) => binEstimatesQuery(points, scope, bind));
      const [estimates] = await this.session.rows<Record<string, number>>(estimatesQuery);
      const shift = shiftToFetch(Object.values(estimates));
      const bins = await this.#countedPairs((bind) => binCountsQuery(points, scope, shift, bind));
      const hours = scope.period
        ? await this.#countedPairs((bind) => hourCountsQuery(points, scope, bind))
        : new PairCounts().entries();
      return mergeSurveys([{ shift, bins, hours }]);
    };
  }

  countInZones(zones: Zones): Deferred<Float64Array> {
    if (zones.kind === 'polygons') throw new Error('polygon zones are refused before they reach Spark');
    return async () => {
      const matches = await this.#joinRectangles(zones.corners);
      const query: SqlWriter = (bind) => `SELECT id, double(count(*)) FROM ${matches(bind)} GROUP BY id`;
      const counts = new Float64Array(zones.corners.length / 4);
      for await (const rows of this.#numericRows(query)) {
        for (const [id, count] of rows) counts[id] = count;
      }
      return counts;
    };
  }

  countInRectangles(corners: Float64Array): Deferred<number> {
    return async () => this.#count(await this.#joinRectangles(corners));
  }

  countNear(others: PointSet | Point, distance: Distance): Deferred<number> {
    return async () => this.#count(await this.#joinOthers(others, distance));
  }

  sumCells(axes: Axes): Deferred<Binned> {
    return async () => {
      const points = await this.#load();
      const cells = new CellAccumulator();
      for await (const rows of this.#numericRows((bind) => cellSumsQuery(points, axes, bind))) {
        for (const [x, y, step, sum] of rows) cells.add(x, y, step, sum);
      }
      const query = parameterisedSql((bind) => coverageQuery(points, axes, bind));
      const [coverageRow] = await this.session.rows<CoverageRow>(query);
      return { ...coverageOf(coverageRow), sums: cells.finish() };
    };
  }

  async *inRectangles(corners: Float64Array): Matches {
    const matches = await this.#joinRectangles(corners);
    yield* this.#numericRows((bind) => `SELECT x, y, x1, y1, x2, y2 FROM ${matches(bind)}`);
  }

  async *near(others: PointSet | Point, distance: Distance): Matches {
    const matches = await this.#joinOthers(others, distance);
    yield* this.#numericRows((bind) => `SELECT x, y, otherX, otherY FROM ${matches(bind)}`);
  }

  /** Completes the tally, and gives a query with `x`, `y`, the time `t` and the weight `w`. */
  #load(): Promise<string> {
    this.#loaded ??= this.#parse();
    return this.#loaded;
  }

  async #parse(): Promise<string> {
    if (this.files.length === 0) return NO_POINTS;
    const { points, tally } = await loadPoints(this.session, this.files, this.rules);
    checkTally(this.path, tally);
    this.tally = tally;
    return points;
  }

  /** Gives a FROM clause with a row for each match. */
  async #joinRectangles(corners: Float64Array): Promise<SqlWriter> {
    const points = await this.#load();
    const { relation, scales } = rectangleTable(corners);
    const rectangles = await this.session.view(relation);
    return (bind) => joinRectangles(points, rectangles, scales, bind);
  }

  /** Gives a FROM clause with a row for each match. */
  async #joinOthers(others: PointSet | Point, distance: Distance): Promise<SqlWriter> {
    const points = await this.#load();
    if (others instanceof SparkPointSet) {
      const otherPoints = await others.#load();
      return (bind) => joinNearPoints(points, otherPoints, distance, bind);
    }
    // A run has one engine, so this is no other engine's point set.
    return (bind) => nearPoint(points, others as Point, distance, bind);
  }

  async #count(matches: SqlWriter): Promise<number> {
    const query = parameterisedSql((bind) => `SELECT double(count(*)) AS matches FROM ${matches(bind)}`);
    const [row] = await this.session.rows<{ matches: number }>(query);
    return row.matches;
  }

  async #countedPairs(query: SqlWriter): Promise<CountedPairs> {
    const pairs = new PairCounts();
    for await (const rows of this.#numericRows(query)) {
      for (const [x, y, count] of rows) pairs.add(x, y, count);
    }
    return pairs.entries();
  }

  /** The rows of a result that holds only numbers, a batch at a time. */
  async *#numericRows(query: SqlWriter): AsyncIterable<number[][]> {
    for await (const table of this.session.batches(parameterisedSql(query))) {
      const columns: Float64Array[] = table.schema.fields.map((_, index) => table.getChildAt(index)?.toArray());
      const rowAt = (row: number) => columns.map((column) => column[row]);
      yield Array.from({ length: table.numRows }, (_, row) => rowAt(row));
    }
  }
}
