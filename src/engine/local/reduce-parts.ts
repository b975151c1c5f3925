// One thread's shift in a pass: it takes the next part that nobody has taken, until none is left.

import { type Part, readPart } from '../../input/formats/parts.js';
import { BrokenSeam } from '../../input/formats/text/read.js';
import { Stop } from '../../input/rows/batch.js';
import { Audit, type RowRules, type Tally } from '../../input/rows/validator.js';
import { HotspotError } from '../../messages/errors.js';
import { type Plan, type Reducer, reducerFor, type Share } from './reducers.js';

/** Entries of `Assignment.counters`. */
const NEXT_PART = 0;
export const BYTES_READ = 1;

export interface Assignment {
  parts: Part[];
  /** One per task. */
  jobs: { plan: Plan; rules: RowRules }[];
  /** Shared between the threads. */
  counters: BigInt64Array;
  pieceBytes?: number;
}

/** Plain data, as errors lose their class on the way from a thread. */
export type Outcome =
  | { kind: 'read'; lines: number; tallies: Tally[] }
  | { kind: 'stopped'; line: number; reason: string; wayOut: string }
  | { kind: 'failed'; message: string }
  | { kind: 'broken seam' };

export interface ShiftReport {
  outcomes: [part: number, Outcome][];
  /** One per task. */
  shares: Share[];
}

export async function workShift(assignment: Assignment): Promise<ShiftReport> {
  const { parts, jobs, counters } = assignment;
  const reducers = jobs.map(({ plan }) => reducerFor(plan));
  const audits = jobs.map(({ rules }) => new Audit(rules));
  const outcomes: ShiftReport['outcomes'] = [];
  const takePart = () => Number(Atomics.add(counters, NEXT_PART, 1n));
  for (let index = takePart(); index < parts.length; index = takePart()) {
    const outcome = await reducePart(parts[index], assignment, audits, reducers).catch(outcomeOfError);
    outcomes.push([index, outcome]);
    // Earlier parts are all under way, and will show whether this is the first problem.
    if (outcome.kind !== 'read') Atomics.store(counters, NEXT_PART, BigInt(parts.length));
  }
  return { outcomes, shares: reducers.map((reducer) => reducer.finish()) };
}

async function reducePart(
  part: Part,
  { jobs, counters, pieceBytes }: Assignment,
  audits: Audit[],
  reducers: Reducer[],
): Promise<Outcome> {
  for (const audit of audits) audit.startPart(part.file.source.name);
  let lines = 0;
  for await (const batch of readPart(part, pieceBytes)) {
    for (let job = 0; job < jobs.length; job++) reducers[job].add(audits[job].sift(batch));
    lines = batch.linesRead;
    Atomics.add(counters, BYTES_READ, BigInt(batch.bytes));
  }
  return { kind: 'read', lines, tallies: audits.map((audit) => audit.tally) };
}

function outcomeOfError(error: unknown): Outcome {
  if (error instanceof BrokenSeam) return { kind: 'broken seam' };
  if (error instanceof Stop) return { kind: 'stopped', line: error.line, reason: error.reason, wayOut: error.wayOut };
  if (error instanceof HotspotError) return { kind: 'failed', message: error.message };
  throw error;
}
