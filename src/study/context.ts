import type { Engine, PointRequest, PointSet } from '../engine/engine.js';
import type { Sources } from '../input/sources/sources.js';
import type { ZoneSource } from '../input/zones/layer.js';

/** What a running task is given: a way to its inputs, and a way to the user. */
export interface Context {
  engine: Engine['name'];
  sources: Sources;
  /** How many threads the task may use here, whatever the engine. */
  threads: number;
  /** For long work of the task's own. `share` is from 0 to 1. */
  progress(share: number, label: string): void;
  open(request: PointRequest): Promise<PointSet>;
  /** Opens an input again for other needs. What is reported about it is then about the second reading. */
  reopen(points: PointSet, request: PointRequest): Promise<PointSet>;
  /** For an input that the task has read by itself. */
  countRows(path: string, rows: number): void;
  /** Keeps a file of zones for `--dry-run` to show. */
  showZones(path: string, source: ZoneSource): void;
  warn(message: string): void;
  /** Options that the task settled by itself, as the user could have typed them. */
  chose(flags: string[]): void;
  /** Something worth telling, though nothing is amiss. */
  note(message: string): void;
}
