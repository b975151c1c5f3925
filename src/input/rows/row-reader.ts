// The careful reader of a row: its position, time and weight, or what is wrong with them.

import type { PointColumns } from '../../analysis/geometry/points.js';
import { DAY, HOUR, midnight } from '../../base/calendar.js';
import { quoted } from '../../base/phrases.js';
import { ZoneClock } from '../../base/time-zone.js';
import {
  type Clock,
  type Columns,
  columnLabel,
  type DateParts,
  type RowFilter,
  type TimeColumns,
} from '../columns/columns.js';
import { type FieldTest, fieldTest } from '../columns/filters.js';
import { type TimeParser, timeParser } from '../columns/time-style.js';
import {
  isUnknownCode,
  parseDay,
  parseHour,
  parseMinute,
  parseMonth,
  parseYear,
} from '../columns/values/date-parts.js';
import { type Axis, parseDegreePair, parseDegrees } from '../columns/values/degrees.js';
import { isMissing, parseAmount, parseNumber } from '../columns/values/number.js';
import { parsePoint } from '../columns/values/point.js';
import { evidentOrder, HAS_CLOCK, parseClock, writtenOffset } from '../columns/values/time.js';
import { codeOfZoneId } from '../columns/values/zone-id.js';
import { clearRow, type Fault, type FieldAt, type RowFaults } from './batch.js';

const FILTERED: RowFaults = { position: { kind: 'filtered', reason: 'it does not meet --where' } };

export function undecidedBy({ column, kind }: RowFilter, text: string, names: Columns['names']): RowFaults {
  return {
    position: { kind: 'undecided', reason: `${quoted(text)} in ${columnLabel(names, column)} is not a ${kind}` },
  };
}

/** Turns a row's fields into values. This is what a row means; the scanner is a faster way to the same numbers. */
export class RowReader {
  readonly #columns: Columns;
  readonly #fields: FieldReader;
  readonly #times: TimeReader | undefined;

  static async create(columns: Columns): Promise<RowReader> {
    const tests = await Promise.all((columns.filters ?? []).map(fieldTest));
    return new RowReader(columns, columns.time && (await timeParser(columns.time)), tests);
  }

  private constructor(
    columns: Columns,
    parseTime: TimeParser | undefined,
    /** One for each of the columns' filters. */
    readonly filterTests: FieldTest[],
  ) {
    this.#columns = columns;
    this.#fields = new FieldReader(columns.names);
    this.#times = columns.time && parseTime && new TimeReader(columns.time, parseTime, this.#fields);
  }

  /**
   * Fills in the values of a row that are NaN so far. Those that stay NaN have a fault. Where there are filters, a
   * reader has to call this for every row that it has not itself tested against them.
   */
  complete(fieldAt: FieldAt, into: PointColumns, row: number): RowFaults | undefined {
    const refusal = this.#filter(fieldAt);
    if (refusal) {
      clearRow(into, row);
      return refusal;
    }
    const { weight: amounts } = this.#columns;
    if (Number.isNaN(into.x[row] + into.y[row])) this.#readPosition(fieldAt, into, row);
    const position = this.#fields.takeFault();
    if (this.#times && Number.isNaN(into.time[row])) into.time[row] = this.#times.read(fieldAt);
    const time = this.#fields.takeFault();
    if (amounts && Number.isNaN(into.weight[row])) {
      into.weight[row] = this.#readNumber(fieldAt, amounts.column, amounts.decimalComma, parseAmount);
    }
    const weight = this.#fields.takeFault();
    return position || time || weight ? { position, time, weight } : undefined;
  }

  /** Nothing, if the row meets every filter. */
  #filter(fieldAt: FieldAt): RowFaults | undefined {
    const { filters, names } = this.#columns;
    if (!filters) return undefined;
    let absent: number | undefined;
    let undecided: RowFaults | undefined;
    for (let index = 0; index < filters.length; index++) {
      const text = fieldAt(filters[index].column);
      const meets = text === undefined || this.filterTests[index](text);
      if (meets === false) return FILTERED;
      if (text === undefined) absent ??= filters[index].column;
      else if (meets === undefined) undecided ??= undecidedBy(filters[index], text, names);
    }
    if (absent === undefined) return undecided;
    this.#fields.endsBefore(absent);
    return { position: this.#fields.takeFault() };
  }

  #readPosition(fieldAt: FieldAt, into: PointColumns, row: number): void {
    const { position } = this.#columns;
    if (position.kind === 'two columns') {
      into.x[row] = this.#readCoordinate(fieldAt, position.lon, 'lon');
      into.y[row] = this.#readCoordinate(fieldAt, position.lat, 'lat');
      return;
    }
    const text = this.#fields.text(fieldAt, position.column);
    if (position.kind === 'zone id') {
      into.x[row] = text === undefined ? Number.NaN : this.#readZoneId(text, position.column);
      into.y[row] = 0;
      return;
    }
    const parse = position.sexagesimal ? parseDegreePair : parsePoint;
    const point = text === undefined ? undefined : parse(text, position.latitudeFirst);
    [into.x[row], into.y[row]] = point ?? [Number.NaN, Number.NaN];
    if (point && Number.isNaN(point[0] + point[1])) this.#fields.missing(position.column);
    else if (!point && text !== undefined) this.#fields.unreadable(position.column, text, 'is not a point');
  }

