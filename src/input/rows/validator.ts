// Which rows a task gets, and the account of those it does not.

import { isOnGlobe } from '../../analysis/geometry.js';
import { MOST_POINTS, type PointColumns, type Points } from '../../analysis/points.js';
import { failure } from '../../messages/errors.js';
import { counted, grouped } from '../../messages/phrases.js';
import type { Columns, InputOptions, Needs } from '../columns/columns.js';
import { allocateColumns, type Fault, type RawBatch, rawBatch, Stop } from './batch.js';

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

export function needsDegrees({ position }: RowRules): boolean {
  return position === 'degrees' || position === 'real places';
}

function positionFault(x: number, y: number, rules: RowRules): Fault | undefined {
  if (rules.position === 'real places' && x === 0 && y === 0) return AT_ORIGIN;
  if (!needsDegrees(rules) || isOnGlobe(x, y)) return undefined;
  return { kind: 'unreadable', reason: `${x},${y} is not a longitude and latitude in degrees` };
}

/** The rows that have a fault or an unlikely position, ascending. */
function suspectRows({ count, x, y, faults }: RawBatch, position: RowRules['position']): number[] {
  const rows: number[] = [];
  const origin = position === 'real places' ? 0 : Number.NaN;
  for (let row = 0; row < count; row++) if (!isOnGlobe(x[row], y[row]) || x[row] === origin) rows.push(row);
  return faults.size === 0 ? rows : [...new Set([...rows, ...faults.keys()])].sort((a, b) => a - b);
}

function copyWithout(from: Float64Array, count: number, dropped: number[], into: Float64Array): void {
  into.set(from.subarray(0, count));
  for (let i = 0; i < dropped.length; i++) into.copyWithin(dropped[i] - i, dropped[i] + 1, dropped[i + 1] ?? count);
}

/** Sifts batches for one task, a part of a file at a time. */
export class Audit {
  tally = emptyTally();
  #file = '';
  #kept: PointColumns | undefined;

  constructor(private readonly rules: RowRules) {}

  startPart(file: string): void {
    this.#file = file;
    this.tally = emptyTally();
  }

  sift(batch: RawBatch): Points {
    const { count } = batch;
    this.tally.rows += count;
    const suspects = needsDegrees(this.rules) ? suspectRows(batch, this.rules.position) : [...batch.faults.keys()];
    const dropped = suspects.filter((row) => this.#leavesOut(batch, row));
    if (dropped.length === 0) return batch;

    // Other tasks see the same batch, so it is not changed.
    this.#kept ??= allocateColumns(MOST_POINTS);
    for (const column of ['x', 'y', 'time', 'weight'] as const) {
      if (column === 'x' || column === 'y' || this.rules[column])
        copyWithout(batch[column], count, dropped, this.#kept[column]);
    }
    return rawBatch(this.#kept, count - dropped.length, batch.faults, batch.lineOf, batch.linesRead, batch.bytes);
  }

  #leavesOut(batch: RawBatch, row: number): boolean {
    const fault = this.#valueFault(batch, row) ?? positionFault(batch.x[row], batch.y[row], this.rules);
    if (fault) this.#count(batch, row, fault);
    return fault !== undefined;
  }

  #valueFault(batch: RawBatch, row: number): Fault | undefined {
    const found = batch.faults.get(row);
    if (!found) return undefined;
    const faults = [
      found.position,
      this.rules.time ? found.time : undefined,
      this.rules.weight ? found.weight : undefined,
    ];
    return faults.find((fault) => fault && fault.kind !== 'missing') ?? faults.find(Boolean);
  }

  #count(batch: RawBatch, row: number, { kind, reason }: Fault): void {
    if (kind === 'no row') {
      this.tally.rows--;
      return;
    }
    if (this.rules.strict) throw new Stop(batch.lineOf(row), reason, STRICT_WAY_OUT);
    this.tally[kind]++;
    if (kind === 'unreadable' && this.tally.examples.length < EXAMPLES_KEPT) {
      this.tally.examples.push({ file: this.#file, line: batch.lineOf(row), reason });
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

export function tallyWarnings(path: string, tally: Tally, position: Needs['position']): string[] {
  const { rows, missing, unreadable } = tally;
  const leftOut = (count: number) => `${path}: left out ${grouped(count)} of ${counted(rows, 'row')}`;
  const warnings: string[] = [];
  if (rows === 0) warnings.push(`${path} has no rows`);
  if (missing > 0)
    warnings.push(
      `${leftOut(missing)} for a missing value${position === 'real places' ? ' or a position of 0,0' : ''}`,
    );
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
