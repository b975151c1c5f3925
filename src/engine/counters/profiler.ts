// What the rows in each finding are like. Every row meets the findings, and only those inside are decoded further.

import { cellOf } from '../../analysis/cube/grid.js';
import { POSITION_GRID } from '../../analysis/cube/grid-places.js';
import { type CountedPairs, PairTable } from '../../analysis/cube/pair-table.js';
import { HOUR, UNDATED, weekdayOf } from '../../base/calendar.js';
import { inSlices, type OnProgress } from '../../base/checkpoint.js';
import { type Columns, positionColumns, type TimeColumns } from '../../input/columns/columns.js';
import { conditionAgainst } from '../../input/columns/filters.js';
import { isMissing } from '../../input/columns/values/number.js';
import { HAS_CLOCK, parseClock, secondOfDay } from '../../input/columns/values/time.js';
import type { FieldAt, RowBatch } from '../../input/rows/batch.js';
import type { RowRules } from '../../input/rows/rules.js';
import { type IndexedGround, type Locator, locatorOf } from './findings.js';

/** Copies are sought in findings of up to this many rows. In a larger one they would show as a crowded position. */
const MOST_ROWS_COMPARED = 1000;
/** A position that has this many rows may turn out to be crowded. */
const ROWS_WORTH_A_FILTER = 3;
/** There may be a table of positions for each of very many findings. */
const FIRST_POSITIONS = 4;
/** Between the roads of a junction. No value has it. */
export const ROAD_SEPARATOR = '\n';

const SAYS_NOTHING =
  /^([^\p{L}\d]*|on or near|no location|\(?blank\)?|redacted|withheld|unknown|unk|unspecified|not (available|known|stated)|desconocido|sin (datos?|informaci[oó]n)|n[aã]o informado|inconnu|unbekannt|onbekend|不[明詳]|미상)$/iu;

export type Counts = Map<string, number>;

export interface Profile {
  rows: number;
  /** The sum of their weights. */
  value: number;
  /** Rows by the hour, and by the day from Monday. */
  hours: Float64Array;
  weekdays: Float64Array;
  addresses: Counts;
  /** By an address, a longitude and a latitude, as JSON. Only for a map. */
  addressPositions: Counts;
  kinds: Counts;
  /** As the cells of `POSITION_GRID`. */
  positions: CountedPairs;
  /** By such a cell, as `x,y`: the `--where` that leaves it out. */
  filters: Map<string, string>;
  /** By all of a row's fields. */
  copies: Counts;
}

export function emptyProfile(): Profile {
  return {
    rows: 0,
    value: 0,
    hours: new Float64Array(24),
    weekdays: new Float64Array(7),
    addresses: new Map(),
    addressPositions: new Map(),
    kinds: new Map(),
    positions: { x: new Int32Array(0), y: new Int32Array(0), counts: new Float64Array(0) },
    filters: new Map(),
    copies: new Map(),
  };
}

export class Profiler {
  readonly #locator: Locator;
  readonly #profiles: Profile[];
  readonly #positions: PairTable[];
  #columns!: Columns;

  constructor(
    ground: IndexedGround,
    private readonly rules: RowRules,
  ) {
    this.#locator = locatorOf(ground);
    this.#profiles = Array.from({ length: ground.count }, emptyProfile);
    this.#positions = this.#profiles.map(() => new PairTable(FIRST_POSITIONS));
  }

  startFile(columns: Columns): void {
    this.#columns = columns;
  }

  add(batch: RowBatch, onProgress?: OnProgress): Promise<void> {
    return inSlices(batch.count, (from, to) => this.#addSlice(batch, from, to), onProgress);
  }

  finish(): Profile[] {
    return this.#profiles.map((profile, finding) => ({ ...profile, positions: this.#positions[finding].entries() }));
  }

  #addSlice(batch: RowBatch, from: number, to: number): void {
    const { locate, found } = this.#locator;
    const { x, y, time } = batch;
    for (let row = from; row < to; row++) {
      const matches = locate(x[row], y[row], time[row]);
      for (let match = 0; match < matches; match++) this.#addRow(batch, row, found[match]);
    }
  }

