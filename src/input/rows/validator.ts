// Decides which rows a task gets.

import { isOnGlobe } from '../../analysis/geometry/geometry.js';
import { MOST_POINTS, type PointColumns, type Points } from '../../analysis/geometry/points.js';
import type { Finder } from '../../analysis/indexes/finder.js';
import { polygonFinder } from '../../analysis/indexes/polygons.js';
import { UNDATED } from '../../base/calendar.js';
import { allocate, copyIn, instantiate } from '../../base/wasm.js';
import { type Fault, LineError, type RawBatch, type RowBatch, rawBatch } from './batch.js';
import { neededColumns, needsDegrees, type RowRules, WeekFilter } from './rules.js';
import { EXAMPLES_KEPT, emptyTally } from './tally.js';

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
  readonly #area: Finder | undefined;

  constructor(private readonly rules: RowRules) {
    this.#week = rules.weekTimes && new WeekFilter(rules.weekTimes);
    this.#area = rules.area && polygonFinder(rules.area);
    this.#neededColumns = neededColumns(rules);
  }

  startPart(file: string): void {
    this.#file = file;
    this.tally = emptyTally();
  }

  usableRows(batch: RawBatch): RowBatch {
    this.tally.rows += batch.count + batch.filtered;
    this.tally.filtered += batch.filtered;
    if (this.rules.wholeCases) checkWholeCases(batch);
    const faulty = this.#withRowsOutside(batch, this.#faultyRows(batch));
    const hasUndated = this.rules.keepsUndated && batch.faults.size > 0;
    const needsCopy = faulty.length > 0 || hasUndated;
    if (!needsCopy && !this.#week) return batch;

    const kept = this.#kept;
    const sound = batch.count - faulty.length;
    if (needsCopy) kept.copyWithout(batch, faulty, this.#neededColumns);
    if (hasUndated) markUndated(kept.time, sound);
    const count = this.#week?.copyKept(needsCopy ? kept : batch, sound, kept) ?? sound;
    this.tally.filtered += sound - count;

    let keptRows: number[] | undefined;
    const rowOf = (point: number) => {
      keptRows ??= this.#keptRows(batch, faulty);
      return keptRows[point];
    };
    const origin = {
      lineOf: (point: number) => batch.lineOf(rowOf(point)),
      fieldsOf: (point: number) => batch.fieldsOf(rowOf(point)),
    };
    return rawBatch(kept, count, batch.faults, origin, batch.linesRead, batch.bytes);
  }

  /** `faulty` ascends. */
  #keptRows({ count, time }: RawBatch, faulty: number[]): number[] {
    const rows: number[] = [];
    for (let row = 0, passed = 0; row < count; row++) {
      if (row === faulty[passed]) passed++;
      else if (!this.#week?.drops(time[row])) rows.push(row);
    }
    return rows;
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

  /** Counts them too. */
  #faultyRows(batch: RawBatch): number[] {
    const faulty: number[] = [];
    for (const row of this.#suspectRows(batch)) {
      const fault = this.#valueFault(batch, row) ?? positionFault(batch.x[row], batch.y[row], this.rules);
      if (!fault) continue;
      this.#count(batch, row, fault);
      faulty.push(row);
    }
    return faulty;
  }

  /** Adds the rows that lie outside the area, and counts them. Both lists ascend. */
  #withRowsOutside({ count, x, y, time }: RawBatch, faulty: number[]): number[] {
    if (!this.#area) return faulty;
    const dropped: number[] = [];
    for (let row = 0, passed = 0; row < count; row++) {
      if (row === faulty[passed]) passed++;
      else if (this.#week?.drops(time[row]) || this.#area.find(x[row], y[row]) > 0) continue;
      else this.tally.outside++;
      dropped.push(row);
    }
    return dropped;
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
    if (kind === 'undecided') this.tally.filtered++;
    const examples = kind === 'undecided' ? this.tally.undecidedExamples : this.tally.examples;
    // A line is slow to find.
    if (kind !== 'missing' && examples.length < EXAMPLES_KEPT) {
      examples.push({ file: this.#file, line: batch.lineOf(row), reason });
    }
  }
}

export const WHOLE_CASES_REMEDY =
  'A scan takes whole numbers of cases from 0 up. Leave out --weight to count rows, or use hotspotanalysis.';

/** Such a weight is no fault of one row: the column is not one of cases, so the run stops. */
function checkWholeCases({ count, weight, lineOf }: RawBatch): void {
  for (let row = 0; row < count; row++) {
    if (weight[row] < 0 || weight[row] > Math.floor(weight[row])) {
      throw new LineError(lineOf(row), `the --weight is ${weight[row]}`, WHOLE_CASES_REMEDY);
    }
  }
}

/** The exports of ./assembly. */
interface Loops {
  memory: WebAssembly.Memory;
  listSuspects(count: number, xs: number, ys: number, suspectX: number, rows: number): number;
  closeGaps(values: number, dropped: number, droppedCount: number): void;
}

/** A copy of a batch from which rows can be dropped. Other tasks see the same batch, so that must not change. */
export class KeptColumns implements PointColumns {
  readonly #loops = instantiate<Loops>('rows.wasm');
  readonly #arrays = allocate(this.#loops.memory, {
    x: [Float64Array, MOST_POINTS],
    y: [Float64Array, MOST_POINTS],
    time: [Float64Array, MOST_POINTS],
    weight: [Float64Array, MOST_POINTS],
    rows: [Int32Array, MOST_POINTS + 1],
  });
  readonly x = this.#arrays.x;
  readonly y = this.#arrays.y;
  readonly time = this.#arrays.time;
  readonly weight = this.#arrays.weight;

  /** The rows that are off the globe or lack a position, and with `zeroX` those at longitude 0. They ascend. */
  suspectsOf({ count, x, y }: Points, zeroX: boolean): number[] {
    const { rows } = this.#arrays;
    const xs = copyIn(this.x, x, count);
    const ys = copyIn(this.y, y, count);
    const listed = this.#loops.listSuspects(count, xs, ys, zeroX ? 0 : Number.NaN, rows.byteOffset);
    return Array.from(rows.subarray(0, listed));
  }

  /** `dropped` ascends. */
  copyWithout(from: Points, dropped: number[], columns: (keyof PointColumns)[]): void {
    const { rows } = this.#arrays;
    rows.set(dropped);
    rows[dropped.length] = from.count;
    for (const name of columns) {
      this.#loops.closeGaps(copyIn(this[name], from[name], from.count), rows.byteOffset, dropped.length);
    }
  }
}
