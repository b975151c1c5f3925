// Carries a plan out. No result is put in place until every task has succeeded.

import { resolve } from 'node:path';
import type { Deferred, Engine } from '../engine/engine.js';
import { localEngine } from '../engine/local/engine.js';
import { decodeText } from '../input/formats/text/records.js';
import { readWhole } from '../input/formats/whole-file.js';
import { Sources } from '../input/sources/sources.js';
import { ResultFolder } from '../output/folder.js';
import type { Result } from '../tasks/task.js';
import { type Delivery, deliver, print } from './deliver.js';
import { describeFiles, describeFirstPoints } from './describe.js';
import type { RunPlan, Step } from './plan.js';
import { closingLines } from './summary.js';
import { printError, Terminal } from './terminal.js';

export class Execution {
  readonly #sources = new Sources();
  readonly #terminal: Terminal;
  readonly #folders = new Map<Step, ResultFolder>();
  #engine: Engine | undefined;
  #closing: Promise<void> | undefined;

  constructor(private readonly plan: RunPlan) {
    this.#terminal = new Terminal(plan.verbosity);
  }

  /** Returns whether every result is as `--expect` says. */
  async run(): Promise<boolean> {
    const { steps, dryRun } = this.plan;
    let started = Date.now();
    const answers = await this.#checkInputs();
    if (!dryRun) this.#openFolders();
    const engine = await this.#startEngine();

    const prepared: Deferred<Result>[] = [];
    for (const { run } of steps) prepared.push(await run.prepare(engine, this.#sources, this.#terminal.warn));
    if (dryRun) return this.#showDryRun();
    for (const line of new Set(steps.flatMap(({ run }) => run.inputs.flatMap(describeFiles))))
      this.#terminal.detail(line);

    const finished: (Delivery & { seconds: number })[] = [];
    for (const [index, step] of steps.entries()) {
      const destination = { folder: this.#folders.get(step), answer: answers[index] };
      const delivery = await deliver(step, await prepared[index](), destination, engine.name);
      finished.push({ ...delivery, seconds: (Date.now() - started) / 1000 });
      started = Date.now();
    }
    await this.#commit();

    for (const [index, { rows, seconds, differences }] of finished.entries()) {
      this.#terminal.tell(closingLines(steps[index], rows, seconds, differences === undefined));
      if (differences) printError(`hotspot: ${steps[index].run.task.name}: ${differences}`);
    }
    return finished.every(({ differences }) => differences === undefined);
  }

  /** Leaves nothing behind, however far the run came. */
  close(): Promise<void> {
    this.#closing ??= (async () => {
      for (const folder of [...this.#folders.values()].reverse()) folder.close();
      await this.#engine?.close();
    })();
    return this.#closing;
  }

  /** Returns the text of each task's `--expect`. */
  async #checkInputs(): Promise<(string | undefined)[]> {
    const answers: (string | undefined)[] = [];
    for (const { run, expect } of this.plan.steps) {
      const { pointPaths, localPaths = [] } = run.job;
      const paths = this.plan.target.kind === 'local' ? [...pointPaths, ...localPaths] : localPaths;
      for (const path of paths) await this.#sources.list(path);
      answers.push(expect === undefined ? undefined : decodeText(await readWhole(await this.#sources.single(expect))));
    }
    return answers;
  }

  #openFolders(): void {
    for (const step of this.plan.steps) {
      if (step.folder === undefined) continue;
      const folder = new ResultFolder(step.folder);
      this.#folders.set(step, folder);
      folder.open(this.#sources);
    }
  }

  async #startEngine(): Promise<Engine> {
    const { target } = this.plan;
    this.#engine =
      target.kind === 'local'
        ? localEngine(this.#sources, { threads: target.threads, onProgress: this.#terminal.progress })
        : (await import('../engine/spark/engine.js')).sparkEngine(target, this.#terminal);
    return this.#engine;
  }

  async #showDryRun(): Promise<boolean> {
    for (const { run, folder } of this.plan.steps) {
      const lines = [
        `${run.task.name} would ${folder === undefined ? 'print its result' : `write to ${folder}`}, and read:`,
      ];
      for (const points of run.inputs) lines.push(...describeFiles(points), ...(await describeFirstPoints(points)));
      await print(`${lines.join('\n')}\n`);
    }
    return true;
  }

  async #commit(): Promise<void> {
    // A signal that came during the work is handled before anything is replaced.
    await new Promise((done) => setImmediate(done));
    // Runs that lock in one order cannot wait for each other.
    const folders = [...this.#folders.values()].sort((a, b) => (resolve(a.path) < resolve(b.path) ? -1 : 1));
    for (const folder of folders) await folder.lock();
    if (!this.#closing) for (const folder of folders) folder.commit();
  }
}
