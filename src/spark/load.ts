// Has Spark read a path's files: in one pass for a count, or into its cache for work that needs the points again.

import type { Table } from 'apache-arrow';
import { failure } from '../base/errors.js';
import { quoted } from '../base/phrases.js';
import type { RowRules } from '../input/rows/rules.js';
import { addExample, checkTally, describeExample, type Example, emptyTally, type Tally } from '../input/rows/tally.js';
import { STRICT_REMEDY, WHOLE_CASES_REMEDY } from '../input/rows/validator.js';
import { shownPath } from '../input/sources/sources.js';
import { project, type Relation } from './connect/protocol.js';
import type { Session } from './connect/session.js';
import type { ClusterFile, Symptoms } from './formats/format.js';
import { type Fault, pointsQuery } from './sql/points.js';
import { type Bind, type Grouping, groupsQuery, parameterisedSql, type SqlWriter } from './sql/query.js';

const NO_POINTS = 'SELECT 0D AS x, 0D AS y, 0D AS t, 0D AS w, 0L AS serial WHERE false';

/** Points that have the same keys. Several groups may have the same. `zoneId` is empty for positions. */
export type Group<Name extends string> = Record<Name | 'points', number> & { zoneId: string };

export interface Collector<Each, Result> {
  /** The object is used again for the next group. */
  add(group: Each): void;
  finish(): Result;
}

export class ClusterRows {
  tally = emptyTally();
  /** A view of every row, once the files are known to be read rightly. */
  #cachedView: string | undefined;

  constructor(
    readonly session: Session,
    private readonly path: string,
    private readonly files: ClusterFile[],
    private readonly rules: RowRules,
  ) {}

  /** Completes the tally. A pass may have to be repeated, so each starts a collector of its own. */
  async reduce<Name extends string, Result>(
    grouping: (bind: Bind) => Grouping<Name>,
    startCollector: () => Collector<Group<Name>, Result>,
  ): Promise<Result> {
    if (this.files.length === 0) return startCollector().finish();
    for (;;) {
      const view = this.#cachedView ?? (await this.session.view(await this.#parse()));
      const collector = startCollector();
      if (await this.#tryPass(view, grouping, collector)) return collector.finish();
    }
  }

  /** Completes the tally, and gives a query of the kept points: `x`, `y`, `t`, `w`, and a `serial` that tells them apart. */
  async cachedPoints(): Promise<string> {
    if (this.files.length === 0) return NO_POINTS;
    while (!this.#cachedView) {
      const numbered = project(await this.#parse(), '*', 'monotonically_increasing_id() AS serial');
      const view = await this.session.cachedView(numbered);
      if (await this.#tryPass(view, () => ({ keys: {} }))) this.#cachedView = view;
    }
    return `SELECT x, y, t, w, serial FROM ${this.#cachedView} WHERE fault IS NULL`;
  }

  #parse() {
    return parseFiles(this.session, this.files, this.rules);
  }

  /** Files are read as their first rows suggest, for more care costs more. Returns false if that proved wrong. */
  async #tryPass<Name extends string>(
    view: string,
    grouping: (bind: Bind) => Grouping<Name>,
    collector?: Collector<Group<Name>, unknown>,
  ): Promise<boolean> {
    const account = new Account();
    const query = parameterisedSql((bind) => groupsQuery(`SELECT * FROM ${view}`, grouping(bind)));
    for await (const table of this.session.batches(query)) readGroups(table, account, collector);
    if (view !== this.#cachedView && (await this.#reviseLayouts(account.symptoms))) return false;
    this.tally = account.checkedTally(this.path, this.rules);
    return true;
  }

  /** Changes the layouts of the files that turned out to need it, and returns whether there were any. */
  async #reviseLayouts(symptomsByFile: Map<string, Symptoms>): Promise<boolean> {
    let anyRevised = false;
    for (const [path, symptoms] of symptomsByFile) {
      const file = this.files.find((listed) => listed.path === path);
      if (!file?.format.reviseLayout) throw new Error(`Spark read ${path}, which is not among the text files`);
      const revised = await file.format.reviseLayout(this.session, file, symptoms);
      if (revised === undefined) continue;
      file.layout = revised;
      anyRevised = true;
    }
    return anyRevised;
  }
}

/** `table` is a batch of a `groupsQuery`. There may be millions of groups, so the usual one makes no object. */
function readGroups<Name extends string>(
  table: Table,
  account: Account,
  collector?: Collector<Group<Name>, unknown>,
): void {
  const names = table.schema.fields.filter(({ type }) => String(type) === 'Float64').map(({ name }) => name);
  const numbers: Float64Array[] = names.map((name) => table.getChild(name)?.toArray());
  const remarks = table.getChild('remark');
  const zoneIds = table.getChild('zoneId');
  const group: Record<string, unknown> = {};
  for (let row = 0; row < table.numRows; row++) {
    for (let column = 0; column < names.length; column++) group[names[column]] = numbers[column][row];
    group.zoneId = zoneIds?.get(row);
    const areKept = account.add(group.tallied as number, remarks?.get(row));
    if (areKept) collector?.add(group as Group<Name>);
  }
}

// One query over all of a path's files, whatever their formats and layouts.

/** Every row of the files, with the columns that `pointsQuery` gives. */
export async function parseFiles(session: Session, files: ClusterFile[], rules: RowRules): Promise<Relation> {
  const groups = groupByLayout(files);
  const writers = await Promise.all(groups.map((group) => parseGroup(session, group, rules)));
  return parameterisedSql((bind) => {
    const queries = writers.map((write) => `(${write(bind)})`);
    return queries.join(' UNION ALL ');
  });
}

/** Files that are read alike share a query, which keeps the statement small. */
function groupByLayout(files: ClusterFile[]): ClusterFile[][] {
  const groups = new Map<string, ClusterFile[]>();
  for (const file of files) {
    const key = JSON.stringify([file.format.embedded.name, file.layout, file.columns]);
    const group = groups.get(key);
    if (group) group.push(file);
    else groups.set(key, [file]);
  }
  return [...groups.values()];
}

async function parseGroup(session: Session, group: ClusterFile[], rules: RowRules): Promise<SqlWriter> {
  const { format, layout, columns } = group[0];
  const paths = group.map(({ path }) => path);
  const writeRows = await format.openRows(session, paths, layout);
  return (bind) => pointsQuery(writeRows(bind), columns, rules);
}

// What one pass tells about the rows themselves: the tally, and the files that have to be read again.

class Account {
  /** By the file's path. */
  readonly symptoms = new Map<string, Symptoms>();
  readonly #tally = emptyTally();
  #missingValue: Example | undefined;
  #notWholeCases: Example | undefined;

