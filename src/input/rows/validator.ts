// Decides which rows a task gets.

import { UNDATED } from '../../analysis/calendar.js';
import { isOnGlobe } from '../../analysis/geometry.js';
import { MOST_POINTS, type PointColumns, type Points } from '../../analysis/points.js';
import { allocateColumns, type Fault, type RawBatch, rawBatch } from './batch.js';
import { LineError } from './line-error.js';
import type { RowRules } from './rules.js';
import { needsDegrees } from './rules.js';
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

/** The rows that have a fault or an unlikely position, ascending. */
function suspectRows({ count, x, y, faults }: RawBatch, position: RowRules['position']): number[] {
  const rows: number[] = [];
  // Nothing equals NaN, so the loop needs no test of whether 0,0 matters.
  const suspectX = position === 'real places' ? 0 : Number.NaN;
  for (let row = 0; row < count; row++) if (!isOnGlobe(x[row], y[row]) || x[row] === suspectX) rows.push(row);
  if (faults.size === 0) return rows;
  const withFaults = new Set([...rows, ...faults.keys()]);
  return [...withFaults].sort((a, b) => a - b);
}

/** Copies a column, and closes the gap that each dropped row leaves. `dropped` is ascending. */
function copyWithout(from: Float64Array, count: number, dropped: number[], into: Float64Array): void {
  into.set(from.subarray(0, count));
  for (let i = 0; i < dropped.length; i++) into.copyWithin(dropped[i] - i, dropped[i] + 1, dropped[i + 1] ?? count);
}

function markUndated(times: Float64Array, count: number): void {
  for (let row = 0; row < count; row++) if (Number.isNaN(times[row])) times[row] = UNDATED;
}

/** Filters batches for one task, a part of a file at a time, and counts what it leaves out. */
export class RowValidator {
  tally = emptyTally();
  #file = '';
  #kept: PointColumns | undefined;
  readonly #week: WeekFilter | undefined;

  constructor(private readonly rules: RowRules) {
    this.#week = rules.weekTimes && new WeekFilter(rules.weekTimes);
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

    this.#kept ??= allocateColumns(MOST_POINTS);
    const count = this.#week.copyKept(sound, sound.count, this.#kept);
    this.tally.filtered += sound.count - count;
    return rawBatch(this.#kept, count, batch.faults, batch.lineOf, batch.linesRead, batch.bytes);
  }

  #withoutFaults(batch: RawBatch): Points {
    const { count } = batch;
    const suspects = needsDegrees(this.rules) ? suspectRows(batch, this.rules.position) : [...batch.faults.keys()];
    const dropped: number[] = [];
    for (const row of suspects) {
      const fault = this.#valueFault(batch, row) ?? positionFault(batch.x[row], batch.y[row], this.rules);
      if (!fault) continue;
      this.#count(batch, row, fault);
      dropped.push(row);
    }
    const hasUndated = this.rules.keepsUndated && batch.faults.size > 0;
    if (dropped.length === 0 && !hasUndated) return batch;

    // Other tasks see the same batch, so it is not changed.
    this.#kept ??= allocateColumns(MOST_POINTS);
    copyWithout(batch.x, count, dropped, this.#kept.x);
    copyWithout(batch.y, count, dropped, this.#kept.y);
    if (this.rules.time || this.#week) copyWithout(batch.time, count, dropped, this.#kept.time);
    if (this.rules.weight) copyWithout(batch.weight, count, dropped, this.#kept.weight);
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
