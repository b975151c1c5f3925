import type { Geometry } from 'geojson';

export type Row = (string | number)[];

/** A task's result, whatever format it is written in. */
export interface Table {
  columns: string[];
  /** Whether CSV starts with the columns' names. */
  header: boolean;
  /** Some rows at a time. They are made as they are asked for, and only once. */
  rows: AsyncIterable<Row[]> | Iterable<Row[]>;
  /** Where a row lies. `index` counts the table's rows from 0. */
  geometry?(row: Row, index: number): Geometry | undefined;
  /** The columns whose last digits depend on the order of the arithmetic. */
  scores?: string[];
  /** The option that adds a score to each row, if one does. */
  optionalScore?: { flag: string; isGiven: boolean };
  /** The columns in which release 1.0 gave other figures. */
  correctedColumns?: string[];
  /** Set where the rows come in no fixed order. */
  unordered?: boolean;
}

export function* rowsOf<Item>(items: Iterable<Item>, toRow: (item: Item) => Row, batchSize = 2048): Generator<Row[]> {
  let rows: Row[] = [];
  for (const item of items) {
    rows.push(toRow(item));
    if (rows.length < batchSize) continue;
    yield rows;
    rows = [];
  }
  yield rows;
}

export function rowObject(columns: string[], row: Row): Record<string, string | number> {
  const object: Record<string, string | number> = {};
  for (let i = 0; i < columns.length; i++) object[columns[i]] = row[i];
  return object;
}
