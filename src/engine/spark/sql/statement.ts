import type { Expression, Relation } from '../connect/protocol.js';

/** Gives the marker that stands for a value. */
export type Bind = (value: string | number | Uint8Array) => string;

/**
 * A statement, from a function that writes its text. Every value reaches Spark as a parameter: user text so that it
 * stays text, and numbers because a literal such as 0.01 would be a decimal, not a double.
 */
export function sql(write: (bind: Bind) => string): Relation {
  const namedArguments: Record<string, Expression> = {};
  let count = 0;
  const query = write((value) => {
    const name = `p${count++}`;
    if (typeof value === 'string') namedArguments[name] = { literal: { string: value } };
    else namedArguments[name] = { literal: typeof value === 'number' ? { double: value } : { binary: value } };
    return `:${name}`;
  });
  return { sql: { query, namedArguments } };
}

/** A query that gains a column at a time, so that a long expression is computed once and then used by name. */
export class Pipeline {
  #count = 0;

  constructor(
    public query: string,
    readonly bind: Bind,
  ) {}

  /** Returns the new column's name. */
  add(expression: string): string {
    const name = `v${this.#count++}`;
    this.query = `SELECT *, ${expression} AS ${name} FROM (${this.query})`;
    return name;
  }
}
