// What one thread does in a pass: it takes the next part that nobody has taken, until none is left.

import { checkpoint } from '../base/checkpoint.js';
import { HotspotError } from '../base/errors.js';
import { BoundaryInsideRecord, type Part } from '../input/formats/format.js';
import { readPart } from '../input/parts.js';
import { LineError } from '../input/rows/batch.js';
import type { RowRules } from '../input/rows/rules.js';
import { RowValidator } from '../input/rows/validator.js';
import { type PartialResult, type Plan, type RowReducer, reducerFor } from './counters/reducers.js';
import { type PartRead, PointKeeper } from './kept-points.js';

/** Entries of `PassWork.counters`. */
const NEXT_PART = 0;
export const BYTES_READ = 1;

export interface PassWork {
  parts: Part[];
  /** One per task. */
  jobs: { plan: Plan; rules: RowRules }[];
  /** Shared between the threads. */
  counters: BigInt64Array;
  chunkBytes?: number;
  /** How much room each thread has for keeping the points of the only task. */
  keptBytes?: number;
  /** By part, where the only task has read these parts before. */
  earlier?: PartRead[];
}

/** Plain data, as errors lose their class on the way from a thread. */
export type PartOutcome =
  | PartRead
  | { kind: 'bad line'; line: number; reason: string; remedy: string }
  | { kind: 'failed'; message: string }
  | { kind: 'bad boundary' };

export interface ThreadReport {
  outcomes: [part: number, PartOutcome][];
  /** One per task. */
  results: PartialResult[];
}

interface Consumer {
  validator: RowValidator;
  reducer: RowReducer;
  keeper?: PointKeeper;
}

export async function reduceParts(work: PassWork): Promise<ThreadReport> {
  const { parts, jobs, counters, keptBytes, earlier } = work;
  const consumers = jobs.map(({ plan, rules }) => ({
    validator: new RowValidator(rules),
    reducer: reducerFor(plan),
    keeper: keptBytes ? new PointKeeper(keptBytes, rules) : undefined,
  }));
  const outcomes: ThreadReport['outcomes'] = [];
  const takePart = () => Number(Atomics.add(counters, NEXT_PART, 1n));
  for (let index = takePart(); index < parts.length; index = takePart()) {
    const known = earlier?.[index];
    const reducing = known?.points ? reduceKept(known, work, consumers[0]) : reducePart(parts[index], work, consumers);
    const outcome = await reducing.catch(outcomeOfError);
    outcomes.push([index, outcome]);
    // Earlier parts are all under way, and will show whether this is the first problem.
    if (outcome.kind !== 'read') Atomics.store(counters, NEXT_PART, BigInt(parts.length));
  }
  return { outcomes, results: await Promise.all(consumers.map(({ reducer }) => reducer.finish())) };
}

async function reducePart(part: Part, { counters, chunkBytes }: PassWork, consumers: Consumer[]): Promise<PartOutcome> {
  for (const { validator, reducer } of consumers) {
    validator.startPart(part.file.source.name);
    reducer.startFile?.(part.file.columns);
  }
  let lines = 0;
  let partBytes = 0;
  for await (const batch of readPart(part, chunkBytes)) {
    let bytesCounted = 0;
    const countBytes = (share: number) => {
      const bytes = Math.max(bytesCounted, Math.floor(share * batch.bytes));
      Atomics.add(counters, BYTES_READ, BigInt(bytes - bytesCounted));
      bytesCounted = bytes;
    };
    for (const consumer of consumers) {
      const points = consumer.validator.usableRows(batch);
      consumer.keeper?.add(points);
      await consumer.reducer.add(points, countBytes);
    }
    lines = batch.linesRead;
    partBytes += batch.bytes;
    countBytes(1);
  }
  const tallies = consumers.map(({ validator }) => validator.tally);
  return { kind: 'read', lines, bytes: partBytes, tallies, points: consumers[0].keeper?.endPart() };
}

async function reduceKept(
  { points = [], ...read }: PartRead,
  { counters }: PassWork,
  consumer: Consumer,
): Promise<PartRead> {
  for (const block of points) {
    await consumer.reducer.add(block);
    await checkpoint();
  }
  Atomics.add(counters, BYTES_READ, BigInt(Math.floor(read.bytes)));
  return read;
}

function outcomeOfError(error: unknown): PartOutcome {
  if (error instanceof BoundaryInsideRecord) return { kind: 'bad boundary' };
  if (error instanceof LineError)
    return { kind: 'bad line', line: error.line, reason: error.reason, remedy: error.remedy };
  if (error instanceof HotspotError) return { kind: 'failed', message: error.message };
  throw error;
}
