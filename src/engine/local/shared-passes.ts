// Lets tasks that read the same files in the same way share one pass.

import type { Columns, PointFile } from '../../input/columns/columns.js';
import type { Source } from '../../input/sources/sources.js';
import type { Later } from '../engine.js';
import { type PassJob, type PassResult, type PassSettings, runPass, sizeOf, threadsFor } from './pass.js';
import { Crew } from './worker-pool.js';

export interface Request extends PassJob {
  files: PointFile[];
  /** Called when this request's last reading of the files starts. */
  beforeReading(): void;
}

export class Passes {
  readonly #waiting = new Set<Request>();
  readonly #results = new Map<Request, Promise<PassResult>>();

  readonly #crew = new Crew();

  constructor(private readonly settings: PassSettings) {}

  /** Starts the threads that these sources will need, so that they get ready while the layouts are being found. */
  expect(sources: Source[]): void {
    this.#crew.hire(threadsFor(sizeOf(sources), this.settings) - 1);
  }

  close(): void {
    this.#crew.dismiss();
  }

  request(request: Request): Later<PassResult> {
    this.#waiting.add(request);
    return () => this.#results.get(request) ?? this.#start(request);
  }

  #start(lead: Request): Promise<PassResult> {
    let { files } = lead;
    const group = [lead];
    this.#waiting.delete(lead);
    for (const other of this.#waiting) {
      const combined = combineFiles(files, other.files);
      if (!combined) continue;
      files = combined;
      group.push(other);
      this.#waiting.delete(other);
    }
    const pass = runPass(files, group, this.settings, this.#crew, () => {
      for (const request of group) request.beforeReading();
    });
    const resultOf = async (index: number) => (await pass)[index];
    for (const [index, request] of group.entries()) {
      const result = resultOf(index);
      // A failure is reported once, through the task that started the pass.
      result.catch(() => {});
      this.#results.set(request, result);
    }
    return resultOf(0);
  }
}

function combineFiles(these: PointFile[], those: PointFile[]): PointFile[] | undefined {
  if (these.length !== those.length) return undefined;
  const combined: PointFile[] = [];
  for (const [index, file] of these.entries()) {
    const other = those[index];
    const columns = combineColumns(file.columns, other.columns);
    if (!columns || file.source !== other.source || !same(framing(file), framing(other))) return undefined;
    combined.push({ ...file, columns });
  }
  return combined;
}

function framing(file: PointFile): unknown {
  return file.format === 'text' ? [file.dialect, file.wrapping] : [];
}

function combineColumns(these: Columns, those: Columns): Columns | undefined {
  const agree = (one: unknown, other: unknown) => one === undefined || other === undefined || same(one, other);
  if (!same(these.position, those.position) || !agree(these.time, those.time) || !agree(these.weight, those.weight)) {
    return undefined;
  }
  return { ...these, time: these.time ?? those.time, weight: these.weight ?? those.weight };
}

function same(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}
