// Lets tasks that read the same files in the same way share one pass.

import type { Columns } from '../input/columns/columns.js';
import type { PointFile } from '../input/formats/format.js';
import type { Source } from '../input/sources/source.js';
import type { Deferred } from './engine.js';
import { Pass, type PassJob, type PassResult, type PassSettings, sizeOf, threadsFor } from './pass.js';
import { WorkerPool } from './worker-pool.js';

interface PassRequest extends PassJob {
  files: PointFile[];
}

export class SharedPasses {
  readonly #waiting = new Set<PassRequest>();
  readonly #results = new Map<PassRequest, Promise<PassResult>>();
  readonly #pool = new WorkerPool();

  constructor(private readonly settings: PassSettings) {}

  /** Starts the threads that these sources will need, so that they get ready while the layouts are being found. */
  startWorkersFor(sources: Source[]): void {
    this.#pool.growTo(threadsFor(sizeOf(sources), this.settings) - 1);
  }

  close(): void {
    this.#pool.close();
  }

  request(request: PassRequest): Deferred<PassResult> {
    this.#waiting.add(request);
    return () => this.#results.get(request) ?? this.#start(request);
  }

  #start(first: PassRequest): Promise<PassResult> {
    let { files } = first;
    const group = [first];
    this.#waiting.delete(first);
    for (const other of this.#waiting) {
      const combined = combineFiles(files, other.files);
      if (!combined) continue;
      files = combined;
      group.push(other);
      this.#waiting.delete(other);
    }

    const results = new Pass(files, group, this.settings, this.#pool).run();
    const resultOf = async (index: number) => (await results)[index];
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
    if (file.source !== other.source || !isSame(file.layout, other.layout)) return undefined;
    if (!isSame(file.conversion, other.conversion)) return undefined;
    const columns = combineColumns(file.columns, other.columns);
    if (!columns) return undefined;
    combined.push({ ...file, columns });
  }
  return combined;
}

/** Whatever both ask for has to be read in the same way. */
function combineColumns(these: Columns, those: Columns): Columns | undefined {
  const agree = (one: unknown, other: unknown) => one === undefined || other === undefined || isSame(one, other);
  if (!isSame(these.position, those.position) || !isSame(these.filters, those.filters)) return undefined;
  if (!agree(these.time, those.time) || !agree(these.weight, those.weight)) return undefined;
  return { ...these, time: these.time ?? those.time, weight: these.weight ?? those.weight };
}

function isSame(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}
