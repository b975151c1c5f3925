// Which rows a task gets, and the account of those it does not.

import { isOnGlobe } from '../analysis/geometry.js';
import { failure } from '../errors.js';
import { counted, grouped } from '../phrases.js';
import { allocateColumns, type Batch, type Fault, type RawBatch, Stop } from './batch.js';
import type { Columns, InputOptions, Needs } from './layout.js';

export const EXAMPLES_KEPT = 5;
export const STRICT_WAY_OUT = 'Mend the row, or run without --strict to leave such rows out.';
const AT_ORIGIN: Fault = { kind: 'missing', reason: 'the position is 0,0' };

export interface Example {
  file: string;
  /** Spark does not number lines. */
  line?: number;
  reason: string;
}

export interface Tally {
  rows: number;
  missing: number;
  unreadable: number;
  /** The first unreadable rows. */
  examples: Example[];
}

/** What one task needs of a row. */
export interface RowRules {
  time: boolean;
  weight: boolean;
  position: Needs['position'];
  strict: boolean;
}

export function emptyTally(): Tally {
  return { rows: 0, missing: 0, unreadable: 0, examples: [] };
}

/** Adds the tally of a later part, whose line 0 is `firstLine` of its file. */
export function addTally(total: Tally, part: Tally, firstLine: number): void {
  total.rows += part.rows;
  total.missing += part.missing;
  total.unreadable += part.unreadable;
  for (const example of part.examples.slice(0, EXAMPLES_KEPT - total.examples.length)) {
    total.examples.push({ ...example, line: firstLine + (example.line ?? 0) });
  }
}

export function offGlobe(x: number, y: number): Fault {
  return { kind: 'unreadable', reason: `${x},${y} is not a longitude and latitude in degrees` };
}

/** Sifts the batches of one part of a file for one task. */
export class Audit {
  readonly tally = emptyTally();
  #kept = allocateColumns(0);

  constructor(
    private readonly file: string,
    private readonly rules: RowRules,
  ) {}

  sift(batch: RawBatch): Batch {
    const { count, x, y, time, weight } = batch;
    const needsTime = this.rules.time;
    const needsWeight = this.rules.weight;
    const needsPlace = this.rules.position === 'real places';
    const needsDegrees = needsPlace || this.rules.position === 'degrees';
    this.tally.rows += count;
    if (batch.faults.size === 0 && !needsDegrees) return batch;

    if (this.#kept.x.length < count) this.#kept = allocateColumns(count * 2);
    const kept = this.#kept;
    let keptCount = 0;
    for (let row = 0; row < count; row++) {
      const t = needsTime ? time[row] : 0;
      const w = needsWeight ? weight[row] : 0;
      if (Number.isNaN(x[row] + y[row] + t + w)) this.#leaveOut(batch, row, this.#worstFault(batch, row));
      else if (needsDegrees && !isOnGlobe(x[row], y[row])) this.#leaveOut(batch, row, offGlobe(x[row], y[row]));
      else if (needsPlace && x[row] === 0 && y[row] === 0) this.#leaveOut(batch, row, AT_ORIGIN);
      else {
        kept.x[keptCount] = x[row];
        kept.y[keptCount] = y[row];
        kept.time[keptCount] = t;
        kept.weight[keptCount++] = w;
      }
    }
    return { ...kept, count: keptCount };
  }

  #worstFault(batch: RawBatch, row: number): Fault {
    const { position, time, weight } = batch.faults.get(row) ?? {};
    const faults = [position, this.rules.time ? time : undefined, this.rules.weight ? weight : undefined];
    const worst = faults.find((fault) => fault && fault.kind !== 'missing') ?? faults.find(Boolean);
    if (!worst) throw new Error(`row ${row} lacks a value, but has no fault`);
    return worst;
  }

  #leaveOut(batch: RawBatch, row: number, { kind, reason }: Fault): void {
    if (kind === 'no row') {
      this.tally.rows--;
      return;
    }
    if (this.rules.strict) throw new Stop(batch.lineOf(row), reason, STRICT_WAY_OUT);
    this.tally[kind]++;
    if (kind === 'unreadable' && this.tally.examples.length < EXAMPLES_KEPT) {
      this.tally.examples.push({ file: this.file, line: batch.lineOf(row), reason });
    }
  }
}

export function describeExample({ file, line, reason }: Example): string {
  return `${file}${line === undefined ? '' : `:${line}`}: ${reason}`;
}

function examplesOf({ examples }: Tally): string {
  return examples.map((example) => `\n  ${describeExample(example)}`).join('');
}

/** Refuses a reading that left out too much to be trusted. */
export function checkTally(path: string, tally: Tally): void {
  const { rows, missing, unreadable } = tally;
  const tooMany = (unreadable > 10 && unreadable > rows / 10) || (rows > 0 && unreadable + missing === rows);
  if (!tooMany) return;
  const causes = [unreadable && `${grouped(unreadable)} unreadable`, missing && `${grouped(missing)} missing a value`];
  throw failure(
    `${path}: too few rows can be used: of ${grouped(rows)}, ${causes.filter(Boolean).join(' and ')}${examplesOf(tally)}`,
    'See how it is read with --dry-run, and correct that with --lon, --lat, --time, --time-format or --delimiter.',
  );
}

export function tallyWarnings(path: string, tally: Tally): string[] {
  const { rows, missing, unreadable } = tally;
  const leftOut = (count: number) => `${path}: left out ${grouped(count)} of ${counted(rows, 'row')}`;
  const warnings: string[] = [];
  if (rows === 0) warnings.push(`${path} has no rows`);
  if (missing > 0) warnings.push(`${leftOut(missing)} for a missing value`);
  if (unreadable > 0) warnings.push(`${leftOut(unreadable)} as unreadable${examplesOf(tally)}`);
  return warnings;
}

export function rowRules(files: { name: string; columns: Columns }[], needs: Needs, options: InputOptions): RowRules {
  const [timed, timeless] = [true, false].map((wanted) => files.find(({ columns }) => !!columns.time === wanted));
  if (timed && timeless) {
    throw failure(
      `${timed.name} has a time column, but ${timeless.name} has none`,
      'Name it with --time, or use --time-step none.',
    );
  }
  return { time: !!timed, weight: options.weight !== undefined, position: needs.position, strict: !!options.strict };
}
