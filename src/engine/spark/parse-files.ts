// One query over all of a path's files, whatever their formats and layouts.

import type { RowRules } from '../../input/rows/rules.js';
import type { Relation } from './connect/protocol.js';
import type { Session } from './connect/session.js';
import type { ClusterFile } from './formats/format.js';
import type { SqlWriter } from './sql/parameters.js';
import { parameterisedSql } from './sql/parameters.js';
import { pointsQuery } from './sql/points.js';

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
