// The embedded engine.

import { indexForCounting } from '../analysis/count-in-rectangles.js';
import { type Axes, type Binned, mergeBinned, regrouped } from '../analysis/cube/binning.js';
import { hoursStep, type Period } from '../analysis/cube/period.js';
import type { ZoneSpace } from '../analysis/cube/zone-places.js';
import type { Distance, Point } from '../analysis/geometry/geometry.js';
import type { Points } from '../analysis/geometry/points.js';
import { MOST_ITEMS_IN_CACHE } from '../analysis/indexes/finder.js';
import {
  buildNeighbourIndex,
  type NeighbourIndex,
  slotFinder,
  slotTablesOf,
  withCrowds,
} from '../analysis/indexes/neighbours.js';
import { orderedBoxes, rectangleFinder } from '../analysis/indexes/rectangles.js';
import { sumOf } from '../analysis/statistics/summaries.js';
import { type SurveyScope, surveyOfHours } from '../analysis/survey/survey.js';
import { joined } from '../base/arrays.js';
import { type InspectedFile, inspect } from '../input/inspect.js';
import { pointSources } from '../input/members.js';
import { readPart, wholeFile } from '../input/parts.js';
import { withFileAndLine } from '../input/rows/batch.js';
import { type RowRules, rowRules } from '../input/rows/rules.js';
import { addTally, checkTally, emptyTally, type Tally } from '../input/rows/tally.js';
import { RowValidator } from '../input/rows/validator.js';
import { checkUnchanged } from '../input/sources/bytes.js';
import { Pipe } from '../input/sources/pipe.js';
import type { Source } from '../input/sources/source.js';
import { type Sources, shownPath } from '../input/sources/sources.js';
import type { FindingGround } from './counters/findings.js';
import { mergeProfiles } from './counters/profiler.js';
import { cellPlan, type PartialResult, type Plan, profilePlan, sumCounts, surveyPlan } from './counters/reducers.js';
import { mergeSurveys } from './counters/surveyor.js';
import type { Deferred, Engine, Matches, PointRequest, PointSet, SampledPoint } from './engine.js';
import { type FileBatch, foundRows, jointColumnsOf } from './found-rows.js';
import { KeptReading } from './kept-points.js';
import { type MatchTarget, matchRows, type SizedPoints } from './match-rows.js';
import { knownSizeOf, type PassSettings } from './pass.js';
import { SharedPasses } from './shared-passes.js';

/** A year by the hour then takes no more room than kept points do. */
const MOST_ZONES_KEPT = 2000;

export function localEngine(sources: Sources, settings: PassSettings): Engine {
  const passes = new SharedPasses(settings);
  return {
    name: 'local',
    async open(request) {
      const listed = await pointSources(sources, request.path, request.options, request.needs);
      for (const source of listed) if (source instanceof Pipe) source.hold();
      passes.startWorkersFor(listed);
      const passOver = (source: Source) => sources.passOver(request.path, [source.name]);
      const files = await inspect(listed, request.options, request.needs, {
        onProgress: settings.onInspection,
        passOver,
      });
      return new LocalPoints(request, files, passes, settings.onProgress);
    },
    close: async () => passes.close(),
  };
}

class LocalPoints implements PointSet {
  readonly path: string;
  tally = emptyTally();
  readonly rules: RowRules;
  canReadAgain: boolean;
  readonly #kept: KeptReading;
  #surveyed: { zones: ZoneSpace; hours: Period; sums: Binned } | undefined;

  constructor(
    { path, needs, options }: PointRequest,
    readonly files: InspectedFile[],
    private readonly passes: SharedPasses,
    private readonly onProgress: PassSettings['onProgress'],
  ) {
    this.path = shownPath(path);
    this.#kept = new KeptReading(!options.rows);
    this.rules = rowRules(files, needs, options);
    this.canReadAgain = Boolean(options.rows || options.describe || options.map) || this.#pipes.length === 0;
  }

