/** A column of the input, as SQL. Where its type says what it is, `number` or `seconds` spares parsing `text`. */
export interface Field {
  /** Null if the row ends before it. */
  text: string;
  number?: string;
  seconds?: string;
}
