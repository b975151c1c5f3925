// Carries a plan out. No result is put in place until every task has succeeded.

import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { Deferred, Engine } from '../engine/engine.js';
import { localEngine } from '../engine/local.js';
import { decodeText } from '../input/formats/text/records.js';
import { readWhole } from '../input/recognise.js';
import { Sources } from '../input/sources/sources.js';
import { csvText } from '../output/csv.js';
import { Comparison } from '../output/expect.js';
import { ResultFolder } from '../output/folder.js';
import { geoJsonText } from '../output/geojson.js';
import type { Host } from '../tasks/run.js';
import type { Result } from '../tasks/task.js';
import { describeFiles, describeFirstPoints, describeZones } from './describe.js';
import type { PlannedTask, RunPlan } from './plan.js';
import { closingLines, mapRemarks, partName, summaryJson } from './summary.js';
import { print, printError, Terminal } from './terminal.js';

interface FinishedTask extends Delivery {
  seconds: number;
}

export class Execution {
  readonly #sources = new Sources();
  readonly #terminal: Terminal;
  readonly #folders = new Map<PlannedTask, ResultFolder>();
  #engine: Engine | undefined;
  #closing: Promise<void> | undefined;

  constructor(private readonly plan: RunPlan) {
    this.#terminal = new Terminal(plan.verbosity);
  }

  async run(): Promise<'done' | 'differs' | 'alarm'> {
    const { tasks, dryRun } = this.plan;
    let started = Date.now();
    const expectedTexts = await this.#checkInputs();
    if (!dryRun) this.#openFolders();
    const engine = await this.#startEngine();
    const prepared = await this.#prepareTasks(engine);
    if (dryRun) {
      await this.#showDryRun();
      return 'done';
    }
    this.#showLayouts();

    const finished: FinishedTask[] = [];
    for (const [index, planned] of tasks.entries()) {
      const destination = { folder: this.#folders.get(planned), expectedText: expectedTexts[index] };
      const result = await prepared[index]();
      const delivery = await deliver(planned, result, destination, engine.name);
      finished.push({ ...delivery, seconds: (Date.now() - started) / 1000 });
      started = Date.now();
    }
    await this.#commit();

    this.#showClosingLines(finished);
    if (finished.some(({ differences }) => differences !== undefined)) return 'differs';
    return finished.some(({ alarm }) => alarm.length > 0) ? 'alarm' : 'done';
  }

  /** Leaves nothing behind, however far the run came. */
  close(): Promise<void> {
    this.#closing ??= this.#cleanUp();
    return this.#closing;
  }

  async #cleanUp(): Promise<void> {
    // The first folder may have created the parent that the others are in.
    const lastFirst = [...this.#folders.values()].reverse();
    for (const folder of lastFirst) folder.close();
    await this.#engine?.close();
  }

  /** Returns the text of each task's `--expect`. */
  async #checkInputs(): Promise<(string | undefined)[]> {
    const expectedTexts: (string | undefined)[] = [];
    for (const { run, expect, overlay } of this.plan.tasks) {
      const { pointPaths, localPaths = [] } = run.job;
      const paths = this.plan.target.kind === 'local' ? [...pointPaths, ...localPaths] : localPaths;
      for (const path of paths) await this.#sources.list(path);
      if (overlay !== undefined) await this.#sources.list(overlay);
      expectedTexts.push(expect === undefined ? undefined : await this.#readText(expect));
    }
    return expectedTexts;
  }

  async #readText(path: string): Promise<string> {
    const source = await this.#sources.single(path);
    return decodeText(await readWhole(source));
  }

  #openFolders(): void {
    for (const planned of this.plan.tasks) {
      if (planned.folder === undefined) continue;
      const folder = new ResultFolder(planned.folder);
      this.#folders.set(planned, folder);
      folder.open(this.#sources);
    }
  }

