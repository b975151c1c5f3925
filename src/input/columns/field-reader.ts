import { quoted } from '../../messages/phrases.js';
import type { Fault } from '../rows/batch.js';
import { columnLabel } from './columns.js';
import { isMissing } from './values/number.js';

/** Gives a row's text in a column, trimmed, or nothing if the row ends before it. */
export type FieldAt = (column: number) => string | undefined;

/** Fetches the fields of a value, and keeps what is wrong with them until `takeFault` collects it. */
export class FieldReader {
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

  missing(column: number): void {
    this.#missingIn[column] ??= { kind: 'missing', reason: `${this.#label(column)} has no value` };
    this.#fault ??= this.#missingIn[column];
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
