// One pass over some files, on several threads, for one or more tasks.

import { HotspotError } from '../base/errors.js';
import type { Part, PointFile } from '../input/formats/format.js';
import { divide, wholeFile } from '../input/parts.js';
import { failureAt } from '../input/rows/batch.js';
import type { RowRules } from '../input/rows/rules.js';
import { addTally, emptyTally, type Tally } from '../input/rows/tally.js';
import { Pipe } from '../input/sources/pipe.js';
import type { Source } from '../input/sources/source.js';
import type { PartialResult, Plan } from './counters/reducers.js';
import { type KeptReading, MOST_KEPT_BYTES, type PartRead } from './kept-points.js';
import { BYTES_READ, type PartOutcome, type PassWork, reduceParts, type ThreadReport } from './reduce-parts.js';
import type { WorkerPool } from './worker-pool.js';

/** About what one thread scans while another starts. */
const BYTES_WORTH_A_THREAD = 48 << 20;
/** How much longer a byte takes where it is compressed, or its point is looked up in a large index. */
const SLOW_FACTOR = 8;
const PARTS_PER_THREAD = 48;
const SMALLEST_PART_BYTES = 512 << 10;
const PROGRESS_INTERVAL_MS = 100;

export interface PassSettings {
  threads: number;
  /** `total` is missing where the size is not known beforehand. */
  onProgress?: (bytes: number, total: number | undefined) => void;
  /** While the files' layouts are found. */
  onInspection?: (done: number, files: number) => void;
  /** These three are chosen well unless they are set. Results do not depend on them. */
  partBytes?: number;
  chunkBytes?: number;
  keptBytes?: number;
}

export interface PassJob {
  rules: RowRules;
  /** Whether a point takes much longer to reduce than to read. */
  slow: boolean;
  /** Otherwise the threads are kept for the next, as their code is optimised by then. */
  isLastReading: boolean;
  /** Shared with the jobs before and after it that read the same files by the same rules. */
  kept: KeptReading;
  makePlan(): Plan | Promise<Plan>;
  /** Called once all plans are made, for making one may read the same files. */
  beforeReading(): void;
}

export interface PassResult {
  tally: Tally;
  /** One per thread that took part. */
  partials: PartialResult[];
}

/** NaN if a pipe is among them. */
export function sizeOf(sources: Source[]): number {
  return sources.reduce((sum, source) => sum + (source instanceof Pipe ? Number.NaN : source.size), 0);
}

/** How many bytes reading these files will count, if that is known beforehand. */
export function knownSizeOf(files: PointFile[]): number | undefined {
  const bytes = sizeOf(files.map((file) => file.source));
  return files.every((file) => file.knowsSize) && bytes > 0 ? bytes : undefined;
}

export function threadsFor(bytes: number, { threads, partBytes }: PassSettings): number {
  // A pipe cannot be handed to another thread.
  if (Number.isNaN(bytes)) return 1;
  return partBytes ? threads : Math.min(threads, Math.ceil(bytes / BYTES_WORTH_A_THREAD));
}

export class Pass {
  readonly #bytes: number;
  readonly #threads: number;
  /** Points are kept, and used again, only in a pass that serves one task. */
  readonly #onlyJob: PassJob | undefined;
  #plannedJobs: PassWork['jobs'] | undefined;

  constructor(
    private readonly files: PointFile[],
    private readonly jobs: PassJob[],
    private readonly settings: PassSettings,
    private readonly pool: WorkerPool,
  ) {
    const isSlow = files.some((file) => file.isCompressed) || jobs.some((job) => job.slow);
    this.#onlyJob = jobs.length === 1 ? jobs[0] : undefined;
    this.#bytes = sizeOf(files.map((file) => file.source));
    this.#threads = threadsFor(isSlow ? this.#bytes * SLOW_FACTOR : this.#bytes, settings);
  }

