// Writing SQL: named parameters, a query in stages, and the one statement of a counting task.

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

const COLUMN_NAME = /\bv\d+\b/g;

/** A query that gains a column at a time, so that a long expression is computed once and then used by name. */
export class QueryBuilder {
  /** The columns of a layer use only those of earlier layers. */
  readonly #layers: { name: string; expression: string }[][] = [];
  readonly #layerOf = new Map<string, number>();

  constructor(
    /** The query before any column was added. */
    readonly source: string,
    readonly bind: Bind,
  ) {}

  /** The query with the columns that have been added so far. */
  get sql(): string {
    let sql = this.source;
    for (const layer of this.#layers) {
      const columns = layer.map(({ name, expression }) => `${expression} AS ${name}`);
      sql = `SELECT *, ${columns.join(', ')} FROM (${sql})`;
    }
    return sql;
  }

  /** Returns the new column's name. */
  addColumn(expression: string): string {
    const name = `v${this.#layerOf.size}`;
    const layersUsed = (expression.match(COLUMN_NAME) ?? []).map((used) => this.#layerOf.get(used) as number);
    const layer = Math.max(-1, ...layersUsed) + 1;
    this.#layers[layer] ??= [];
    this.#layers[layer].push({ name, expression });
    this.#layerOf.set(name, layer);
    return name;
  }

  /**
   * `result`, as one expression over the source that works out the added columns for itself. Spark interprets it,
   * which is slow, but unlike columns it costs nothing in the rows for which an IF passes it by.
   */
  standalone(result: string): string {
    const inLayers = (sql: string) => sql.replace(COLUMN_NAME, (name) => `layer${this.#layerOf.get(name)}.${name}`);
    let sql = inLayers(result);
    for (const [index, layer] of [...this.#layers.entries()].reverse()) {
      const fields = layer.map(({ name, expression }) => `'${name}', ${inLayers(expression)}`);
      // A lambda is SQL's only way to name a value within an expression.
      sql = `transform(array(named_struct(${fields.join(', ')})), layer${index} -> ${sql})[0]`;
    }
    // Spark has no compiler for `zip_with`. It would otherwise compile all of this into one method with the operators
    // around it, find that too long, and interpret them all.
    return `zip_with(array(0), array(0), (left, right) -> ${sql})[0]`;
  }
}

// The one statement of a counting task. It groups the points as the task asks, and the rows that are left out by
// what is wrong with them, so that the sums and the tally come from the same pass.

/** How a task groups points. Keys and measures are numbers, by name, and come back as NaN where they are null. */
export interface Grouping<Name extends string = never> {
  /** Adds what the keys need to a query of rows, and drops no row. */
  from?(rows: string): string;
  keys: Partial<Record<Name, string>>;
  measures?: Partial<Record<Name, string>>;
  /** Where `from` repeats rows: true of exactly one copy of each. */
  isTallied?: string;
}

/** Empty for the usual row. Otherwise, a line each for its fault, its two symptoms, its file and its bad text. */
const REMARK = `
  IF(fault IS NULL AND file IS NULL, '', concat_ws(char(10),
    coalesce(fault, ''), string(isShort), string(hasOpenQuote), coalesce(file, ''), coalesce(badText, '')))`;

/**
 * `rows` has the columns of `pointsQuery`. The result has `remark`, `zoneId`, the keys, the measures, and the counts
 * `points` and `tallied`. The keys are few and never null, for only then does Spark use its faster hash table.
 */
export function groupsQuery(rows: string, { from, keys, measures = {}, isTallied }: Grouping<string>): string {
  const keyNames = Object.keys(keys);
  const keyColumns = keyNames.map((name) => `${numberOrNaN(`IF(fault IS NULL, ${keys[name]}, NULL)`)} AS ${name}`);
  const keyed = `
    SELECT ${['x', 'y', 't', 'w', ...keyColumns].join(', ')},
      ${REMARK} AS remark,
      coalesce(zoneId, '') AS zoneId,
      ${isTallied ?? 'true'} AS isTallied
    FROM (${from?.(rows) ?? rows})`;

  const numbers = { ...measures, points: 'count(*)', tallied: isTallied ? 'count_if(isTallied)' : 'count(*)' };
  const results = Object.entries(numbers).map(([name, sql]) => `${numberOrNaN(sql)} AS ${name}`);
  const allKeys = ['remark', 'zoneId', ...keyNames].join(', ');
  // That table goes by the last bits of its keys, which are 0 in every whole double. A hash among them spreads it.
  const spread = `hash(${['0', ...keyNames].join(', ')})`;
  return `SELECT ${allKeys}, ${results.join(', ')} FROM (${keyed}) GROUP BY ${allKeys}, ${spread}`;
}

function numberOrNaN(sql: string): string {
  return `coalesce(double(${sql}), double('NaN'))`;
}