  #addRow(batch: RowBatch, row: number, finding: number): void {
    const profile = this.#profiles[finding];
    const weight = this.rules.weight ? batch.weight[row] : 1;
    // A table of places lists those without a case too.
    if (weight === 0) return;
    profile.rows++;
    profile.value += weight;
    if (this.rules.time) this.#addTime(profile, batch, row);
    if (!this.rules.zoneIds) this.#addPosition(batch, row, finding);

    const { address = [], kind, identity } = this.#columns.describing ?? {};
    const compares = identity !== undefined && profile.rows <= MOST_ROWS_COMPARED;
    if (address.length === 0 && kind === undefined && !compares) return;
    const fieldAt = batch.fieldsOf(row);
    const words = wordsIn(fieldAt, address);
    addTo(profile.addresses, words);
    if (words && this.rules.mapped && !this.rules.zoneIds)
      addTo(profile.addressPositions, JSON.stringify([words, batch.x[row], batch.y[row]]));
    if (kind !== undefined) addTo(profile.kinds, wordsIn(fieldAt, [kind]));
    if (compares) addTo(profile.copies, JSON.stringify(identity.map((column) => fieldAt(column))));
  }

  #addTime({ hours, weekdays }: Profile, batch: RowBatch, row: number): void {
    const time = batch.time[row];
    if (time === UNDATED) return;
    weekdays[weekdayOf(time)]++;
    const second = secondOfDay(time);
    if (this.#columns.describing?.hasHours && (second > 0 || !this.#isDateAlone(batch, row)))
      hours[Math.floor(second / HOUR)]++;
  }

  #isDateAlone(batch: RowBatch, row: number): boolean {
    const { column, clock, style } = this.#columns.time as TimeColumns;
    const text = batch.fieldsOf(row)(clock?.column ?? column) ?? '';
    return clock ? Number.isNaN(parseClock(text, clock.digits)) : style.kind === 'text' && !HAS_CLOCK.test(text);
  }

  #addPosition(batch: RowBatch, row: number, finding: number): void {
    const { sizeX, sizeY, nudge } = POSITION_GRID;
    const x = cellOf(batch.x[row], sizeX, nudge);
    const y = cellOf(batch.y[row], sizeY, nudge);
    if (this.#positions[finding].add(x, y, 1) !== ROWS_WORTH_A_FILTER) return;
    const { names, position } = this.#columns;
    const [column] = positionColumns(position);
    const condition = conditionAgainst(names?.[column] || String(column + 1), batch.fieldsOf(row)(column) ?? '');
    this.#profiles[finding].filters.set(`${x},${y}`, condition);
  }
}

/** The values that say anything, each on one line. */
function wordsIn(fieldAt: FieldAt, columns: number[]): string {
  const values = columns.map((column) => fieldAt(column) ?? '');
  const telling = values.filter((value) => !isMissing(value) && !SAYS_NOTHING.test(value));
  return telling.map((value) => value.replace(/\s+/g, ' ')).join(ROAD_SEPARATOR);
}

export function addTo(counts: Counts, value: string, count = 1): void {
  if (value !== '') counts.set(value, (counts.get(value) ?? 0) + count);
}

/** Takes each thread's profiles. */
export function mergeProfiles([merged, ...others]: Profile[][]): Profile[] {
  for (const profiles of others) {
    for (const [finding, profile] of profiles.entries()) addProfile(merged[finding], profile);
  }
  for (const { rows, copies } of merged) if (rows > MOST_ROWS_COMPARED) copies.clear();
  return merged;
}

function addProfile(total: Profile, part: Profile): void {
  total.rows += part.rows;
  total.value += part.value;
  for (const name of ['hours', 'weekdays'] as const) total[name] = total[name].map((rows, at) => rows + part[name][at]);
  for (const name of ['addresses', 'addressPositions', 'kinds', 'copies'] as const) {
    for (const [value, count] of part[name]) addTo(total[name], value, count);
  }
  for (const [position, condition] of part.filters) total.filters.set(position, condition);

  const positions = new PairTable(FIRST_POSITIONS);
  for (const { x, y, counts } of [total.positions, part.positions]) {
    for (let at = 0; at < counts.length; at++) positions.add(x[at], y[at], counts[at]);
  }
  total.positions = positions.entries();
}