  /** Gives one result per job. */
  async run(): Promise<PassResult[]> {
    const earlier = this.#onlyJob?.kept.take();
    // A pass that serves several tasks has no use for theirs.
    for (const { kept } of this.jobs) kept.drop();
    const parts = earlier?.parts ?? (this.#threads > 1 ? await this.#divideFiles() : undefined);
    const fromParts = parts && (await this.#reduce(parts, earlier?.reads));
    // If a part turns out to have started inside quotes, only reading each file from its start is safe.
    const results = fromParts ?? (await this.#reduce(this.files.map(wholeFile)));
    if (!results) throw new Error('a whole file has no boundary that could be wrong');
    return results;
  }

  /** Zone ids are numbered by each thread for itself, so they mean nothing to another. */
  get #keepsPoints(): boolean {
    const job = this.#onlyJob;
    return job?.kept.isWanted === true && !job.isLastReading && !job.rules.zoneIds;
  }

  async #divideFiles(): Promise<Part[]> {
    const evenBytes = Math.ceil(this.#bytes / (this.#threads * PARTS_PER_THREAD));
    const partBytes = this.settings.partBytes ?? Math.max(SMALLEST_PART_BYTES, evenBytes);
    const partsByFile = await Promise.all(this.files.map((file) => divide(file, partBytes)));
    return partsByFile.flat();
  }

  async #reduce(parts: Part[], earlier?: PartRead[]): Promise<PassResult[] | undefined> {
    const { pool, settings } = this;
    const workers = Math.min(this.#threads, parts.length) - 1;
    if (workers > 0) pool.growTo(workers);
    else pool.terminate();

    const counters = new BigInt64Array(new SharedArrayBuffer(16));
    const total = knownSizeOf(this.files);
    const reportProgress = () => settings.onProgress?.(Number(counters[BYTES_READ]), total);
    const ticker = setInterval(reportProgress, PROGRESS_INTERVAL_MS);
    let ownReport: Promise<ThreadReport> | undefined;
    let gathered: Gathered | undefined;
    try {
      this.#plannedJobs ??= await this.#planJobs();
      const keptBytes = this.#keepsPoints ? (settings.keptBytes ?? MOST_KEPT_BYTES) / (workers + 1) : undefined;
      const work = { parts, jobs: this.#plannedJobs, counters, chunkBytes: settings.chunkBytes, keptBytes, earlier };
      const workerReports = pool.run(work);
      ownReport = reduceParts(work);
      gathered = await gather(parts, [...workerReports, ownReport]);
      if (gathered) this.#onlyJob?.kept.keep({ parts, reads: gathered.reads });
      return gathered?.results;
    } finally {
      clearInterval(ticker);
      if (!gathered || this.jobs.every((job) => job.isLastReading)) pool.terminate();
      // After an abort the workers may end first, and this thread sees the signal only while the run lasts.
      if (pool.isClosed) await ownReport;
    }
  }

  async #planJobs(): Promise<PassWork['jobs']> {
    const planned: PassWork['jobs'] = [];
    for (const { rules, makePlan } of this.jobs) planned.push({ rules, plan: await makePlan() });
    for (const job of this.jobs) job.beforeReading();
    return planned;
  }
}

interface Gathered {
  /** By job. */
  results: PassResult[];
  /** By part. */
  reads: PartRead[];
}

/** Waits for the threads that took a part, and no others. Gives nothing if a part's boundary was wrong. */
async function gather(parts: Part[], threads: Promise<ThreadReport>[]): Promise<Gathered | undefined> {
  const numbered = threads.map(async (thread, index) => ({ index, report: await thread }));
  const waiting = new Map(numbered.entries());
  const reports: ThreadReport[] = [];
  const outcomes: PartOutcome[] = [];
  const takeReport = async () => {
    const { index, report } = await Promise.race(waiting.values());
    waiting.delete(index);
    reports.push(report);
    for (const [part, outcome] of report.outcomes) outcomes[part] = outcome;
  };

  await takeReport();
  const tallies = reports[0].results.map(emptyTally);
  const reads: PartRead[] = [];
  let line = 0;
  for (const [index, part] of parts.entries()) {
    while (!outcomes[index]) await takeReport();
    const outcome = outcomes[index];
    line = part.firstLine ?? line;
    if (outcome.kind === 'bad boundary') return undefined;
    if (outcome.kind === 'bad line') throw failureAt(part.file.source.name, line, outcome);
    if (outcome.kind === 'failed') throw new HotspotError(outcome.message);
    for (const [job, tally] of tallies.entries()) addTally(tally, outcome.tallies[job], line);
    line += outcome.lines;
    reads.push(outcome);
  }
  const results = tallies.map((tally, job) => ({ tally, partials: reports.map((report) => report.results[job]) }));
  return { results, reads };
}
