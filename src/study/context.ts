import type { OnProgress } from '../base/checkpoint.js';
import type { Deferred, Engine, PointRequest, PointSet } from '../engine/engine.js';
import type { InputOptions } from '../input/columns/columns.js';
import type { Sources } from '../input/sources/sources.js';
import type { ZoneFile } from '../input/zones/file.js';

/** What a running task is given: a way to its inputs, and a way to the user. */
export interface Context {
  engine: Engine['name'];
  sources: Sources;
  /** How many threads the task may use here, whatever the engine. */
  threads: number;
  /** For a phase of long work, such as "scoring the cells". */
  progress(phase: string): OnProgress;
  open(request: PointRequest): Promise<PointSet>;
  /** For an input that will be read in another way after all. Nothing is reported about this opening. */
  discard(points: PointSet): void;
  openZones(path: string, options: InputOptions): Promise<ZoneFile>;
  /**
   * Does the work when it is this task's turn. Every task runs up to its first such call before any work starts, so that
   * they can share a pass, and a fault of the last shows at once. `--dry-run` ends there.
   */
  inTurn<Result>(work: Deferred<Result>): Promise<Result>;
  /** For an input that the task has read by itself. */
  countRows(path: string, rows: number): void;
  warn(message: string): void;
  /** Options that the task settled by itself, as the user could have typed them. */
  chose(flags: string[]): void;
  /** Something worth telling, though nothing is amiss. */
  note(message: string): void;
}
