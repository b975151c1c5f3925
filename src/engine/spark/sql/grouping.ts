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
