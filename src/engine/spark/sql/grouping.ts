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

/** Rows with the same zone id are always grouped. It is null where the rows give positions. */
const ACCOUNT_KEYS = 'fault, file, badText, isShort, hasOpenQuote, zoneId';

/** `rows` has the columns of `pointsQuery`. The result has `points` and `tallied`, the keys and the measures. */
export function groupsQuery(rows: string, { from, keys, measures = {}, isTallied = 'true' }: Grouping<string>): string {
  const keyNames = Object.keys(keys);
  const keyColumns = keyNames.map((name) => `IF(fault IS NULL, ${keys[name]}, NULL) AS ${name}`);
  const keyed = `SELECT ${['*', ...keyColumns].join(', ')} FROM (${from?.(rows) ?? rows})`;

  const numbers = {
    ...Object.fromEntries(keyNames.map((name) => [name, name])),
    ...measures,
    points: 'count(*)',
    tallied: `count_if(${isTallied})`,
  };
  const results = Object.entries(numbers).map(([name, sql]) => `coalesce(double(${sql}), double('NaN')) AS ${name}`);
  return `
    SELECT ${ACCOUNT_KEYS}, ${results.join(', ')}
    FROM (${keyed})
    GROUP BY ${[ACCOUNT_KEYS, ...keyNames].join(', ')}`;
}