  /** `remark` is that of `groupsQuery`. Returns whether the rows are kept. */
  add(rows: number, remark: string): boolean {
    if (remark === '') {
      this.#tally.rows += rows;
      return true;
    }
    const [fault, isShort, hasOpenQuote, uri, ...badLines] = remark.split('\n');
    if (fault !== 'no row') this.#tally.rows += rows;
    const path = asListed(uri);
    this.#noteSymptoms(path, isShort === 'true', hasOpenQuote === 'true');
    if (fault === '') return true;
    this.#noteFault(rows, fault as Fault, shownPath(path), badLines.join('\n'));
    return false;
  }

  /** Refuses a reading that the rules do not allow. */
  checkedTally(path: string, { strict }: RowRules): Tally {
    if (this.#notWholeCases) throw failure(describeExample(this.#notWholeCases), WHOLE_CASES_REMEDY);
    const leftOut = this.#tally.examples[0] ?? this.#tally.undecidedExamples[0] ?? this.#missingValue;
    if (strict && leftOut) throw failure(describeExample(leftOut), STRICT_REMEDY);
    checkTally(path, this.#tally);
    return this.#tally;
  }

  #noteFault(rows: number, fault: Fault, file: string, badText: string): void {
    if (fault === 'filtered' || fault === 'missing' || fault === 'unreadable') this.#tally[fault] += rows;
    if (fault === 'undecided') {
      this.#tally.filtered += rows;
      this.#tally.undecided += rows;
      addExample(this.#tally.undecidedExamples, { file, reason: `${quoted(badText)} cannot be compared` });
    }
    if (fault === 'missing') this.#missingValue ??= { file, reason: 'a row has a missing value' };
    if (fault === 'not whole cases') this.#notWholeCases ??= { file, reason: `the --weight is ${Number(badText)}` };
    if (fault === 'unreadable') addExample(this.#tally.examples, { file, reason: `${quoted(badText)} cannot be read` });
  }

  #noteSymptoms(file: string, isShort: boolean, hasOpenQuote: boolean): void {
    if (!isShort && !hasOpenQuote) return;
    const known = this.symptoms.get(file);
    this.symptoms.set(file, {
      hasShortRow: isShort || known?.hasShortRow === true,
      hasOpenQuote: hasOpenQuote || known?.hasOpenQuote === true,
    });
  }
}

/** A listing has `file:/a b` where a row has `file:///a%20b`. */
function asListed(uri: string): string {
  return decodeURIComponent(uri).replace(':///', ':/');
}
