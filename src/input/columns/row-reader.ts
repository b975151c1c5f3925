import { DAY } from '../../analysis/calendar.js';
import type { PointColumns } from '../../analysis/points.js';
import { quoted } from '../../messages/phrases.js';
import type { Fault, RowFaults } from '../rows/batch.js';
import { type Clock, type Columns, columnLabel, type TimeColumns, type TimeStyle } from './columns.js';
import { isMissing, parseNumber } from './values/number.js';
import { parsePoint } from './values/point.js';
import { evidentOrder, fromEpoch, parseClock, parseTime } from './values/time.js';
import { codeOfZoneId } from './values/zone-id.js';

export type TimeParser = (text: string) => number;

export async function timeParser(style: TimeStyle): Promise<TimeParser> {
  if (style.kind === 'text') return (text) => parseTime(text, style.order);
  if (style.kind === 'epoch') return (text) => fromEpoch(parseNumber(text), style.perSecond);
  return (await import('./values/time-pattern.js')).patternParser(style.pattern);
}

/** Gives a row's text in a column, trimmed, or nothing if the row ends before it. */
export type FieldAt = (column: number) => string | undefined;

/** Turns a row's fields into values. This is what a row means; the scanner is a faster way to the same numbers. */
export class RowReader {
  readonly #columns: Columns;
  readonly #parseTime: TimeParser | undefined;
  /** By column, made once: in some files a tenth of the rows lack a value. */
  readonly #missingIn: Fault[] = [];
  /** Of the value being read, until `#takeFault` collects it. */
  #fault: Fault | undefined;

  static async create(columns: Columns): Promise<RowReader> {
    return new RowReader(columns, columns.time && (await timeParser(columns.time.style)));
  }

  private constructor(columns: Columns, parseTime: TimeParser | undefined) {
    this.#columns = columns;
    this.#parseTime = parseTime;
  }

  /** Fills in the values of a row that are NaN so far. Those that stay NaN have a fault. */
  complete(fieldAt: FieldAt, into: PointColumns, row: number): RowFaults | undefined {
    const { position: where, time: when, weight: weightColumn } = this.#columns;
    if (Number.isNaN(into.x[row] + into.y[row])) this.#readPosition(fieldAt, into, row);
    const position = this.#takeFault();
    if (when && Number.isNaN(into.time[row])) into.time[row] = this.#readTime(fieldAt, when);
    const time = this.#takeFault();
    if (weightColumn !== undefined && Number.isNaN(into.weight[row])) {
      into.weight[row] = this.#readNumber(fieldAt, weightColumn, where.decimalComma);
    }
    const weight = this.#takeFault();
    return position || time || weight ? { position, time, weight } : undefined;
  }

  #readPosition(fieldAt: FieldAt, into: PointColumns, row: number): void {
    const { position } = this.#columns;
    if (position.kind === 'two columns') {
      into.x[row] = this.#readNumber(fieldAt, position.lon, position.decimalComma);
      into.y[row] = this.#readNumber(fieldAt, position.lat, position.decimalComma);
      return;
    }
    const text = this.#text(fieldAt, position.column);
    if (position.kind === 'zone id') {
      into.x[row] = text === undefined ? Number.NaN : this.#readZoneId(text, position.column);
      into.y[row] = 0;
      return;
    }
    const point = text === undefined ? undefined : parsePoint(text, position.latitudeFirst);
    [into.x[row], into.y[row]] = point ?? [Number.NaN, Number.NaN];
    if (point && Number.isNaN(point[0] + point[1])) this.#missing(position.column);
    else if (!point && text !== undefined) this.#unreadable(position.column, text, 'is not a point');
  }

  #readZoneId(text: string, column: number): number {
    if (text !== this.#columns.names?.[column]) return codeOfZoneId(text);
    this.#unreadable(column, text, 'is not an id');
    return Number.NaN;
  }

  #readNumber(fieldAt: FieldAt, column: number, decimalComma: boolean): number {
    const text = this.#text(fieldAt, column);
    if (text === undefined) return Number.NaN;
    const value = parseNumber(text, decimalComma);
    if (Number.isNaN(value)) this.#unreadable(column, text, `is not a number${decimalComma ? ' like 12,5' : ''}`);
    return value;
  }

  #readTime(fieldAt: FieldAt, { column, clock, style }: TimeColumns): number {
    let text = this.#text(fieldAt, column);
    // A pattern describes both columns, with a space between them.
    if (text !== undefined && clock && style.kind === 'pattern') {
      const clockText = this.#text(fieldAt, clock.column);
      text = clockText && `${text} ${clockText}`;
    }
    if (text === undefined || !this.#parseTime) return Number.NaN;
    const time = this.#parseTime(text);
    if (Number.isNaN(time)) {
      const order = style.kind === 'pattern' ? undefined : evidentOrder(text);
      this.#unreadable(column, text, order ? `has the ${order}, unlike the other rows` : 'is not a valid time');
      return time;
    }
    return clock && style.kind !== 'pattern' ? Math.floor(time / DAY) * DAY + this.#readClock(fieldAt, clock) : time;
  }

  #readClock(fieldAt: FieldAt, { column, digits, optional }: Clock): number {
    if (optional) return parseClock(fieldAt(column) ?? '', digits) || 0;
    const text = this.#text(fieldAt, column);
    const seconds = text === undefined ? Number.NaN : parseClock(text, digits);
    if (text !== undefined && Number.isNaN(seconds)) this.#unreadable(column, text, 'is not a time of day');
    return seconds;
  }

  /** A field's text. Where there is none, notes the fault. */
  #text(fieldAt: FieldAt, column: number): string | undefined {
    const text = fieldAt(column);
    if (text === undefined) this.#fault = { kind: 'unreadable', reason: `the row ends before ${this.#label(column)}` };
    else if (isMissing(text)) this.#missing(column);
    else return text;
    return undefined;
  }

  #missing(column: number): void {
    this.#missingIn[column] ??= { kind: 'missing', reason: `${this.#label(column)} has no value` };
    this.#fault ??= this.#missingIn[column];
  }

  #unreadable(column: number, text: string, complaint: string): void {
    this.#fault = { kind: 'unreadable', reason: `${quoted(text)} in ${this.#label(column)} ${complaint}`, text };
  }

  #label(column: number): string {
    return columnLabel(this.#columns.names, column);
  }

  #takeFault(): Fault | undefined {
    const fault = this.#fault;
    this.#fault = undefined;
    return fault;
  }
}
