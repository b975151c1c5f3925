// Statements with named parameters.

import type { Expression, Relation } from '../connect/protocol.js';

type Value = string | number | Uint8Array;

/** Makes a value a parameter of the statement, and gives the marker that stands for it. */
export type Bind = (value: Value) => string;

/** Writes a statement, or a piece of one. */
export type SqlWriter = (bind: Bind) => string;

/**
 * Every value reaches Spark as a parameter: user text so that it stays text, and numbers because a literal such as
 * 0.01 would be a decimal, not a double.
 */
export function parameterisedSql(write: SqlWriter): Relation {
  const namedArguments: Record<string, Expression> = {};
  let count = 0;
  const bind: Bind = (value) => {
    const name = `p${count++}`;
    namedArguments[name] = { literal: literalOf(value) };
    return `:${name}`;
  };
  const query = write(bind);
  return { sql: { query, namedArguments } };
}

function literalOf(value: Value): Expression['literal'] {
  if (typeof value === 'string') return { string: value };
  if (typeof value === 'number') return { double: value };
  return { binary: value };
}
