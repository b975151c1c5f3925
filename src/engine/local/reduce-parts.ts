// What one thread does in a pass: it takes the next part that nobody has taken, until none is left.

import type { Points } from '../../analysis/points.js';
import type { Part } from '../../input/formats/format.js';
import { BoundaryInsideRecord } from '../../input/formats/format.js';
import { readPart } from '../../input/formats/parts.js';
import { LineError } from '../../input/rows/line-error.js';
import type { RowRules } from '../../input/rows/rules.js';
import type { Tally } from '../../input/rows/tally.js';
import { RowValidator } from '../../input/rows/validator.js';
import { HotspotError } from '../../messages/errors.js';
import { yieldToEventLoop } from '../../runtime/event-loop.js';
import type { PartialResult, Plan, Reducer } from './reducers.js';
import { reducerFor } from './reducers.js';

/** Entries of `PassWork.counters`. */
const NEXT_PART = 0;
export const BYTES_READ = 1;

const POINTS_JOINED_AT_A_TIME = 1024;

export interface PassWork {
  parts: Part[];
  /** One per task. */
  jobs: { plan: Plan; rules: RowRules; slow: boolean }[];
  /** Shared between the threads. */
  counters: BigInt64Array;
  chunkBytes?: number;
}

/** Plain data, as errors lose their class on the way from a thread. */
export type PartOutcome =
  | { kind: 'read'; lines: number; tallies: Tally[] }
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
  reducer: Reducer;
  isJoin: boolean;
}

export async function reduceParts(work: PassWork): Promise<ThreadReport> {
  const { parts, jobs, counters } = work;
  const consumers = jobs.map(({ plan, rules, slow }) => ({
    validator: new RowValidator(rules),
    reducer: reducerFor(plan),
    isJoin: slow && plan.kind === 'matches',
  }));
  const outcomes: ThreadReport['outcomes'] = [];
  const takePart = () => Number(Atomics.add(counters, NEXT_PART, 1n));
  for (let index = takePart(); index < parts.length; index = takePart()) {
    const outcome = await reducePart(parts[index], work, consumers).catch(outcomeOfError);
    outcomes.push([index, outcome]);
    // Earlier parts are all under way, and will show whether this is the first problem.
    if (outcome.kind !== 'read') Atomics.store(counters, NEXT_PART, BigInt(parts.length));
  }
  return { outcomes, results: consumers.map(({ reducer }) => reducer.finish()) };
}

async function reducePart(part: Part, { counters, chunkBytes }: PassWork, consumers: Consumer[]): Promise<PartOutcome> {
  for (const { validator } of consumers) validator.startPart(part.file.source.name);
  let lines = 0;
  for await (const batch of readPart(part, chunkBytes)) {
    for (const { validator, reducer, isJoin } of consumers) {
      const points = validator.usableRows(batch);
      if (isJoin) await addInSlices(reducer, points);
      else reducer.add(points);
    }
    lines = batch.linesRead;
    Atomics.add(counters, BYTES_READ, BigInt(batch.bytes));
  }
  return { kind: 'read', lines, tallies: consumers.map(({ validator }) => validator.tally) };
}

/** In a join each point may have many thousands of matches, and a signal cannot wait for a whole batch of them. */
async function addInSlices(reducer: Reducer, { x, y, time, weight, count }: Points): Promise<void> {
  for (let start = 0; start < count; start += POINTS_JOINED_AT_A_TIME) {
    reducer.add({
      x: x.subarray(start),
      y: y.subarray(start),
      time: time.subarray(start),
      weight: weight.subarray(start),
      count: Math.min(POINTS_JOINED_AT_A_TIME, count - start),
    });
    await yieldToEventLoop();
  }
}

function outcomeOfError(error: unknown): PartOutcome {
  if (error instanceof BoundaryInsideRecord) return { kind: 'bad boundary' };
  if (error instanceof LineError)
    return { kind: 'bad line', line: error.line, reason: error.reason, remedy: error.remedy };
  if (error instanceof HotspotError) return { kind: 'failed', message: error.message };
  throw error;
}
