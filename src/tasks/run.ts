// One use of a task, from its arguments to its result: what the command line and the library have in common.

import { failure, HotspotError } from '../base/errors.js';
import { type Given, parseOptions } from '../base/options.js';
import { listed } from '../base/phrases.js';
import type { Deferred, Engine, PointRequest, PointSet } from '../engine/engine.js';
import type { InputOptions } from '../input/columns/columns.js';
import { checkInputOptions } from '../input/options.js';
import { nothingKept, tallyWarnings } from '../input/rows/tally.js';
import { type Sources, shownPath } from '../input/sources/sources.js';
import { readZoneFile, type ZoneFile } from '../input/zones/file.js';
import type { Overlay } from '../output/map/data.js';
import type { Context } from '../study/context.js';
import type { Job, Result, Task } from './task.js';

const FILES_NAMED = 6;

/** What the command line, or the library, lends to a run. */
export interface Host extends Pick<Context, 'sources' | 'threads'> {
  engine: Engine;
  progress(share: number, label: string): void;
  onWarning(message: string): void;
}

export class TaskRun {
  readonly job: Job;
  readonly options: InputOptions;
  readonly inputs: PointSet[] = [];
  /** Inputs that are not points. */
  readonly otherInputs: { path: string; rows: number }[] = [];
  /** By the path as it is shown. */
  readonly zoneFiles = new Map<string, ZoneFile>();
  readonly warnings: string[] = [];
  /** The zones of `--overlay`, once the run is prepared. */
  overlay: Overlay | undefined;
  /** The options that the task settled by itself. */
  readonly chosen: string[] = [];
  readonly #notes: string[] = [];
  #onWarning: (message: string) => void = () => {};

  /** Throws if the arguments or options are not valid. */
  constructor(
    readonly task: Task,
    readonly args: string[],
    readonly given: Given,
    typedName = task.name,
  ) {
    const options = parseOptions(task.options, given);
    this.options = options as InputOptions;
    checkInputOptions(this.options);
    this.job = task.plan(args, options, typedName);
  }

  get notes(): string[] {
    return this.chosen.length > 0 ? [`chose ${this.chosen.join(' ')}`, ...this.#notes] : this.#notes;
  }

  /** Runs the task until it waits for its turn. What is returned gives it that. */
  async prepare(host: Host): Promise<Deferred<Result>> {
    this.#onWarning = host.onWarning;
    const waiting = new Gate();
    const turn = new Gate();
    const context = this.#contextFor(host, async (work) => {
      waiting.open();
      await turn.opened;
      return work();
    });
    if (typeof this.given.overlay === 'string') {
      const { readOverlay } = await import('../output/map/overlay.js');
      this.overlay = await readOverlay(context, this.given.overlay);
    }
    const result = this.job.run(context);
    // The task may fail before it comes to wait.
    await Promise.race([waiting.opened, result]);
    return () => {
      turn.open();
      return result.catch((error) => this.#fail(error));
    };
  }

  #contextFor({ engine, sources, threads, progress }: Host, inTurn: Context['inTurn']): Context {
    const warn = (message: string) => this.#warn(message);
    return {
      engine: engine.name,
      sources,
      threads,
      inTurn,
      warn,
      progress: (phase) => (share) => progress(share, phase),
      open: (request) => this.#open(engine, sources, request),
      discard: (points) => this.inputs.splice(this.inputs.indexOf(points), 1),
      openZones: async (path, options) => {
        const file = await readZoneFile(sources, path, options, warn);
        this.zoneFiles.set(shownPath(path), file);
        return file;
      },
      countRows: (path, rows) => this.otherInputs.push({ path: shownPath(path), rows }),
      chose: (flags) => this.chosen.push(...flags),
      note: (message) => this.#notes.push(message),
    };
  }

  #fail(error: unknown): never {
    const unmatched = this.#nothingKept();
    if (unmatched && error instanceof HotspotError) throw failure(unmatched);
    // Rows that were left out are often why there is too little to score.
    if (this.inputs.every(({ tally }) => tally.rows > 0)) this.reportLeftOutRows();
    throw error;
  }

  /** To be called once the result's rows have been taken, for only then has a query read its input. */
  reportLeftOutRows(): void {
    for (const { path, tally, rules, files } of this.inputs) {
      for (const warning of tallyWarnings(path, tally, rules.position, files)) this.#warn(warning);
    }
    const unmatched = this.#nothingKept();
    if (unmatched) this.#warn(unmatched);
  }

  #nothingKept(): string | undefined {
    return this.inputs.map(({ path, tally, files }) => nothingKept(path, tally, files)).find(Boolean);
  }

  async #open(engine: Engine, sources: Sources, request: PointRequest): Promise<PointSet> {
    const points = await engine.open(request);
    const others = sources.passedOver(request.path);
    const note = `passed over ${listed(others, FILES_NAMED)}`;
    if (others.length > 0 && !this.#notes.includes(note)) this.#notes.push(note);
    this.inputs.push(points);
    for (const warning of points.files.flatMap((file) => file.warnings)) this.#warn(warning);
    return points;
  }

  #warn(message: string): void {
    if (this.warnings.includes(message)) return;
    this.warnings.push(message);
    this.#onWarning(message);
  }
}

/** A promise that is resolved from outside. */
class Gate {
  open: () => void = () => {};
  readonly opened = new Promise<void>((resolve) => {
    this.open = resolve;
  });
}