  #readZoneId(text: string, column: number): number {
    if (text !== this.#columns.names?.[column]) return codeOfZoneId(text);
    this.#fields.unreadable(column, text, 'is not an id');
    return Number.NaN;
  }

  #readCoordinate(fieldAt: FieldAt, column: number, axis: Axis): number {
    const { decimalComma, sexagesimal } = this.#columns.position;
    if (!sexagesimal) return this.#readNumber(fieldAt, column, decimalComma);
    const text = this.#fields.text(fieldAt, column);
    if (text === undefined) return Number.NaN;
    const plain = parseNumber(text, decimalComma);
    const degrees = Number.isNaN(plain) ? parseDegrees(text, axis) : plain;
    const complaint = axis === 'lon' ? 'is not a longitude' : 'is not a latitude';
    if (Number.isNaN(degrees)) this.#fields.unreadable(column, text, complaint);
    return degrees;
  }

  #readNumber(fieldAt: FieldAt, column: number, decimalComma: boolean, parse = parseNumber): number {
    const text = this.#fields.text(fieldAt, column);
    if (text === undefined) return Number.NaN;
    const value = parse(text, decimalComma);
    const complaint = decimalComma ? 'is not a number like 12,5' : 'is not a number';
    if (Number.isNaN(value)) this.#fields.unreadable(column, text, complaint);
    return value;
  }
}

/** Fetches the fields of a value, and keeps what is wrong with them until `takeFault` collects it. */
class FieldReader {
  /** By column, made once: in some files a tenth of the rows lack a value. */
  readonly #missingIn: Fault[] = [];
  #fault: Fault | undefined;

  constructor(private readonly names: string[] | undefined) {}

  /** A field's text. Where there is none, notes the fault. */
  text(fieldAt: FieldAt, column: number): string | undefined {
    const text = fieldAt(column);
    if (text === undefined) this.endsBefore(column);
    else if (isMissing(text)) this.missing(column);
    else return text;
    return undefined;
  }

  endsBefore(column: number): void {
    this.#fault = { kind: 'unreadable', reason: `the row ends before ${this.#label(column)}` };
  }

  missing(column: number, what?: string): void {
    this.#missingIn[column] ??= { kind: 'missing', reason: `${this.#label(column)} has no value` };
    this.#fault ??= what ? { kind: 'missing', reason: `${this.#label(column)} has ${what}` } : this.#missingIn[column];
  }

  unreadable(column: number, text: string, complaint: string): void {
    this.#fault = { kind: 'unreadable', reason: `${quoted(text)} in ${this.#label(column)} ${complaint}`, text };
  }

  takeFault(): Fault | undefined {
    const fault = this.#fault;
    this.#fault = undefined;
    return fault;
  }

  #label(column: number): string {
    return columnLabel(this.names, column);
  }
}

function parseSecond(text: string): number {
  const second = Math.floor(parseNumber(text, text.includes(',')));
  return second >= 0 && second < 60 ? second : Number.NaN;
}