  async #startEngine(): Promise<Engine> {
    const { target } = this.plan;
    if (target.kind === 'local') {
      if (target.note) this.#terminal.tell(target.note);
      const { reading: onProgress, inspecting: onInspection } = this.#terminal;
      this.#engine = localEngine(this.#sources, { threads: target.threads, onProgress, onInspection });
    } else {
      const { sparkEngine } = await import('../spark/engine.js');
      this.#engine = sparkEngine(target, this.#terminal);
    }
    return this.#engine;
  }

  async #prepareTasks(engine: Engine): Promise<Deferred<Result>[]> {
    const { target } = this.plan;
    const host: Host = {
      engine,
      sources: this.#sources,
      threads: target.kind === 'local' ? target.threads : availableParallelism(),
      progress: this.#terminal.progress,
      onWarning: this.#terminal.warn,
    };
    const prepared: Deferred<Result>[] = [];
    for (const { run } of this.plan.tasks) prepared.push(await run.prepare(host));
    return prepared;
  }

  async #showDryRun(): Promise<void> {
    for (const { run, folder } of this.plan.tasks) {
      const action = folder === undefined ? 'print its result' : `write to ${folder}`;
      const lines = [`${run.task.name} would ${action}, and read:`];
      for (const points of run.inputs) {
        lines.push(...describeFiles(points));
        lines.push(...(await describeFirstPoints(points)));
      }
      for (const [path, source] of run.zoneFiles) lines.push(...describeZones(path, source));
      await print(`${lines.join('\n')}\n`);
    }
  }

  #showLayouts(): void {
    const inputs = this.plan.tasks.flatMap(({ run }) => run.inputs);
    const layouts = new Set(inputs.flatMap(describeFiles));
    for (const layout of layouts) this.#terminal.detail(layout);
  }

  #showClosingLines(finished: FinishedTask[]): void {
    for (const [index, { rows, seconds, differences, alarm }] of finished.entries()) {
      const planned = this.plan.tasks[index];
      this.#terminal.tell(closingLines(planned, rows, seconds, differences === undefined));
      if (differences) printError(`hotspot: ${planned.run.task.name}: ${differences}`);
      // Also under --quiet, for cron sends on whatever is printed.
      for (const finding of alarm) printError(`hotspot: alarm: ${finding}`);
    }
  }

  async #commit(): Promise<void> {
    // A signal that came during the work is handled before anything is replaced.
    await new Promise((done) => setImmediate(done));
    // Runs that lock in one order cannot wait for each other.
    const folders = [...this.#folders.values()].sort((a, b) => (resolve(a.path) < resolve(b.path) ? -1 : 1));
    for (const folder of folders) await folder.lock();
    if (this.#closing) return;
    for (const folder of folders) folder.commit();
  }
}

// Writes one task's result where the command line says.

interface Delivery {
  rows: number;
  /** How the result differs from `--expect`. */
  differences?: string;
  alarm: string[];
}

interface Destination {
  /** Missing for standard output. */
  folder?: ResultFolder;
  /** The text of `--expect`. */
  expectedText?: string;
}

async function deliver(
  planned: PlannedTask,
  result: Result,
  { folder, expectedText }: Destination,
  engine: Engine['name'],
): Promise<Delivery> {
  let rows = 0;
  async function* countedRows() {
    for await (const batch of result.table.rows) {
      rows += batch.length;
      yield batch;
    }
  }
  const table = { ...result.table, header: result.table.header || planned.header, rows: countedRows() };
  const comparison = expectedText === undefined ? undefined : new Comparison(planned.expect ?? '', expectedText, table);
  const formatted = planned.format === 'csv' ? csvText(table) : geoJsonText(table);
  const text = comparison?.watch(formatted) ?? formatted;
  if (folder) {
    await folder.write(partName(planned), text);
  } else {
    // A result that is not printed is still counted, and compared with its answer.
    for await (const piece of text) if (!planned.rows) await print(piece);
  }
  planned.run.reportLeftOutRows();

  if (planned.rows && result.rows) {
    const rowsText = csvText(result.rows());
    if (folder) await folder.write('_rows.csv', rowsText);
    else for await (const piece of rowsText) await print(piece);
  }

  if (planned.map && result.map) {
    const { mapHtml } = await import('../output/map/html.js');
    const { run, basemap } = planned;
    const content = await result.map();
    const page = { ...content, ...(await mapRemarks(planned, content)), basemap, overlay: run.overlay };
    await folder?.write('_map.html', [mapHtml(page)]);
  }
  await folder?.write('_summary.json', [summaryJson(planned.run, engine, rows, result.statistics)]);
  await folder?.finish();
  return { rows, differences: comparison?.differences(), alarm: result.alarm ?? [] };
}
