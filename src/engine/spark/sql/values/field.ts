import type { Bind } from '../parameters.js';
import { isMissingWord } from './text.js';

/** A column of the input, as SQL. Where its type says what it is, `number` or `seconds` spares parsing `text`. */
export interface Field {
  /** Null if the row ends before it. */
  text: string;
  number?: string;
  seconds?: string;
}

/** What a row's fields mean. */
export interface Value {
  /** Null where the value is missing or unreadable. */
  sql: string;
  /** Where `sql` is null: the text that cannot be read, or null if the value is just missing. */
  badText: string;
}

/** For a value of one or two fields. Gives the whole row if it ends before one of them. */
export function badTextOf(fields: Field[], bind: Bind, isEmpty = 'false'): string {
  const text = `concat(${fields.map((field) => field.text).join(", ' ', ")})`;
  const saysMissing = fields.map((field) => isMissingWord(field.text, bind));
  return `
    CASE
      WHEN ${text} IS NULL THEN value
      WHEN ${saysMissing.join(' OR ')} OR ${isEmpty} THEN NULL
      ELSE ${text}
    END`;
}