class TimeReader {
  constructor(
    private readonly columns: TimeColumns,
    private readonly parseTime: TimeParser,
    private readonly fields: FieldReader,
  ) {}

  /** NaN, with a fault noted in `fields`, if it cannot be read. */
  read(fieldAt: FieldAt): number {
    const { clock, style, zone } = this.columns;
    const time = style.kind === 'parts' ? this.#readParts(fieldAt, style) : this.#readWhole(fieldAt);
    if (!clock || style.kind === 'pattern' || Number.isNaN(time)) return time;
    const day = Math.floor((time + (clock.dayShift ?? 0)) / DAY);
    const written = day * DAY + this.#readClock(fieldAt, clock);
    return zone ? ZoneClock.of(zone).moved(written, writtenOffset(fieldAt(clock.column) ?? '')) : written;
  }

  #readWhole(fieldAt: FieldAt): number {
    const { column, clock, style, needsClock } = this.columns;
    let text = this.fields.text(fieldAt, column);
    // A pattern describes both columns, with a space between them.
    if (text !== undefined && clock && style.kind === 'pattern') {
      const clockText = this.fields.text(fieldAt, clock.column);
      text = clockText && `${text} ${clockText}`;
    }
    if (text === undefined) return Number.NaN;
    const time = this.parseTime(text);
    if (Number.isNaN(time)) {
      const order = style.kind === 'pattern' ? undefined : evidentOrder(text);
      this.fields.unreadable(column, text, order ? `has the ${order}, unlike the other rows` : 'is not a valid time');
    } else if (needsClock && !HAS_CLOCK.test(text)) {
      this.fields.missing(column, 'no time of day');
      return Number.NaN;
    }
    return time;
  }

  #readClock(fieldAt: FieldAt, { column, digits, optional }: Clock): number {
    if (optional) return parseClock(fieldAt(column) ?? '', digits) || 0;
    const text = this.fields.text(fieldAt, column);
    const seconds = text === undefined ? Number.NaN : parseClock(text, digits);
    if (text !== undefined && Number.isNaN(seconds)) this.fields.unreadable(column, text, 'is not a time of day');
    return seconds;
  }

  #readParts(fieldAt: FieldAt, parts: DateParts): number {
    const year = this.#readPart(fieldAt, this.columns.column, parseYear, 'a year');
    const month = this.#readPart(fieldAt, parts.month, parseMonth, 'a month');
    const day = parts.day === undefined ? 1 : this.#readPart(fieldAt, parts.day, parseDay, 'a day');
    if (Number.isNaN(year + month + day)) return Number.NaN;
    const date = midnight(year, month, day);
    if (!Number.isNaN(date)) return date + this.#readClockParts(fieldAt, parts);
    this.fields.unreadable(parts.day ?? parts.month, String(day), `is not a day of month ${month} in ${year}`);
    return date;
  }

  /** Without its minute a row still has its hour, so only the hour can be missing. */
  #readClockParts(fieldAt: FieldAt, { hour, minute, second, needsHour }: DateParts): number {
    if (hour === undefined) return 0;
    const hours = needsHour ? this.#readPart(fieldAt, hour, parseHour, 'an hour') : parseHour(fieldAt(hour) ?? '');
    if (Number.isNaN(hours)) return needsHour ? hours : 0;
    const readLesser = (column: number | undefined, parse: TimeParser, what: string) => {
      if (column === undefined) return 0;
      const text = fieldAt(column) ?? '';
      if (!needsHour || isMissing(text) || isUnknownCode(text)) return parse(text) || 0;
      return this.#readPart(fieldAt, column, parse, what);
    };
    const minutes = readLesser(minute, parseMinute, 'a minute');
    const seconds = readLesser(second, parseSecond, 'a second');
    return hours * HOUR + minutes * 60 + seconds;
  }

  #readPart(fieldAt: FieldAt, column: number, parse: TimeParser, what: string): number {
    const text = this.fields.text(fieldAt, column);
    if (text === undefined) return Number.NaN;
    const value = parse(text);
    if (!Number.isNaN(value)) return value;
    if (isUnknownCode(text)) this.fields.missing(column);
    else this.fields.unreadable(column, text, `is not ${what}`);
    return value;
  }
}
