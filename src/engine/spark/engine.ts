// The Spark engine: the same reductions as the embedded one, in built-in SQL.

import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { CellAccumulator } from '../../analysis/cube/accumulator.js';
import type { Axes, Binned } from '../../analysis/cube/binning.js';
import type { Distance, Point } from '../../analysis/geometry.js';
import type { Zones } from '../../analysis/zones.js';
import { settleDateOrders } from '../../input/columns/date-order.js';
import { type RowRules, rowRules } from '../../input/rows/rules.js';
import { checkTally, emptyTally } from '../../input/rows/tally.js';
import { shownPath } from '../../input/sources/sources.js';
import { usageError } from '../../messages/errors.js';
import type { Engine, Matches, PointRequest, PointSet, SampledPoint } from '../engine.js';
import { parseAddress } from './connect/address.js';
import { ConnectServer } from './connect/launch.js';
import type { Relation } from './connect/protocol.js';
import { Session } from './connect/session.js';
import { type ClusterFile, inspectOnCluster } from './inspect.js';
import { loadPoints, parsedRows, searchForOrder } from './load.js';
import { type CellAccount, cellAccount, cellSums } from './sql/cells.js';
import { bucketScales, inBoxes, nearOthers } from './sql/joins.js';
import { type Bind, sql } from './sql/statement.js';
import { spellingOf } from './sql/times.js';
import type { Log, SparkTarget } from './target.js';

const NO_POINTS = 'SELECT 0D AS x, 0D AS y, 0D AS t, 0D AS w WHERE false';

/** Spark is not started, nor called, until the first input is opened. */
export function sparkEngine(target: SparkTarget, log: Log): Engine {
  const server = target.kind === 'launch' ? new ConnectServer(target, log) : parseAddress(target.url);
  let session: Session | undefined;
  return {
    name: 'spark',
    async open(request) {
      if (request.path === '-')
        throw usageError('Spark cannot read standard input', 'Give a path that the cluster can read.');
      if (!session) {
        session = new Session(server instanceof ConnectServer ? await server.start() : server);
        await session.open();
      }
      return SparkPoints.open(session, request);
    },
    async close() {
      await session?.close();
      if (server instanceof ConnectServer) await server.stop();
    },
  };
}

class SparkPoints implements PointSet {
  tally = emptyTally();

  static async open(session: Session, request: PointRequest): Promise<SparkPoints> {
    const files = await inspectOnCluster(session, request);
    // A pattern that Spark cannot follow is refused now, before any work.
    for (const { columns } of files) if (columns.time?.style.kind === 'pattern') spellingOf(columns.time.style.pattern);
    await settleDateOrders(files, (file) => searchForOrder(session, file));
    return new SparkPoints(session, shownPath(request.path), files, rowRules(files, request.needs, request.options));
  }

  private constructor(
    private readonly session: Session,
    readonly path: string,
    readonly files: ClusterFile[],
    readonly rules: RowRules,
  ) {}

  async first(count: number): Promise<SampledPoint[]> {
    const points: SampledPoint[] = [];
    for (const file of this.files) {
      // Read line by line, the rows keep their order.
      const shape = 'types' in file.shape ? file.shape : { ...file.shape, multiline: false };
      const view = await this.session.view(await parsedRows(this.session, [{ ...file, shape }], this.rules));
      // The inner limit keeps Spark from copying the whole parsing into the filter.
      const query = `SELECT x, y, t AS time, w AS weight FROM (SELECT * FROM ${view} LIMIT ${20 * count + 1000}) WHERE fault IS NULL`;
      points.push(...(await this.session.rows<SampledPoint>(sql(() => query))));
      if (points.length >= count) break;
    }
    return points.slice(0, count);
  }

  countInZones(zones: Zones) {
    if (zones.kind === 'polygons') throw new Error('polygon zones are refused before they reach Spark');
    return async () => {
      const counts = new Float64Array(zones.corners.length / 4);
      const from = await this.#joinBoxes(zones.corners);
      const query = sql((bind) => `SELECT id, double(count(*)) FROM ${from(bind)} GROUP BY id`);
      for await (const rows of this.#numbers(query)) for (const [id, count] of rows) counts[id] = count;
      return counts;
    };
  }

  countInRectangles(corners: Float64Array) {
    return async () => this.#count(await this.#joinBoxes(corners));
  }

  countNear(others: PointSet | Point, distance: Distance) {
    return async () => this.#count(await this.#joinOthers(others, distance));
  }

  sumCells(axes: Axes) {
    return async (): Promise<Binned> => {
      const points = await this.#load();
      const cells = new CellAccumulator();
      for await (const rows of this.#numbers(sql((bind) => cellSums(points, axes, bind)))) {
        for (const [x, y, step, value] of rows) cells.add(x, y, step, value);
      }
      const [account] = await this.session.rows<CellAccount>(sql((bind) => cellAccount(points, axes, bind)));
      const { west, south, east, north, earliest, latest, months, ...counts } = account;
      return {
        ...counts,
        sums: cells.finish(),
        outsideExtent: [west ?? Infinity, south ?? Infinity, east ?? -Infinity, north ?? -Infinity],
        earliest: earliest ?? Infinity,
        latest: latest ?? -Infinity,
        months: (months.match(/\d{4}-\d\d/g) ?? []).sort(),
      };
    };
  }

  async *inRectangles(corners: Float64Array): Matches {
    const from = await this.#joinBoxes(corners);
    yield* this.#numbers(sql((bind) => `SELECT x, y, x1, y1, x2, y2 FROM ${from(bind)}`));
  }

  async *near(others: PointSet | Point, distance: Distance): Matches {
    const from = await this.#joinOthers(others, distance);
    yield* this.#numbers(sql((bind) => `SELECT x, y, ox, oy FROM ${from(bind)}`));
  }

  async #load(): Promise<string> {
    if (this.files.length === 0) return NO_POINTS;
    const { points, tally } = await loadPoints(this.session, this.files, this.rules);
    checkTally(this.path, tally);
    this.tally = tally;
    return points;
  }

  async #joinBoxes(corners: Float64Array): Promise<(bind: Bind) => string> {
    const points = await this.#load();
    const scale = bucketScales(corners);
    const [x1, y1, x2, y2] = [0, 1, 2, 3].map((offset) => scale.map((_, box) => corners[4 * box + offset]));
    const table = tableFromArrays({ id: scale.map((_, box) => box), x1, y1, x2, y2, scale });
    const boxes = await this.session.view({ localRelation: { data: tableToIPC(table, 'stream') } });
    return (bind) => inBoxes(points, boxes, scale.length > 0 ? [...new Set(scale)] : [1], bind);
  }

  async #joinOthers(others: PointSet | Point, distance: Distance): Promise<(bind: Bind) => string> {
    const points = await this.#load();
    const other = others instanceof SparkPoints ? await others.#load() : (others as Point);
    return (bind) => nearOthers(points, other, distance, bind);
  }

  async #count(from: (bind: Bind) => string): Promise<number> {
    const query = sql((bind) => `SELECT double(count(*)) AS matches FROM ${from(bind)}`);
    return (await this.session.rows<{ matches: number }>(query))[0].matches;
  }

  /** The rows of a result that holds only numbers. */
  async *#numbers(relation: Relation): Matches {
    for await (const table of this.session.batches(relation)) {
      const columns: Float64Array[] = table.schema.fields.map((_, index) => table.getChildAt(index)?.toArray());
      yield Array.from({ length: table.numRows }, (_, row) => columns.map((column) => column[row]));
    }
  }
}
