// Decides which rows a task gets.

import { UNDATED } from '../../analysis/calendar.js';
import { isOnGlobe } from '../../analysis/geometry.js';
import type { PointColumns, Points } from '../../analysis/points.js';
import { type Fault, type RawBatch, rawBatch } from './batch.js';
import { KeptColumns } from './kept-columns.js';
import { LineError } from './line-error.js';
import type { RowRules } from './rules.js';
import { neededColumns, needsDegrees } from './rules.js';
import { EXAMPLES_KEPT, emptyTally } from './tally.js';
import { WeekFilter } from './week-filter.js';
import { checkWholeCases } from './whole-cases.js';

export const STRICT_REMEDY = 'Mend the row, or run without --strict to leave such rows out.';
const AT_ORIGIN: Fault = { kind: 'missing', reason: 'the position is 0,0' };

function positionFault(x: number, y: number, rules: RowRules): Fault | undefined {
  if (rules.position === 'real places' && x === 0 && y === 0) return AT_ORIGIN;
  if (!needsDegrees(rules) || isOnGlobe(x, y)) return undefined;
  return { kind: 'unreadable', reason: `${x},${y} is not a longitude and latitude in degrees` };
}

function markUndated(times: Float64Array, count: number): void {
  for (let row = 0; row < count; row++) if (Number.isNaN(times[row])) times[row] = UNDATED;
}

/** Filters batches for one task, a part of a file at a time, and counts what it leaves out. */
export class RowValidator {
  tally = emptyTally();
  #file = '';
  #keptColumns: KeptColumns | undefined;
  readonly #neededColumns: (keyof PointColumns)[];
  readonly #week: WeekFilter | undefined;

  constructor(private readonly rules: RowRules) {
    this.#week = rules.weekTimes && new WeekFilter(rules.weekTimes);
    this.#neededColumns = neededColumns(rules);
  }

  startPart(file: string): void {
    this.#file = file;
    this.tally = emptyTally();
  }

  usableRows(batch: RawBatch): Points {
    this.tally.rows += batch.count + batch.filtered;
    this.tally.filtered += batch.filtered;
    if (this.rules.wholeCases) checkWholeCases(batch);
    const sound = this.#withoutFaults(batch);
    if (!this.#week) return sound;

    const count = this.#week.copyKept(sound, sound.count, this.#kept);
    this.tally.filtered += sound.count - count;
    return rawBatch(this.#kept, count, batch.faults, batch.lineOf, batch.linesRead, batch.bytes);
  }

  /** Many runs never need them. */
  get #kept(): KeptColumns {
    this.#keptColumns ??= new KeptColumns();
    return this.#keptColumns;
  }

  /** The rows that have a fault or an unlikely position, ascending. */
  #suspectRows(batch: RawBatch): number[] {
    if (!needsDegrees(this.rules)) return [...batch.faults.keys()];
    const rows = this.#kept.suspectsOf(batch, this.rules.position === 'real places');
    if (batch.faults.size === 0) return rows;
    const withFaults = new Set([...rows, ...batch.faults.keys()]);
    return [...withFaults].sort((a, b) => a - b);
  }

  #withoutFaults(batch: RawBatch): Points {
    const { count } = batch;
    const dropped: number[] = [];
    for (const row of this.#suspectRows(batch)) {
      const fault = this.#valueFault(batch, row) ?? positionFault(batch.x[row], batch.y[row], this.rules);
      if (!fault) continue;
      this.#count(batch, row, fault);
      dropped.push(row);
    }
    const hasUndated = this.rules.keepsUndated && batch.faults.size > 0;
    if (dropped.length === 0 && !hasUndated) return batch;

    this.#kept.copyWithout(batch, dropped, this.#neededColumns);
    if (hasUndated) markUndated(this.#kept.time, count - dropped.length);
    return rawBatch(this.#kept, count - dropped.length, batch.faults, batch.lineOf, batch.linesRead, batch.bytes);
  }

  /** Among the values that the task needs. Any other fault goes before a missing value. */
  #valueFault(batch: RawBatch, row: number): Fault | undefined {
    const found = batch.faults.get(row);
    if (!found) return undefined;
    const needsTime = this.#week || (this.rules.time && !this.rules.keepsUndated);
    const faults = [found.position, needsTime ? found.time : undefined, this.rules.weight ? found.weight : undefined];
    return faults.find((fault) => fault && fault.kind !== 'missing') ?? faults.find(Boolean);
  }

  #count(batch: RawBatch, row: number, { kind, reason }: Fault): void {
    if (kind === 'no row') {
      this.tally.rows--;
      return;
    }
    if (kind === 'filtered' || this.#week?.drops(batch.time[row])) {
      this.tally.filtered++;
      return;
    }
    if (this.rules.strict) throw new LineError(batch.lineOf(row), reason, STRICT_REMEDY);
    this.tally[kind]++;
    if (kind === 'unreadable' && this.tally.examples.length < EXAMPLES_KEPT) {
      this.tally.examples.push({ file: this.#file, line: batch.lineOf(row), reason });
    }
  }
}