  async first(count: number): Promise<SampledPoint[]> {
    const points: SampledPoint[] = [];
    const tally = emptyTally();
    for await (const { x, y, time, weight, ...batch } of this.#batches(tally, {
      ...this.rules,
      strict: false,
    })) {
      for (let i = 0; i < batch.count; i++) {
        if (points.push({ x: x[i], y: y[i], time: time[i], weight: weight[i] }) === count) return points;
      }
    }
    checkTally(this.path, tally);
    return points;
  }

  survey(scope: SurveyScope) {
    this.canReadAgain = true;
    const { zones, period } = scope;
    const again = { isLastReading: false };
    if (!zones?.zoneOfId || !period || this.rules.weight || zones.shapes.length > MOST_ZONES_KEPT)
      return this.#reduce(() => surveyPlan(scope), mergeSurveys, again);

    // Rows with ids cannot be kept for the second reading, but their sums by zone and hour can.
    const hours = { ...period, ...hoursStep(1) };
    const sum = this.#reduce(() => cellPlan({ space: zones, time: hours }, false), mergeBinned, again);
    return async () => {
      this.#surveyed = { zones, hours, sums: await sum() };
      return surveyOfHours(this.#surveyed.sums);
    };
  }

  countInRectangles(corners: Float64Array) {
    return this.#reduce(() => indexForCounting(corners), sumCounts, { slow: corners.length > 4 * MOST_ITEMS_IN_CACHE });
  }

  countNear(others: PointSet | Point, distance: Distance) {
    const plan = async () => withCrowds(await LocalPoints.#index(others, distance));
    return this.#reduce(plan, sumOf, { slow: !Array.isArray(others) });
  }

  sumCells(axes: Axes) {
    const known = this.#takeSurveyed(axes);
    if (known) return async () => known;

    const { weight, zoneIds } = this.rules;
    const countsInPolygons = axes.space.kind === 'zones' && axes.time === 'none' && !zoneIds && !weight;
    return this.#reduce(() => cellPlan(axes, weight), mergeBinned, { slow: countsInPolygons });
  }

  inRectangles(corners: Float64Array): Matches {
    return this.#matches({ finder: rectangleFinder(orderedBoxes(corners)), numbers: corners, width: 4 });
  }

  async *near(others: PointSet | Point, distance: Distance): Matches {
    const index = await LocalPoints.#index(others, distance);
    const { pointsBySlot, slotOfId } = slotTablesOf(index);
    const order = { idOfSlot: index.ids, slotOfId };
    yield* this.#matches({ finder: slotFinder(index), numbers: pointsBySlot, width: 2, order });
  }

  profile(findings: FindingGround) {
    return this.#reduce(() => profilePlan(findings, this.rules), mergeProfiles);
  }

  rowsIn(findings: FindingGround) {
    const columns = jointColumnsOf(this.files);
    const hasHeader = this.files.some(({ columns: { names } }) => names);
    const rows = foundRows(this.#batches(emptyTally(), this.rules), findings, columns, this.#showProgress);
    return { names: hasHeader ? columns.names : undefined, rows };
  }

  #reduce<P extends Plan, Result>(
    makePlan: () => P | Promise<P>,
    merge: (partials: PartialResult<P>[]) => Result,
    { slow = false, isLastReading = true } = {},
  ): Deferred<Result> {
    const files = this.files.map(({ file }) => file);
    const pass = this.passes.request({
      files,
      rules: this.rules,
      slow,
      isLastReading,
      kept: this.#kept,
      makePlan,
      beforeReading: () => {
        if (isLastReading) this.#releasePipes();
      },
    });
    return async () => {
      const { tally, partials } = await pass().finally(() => this.#checkUnchanged());
      checkTally(this.path, tally);
      this.tally = tally;
      // Emptied, so that the partials can be freed once they are merged.
      return merge(partials.splice(0) as PartialResult<P>[]);
    };
  }

  #takeSurveyed({ space, time }: Axes): Binned | undefined {
    const surveyed = this.#surveyed;
    this.#surveyed = undefined;
    if (surveyed?.zones !== space || typeof time !== 'object') return undefined;
    return regrouped(surveyed.sums, surveyed.hours, time);
  }

  #matches(target: MatchTarget): Matches {
    return matchRows(this.#readAll(), target, this.#showProgress);
  }

  get #showProgress(): (bytes: number) => void {
    const total = knownSizeOf(this.files.map(({ file }) => file));
    return (bytes) => this.onProgress?.(bytes, total);
  }

  static async #index(others: PointSet | Point, distance: Distance): Promise<NeighbourIndex> {
    const pieces: Float64Array[] = Array.isArray(others) ? [Float64Array.from(others)] : [];
    if (others instanceof LocalPoints) for await (const batch of others.#readAll()) pieces.push(interleaved(batch));
    return buildNeighbourIndex(joined(pieces.splice(0)), distance);
  }

  async *#readAll(): AsyncGenerator<SizedPoints> {
    this.#releasePipes();
    yield* this.#batches(this.tally, this.rules);
    checkTally(this.path, this.tally);
  }

  async *#batches(tally: Tally, rules: RowRules): AsyncGenerator<FileBatch> {
    const validator = new RowValidator(rules);
    for (const [index, { name, file }] of this.files.entries()) {
      const part = wholeFile(file);
      validator.startPart(name);
      try {
        for await (const batch of readPart(part))
          yield { ...validator.usableRows(batch), file: index, bytes: batch.bytes };
      } catch (error) {
        throw withFileAndLine(error, name, part.firstLine);
      }
      checkUnchanged(file.source);
      addTally(tally, validator.tally, part.firstLine);
    }
  }

  /** Also after a failure, which a change would explain. */
  #checkUnchanged(): void {
    for (const { file } of this.files) checkUnchanged(file.source);
  }

  get #pipes(): Pipe[] {
    return this.files.map(({ file }) => file.source).filter((source) => source instanceof Pipe);
  }

  #releasePipes(): void {
    if (!this.canReadAgain) for (const pipe of this.#pipes) pipe.release();
  }
}

function interleaved({ count, x, y }: Points): Float64Array {
  const points = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    points[2 * i] = x[i];
    points[2 * i + 1] = y[i];
  }
  return points;
}
