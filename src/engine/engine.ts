// The interface between the tasks and whatever reads the points. An engine only turns many points into something small,
// or into a stream of matches. Scoring, ranking and writing come after it, and exist once.

import type { Axes, Binned } from '../analysis/cube/binning.js';
import type { Distance, Point } from '../analysis/geometry/geometry.js';
import type { Survey, SurveyScope } from '../analysis/survey/survey.js';
import type { InputOptions, Needs } from '../input/columns/columns.js';
import type { FileReport } from '../input/formats/format.js';
import type { RowRules } from '../input/rows/rules.js';
import type { Tally } from '../input/rows/tally.js';
import type { FindingGround } from './counters/findings.js';
import type { Profile } from './counters/profiler.js';

export interface PointRequest {
  path: string;
  options: InputOptions;
  needs: Needs;
}

export interface Engine {
  readonly name: 'local' | 'spark';
  /** Finds the files and their layouts. */
  open(request: PointRequest): Promise<PointSet>;
  close(): Promise<void>;
}

/** Work that starts when it is called. What has been asked of the same input by then can share one pass. */
export type Deferred<T> = () => Promise<T>;

/** Matches, some at a time: a point's x and y, then the numbers of what it matched. */
export type Matches = AsyncIterable<number[][]>;

/** Rows of the input, some at a time, each with a finding that holds it. */
export type FoundRows = AsyncIterable<{ finding: number; fields: string[] }[]>;

export interface SampledPoint {
  x: number;
  y: number;
  time: number;
  weight: number;
}

/** Points as one task sees them. They serve one reduction or one stream of matches, and then that one's findings. */
export interface PointSet {
  /** As shown to the user. */
  readonly path: string;
  /** The files that have rows. */
  readonly files: FileReport[];
  readonly rules: RowRules;
  /** Complete once the points have been read. */
  readonly tally: Tally;
  first(count: number): Promise<SampledPoint[]>;

  /** Does not use the points up. */
  survey(scope: SurveyScope): Deferred<Survey>;

  /** `corners` has x1, y1, x2, y2 of each. */
  countInRectangles(corners: Float64Array): Deferred<Float64Array>;
  countNear(others: PointSet | Point, distance: Distance): Deferred<number>;
  sumCells(axes: Axes): Deferred<Binned>;

  inRectangles(corners: Float64Array): Matches;
  near(others: PointSet | Point, distance: Distance): Matches;

  /** Whether what follows can be asked for. A pipe is not kept unless a survey or an option calls for that. */
  readonly canReadAgain: boolean;
  profile(findings: FindingGround): Deferred<Profile[]>;
  /** In the order of the input. `names` has the columns of all its files, and is missing where none has a header. */
  rowsIn(findings: FindingGround): { names?: string[]; rows: FoundRows };
}
