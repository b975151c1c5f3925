import type { Bind } from './parameters.js';

/** A query that gains a column at a time, so that a long expression is computed once and then used by name. */
export class QueryBuilder {
  #sql: string;
  #columnCount = 0;

  constructor(
    initialSql: string,
    readonly bind: Bind,
  ) {
    this.#sql = initialSql;
  }

  /** The query with the columns that have been added so far. */
  get sql(): string {
    return this.#sql;
  }

  /** Returns the new column's name. */
  addColumn(expression: string): string {
    const name = `v${this.#columnCount++}`;
    this.#sql = `SELECT *, ${expression} AS ${name} FROM (${this.#sql})`;
    return name;
  }
}
