// One pass over some files, on several threads, for one or more tasks.

import type { PointFile } from '../../input/columns/columns.js';
import { divide, type Part, wholeFile } from '../../input/formats/parts.js';
import { isSeekable } from '../../input/formats/text/feed.js';
import { stopAt } from '../../input/rows/batch.js';
import { addTally, emptyTally, type RowRules, type Tally } from '../../input/rows/validator.js';
import { Pipe } from '../../input/sources/pipe.js';
import type { Source } from '../../input/sources/sources.js';
import { HotspotError } from '../../messages/errors.js';
import { type Assignment, BYTES_READ, type Outcome, type ShiftReport, workShift } from './reduce-parts.js';
import type { Plan, Share } from './reducers.js';
import type { Crew } from './worker-pool.js';

/** About what one thread scans while another starts. */
const BYTES_WORTH_A_THREAD = 48 << 20;
/** How much longer a byte takes where it is compressed, or its point is looked up in a large index. */
const SLOW = 8;
const PARTS_PER_THREAD = 48;

export interface PassSettings {
  threads: number;
  /** `total` is missing where the size is not known beforehand. */
  onProgress?: (bytes: number, total: number | undefined) => void;
  /** These two follow from the input unless they are set. Results do not depend on them. */
  partBytes?: number;
  pieceBytes?: number;
}

export interface PassJob {
  rules: RowRules;
  slow: boolean;
  makePlan(): Plan | Promise<Plan>;
}

export interface PassResult {
  tally: Tally;
  shares: Share[];
}

/** NaN if a pipe is among them. */
export function sizeOf(sources: Source[]): number {
  return sources.reduce((sum, source) => sum + (source instanceof Pipe ? Number.NaN : source.size), 0);
}

/** A pipe cannot be handed to another thread. */
export function threadsFor(bytes: number, { threads, partBytes }: PassSettings): number {
  if (Number.isNaN(bytes)) return 1;
  return partBytes ? threads : Math.min(threads, Math.ceil(bytes / BYTES_WORTH_A_THREAD));
}

export async function runPass(
  files: PointFile[],
  jobs: PassJob[],
  settings: PassSettings,
  crew: Crew,
  beforeReading: () => void,
): Promise<PassResult[]> {
  const bytes = sizeOf(files.map(({ source }) => source));
  const plain = files.every((file) => file.format === 'text' && isSeekable(file));
  const threads = threadsFor(bytes * (plain && !jobs.some((job) => job.slow) ? 1 : SLOW), settings);
  const partBytes = settings.partBytes ?? Math.max(512 << 10, Math.ceil(bytes / (threads * PARTS_PER_THREAD)));
  const total = plain || files.every((file) => file.format === 'parquet') ? bytes || undefined : undefined;

  let planned: Assignment['jobs'] | undefined;
  const attempt = async (parts: Part[]) => {
    if (parts.length > 1 && threads > 1) crew.hire(Math.min(threads, parts.length) - 1);
    else crew.dismiss();
    const counters = new BigInt64Array(new SharedArrayBuffer(16));
    const ticker = setInterval(() => settings.onProgress?.(Number(counters[BYTES_READ]), total), 100);
    try {
      if (!planned) {
        planned = [];
        for (const { rules, makePlan } of jobs) planned.push({ rules, plan: await makePlan() });
        beforeReading();
      }
      const assignment = { parts, jobs: planned, counters, pieceBytes: settings.pieceBytes };
      return await gather(parts, [...crew.assign(assignment), workShift(assignment)]);
    } finally {
      clearInterval(ticker);
      crew.dismiss();
    }
  };

  // If a part turns out to have started inside quotes, only reading each file from its start is safe.
  const divided = threads > 1 ? await attempt(files.flatMap((file) => divide(file, partBytes))) : undefined;
  const results = divided ?? (await attempt(files.map(wholeFile)));
  if (!results) throw new Error('a whole file has no seam to break');
  return results;
}

/** Waits for the shifts that took a part, and no others. Returns nothing if a seam was broken. */
async function gather(parts: Part[], shifts: Promise<ShiftReport>[]): Promise<PassResult[] | undefined> {
  const waiting = new Map(shifts.map((shift, index) => [index, shift.then((report) => ({ index, report }))]));
  const reports: ShiftReport[] = [];
  const outcomes: Outcome[] = [];
  const takeReport = async () => {
    const { index, report } = await Promise.race(waiting.values());
    waiting.delete(index);
    reports.push(report);
    for (const [part, outcome] of report.outcomes) outcomes[part] = outcome;
  };

  await takeReport();
  const tallies = reports[0].shares.map(emptyTally);
  let line = 0;
  for (const [index, part] of parts.entries()) {
    while (!outcomes[index]) await takeReport();
    const outcome = outcomes[index];
    line = part.firstLine ?? line;
    if (outcome.kind === 'broken seam') return undefined;
    if (outcome.kind === 'stopped') throw stopAt(part.file.source.name, line, outcome);
    if (outcome.kind === 'failed') throw new HotspotError(outcome.message);
    for (const [job, tally] of tallies.entries()) addTally(tally, outcome.tallies[job], line);
    line += outcome.lines;
  }
  return tallies.map((tally, job) => ({ tally, shares: reports.map((report) => report.shares[job]) }));
}
